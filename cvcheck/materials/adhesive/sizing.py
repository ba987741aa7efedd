"""Early sizing: the Cv method run backwards, on the formulas of the rules in force."""

from collections.abc import Mapping
from typing import NamedTuple

from cvcheck.plugin import Calculator, Check, InputError, coded, say

_NEEDED = ("strength_ratio", "required_strength", "required_area", "cv", "allowable_strength")


class Answers(NamedTuple):
    """An answer is None if no size will do."""

    strength_ratio: float | None
    required_strength: float | None
    required_area: float | None
    max_cv: float | None


class Sizing(NamedTuple):
    """`concerns` are the rules that the inputs do not meet."""

    answers: Answers
    working: list[str]
    concerns: list[Check]


def size(calculator: Calculator, given: Mapping[str, float | str]) -> Sizing:
    """`given` has the inputs of a joint with one load, but no area; `target_dispersion` can replace `cv`."""
    for name in (*given, *_NEEDED):
        if not calculator.defines(name):
            fault = coded("sizing.undefined", "The rules in force do not define {name}.", name=name)
            raise InputError.at(None, fault, say("Give them 'extends: [default]'."))
    solution = calculator.solve(given)
    values = solution.values
    if "allowable_strength" not in values or (values["allowable_strength"] > 0 and "required_area" not in values):
        fault = coded("sizing.no-allowable", "The allowable strength cannot be derived from these inputs.")
        raise InputError.at(None, fault, say("Check them, and the rule files."))
    answers = Answers(
        strength_ratio=values.get("strength_ratio"),
        required_strength=values.get("required_strength"),
        required_area=values.get("required_area"),
        max_cv=values.get("cv"),
    )
    # A rule that needs what sizing does not have, such as the area or the coupons, has no result and no say.
    concerns = [check for check in solution.checks() if check.status in ("fail", "warn")]
    return Sizing(answers, solution.working(), concerns)
