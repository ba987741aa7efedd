"""What the engine found for each cell. It is saved beside the formula, so that a preview shows it."""

from cvcheck.base.display import visible
from cvcheck.base.language import say
from cvcheck.formulas.excel_code import ABSENT, day_serial, held
from cvcheck.formulas.runtime import FAILURES, ROWS, Values
from cvcheck.model.results import Check, JointResult, worst
from cvcheck.rendering.workbook.cells import JOINT, OTHER_FINDINGS, UNCHANGED, At, Place, Section
from cvcheck.rendering.workbook.checks import LIMIT, VALUE
from cvcheck.rendering.workbook.context import Context, Term
from cvcheck.rendering.workbook.shapes import fits_a_cell, rows_of

CellValue = float | bool | str
MANY_ROWS = say("(many rows)")
_FROM_THE_WORST = ("error", "fail", "warn", "waived")


class SavedValues:
    """Call it with a cell of the joint."""

    def __init__(self, context: Context, result: JointResult) -> None:
        self._context, self._result = context, result
        rows = list(rows_of(result))
        self._values = {place: values for place, _, values in rows}
        places = {(place.kind, part.name, part.fields.at()): place for place, part, _ in rows if place.kind}
        self._checks: dict[tuple[Place, str], Check] = {}
        self._others: list[str] = []
        for check in result.checks:
            rule = check.definition
            if self._context.rules.get(rule.id) is rule:
                self._checks[places[rule.per, check.part or "", check.location] if rule.per else JOINT, rule.id] = check
            else:
                self._others.append(check.status)

    def __call__(self, cell: At) -> CellValue:
        (place, column), words = cell, self._context.words
        check = self._checks.get((place, column.name))
        match column.section:
            case Section.QUANTITY:
                return self._quantity(self._values[place], column.name)
            case Section.TERM:
                return self._term(self._context.terms[column], self._values[place])
            case Section.STATUS if column == OTHER_FINDINGS:
                return words.of(next((each for each in _FROM_THE_WORST if each in self._others), ""))
            case Section.STATUS:
                return words.of(check.status if check else "")
            case Section.MEASURE:
                found = check and {VALUE: check.value, LIMIT: check.limit}.get(column.aspect, check.utilisation)
                return ABSENT if found is None else held(found)
            case Section.RESULT if place == JOINT:
                return words.of(self._result.verdict)
            case Section.RESULT:
                return words.of(worst([each.status for (at, _), each in self._checks.items() if at == place]))
            case Section.GREATEST_UTILISATION:
                capacities = [each for each in self._checks.values() if each.definition.capacity]
                shares = [each.utilisation for each in capacities if each.definition.can_fail]
                return ABSENT if None in shares or not shares else max(each or 0 for each in shares)
        return 1 if column == UNCHANGED else words.of("ok")

    def _quantity(self, values: Values, name: str) -> CellValue:
        if name not in values:
            return ABSENT
        value, kind = values[name], self._context.program.namespace.names[name].type
        if getattr(value, "ndim", 0):
            return self._context.words.text(MANY_ROWS)
        value = value.item() if hasattr(value, "item") else value
        if not fits_a_cell(value, kind):
            return visible(str(value))
        if kind == "date":
            return day_serial(value)
        if kind == "text":
            return visible(self._context.spell(value))
        return bool(value) if kind == "flag" else held(value)

    def _term(self, term: Term, values: Values) -> CellValue:
        try:
            if ROWS not in values:
                return held(float(term.formula.run(self._result.scope, values)))
            from cvcheck.formulas.arrays import evaluate_rows

            found = float(getattr(evaluate_rows(term.formula, self._result.scope, values), term.how)())
        except FAILURES:
            return ABSENT
        return held(found) if found == found else ABSENT
