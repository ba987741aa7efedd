"""Telling the formulas which parts act together."""

from collections.abc import Iterator

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import quote
from cvcheck.formulas.runtime import PARTS, TOGETHER, Values
from cvcheck.model.joints import Inputs
from cvcheck.model.results import Check
from cvcheck.model.rules import Program, Rule

_TOGETHER = Rule("cvcheck.together", say("Loads that act together are checked together"), "cvcheck")
_NEVER_GATHERED = coded(
    "rules.never-together",
    "These rules check each load alone. Give the rule file 'extends: [default]', or state the sum as one load.",
)


def link_companions(inputs: Inputs, program: Program, scope: Values) -> list[Check]:
    """Give each part's values the indexes of all that act together in it. Returns an error for what cannot be."""
    errors: list[Check] = []
    for kind, parts in inputs.parts.items():
        for part in parts:
            if part.companions:
                faults = _link(parts, scope[PARTS][kind]) if kind in program.together else [_NEVER_GATHERED]
                errors.extend(Check(_TOGETHER, "error", part.fields.at(), remedy=fault) for fault in faults)
                break  # all the parts of this kind are done
    return errors


def _link(parts: list[Inputs], scopes: list[Values]) -> Iterator[Text]:
    indexes = {part.name: index for index, part in enumerate(parts)}
    for own, (part, values) in enumerate(zip(parts, scopes, strict=True)):
        if unknown := [name for name in part.companions if name not in indexes]:
            yield coded(
                "joint.unknown-companion",
                "{part} acts with {name}, which the joint does not have.",
                part=quote(part.name),
                name=quote(unknown[0]),
            )
        elif part.companions:
            values[TOGETHER] = sorted({own, *(indexes[name] for name in part.companions)})
