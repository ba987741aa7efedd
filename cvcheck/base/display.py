"""Numbers and users' text as they are shown. Nothing here feeds a comparison."""

import math
import re
import unicodedata

DIGITS = 5
TOLERANCE = 1e-9
"""Two numbers this close, relative to their size, are equal."""
_CONTROLS = "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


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


# Keeping users' text as text.


def visible(text: str, *, keep: str = "") -> str:
    """Spell out line breaks, terminal escapes and direction overrides, except those in `keep`."""
    if text.isprintable():
        return text
    return re.sub(
        _CONTROLS, lambda found: found[0] if found[0] in keep else found[0].encode("unicode_escape").decode(), text
    )


def width_of(text: str) -> int:
    """The columns that one line of text takes. A wide character, as in Japanese, takes two."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def padded(text: str, width: int) -> str:
    return text + " " * (width - width_of(text))


def log_line(text: str) -> str:
    """One line for a terminal or a CI log, where '::' at the start, or '##[' anywhere, would be a command."""
    line = visible(text)
    if "::" in line or "##" in line:
        line = re.sub(r"##(?=(?:vso|teamcity)?\[)", "# #", re.sub(r"^(\s*):(?=:)", r"\1: ", line))
    return line


def markdown(text: str) -> str:
    """Text for a Markdown paragraph or table cell: no markup, link, mention or formula survives."""
    escaped = visible(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    escaped = re.sub(r"([\\`*_\[\]|~$#!])", r"\\\1", escaped)
    return re.sub(r"(@|:(?=//)|(?<=www)\.)", "\\1&#8203;", escaped)


def markdown_table(headings: list[str], rows: list[list[str]]) -> list[str]:
    """The lines of a table, with every cell escaped."""
    lines = ["| " + " | ".join(map(markdown, row)) + " |" for row in (headings, *rows)]
    return [lines[0], "|" + "---|" * len(headings), *lines[1:], ""]
