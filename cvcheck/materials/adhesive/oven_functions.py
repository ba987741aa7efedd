"""The distributions that the oven rules call. SciPy loads only when one is called."""

from functools import lru_cache

from cvcheck.plugin import Function


def oven_functions() -> list[Function]:
    return [Function("student_quantile", student_quantile, 2, "t⁻¹"), Function("f_tail", f_tail, 3, "Q")]


@lru_cache(maxsize=1024)
def student_quantile(probability: float, freedom: float) -> float:
    """The value below which Student's t lies with this probability."""
    from scipy.special import stdtrit

    return float(stdtrit(freedom, probability))


@lru_cache(maxsize=1024)
def f_tail(ratio: float, numerator_freedom: float, denominator_freedom: float) -> float:
    """The probability that the F distribution exceeds `ratio`."""
    from scipy.special import fdtrc

    return float(fdtrc(numerator_freedom, denominator_freedom, ratio))
