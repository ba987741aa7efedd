"""Evaluating a rule set's formulas outside a check: for sizing, figures and validation cases."""

from collections.abc import Mapping
from typing import Any

from cvcheck.base.display import with_unit
from cvcheck.base.language import Text, localise
from cvcheck.base.problems import Location
from cvcheck.engine.evaluate import derive, flatten, judge, solve
from cvcheck.formulas.runtime import PARTS, ROWS, Values
from cvcheck.model.extension import ValidationCase
from cvcheck.model.results import Check, public
from cvcheck.model.rules import Program


class Calculator:
    """The formulas of one material class: `rules.programs[NAME]`, or a joint's `result.program`.

    Values are in N, mm and MPa. In a built-in class a built-in name has its built-in meaning, whatever else has it.
    """

    def __init__(self, program: Program) -> None:
        self._program = (program.built_in_view or program) if program.is_built_in else program

    def defines(self, name: str) -> bool:
        """Whether the rules have this input, parameter or quantity. A set that stands alone may not."""
        return name in self._program.quantities

    def solve(self, given: Mapping[str, Any]) -> "Solution":
        """Derive all that follows for a joint with one load. A given value may stand in for a derived quantity."""
        return Solution(self._program, given)

    def solve_rows(self, joint: Mapping[str, Any], load: Mapping[str, Any], rows: int) -> dict[str, Any]:
        """The quantities of a load whose values are single, or NumPy arrays of length `rows`."""
        values = {**load, ROWS: rows}
        derive(self._program, {**joint, PARTS: {"load": [values]}})
        return public(values)

    def validation_case(
        self,
        source: str,
        case: Text,
        given: Mapping[str, Any],
        name: str,
        published: str,
        remark: Text = "",
        corrected: str = "",
    ) -> ValidationCase:
        """The quantity `name`, derived from `given`, beside its published value."""
        quantity, computed = self._program.quantities[name], self.solve(given).values[name]
        return ValidationCase(source, case, quantity.title, published, computed, quantity.unit, remark, corrected)


class Solution:
    """`values` has what was given and what follows from it. What cannot be derived is absent."""

    def __init__(self, program: Program, given: Mapping[str, Any]) -> None:
        self._program, self._given = program, frozenset(given)
        self._joint = solve(program, given)
        self.values: Mapping[str, Any] = public(flatten(self._joint))

    def working(self, language: str = "en") -> list[str]:
        """Two lines for each derived quantity: its title and source, then its formula, numbers and result."""
        from cvcheck.engine.working import step
        from cvcheck.formulas.typeset import PlainTypesetter

        program = self._program
        typeset = PlainTypesetter(
            lambda name: program.quantities[name].symbol or name, program.namespace.functions, language, program.words
        )
        lines = []
        for quantity in program.derived:
            if quantity.name not in self.values or quantity.name in self._given:
                continue
            worked = step(quantity, program, self._joint, self._part(quantity.per))
            value = with_unit(worked.value, quantity.unit) if isinstance(worked.value, float) else str(worked.value)
            forms = [quantity.symbol or quantity.name, typeset(worked.symbolic), typeset(worked.substituted), value]
            lines += [
                f"{localise(quantity.title, language)} ({localise(quantity.source, language)})",
                "    " + " = ".join(forms),
            ]
        return lines

    def checks(self) -> list[Check]:
        """The formula rules of the joint and its load, judged. One that lacks a value has the status 'error'."""
        rules = [rule for rule in self._program.rules if rule.per in ("", "load") and rule.require]
        judged = (judge(rule, self._joint, self._part("load"), Location(""), None) for rule in rules)
        return [check for check in judged if check is not None]

    def _part(self, kind: str) -> Values:
        parts: list[Values] = self._joint[PARTS].get(kind, [])
        return parts[0] if parts else self._joint
