"""A published or independently worked value, beside what the program computes."""

from typing import NamedTuple

from cvcheck.base.language import Text


class ValidationCase(NamedTuple):
    """One row of a package's validation annex. The annex lists each reference that a `source` cites as `[ID]`."""

    source: str
    case: Text
    quantity: Text
    published: str
    """The number as printed, such as '1.35e-3'. Its last digit sets the tolerance."""
    computed: float
    unit: str = ""
    remark: Text = ""
    corrected: str = ""
    """Where the printed number is wrong: what the source's own equations give by hand."""

    @property
    def agrees(self) -> bool:
        return self._rounds_to(self.published)

    @property
    def explained(self) -> bool:
        return bool(self.corrected) and self._rounds_to(self.corrected)

    def _rounds_to(self, printed: str) -> bool:
        mantissa, _, exponent = printed.lower().partition("e")
        _, _, decimals = mantissa.partition(".")
        last_digit = 10.0 ** (int(exponent or 0) - len(decimals))
        return abs(self.computed - float(printed)) <= 0.5001 * last_digit
