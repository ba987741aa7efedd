"""The words for what the check of dimensions finds."""

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import Location, Problem, quote
from cvcheck.formulas import dimensions
from cvcheck.formulas.dimensions import Clash, LargePercentage, Measure
from cvcheck.formulas.syntax import excerpt

_NAMES = {
    dimensions.NONE: say("a number with no unit"),
    dimensions.FORCE: say("a force (N)"),
    dimensions.LENGTH: say("a length (mm)"),
    dimensions.AREA: say("an area (mm²)"),
    dimensions.STRESS: say("a stress (MPa)"),
}


def _named(measure: Measure) -> Text:
    assert measure.dimension is not None, "a free measure agrees with everything"
    return _NAMES.get(measure.dimension) or say("a quantity in {unit}", unit=measure.dimension.unit())


def doubt_problem(doubt: Clash | LargePercentage, formula: str, location: Location) -> Problem:
    part = excerpt(formula, doubt.node)
    if isinstance(doubt, Clash):
        fault = coded(
            "rules.unlike-dimensions",
            "{part}, at character {position} of the formula, mixes {left} with {right}.",
            part=quote(part.text),
            position=part.position,
            left=_named(doubt.left),
            right=_named(doubt.right),
        )
        remedy = say("Correct the formula. If it is empirical, make its coefficient a parameter with a 'unit'.")
    else:
        fault = coded(
            "rules.percentage-against-number",
            "{part}, at character {position} of the formula, sets a percentage against {number}, which is {large} %.",
            part=quote(part.text),
            position=part.position,
            number=f"{doubt.number:g}",
            large=f"{doubt.number * 100:g}",
        )
        remedy = say(
            "For {number} %, write {fraction}. For {large} %, use a parameter whose value has the % sign.",
            number=f"{doubt.number:g}",
            fraction=f"{doubt.number / 100:g}",
            large=f"{doubt.number * 100:g}",
        )
    return Problem(location, fault, remedy)


def unit_problem(name: str, unit: str, written: str, found: Measure, location: Location) -> Problem:
    """`written` is the formula or value that does not have the declared unit."""
    fault = coded(
        "rules.unit-not-given",
        "{name} is declared in {unit}, but {part} gives {found}.",
        name=name,
        unit=quote(unit),
        part=quote(" ".join(written.split())),
        found=_named(found),
    )
    return Problem(location, fault, say("Correct whichever is wrong, so that the two agree."))
