"""The functions that the oven rules add to the standard ones."""

from cvcheck.plugin import Function


def oven_functions() -> list[Function]:
    """None: the quantiles of t and F depend on the data alone, so they come with the fit."""
    return []
