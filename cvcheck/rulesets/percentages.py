"""A percentage has one reading. Formulas hold it as a fraction, so a bare 5 would be 500 %, and is refused."""

import os
import re
from collections.abc import Iterator

from cvcheck.base.files import Source
from cvcheck.base.language import coded, say
from cvcheck.base.problems import Problem, UnreadableError, quote
from cvcheck.model.rules import CompanyField
from cvcheck.parsing.numbers import fold, split_number


def is_percent(unit: str) -> bool:
    return fold(unit) in ("%", "percent", "パーセント")


def is_exported(source: Source) -> bool:
    """Whether this is the rule set of an unpacked package. cvcheck wrote its values, and wrote 150 % as 1.5."""
    folder, name = os.path.split(source.path)
    if not re.fullmatch(r"resolved-\d+\.yaml", name) or os.path.basename(folder) != "rules":
        return False
    return os.path.isfile(os.path.join(os.path.dirname(folder), "manifest.json"))


def check_percentage(typed: str) -> None:
    """Raises `UnreadableError` for a number over 1 with no sign of its own."""
    number, unit = split_number(typed)
    if unit or abs(number) <= 1:
        return
    fault = coded(
        "rules.percentage-ambiguous",
        "{text} could mean {small} % or {large} %.",
        text=quote(typed),
        small=f"{number:g}",
        large=f"{number * 100:g}",
    )
    remedy = say(
        "Write '{small} %' or {fraction}. If you mean {large} %, write that with its % sign.",
        small=f"{number:g}",
        fraction=f"{number / 100:g}",
        large=f"{number * 100:g}",
    )
    raise UnreadableError(fault, remedy)


def doubtful_bounds(field: CompanyField) -> Iterator[Problem]:
    """A warning for a ratio's bare minimum or maximum over 1. It may be meant, as for a growth of 3 times."""
    entry = field.layers[0]
    if field.type != "ratio" or is_exported(entry.source):
        return
    for key in ("minimum", "maximum"):
        try:
            if key in entry:
                check_percentage(entry.typed(key))
        except UnreadableError as error:
            yield error.at(field.at(key), field.name)
