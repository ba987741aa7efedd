"""Planning the cells of a joint: its inputs, quantities, checks and verdict."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from cvcheck.base.language import Text
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.syntax import Node
from cvcheck.model.rules import Comparison, Quantity, Rule
from cvcheck.rendering.workbook.cells import (
    GREATEST_UTILISATION,
    JOINT,
    LIMIT,
    OTHER_FINDINGS,
    READY,
    RESULT,
    UNCHANGED,
    USABLE,
    UTILISATION,
    VALUE,
    Across,
    At,
    Cell,
    Column,
    Context,
    Down,
    Given,
    Look,
    Place,
    Plan,
    Reference,
    RowShape,
    Saved,
    Section,
    Shape,
    Waived,
    Words,
)
from cvcheck.rendering.workbook.formulas import (
    ABSENT,
    FALSE,
    INFINITY,
    NO_VALUE,
    TRUE,
    Binding,
    Code,
    Translator,
    UntranslatableError,
    choose,
    compare,
    finite,
    is_infinite,
    number_code,
    number_text,
    of_all,
    quoted,
)

NOTHING = Code(quoted(ABSENT))
_GATHERERS = {"sum": ("SUM", ""), "min": ("MIN", ""), "max": ("MAX", ""), "any": ("MAX", "=1"), "all": ("MIN", "=1")}
_MOST_CONDITIONS = 32
"""A fixed value that rests on more is out of date after any change to its joint."""


def plan_joint(context: Context, shape: Shape) -> Plan:
    plan = Plan()
    quantities = _Quantities(context, shape, plan)
    checks = _Checks(quantities, shape)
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


def passes_in(cells: str, words: Words) -> str:
    """How many of these results pass, with a waiver or without."""
    return "+".join(count_of(each, [cells], words) for each in ("pass", "waived"))


def worst_of(ranges: Sequence[str], all_is_well: str, words: Words, passed: str = "") -> str:
    """A pass needs `all_is_well`. Whatever is not understood, such as a status that was typed over, is an error."""
    error, fail, stale, waived = (f"{count_of(each, ranges, words)}>0" for each in ("error", "fail", "stale", "waived"))
    passed = passed or f"IF({waived},{words.code('waived')},{words.code('pass')})"
    otherwise = f"IF({fail},{words.code('fail')},IF({stale},{words.code('stale')},{words.code('error')}))"
    formula = f"IF({all_is_well},{passed},IF({error},{words.code('error')},{otherwise}))"
    return f"IFERROR({formula},{words.code('error')})"


# Inputs and derived quantities.


class _Access(NamedTuple):
    """How a formula reads a quantity of one row, and asks whether it exists."""

    value: Code
    given: Code


def _quantity_at(place: Place, name: str) -> At:
    return At(place, Column(Section.QUANTITY, name))


class _Quantities:
    """Adds the inputs and derived quantities of a shape to a plan."""

    def __init__(self, context: Context, shape: Shape, plan: Plan) -> None:
        self.context, self.plan, self.namespace = context, plan, context.program.namespace
        self.rows = {row.place: row for row in shape.rows}
        self._places = {kind: list(places) for kind, places in groupby(self.rows, lambda place: place.kind)}
        self.kinds = list(filter(None, self._places))
        self._terms: dict[str, tuple[Column, set[Code | None]]] = {}
        self._held: dict[tuple[str, Column], frozenset[str]] = {}
        self.access: dict[At, _Access | None] = {}
        """None for what exists, but in no single cell."""
        for row in shape.rows:
            for given in row.inputs:
                self._add_input(row.place, given)
        self._found_by_trial: set[str] = set()
        """The margins, and all that follows from them. They are grey, since they do not follow the inputs."""
        for quantity in context.program.steps:
            read = (name for each in (quantity.formula, quantity.when) if each for name in each.node.names())
            if quantity.search or not self._found_by_trial.isdisjoint(read):
                self._found_by_trial.add(quantity.name)
            for place in self.places(quantity.per):
                if quantity.search:
                    self._add_margin(_quantity_at(place, quantity.name))
                elif _quantity_at(place, quantity.name) not in self.access:
                    self._add_derived(place, quantity)

    def places(self, kind: str) -> list[Place]:
        return self._places.get(kind, [])

    def translator(self, place: Place, owner: Text) -> Translator:
        return Translator(self.namespace, _RowCells(self, place, owner))

    def live(self, formula: str) -> Cell:
        return Cell(Look.FORMULA, formula, self.holds_if(formula))

    def holds_if(self, formula: str) -> frozenset[str]:
        """The conditions of all the fixed values on which a formula rests."""
        return self._few(each for reference in self.plan.references_in(formula) for each in self._behind(reference))

    def _behind(self, reference: Reference) -> frozenset[str]:
        if isinstance(reference, Down):
            if (whole := reference[:2]) not in self._held:
                cells = (At(place, reference.column) for place in self.places(reference.kind))
                self._held[whole] = self._few(each for cell in cells for each in self._behind(cell))
            return self._held[whole]
        cell = self.plan.cells.get(reference) if isinstance(reference, At) else None
        return cell.holds_if if cell else frozenset()

    def _few(self, conditions: Iterable[str]) -> frozenset[str]:
        found: set[str] = set()
        for each in conditions:
            found.add(each)
            if len(found) > _MOST_CONDITIONS:
                return self.all_as_saved()
        return frozenset(found)

    def fixed(self, place: Place, formulas: Iterable[Formula | None]) -> Cell:
        """A value that holds while all that these formulas read is as it was saved."""
        seen: set[At] = set()
        conditions = (each for formula in formulas if formula for each in self._supports(place, formula.node, seen))
        return Cell(Look.FIXED, holds_if=self._few(conditions))

    def as_saved(self, cell: At) -> str:
        now, saved = self.plan.refer(cell), self.plan.refer(Saved(cell))
        if self.namespace.names[cell.column.name].type != "number":
            return f"{now}={saved}"
        return f"IF(ISNUMBER({now}),ABS({now}-{saved})<=1E-12*ABS({now}),{now}={saved})"

    def all_inputs_as_saved(self) -> frozenset[str]:
        parts = (f"SUM({self.plan.refer(Down(kind, UNCHANGED))})={len(self.places(kind))}" for kind in self.kinds)
        return frozenset({f"{self.plan.refer(At(JOINT, UNCHANGED))}=1", *parts})

    def all_as_saved(self) -> frozenset[str]:
        return self.all_inputs_as_saved() | {f"{self.context.limits.changes()}=0"}

    def _supports(self, place: Place, node: Node, seen: set[At]) -> Iterator[str]:
        gathers = any(each.kind == "over" or self.namespace.together(each) for each in node.walk())
        for name in node.names():
            meaning, quantity = self.namespace.names[name], self.context.program.quantities[name]
            if meaning.constant is not None:
                yield f"{self.context.limits.changes(name)}=0"
                continue
            for holder in [place] if meaning.per == place.kind and not gathers else self.places(meaning.per):
                cell = _quantity_at(holder, name)
                if cell in seen or cell not in self.access:
                    continue
                seen.add(cell)
                if self.access[cell] is not None:
                    yield self.as_saved(cell)
                    yield from self.plan.cells[cell].holds_if
                else:
                    for formula in filter(None, (quantity.formula, quantity.when)):
                        yield from self._supports(holder, formula.node, seen)

    def _add_input(self, place: Place, given: Given) -> None:
        cell = _quantity_at(place, given.name)
        holds_if = self.all_inputs_as_saved() if given.is_opaque else frozenset()
        self.plan.cells[cell] = Cell(Look.INPUT if given.can_change else Look.FIXED, holds_if=holds_if)
        options = self.namespace.names[given.name].choices if given.text is None else (given.text,)
        value = Code(self._read(cell), known=given.text, can_be_infinite=given.is_infinite, options=options)
        self.access[cell] = _Access(value, TRUE) if given.in_a_cell else None

    def _add_margin(self, cell: At) -> None:
        """cvcheck found it by trial, which no sheet can repeat."""
        self.plan.cells[cell] = Cell(Look.FIXED, holds_if=self.all_as_saved())
        self.access[cell] = self._access(cell, None, True, is_sure=False)

    def _add_derived(self, place: Place, quantity: Quantity) -> None:
        assert quantity.formula is not None
        cell, translate = _quantity_at(place, quantity.name), self.translator(place, quantity.title)
        try:
            exists = translate(quantity.when.node) if quantity.when else TRUE
        except UntranslatableError:
            exists = None
        if exists == FALSE:
            return
        if self.rows[place].has_rows:
            self.plan.cells[cell], self.access[cell] = Cell(Look.FIXED), None
            return
        value = None
        try:
            if exists is None or quantity.name in self._found_by_trial:
                raise UntranslatableError
            value = translate(quantity.formula.node)
            value = value if quantity.unbounded else finite(value)
            if self.namespace.names[quantity.name].type == "flag":
                value = choose(value, *(Code(quoted(self.context.words.flag(each))) for each in (True, False)))
            self.plan.cells[cell] = self.live(choose(exists, value, NOTHING).text)
        except UntranslatableError:
            value, self.plan.cells[cell] = None, self.fixed(place, (quantity.formula, quantity.when))
        if value is None and self.namespace.names[quantity.name].type == "text":
            self.plan.cells[cell], self.access[cell] = Cell(Look.FIXED), None  # its possible values are not known
        else:
            self.access[cell] = self._access(cell, value, quantity.unbounded, is_sure=exists == TRUE)

    def _read(self, cell: At) -> str:
        """The cell of a condition holds a word."""
        here, is_flag = self.plan.refer(cell), self.namespace.names[cell.column.name].type == "flag"
        return f"({here}={quoted(self.context.words.flag(True))})" if is_flag else here

    def _access(self, cell: At, value: Code | None, unbounded: bool, *, is_sure: bool) -> _Access:
        """Reading what does not exist must be an error: MIN would pass over it, and '>' would find it large."""
        here = self.plan.refer(cell)
        read = Code(self._read(cell), can_be_infinite=unbounded, options=value.options if value else ())
        if is_sure:
            return _Access(read, TRUE)
        is_number = self.namespace.names[cell.column.name].type in ("number", "date")
        text = f"({here}+0)" if is_number else f"IF({here}={NOTHING.text},NA(),{read.text})"
        return _Access(read._replace(text=text, can_fail=True), Code(f"{here}<>{NOTHING.text}", Binding.LOOSE))

    def term_column(self, how: str, node: Node, owner: Text) -> tuple[Column, set[Code | None]]:
        """The column from which a gathering takes its terms, and the sorts of term in it."""
        if (key := f"{how} {node!r}") not in self._terms:
            column, terms = self._add_terms(how, node, owner)
            self._terms[key] = column, {each and each._replace(text="") for each in terms}
        return self._terms[key]

    def _add_terms(self, how: str, node: Node, owner: Text) -> tuple[Column, list[Code | None]]:
        """A condition is 1 or 0 in its column."""
        places = self.places(self.namespace.per(node))
        terms: list[Code | None] = []
        for place in places:
            try:
                terms.append(None if self.rows[place].has_rows else self.translator(place, owner)(node))
            except UntranslatableError:
                terms.append(None)
        is_flag = how in ("any", "all")
        if node.kind == "name" and not is_flag and None not in terms and any(each != NO_VALUE for each in terms):
            return Column(Section.QUANTITY, node.value), terms
        column = self.context.term(how, node, owner)
        for place, term in zip(places, terms, strict=True):
            if term is None:
                cell = self.fixed(place, [self.context.terms[column].formula])
            else:
                text = choose(term, Code("1"), Code("0")).text if is_flag else term.text
                cell = self.live(f"IFERROR({text},{NOTHING.text})" if term.can_fail else text)
            self.plan.cells[At(place, column)] = cell
        return column, terms


class _RowCells:
    """What the formulas of one row refer to."""

    def __init__(self, quantities: _Quantities, place: Place, owner: Text) -> None:
        self._quantities, self._place, self._owner = quantities, place, owner
        self._limits, self._names = quantities.context.limits, quantities.namespace.names
        self.today = quantities.context.today

    def spell(self, text: str) -> str:
        return self._quantities.context.spell(text)

    def read(self, name: str) -> Code:
        return self._limits.entry(name) if self._names[name].constant is not None else self._access(name).value

    def given(self, name: str) -> Code:
        return TRUE if self._names[name].constant is not None else self._access(name).given

    def entry(self, table: str, labels: tuple[str, ...]) -> Code:
        return self._limits.entry(table, labels)

    def _access(self, name: str) -> _Access:
        cell = _quantity_at(self._place if self._names[name].per else JOINT, name)
        access = self._quantities.access.get(cell, _Access(NO_VALUE, FALSE))
        if access is None:
            raise UntranslatableError
        return access

    def gather(self, how: str, term: Node, *, together: bool) -> Code:
        quantities, kind = self._quantities, self._quantities.namespace.per(term)
        members = quantities.rows[self._place].members
        if together and not members:
            return quantities.translator(self._place, self._owner)(term)
        column, terms = quantities.term_column(how, term, self._owner)
        known = {each and each.known for each in terms}
        if how in ("any", "all") and None not in known:
            return TRUE if (True in known if how == "any" else False not in known) else FALSE
        if not terms:
            return Code("0") if how == "sum" else NO_VALUE
        runs = members if together else ((0, len(quantities.places(kind)) - 1),)
        cells = [quantities.plan.refer(Down(kind, column, run)) for run in runs]
        function, test = _GATHERERS[how]
        text = of_all(function, cells) + test
        is_unbounded = any(each is None or each.can_be_infinite for each in terms) and how not in ("any", "all")
        if is_unbounded and how == "sum":
            top, most, least = number_text(INFINITY), of_all("MAX", cells), of_all("MIN", cells)
            text = f"IF({most}>={top},IF({least}<=-{top},NA(),{top}),IF({least}<=-{top},-{top},{text}))"
        if all(each is not None and not each.can_fail for each in terms):
            return Code(text, Binding.LOOSE if how in ("any", "all") else Binding.ATOM, can_be_infinite=is_unbounded)
        found, count = (
            of_all("SUM", [f"COUNT({each})" for each in cells]),
            sum(last - first + 1 for first, last in runs),
        )
        return Code(f"IF({found}={count},{text},NA())", can_fail=True, can_be_infinite=is_unbounded)


# Checks.


def _status_column(rule: Rule) -> Column:
    return Column(Section.STATUS, rule.id)


def _measure_column(rule: Rule, aspect: str) -> Column:
    return Column(Section.MEASURE, rule.id, aspect)


class _Checks:
    """Adds a status for each rule that can apply to a row, and the measures of those that compare numbers."""

    def __init__(self, quantities: _Quantities, shape: Shape) -> None:
        self._quantities, self._shape = quantities, shape
        self._plan, self._words = quantities.plan, quantities.context.words
        self.always_judged = False
        """Whether a rule that can fail the joint applies whatever the values are."""

    def add_all(self) -> None:
        for rule in self._quantities.context.program.rules:
            for place in self._quantities.places(rule.per):
                self._add(rule, place)
        if self._shape.signoff_decides:
            self._add_saved_status(At(JOINT, OTHER_FINDINGS), self._quantities.all_as_saved())
        elif self._shape.has_other_findings:
            self._plan.cells[At(JOINT, OTHER_FINDINGS)] = Cell(Look.FIXED)

    def _add(self, rule: Rule, place: Place) -> None:
        translate = self._quantities.translator(place, rule.title)
        try:
            applies = translate(rule.when.node) if rule.when else TRUE
            if applies == FALSE:
                return
            if applies == TRUE and rule.judges_joint:
                self.always_judged = True
            if rule.require is None or self._quantities.rows[place].has_rows:
                raise UntranslatableError
            if rule.comparison:
                met = self._add_measures(rule, rule.comparison, place, applies, translate)
            else:
                met = translate(rule.require.node)
            status = choose(applies, choose(met, self._word("pass"), self._unmet(rule, place)), NOTHING)
            self._add_guarded(At(place, _status_column(rule)), status.text, self._words.code("error"))
        except UntranslatableError:
            self._add_fixed(rule, place)

    def _add_fixed(self, rule: Rule, place: Place) -> None:
        holds_if = self._quantities.fixed(place, (rule.require, rule.when)).holds_if
        self._add_saved_status(
            At(place, _status_column(rule)), self._quantities.all_as_saved() if rule.python else holds_if
        )
        for aspect in (VALUE, LIMIT, UTILISATION):
            self._plan.cells.pop(At(place, _measure_column(rule, aspect)), None)
        if rule.python or (rule.comparison and self._is_measured(rule, place)):
            for aspect in (VALUE, LIMIT, UTILISATION) if rule.capacity or rule.python else (UTILISATION,):
                self._plan.cells[At(place, _measure_column(rule, aspect))] = Cell(Look.FIXED)

    def _add_saved_status(self, cell: At, holds_if: frozenset[str]) -> None:
        formula = self._guarded(self._plan.refer(Saved(cell)), holds_if, cell)
        self._plan.cells[cell] = Cell(Look.FIXED, formula)

    def _add_guarded(self, cell: At, formula: str, on_error: str) -> None:
        guarded = self._guarded(f"IFERROR({formula},{on_error})", self._quantities.holds_if(formula), cell)
        self._plan.cells[cell] = Cell(Look.FORMULA, guarded)

    def _guarded(self, formula: str, holds_if: frozenset[str], cell: At) -> str:
        """The formula counts only while the joint's inputs are usable, and the fixed values behind it hold."""
        is_status = cell.column.section is Section.STATUS
        ready = self._plan.refer(At(JOINT, READY))
        stale, unready = (self._words.code("stale"), ready) if is_status else (NOTHING.text, NOTHING.text)
        held = f"IF({_all(sorted(holds_if))},{formula},{stale})" if holds_if else formula
        return f"IF({ready}={self._words.code('ok')},{held},{unready})"

    def _is_measured(self, rule: Rule, place: Place) -> bool:
        """A rule about the plausibility of an input has no margin worth a column, unless a waiver needs it."""
        return not rule.judges_input or bool(self._waivers(rule, place))

    def _add_measures(
        self, rule: Rule, comparison: Comparison, place: Place, applies: Code, translate: Translator
    ) -> Code:
        """Returns whether the requirement is met."""
        value, limits = translate(comparison.value.node), [translate(each.limit.node) for each in comparison.bounds]
        value = _as_meant(comparison.value, value)
        limits = [_as_meant(bound.limit, limit) for bound, limit in zip(comparison.bounds, limits, strict=True)]
        if rule.capacity and len(limits) == 1:
            value = self._add_side(At(place, _measure_column(rule, VALUE)), applies, value)
            limits = [self._add_side(At(place, _measure_column(rule, LIMIT)), applies, limits[0])]
        relations = [bound.relation for bound in comparison.bounds]
        tests = [compare(value, relation, limit) for relation, limit in zip(relations, limits, strict=True)]
        if self._is_measured(rule, place):
            shares = [_utilisation(value, relation, limit) for relation, limit in zip(relations, limits, strict=True)]
            share = shares[0]
            if len(shares) == 2:  # the first bound that is broken or, if none is, the nearer
                first, second = (f"ABS({value.within(Binding.SUM)}-{each.within(Binding.PRODUCT)})" for each in limits)
                second_decides = f"IF({tests[0].text},OR(NOT({tests[1].text}),{second}<{first}),FALSE)"
                share = choose(Code(second_decides), shares[1], shares[0])
            cell = At(place, _measure_column(rule, UTILISATION))
            self._add_guarded(cell, choose(applies, share, NOTHING).text, NOTHING.text)
        return tests[0] if len(tests) == 1 else choose(tests[0], tests[1], FALSE)

    def _add_side(self, cell: At, applies: Code, side: Code) -> Code:
        self._plan.cells[cell] = self._quantities.live(choose(applies, side, NOTHING).text)
        return Code(self._plan.refer(cell), can_be_infinite=side.can_be_infinite)

    def _unmet(self, rule: Rule, place: Place) -> Code:
        status = self._word("fail" if rule.can_fail or self._shape.fail_on_warning else "warn")
        ceilings = [waiver.ceiling for waiver in self._waivers(rule, place)]
        if None in ceilings:
            return self._word("waived")
        if not ceilings or not rule.comparison:
            return status
        share = Code(self._plan.refer(At(place, _measure_column(rule, UTILISATION))))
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


# The guards on a joint's inputs, and the verdict that follows from its checks.


class _Verdicts:
    def __init__(self, quantities: _Quantities, *, always_judged: bool) -> None:
        self._quantities, self._always_judged = quantities, always_judged
        self._plan, self._context, self._words = quantities.plan, quantities.context, quantities.context.words
        self._kinds = quantities.kinds

    def add_guards(self, row: RowShape) -> None:
        """Whether each input is one that cvcheck would accept, and each fixed one is as it was saved."""
        words, in_cells = self._words, [each for each in row.inputs if each.in_a_cell]
        valid = [test for each in in_cells if each.can_change for test in self._validity(row.place, each)]
        kept: list[str] = []
        unchanged: list[str] = []
        for each in in_cells:
            if each.is_guarded:
                as_saved = self._quantities.as_saved(_quantity_at(row.place, each.name))
                (unchanged if each.can_change else kept).append(as_saved)
        ok, stale, error = map(words.code, ("ok", "stale", "error"))
        usable = f"IF({_all(valid)},IF({_all(kept)},{ok},{stale}),{error})"
        self._add(At(row.place, USABLE), usable)
        self._add(At(row.place, UNCHANGED), f"IF({_all(unchanged)},1,0)")

    def _validity(self, place: Place, given: Given) -> Iterator[str]:
        cell, meaning = self._plan.refer(_quantity_at(place, given.name)), self._quantities.namespace.names[given.name]
        if meaning.type in ("flag", "text"):
            yield of_all("OR", [f"EXACT({cell},{quoted(each)})" for each in self._context.choices(given.name)])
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
        ok, stale = count_of("ok", guards, words), count_of("stale", guards, words)
        count = len(self._quantities.rows) + 1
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
                well.append(f"{passes_in(ranges[-1], words)}={len(self._quantities.places(kind))}")
            if not self._always_judged:
                well.append(self._is_judged())
        has_no_error = f"SUMPRODUCT(--ISERROR({plan.refer(Across(place, Section.QUANTITY))}))=0"
        formula = f"IF({has_no_error},{worst_of(ranges, _all(well), words)},{words.code('error')})"
        self._add(At(place, RESULT), formula)

    def _is_judged(self) -> str:
        """A joint to which no rule that can fail applies has no verdict."""
        rules = [rule for rule in self._context.program.rules if rule.judges_joint]
        tests = [
            f"{count_of('', [cells], self._words)}<{len(self._quantities.places(rule.per))}"
            for rule in rules
            if (cells := self._cells_of(rule, _status_column(rule)))
        ]
        return of_all("OR", tests or ["FALSE"])

    def _cells_of(self, rule: Rule, column: Column) -> str:
        """The column over all the rows to which the rule can apply, or '' if it has no cell there."""
        if not any(At(place, column) in self._plan.cells for place in self._quantities.places(rule.per)):
            return ""
        return self._plan.refer(Down(rule.per, column) if rule.per else At(JOINT, column))

    def add_greatest_utilisation(self) -> None:
        """Of the capacities. There is none if one of them applies and has no utilisation."""
        shares, known = [], []
        for rule in self._context.program.rules:
            if rule.capacity and rule.can_fail and (statuses := self._cells_of(rule, _status_column(rule))):
                cells = self._cells_of(rule, _measure_column(rule, UTILISATION))
                if (margin := _quantity_at(JOINT, rule.margin)) in self._plan.cells:
                    factor = self._plan.refer(margin)
                    shares.append(f"IF({is_infinite(Code(factor))},0,1/{factor})")
                    known += [f"{factor}+0>0", *sorted(self._plan.cells[margin].holds_if)]
                    continue
                shares += [cells] if cells else []
                count, is_stale = len(self._quantities.places(rule.per)), count_of("stale", [statuses], self._words)
                measured = f"COUNT({cells})" if cells else "0"
                known += [f"{measured}+{count_of('', [statuses], self._words)}={count}", f"{is_stale}=0"]
        if shares:
            known.append(of_all("OR", [f"COUNT({each})>0" for each in shares]))
            formula = f"IF({_all(known)},{of_all('MAX', shares)},{NOTHING.text})"
            self._add(At(JOINT, GREATEST_UTILISATION), formula)

    def _add(self, cell: At, formula: str) -> None:
        self._plan.cells[cell] = Cell(Look.FORMULA, formula)


def _all(tests: Sequence[str]) -> str:
    return f"IFERROR({of_all('AND', tests)},FALSE)" if tests else "TRUE"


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
