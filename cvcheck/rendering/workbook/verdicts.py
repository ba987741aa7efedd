"""Planning a joint: the guards on its inputs, and the verdict that follows from its checks."""

import math
from collections.abc import Iterable, Iterator, Sequence

from cvcheck.formulas.excel import MOST_ARGUMENTS
from cvcheck.formulas.excel_code import INFINITY, number_text, quoted
from cvcheck.model.rules import Rule
from cvcheck.rendering.workbook.cells import (
    GREATEST_UTILISATION,
    JOINT,
    READY,
    RESULT,
    UNCHANGED,
    USABLE,
    Across,
    At,
    Cell,
    Column,
    Down,
    Look,
    Place,
    Plan,
    Section,
    Words,
)
from cvcheck.rendering.workbook.checks import PLAUSIBILITY, UTILISATION, Checks, measure_column, status_column
from cvcheck.rendering.workbook.context import Context
from cvcheck.rendering.workbook.quantities import NOTHING, Quantities, quantity_at
from cvcheck.rendering.workbook.shapes import Given, RowShape, Shape


def plan_joint(context: Context, shape: Shape) -> Plan:
    plan = Plan()
    quantities = Quantities(context, shape, plan)
    checks = Checks(quantities, shape)
    checks.add_all()
    verdicts = _Verdicts(quantities, always_judged=checks.always_judged)
    for row in shape.rows:
        verdicts.add_guards(row)
        verdicts.add_result(row.place)
    verdicts.add_ready()
    verdicts.add_greatest_utilisation()
    _drop_unused(plan)
    return plan


def count_of(status: str, ranges: Iterable[str], words: Words) -> str:
    return "+".join(f"COUNTIF({each},{words.code(status)})" for each in ranges) or "0"


def worst_of(ranges: Sequence[str], all_is_well: str, words: Words) -> str:
    """A pass needs `all_is_well`. Whatever is not understood, such as a status that was typed over, is an error."""
    error, fail, stale = (f"{count_of(each, ranges, words)}>0" for each in ("error", "fail", "stale"))
    otherwise = f"IF({fail},{words.code('fail')},IF({stale},{words.code('stale')},{words.code('error')}))"
    formula = f"IF({all_is_well},{words.code('pass')},IF({error},{words.code('error')},{otherwise}))"
    return f"IFERROR({formula},{words.code('error')})"


class _Verdicts:
    def __init__(self, quantities: Quantities, *, always_judged: bool) -> None:
        self._quantities, self._always_judged = quantities, always_judged
        self._plan, self._context, self._words = quantities.plan, quantities.context, quantities.context.words
        self._kinds = list(dict.fromkeys(place.kind for place in quantities.rows if place.kind))

    def add_guards(self, row: RowShape) -> None:
        """Whether each input is one that cvcheck would accept, and each fixed one is as it was saved."""
        words, in_cells = self._words, [each for each in row.inputs if each.in_a_cell]
        valid = [test for each in in_cells if each.can_change for test in self._validity(row.place, each)]
        kept, unchanged = (
            [self._as_saved(row.place, each) for each in in_cells if each.is_guarded and each.can_change == can_change]
            for can_change in (False, True)
        )
        ok, stale, error = map(words.code, ("ok", "stale", "error"))
        usable = f"IF({_all(valid)},IF({_all(kept)},{ok},{stale}),{error})"
        self._add(At(row.place, USABLE), usable, if_too_long=stale)
        self._add(At(row.place, UNCHANGED), f"IF({_all(unchanged)},1,0)", if_too_long="0")

    def _as_saved(self, place: Place, given: Given) -> str:
        return self._quantities.as_saved(quantity_at(place, given.name))

    def _validity(self, place: Place, given: Given) -> Iterator[str]:
        cell, meaning = self._plan.refer(quantity_at(place, given.name)), self._quantities.namespace.names[given.name]
        if meaning.type == "flag":
            yield f"ISLOGICAL({cell})"
        elif meaning.type == "text":
            yield "+".join(f"EXACT({cell},{quoted(self._context.spell(each))})" for each in meaning.choices) + ">0"
        else:
            yield f"ISNUMBER({cell})"
            yield f"ABS({cell}){'<=' if given.is_infinite else '<'}{number_text(INFINITY)}"
            if math.isfinite(given.range.least):
                yield f"{cell}{'>' if given.range.above_least else '>='}{number_text(given.range.least)}"
            if math.isfinite(given.range.greatest):
                yield f"{cell}{'<' if given.range.below_greatest else '<='}{number_text(given.range.greatest)}"

    def add_ready(self) -> None:
        """The guards of all the joint's rows, and of the limits, in one cell."""
        words = self._words
        guards = [self._context.limits.usable, *self._own_and_parts(USABLE)]
        ok, stale, count = (
            count_of("ok", guards, words),
            count_of("stale", guards, words),
            len(self._quantities.rows) + 1,
        )
        unready = f"IF({ok}+{stale}={count},{words.code('stale')},{words.code('error')})"
        self._add(At(JOINT, READY), f"IF({ok}={count},{words.code('ok')},{unready})")

    def _own_and_parts(self, column: Column) -> list[str]:
        return [self._plan.refer(At(JOINT, column)), *(self._plan.refer(Down(kind, column)) for kind in self._kinds)]

    def add_result(self, place: Place) -> None:
        plan, words = self._plan, self._words
        ready, statuses = plan.refer(At(JOINT, READY)), plan.refer(Across(place, Section.STATUS))
        harmless = "+".join(count_of(each, [statuses], words) for each in ("pass", "warn", "waived", ""))
        well, ranges = [f"{ready}={words.code('ok')}", f"{harmless}=COLUMNS({statuses})"], [ready, statuses]
        if place == JOINT:
            for kind in self._kinds:
                ranges.append(plan.refer(Down(kind, RESULT)))
                well.append(f"{count_of('pass', ranges[-1:], words)}={len(self._quantities.places(kind))}")
            if not self._always_judged:
                well.append(self._is_judged())
        has_no_error = f"SUMPRODUCT(--ISERROR({plan.refer(Across(place, Section.QUANTITY))}))=0"
        formula = f"IF({has_no_error},{worst_of(ranges, _all(well), words)},{words.code('error')})"
        self._add(At(place, RESULT), formula, if_too_long=words.code("stale"))

    def _is_judged(self) -> str:
        """A joint to which no rule that can fail applies has no verdict."""
        rules = [rule for rule in self._context.program.rules if rule.can_fail and not rule.id.startswith(PLAUSIBILITY)]
        tests = [
            f"{count_of('', [cells], self._words)}<{len(self._quantities.places(rule.per))}"
            for rule in rules
            if (cells := self._cells_of(rule, status_column(rule)))
        ]
        return f"OR({','.join(tests[:MOST_ARGUMENTS]) or 'FALSE'})"

    def _cells_of(self, rule: Rule, column: Column) -> str:
        """The column over all the rows to which the rule can apply, or '' if it has no cell there."""
        if not any(At(place, column) in self._plan.cells for place in self._quantities.places(rule.per)):
            return ""
        return self._plan.refer(Down(rule.per, column) if rule.per else At(JOINT, column))

    def add_greatest_utilisation(self) -> None:
        """Of the capacities. There is none if one of them applies and has no utilisation."""
        shares, known = [], []
        for rule in self._context.program.rules:
            if rule.capacity and rule.can_fail and (statuses := self._cells_of(rule, status_column(rule))):
                cells = self._cells_of(rule, measure_column(rule, UTILISATION))
                shares += [cells] if cells else []
                count, is_stale = len(self._quantities.places(rule.per)), count_of("stale", [statuses], self._words)
                measured = f"COUNT({cells})" if cells else "0"
                known += [f"{measured}+{count_of('', [statuses], self._words)}={count}", f"{is_stale}=0"]
        if shares:
            listed = ",".join(shares)
            formula = f"IF({_all([*known, f'COUNT({listed})>0'])},MAX({listed}),{NOTHING.text})"
            self._add(At(JOINT, GREATEST_UTILISATION), formula, if_too_long=NOTHING.text)

    def _add(self, cell: At, formula: str, *, if_too_long: str = "NA()") -> None:
        self._plan.cells[cell] = Cell(Look.FORMULA, formula if self._plan.fits(formula, cell.place) else if_too_long)


def _all(tests: Sequence[str]) -> str:
    groups = [tests[start : start + MOST_ARGUMENTS] for start in range(0, len(tests), MOST_ARGUMENTS)]
    if len(groups) > 1:
        tests = [f"AND({','.join(group)})" for group in groups]
    return f"IFERROR(AND({','.join(tests)}),FALSE)" if tests else "TRUE"


def _drop_unused(plan: Plan) -> None:
    """Terms and guards that no formula refers to."""
    used = {
        reference.column
        for cell in plan.cells.values()
        for reference in plan.references_in(cell.formula)
        if isinstance(reference, At | Down)
    }
    for cell in list(plan.cells):
        if (cell.column.section is Section.TERM or cell.column == UNCHANGED) and cell.column not in used:
            del plan.cells[cell]
