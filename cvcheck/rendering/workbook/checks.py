"""Planning the cells of a joint's checks."""

import math

from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.excel import Translator
from cvcheck.formulas.excel_code import (
    FALSE,
    TRUE,
    Binding,
    Code,
    UntranslatableError,
    choose,
    compare,
    finite,
    is_infinite,
    number_code,
)
from cvcheck.model.rules import Comparison, Rule
from cvcheck.rendering.workbook.cells import (
    JOINT,
    OTHER_FINDINGS,
    READY,
    At,
    Cell,
    Column,
    Look,
    Place,
    Saved,
    Section,
)
from cvcheck.rendering.workbook.quantities import NOTHING, Quantities
from cvcheck.rendering.workbook.shapes import Shape, Waived

VALUE, LIMIT, UTILISATION = "1-value", "2-limit", "3-utilisation"
PLAUSIBILITY = "plausibility."


def status_column(rule: Rule) -> Column:
    return Column(Section.STATUS, rule.id)


def measure_column(rule: Rule, aspect: str) -> Column:
    return Column(Section.MEASURE, rule.id, aspect)


class Checks:
    """Adds a status for each rule that can apply to a row, and the measures of those that compare numbers."""

    def __init__(self, quantities: Quantities, shape: Shape) -> None:
        self._quantities, self._shape = quantities, shape
        self._plan, self._words = quantities.plan, quantities.context.words
        self.always_judged = False
        """Whether a rule that can fail the joint applies whatever the values are."""

    def add_all(self) -> None:
        for rule in self._quantities.context.program.rules:
            for place in self._quantities.places(rule.per):
                self._add(rule, place)
        if self._shape.signoff_decides:
            self._add_saved_status(At(JOINT, OTHER_FINDINGS), self._all_as_saved())
        elif self._shape.has_other_findings:
            self._plan.cells[At(JOINT, OTHER_FINDINGS)] = Cell(Look.FIXED)

    def _add(self, rule: Rule, place: Place) -> None:
        translate = self._quantities.translator(place, rule.title)
        try:
            applies = translate(rule.when.node) if rule.when else TRUE
            if applies == FALSE:
                return
            if applies == TRUE and rule.can_fail and not rule.id.startswith(PLAUSIBILITY):
                self.always_judged = True
            if rule.require is None or self._quantities.rows[place].has_rows:
                raise UntranslatableError
            if rule.comparison:
                met = self._add_measures(rule, rule.comparison, place, applies, translate)
            else:
                met = translate(rule.require.node)
            status = choose(applies, choose(met, self._word("pass"), self._unmet(rule, place)), NOTHING)
            self._add_guarded(At(place, status_column(rule)), status.text, self._words.code("error"))
        except UntranslatableError:
            self._add_fixed(rule, place)

    def _add_fixed(self, rule: Rule, place: Place) -> None:
        holds_if = self._quantities.fixed(place, (rule.require, rule.when)).holds_if
        self._add_saved_status(At(place, status_column(rule)), self._all_as_saved() if rule.python else holds_if)
        for aspect in (VALUE, LIMIT, UTILISATION):
            self._plan.cells.pop(At(place, measure_column(rule, aspect)), None)
        if rule.python or (rule.comparison and self._is_measured(rule, place)):
            for aspect in (VALUE, LIMIT, UTILISATION) if rule.capacity or rule.python else (UTILISATION,):
                self._plan.cells[At(place, measure_column(rule, aspect))] = Cell(Look.FIXED)

    def _add_saved_status(self, cell: At, holds_if: frozenset[str]) -> None:
        formula = self._guarded(self._plan.refer(Saved(cell)), holds_if, cell)
        self._plan.cells[cell] = Cell(Look.FIXED, formula)

    def _add_guarded(self, cell: At, formula: str, on_error: str) -> None:
        guarded = self._guarded(f"IFERROR({formula},{on_error})", self._quantities.holds_if(formula), cell)
        if not self._plan.fits(guarded, cell.place):
            raise UntranslatableError
        self._plan.cells[cell] = Cell(Look.FORMULA, guarded)

    def _guarded(self, formula: str, holds_if: frozenset[str], cell: At) -> str:
        """The formula counts only while the joint's inputs are usable, and the fixed values behind it hold."""
        is_status = cell.column.section is Section.STATUS
        ready = self._plan.refer(At(JOINT, READY))
        stale, unready = (self._words.code("stale"), ready) if is_status else (NOTHING.text, NOTHING.text)
        for conditions in (holds_if, self._all_as_saved()):  # the second is coarser, and short
            held = f"IF(IFERROR(AND({','.join(sorted(conditions))}),FALSE),{formula},{stale})" if holds_if else formula
            guarded = f"IF({ready}={self._words.code('ok')},{held},{unready})"
            if self._plan.fits(guarded, cell.place):
                break
        return guarded

    def _all_as_saved(self) -> frozenset[str]:
        return self._quantities.all_inputs_as_saved() | {f"{self._quantities.context.limits.changes()}=0"}

    def _is_measured(self, rule: Rule, place: Place) -> bool:
        """A rule about the plausibility of an input has no margin worth a column, unless a waiver needs it."""
        return not rule.id.startswith(PLAUSIBILITY) or bool(self._waivers(rule, place))

    def _add_measures(
        self, rule: Rule, comparison: Comparison, place: Place, applies: Code, translate: Translator
    ) -> Code:
        """Returns whether the requirement is met."""
        value, limits = translate(comparison.value.node), [translate(each.limit.node) for each in comparison.bounds]
        value = _as_meant(comparison.value, value)
        limits = [_as_meant(bound.limit, limit) for bound, limit in zip(comparison.bounds, limits, strict=True)]
        if rule.capacity and len(limits) == 1:
            value = self._add_side(At(place, measure_column(rule, VALUE)), applies, value)
            limits = [self._add_side(At(place, measure_column(rule, LIMIT)), applies, limits[0])]
        relations = [bound.relation for bound in comparison.bounds]
        tests = [compare(value, relation, limit) for relation, limit in zip(relations, limits, strict=True)]
        if self._is_measured(rule, place):
            shares = [_utilisation(value, relation, limit) for relation, limit in zip(relations, limits, strict=True)]
            share = shares[0]
            if len(shares) == 2:  # the first bound that is broken or, if none is, the nearer
                first, second = (f"ABS({value.within(Binding.SUM)}-{each.within(Binding.PRODUCT)})" for each in limits)
                second_decides = f"IF({tests[0].text},OR(NOT({tests[1].text}),{second}<{first}),FALSE)"
                share = choose(Code(second_decides), shares[1], shares[0])
            cell = At(place, measure_column(rule, UTILISATION))
            self._add_guarded(cell, choose(applies, share, NOTHING).text, NOTHING.text)
        return tests[0] if len(tests) == 1 else choose(tests[0], tests[1], FALSE)

    def _add_side(self, cell: At, applies: Code, side: Code) -> Code:
        self._plan.cells[cell] = self._quantities.live(cell.place, choose(applies, side, NOTHING).text)
        return Code(self._plan.refer(cell), can_be_infinite=side.can_be_infinite)

    def _unmet(self, rule: Rule, place: Place) -> Code:
        status = self._word("fail" if rule.can_fail or self._shape.fail_on_warning else "warn")
        ceilings = [waiver.ceiling for waiver in self._waivers(rule, place)]
        if None in ceilings:
            return self._word("waived")
        if not ceilings or not rule.comparison:
            return status
        share = Code(self._plan.refer(At(place, measure_column(rule, UTILISATION))))
        within = compare(share, "<=", number_code(max(each for each in ceilings if each is not None)))
        return choose(choose(Code(f"ISNUMBER({share.text})"), within, FALSE), self._word("waived"), status)

    def _waivers(self, rule: Rule, place: Place) -> list[Waived]:
        if rule.definition and rule.definition.locked:
            return []
        load = place.number if place.kind == "load" else None
        return [each for each in self._shape.waivers if each.rule == rule.id and each.load in (None, load)]

    def _word(self, status: str) -> Code:
        return Code(self._words.code(status))


def _as_meant(formula: Formula, code: Code) -> Code:
    """Infinity can be a side of a requirement only as `inf`, or as a quantity that is declared unbounded."""
    is_meant = formula.node.kind == "name" or any(node.value == math.inf for node in formula.node.walk())
    return code if is_meant else finite(code)


def _utilisation(value: Code, relation: str, limit: Code) -> Code:
    if relation in ("==", "!="):
        return NOTHING
    demand, capacity = (value, limit) if relation in ("<", "<=") else (limit, value)
    ratio = Code(f"{demand.within(Binding.PRODUCT)}/{capacity.within(Binding.POWER)}")
    if capacity.can_be_infinite:
        ratio = choose(Code(is_infinite(capacity)), Code("0"), ratio)
    has_ratio = [f"{capacity.within(Binding.SUM)}>0", f"{demand.within(Binding.SUM)}>=0"]
    if demand.can_be_infinite:
        has_ratio.append(f"NOT({is_infinite(demand)})")
    return choose(Code(f"AND({','.join(has_ratio)})"), ratio, NOTHING)
