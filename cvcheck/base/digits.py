"""Numbers as they are shown. Nothing here feeds a comparison."""

import math

DIGITS = 5
TOLERANCE = 1e-9
"""Two numbers this close, relative to their size, are equal."""


def show(number: float, digits: int = DIGITS) -> str:
    """Round to significant digits: 1.5027, 133.1, 250000, 2e6, 3.4e-6."""
    if math.isinf(number):
        return "∞" if number > 0 else "-∞"
    text = f"{number + 0.0:.{digits}g}"
    if "e" not in text and abs(number) < 1e6:
        return text
    if 1 <= abs(float(text)) < 1e6:
        return f"{float(text):.0f}"
    mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.') if '.' in mantissa else mantissa}e{int(exponent)}"


def show_rounded(number: float, *, up: bool, digits: int = 4) -> str:
    """Round towards the safe side, so that advice followed to the letter passes."""
    if number == 0 or not math.isfinite(number):
        return show(number)
    step = 10.0 ** (math.floor(math.log10(abs(number))) - digits + 1)
    steps = round(number / step, 7)  # float dust must not add a whole step
    return show((math.ceil(steps) if up else math.floor(steps)) * step, digits)


def digits_to_tell(value: float, *limits: float) -> int:
    """How many digits it takes to tell a near miss from each of its limits."""
    distinct = [limit for limit in limits if not math.isclose(value, limit, rel_tol=TOLERANCE)]
    return next((n for n in range(DIGITS, 13) if all(show(value, n) != show(limit, n) for limit in distinct)), 13)


def percent(utilisation: float) -> str:
    """A utilisation, with enough digits that only a value at its limit reads as 100 %."""
    if utilisation >= 1000:
        return f"{show(utilisation * 100, 3)} %"
    at_limit = math.isclose(utilisation, 1, rel_tol=TOLERANCE)
    places = next((n for n in range(1, 9) if at_limit or round(utilisation * 100, n) != 100), 9)
    return f"{utilisation * 100:.{places}f} %"


def with_unit(number: float, unit: str, digits: int = DIGITS) -> str:
    """A number and its unit. The unit % shows a fraction as a percentage."""
    return f"{show(number * 100 if unit == '%' else number, digits)} {unit}".rstrip()
