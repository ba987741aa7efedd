"""Early sizing: the Cv method run backwards, on the formulas of the rules in force."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location
from cvcheck.engine.deriving import flatten, solve
from cvcheck.engine.judging import judge
from cvcheck.engine.working import Step, step
from cvcheck.formulas.runtime import PARTS
from cvcheck.model.results import Check
from cvcheck.model.rules import Program

_ANSWERS = {
    "strength_ratio": "strength_ratio",
    "required_strength": "required_strength",
    "required_area": "required_area",
    "max_cv": "cv",
}


class Sizing(NamedTuple):
    """An answer is None if no size will do. `concerns` are the rules that the inputs do not meet."""

    answers: dict[str, float | None]
    steps: list[Step]
    concerns: list[Check]


def size(program: Program, given: Mapping[str, Any]) -> Sizing:
    """`given` has the inputs of a joint with one load, but no area; `target_dispersion` can replace `cv`."""
    if missing := [
        name for name in (*given, *_ANSWERS.values(), "allowable_strength") if name not in program.quantities
    ]:
        fault = coded("sizing.undefined", "The rules in force do not define {name}.", name=missing[0])
        raise InputError.at(None, fault, say("Give them 'extends: [default]'."))
    joint = solve(program, given)
    values, (load,) = flatten(joint), joint[PARTS]["load"]
    if "allowable_strength" not in values or (values["allowable_strength"] > 0 and "required_area" not in values):
        fault = coded("sizing.no-allowable", "The allowable strength cannot be derived from these inputs.")
        raise InputError.at(None, fault, say("Check them, and the rule files."))
    steps = [
        step(each, program, joint, load) for each in program.derived if each.name in values and each.name not in given
    ]
    # A rule that needs what sizing does not have, such as the area or the coupons, has no result and no say.
    checks = (
        judge(rule, joint, load, Location(""), None)
        for rule in program.rules
        if rule.per in ("", "load") and rule.require
    )
    concerns = [check for check in checks if check and check.status in ("fail", "warn")]
    return Sizing({key: values.get(name) for key, name in _ANSWERS.items()}, steps, concerns)
