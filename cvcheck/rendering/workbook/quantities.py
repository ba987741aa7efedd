"""Planning the cells of a joint's inputs and derived quantities."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cvcheck.base.language import Text
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.excel import MOST_ARGUMENTS, Translator
from cvcheck.formulas.excel_code import (
    ABSENT,
    FALSE,
    INFINITY,
    NO_VALUE,
    TRUE,
    Binding,
    Code,
    UntranslatableError,
    choose,
    finite,
    number_text,
    quoted,
)
from cvcheck.formulas.syntax import Node
from cvcheck.model.rules import Quantity
from cvcheck.rendering.workbook.cells import JOINT, UNCHANGED, At, Cell, Column, Down, Look, Place, Plan, Saved, Section
from cvcheck.rendering.workbook.context import Context
from cvcheck.rendering.workbook.shapes import Given, Shape

NOTHING = Code(quoted(ABSENT))
_GATHERERS = {"sum": "SUM({})", "min": "MIN({})", "max": "MAX({})", "any": "MAX({})=1", "all": "MIN({})=1"}


class Access(NamedTuple):
    """How a formula reads a quantity of one row, and asks whether it exists."""

    value: Code
    given: Code


def quantity_at(place: Place, name: str) -> At:
    return At(place, Column(Section.QUANTITY, name))


class Quantities:
    """Adds the inputs and derived quantities of a shape to a plan."""

    def __init__(self, context: Context, shape: Shape, plan: Plan) -> None:
        self.context, self.plan, self.namespace = context, plan, context.program.namespace
        self.rows = {row.place: row for row in shape.rows}
        self.access: dict[At, Access | None] = {}
        """None for what exists, but in no single cell."""
        for row in shape.rows:
            for given in row.inputs:
                self._add_input(row.place, given)
        for quantity in context.program.derived:
            for place in self.places(quantity.per):
                if quantity_at(place, quantity.name) not in self.access:
                    self._add_derived(place, quantity)

    def places(self, kind: str) -> list[Place]:
        return [place for place in self.rows if place.kind == kind]

    def translator(self, place: Place, owner: Text) -> Translator:
        return Translator(self.namespace, _RowCells(self, place, owner))

    def live(self, place: Place, formula: str) -> Cell:
        """A cell with this formula. Raises `UntranslatableError` if it is too long."""
        if not self.plan.fits(formula, place):
            raise UntranslatableError
        return Cell(Look.FORMULA, formula, self.holds_if(formula))

    def holds_if(self, formula: str) -> frozenset[str]:
        """The conditions of all the fixed values on which a formula rests."""
        used: list[At] = []
        for reference in self.plan.references_in(formula):
            if isinstance(reference, At):
                used.append(reference)
            elif isinstance(reference, Down):
                used += [At(place, reference.column) for place in self.places(reference.kind)]
        return frozenset().union(*(self.plan.cells[each].holds_if for each in used if each in self.plan.cells))

    def fixed(self, place: Place, formulas: Iterable[Formula | None]) -> Cell:
        """A value that holds while all that these formulas read is as it was saved."""
        seen: set[At] = set()
        conditions = (each for formula in formulas if formula for each in self._supports(place, formula.node, seen))
        return Cell(Look.FIXED, holds_if=frozenset(conditions))

    def as_saved(self, cell: At) -> str:
        now, saved = self.plan.refer(cell), self.plan.refer(Saved(cell))
        if self.namespace.names[cell.column.name].type != "number":
            return f"{now}={saved}"
        return f"IF(ISNUMBER({now}),ABS({now}-{saved})<=1E-12*ABS({now}),{now}={saved})"

    def all_inputs_as_saved(self) -> frozenset[str]:
        kinds = dict.fromkeys(place.kind for place in self.rows if place.kind)
        parts = (f"SUM({self.plan.refer(Down(kind, UNCHANGED))})={len(self.places(kind))}" for kind in kinds)
        return frozenset({f"{self.plan.refer(At(JOINT, UNCHANGED))}=1", *parts})

    def _supports(self, place: Place, node: Node, seen: set[At]) -> Iterator[str]:
        gathers = any(each.kind == "over" or self.namespace.together(each) for each in node.walk())
        for name in node.names():
            meaning, quantity = self.namespace.names[name], self.context.program.quantities[name]
            if meaning.constant is not None:
                yield f"{self.context.limits.changes(name)}=0"
                continue
            for holder in [place] if meaning.per == place.kind and not gathers else self.places(meaning.per):
                cell = quantity_at(holder, name)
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
        cell = quantity_at(place, given.name)
        holds_if = self.all_inputs_as_saved() if given.is_opaque else frozenset()
        self.plan.cells[cell] = Cell(Look.INPUT if given.can_change else Look.FIXED, holds_if=holds_if)
        options = self.namespace.names[given.name].choices if given.text is None else (given.text,)
        value = Code(self.plan.refer(cell), known=given.text, can_be_infinite=given.is_infinite, options=options)
        self.access[cell] = Access(value, TRUE) if given.in_a_cell else None

    def _add_derived(self, place: Place, quantity: Quantity) -> None:
        assert quantity.formula is not None
        cell, translate = quantity_at(place, quantity.name), self.translator(place, quantity.title)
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
            if exists is None:
                raise UntranslatableError
            value = translate(quantity.formula.node)
            value = value if quantity.unbounded else finite(value)
            self.plan.cells[cell] = self.live(place, choose(exists, value, NOTHING).text)
        except UntranslatableError:
            value, self.plan.cells[cell] = None, self.fixed(place, (quantity.formula, quantity.when))
        if value is None and self.namespace.names[quantity.name].type == "text":
            self.plan.cells[cell], self.access[cell] = Cell(Look.FIXED), None  # its possible values are not known
        else:
            self.access[cell] = self._access(cell, value, quantity.unbounded, is_sure=exists == TRUE)

    def _access(self, cell: At, value: Code | None, unbounded: bool, *, is_sure: bool) -> Access:
        """Reading what does not exist must be an error: MIN would pass over it, and '>' would find it large."""
        here = self.plan.refer(cell)
        read = Code(here, can_be_infinite=unbounded, options=value.options if value else ())
        if is_sure:
            return Access(read, TRUE)
        is_number = self.namespace.names[cell.column.name].type in ("number", "date")
        text = f"({here}+0)" if is_number else f"IF({here}={NOTHING.text},NA(),{here})"
        return Access(read._replace(text=text, can_fail=True), Code(f"{here}<>{NOTHING.text}", Binding.LOOSE))

    def term_column(self, how: str, node: Node, owner: Text) -> tuple[Column, list[Code | None]]:
        """The column from which a gathering takes its terms, and each part's term. A condition is 1 or 0 there."""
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
            try:
                if term is None:
                    raise UntranslatableError
                text = choose(term, Code("1"), Code("0")).text if is_flag else term.text
                cell = self.live(place, f"IFERROR({text},{NOTHING.text})" if term.can_fail else text)
            except UntranslatableError:
                cell = self.fixed(place, [self.context.terms[column].formula])
            self.plan.cells[At(place, column)] = cell
        return column, terms


class _RowCells:
    """What the formulas of one row refer to."""

    def __init__(self, quantities: Quantities, place: Place, owner: Text) -> None:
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

    def _access(self, name: str) -> Access:
        cell = quantity_at(self._place if self._names[name].per else JOINT, name)
        access = self._quantities.access.get(cell, Access(NO_VALUE, FALSE))
        if access is None:
            raise UntranslatableError
        return access

    def gather(self, how: str, term: Node, *, together: bool) -> Code:
        quantities, kind = self._quantities, self._quantities.namespace.per(term)
        members = quantities.rows[self._place].members
        if together and not members:
            return quantities.translator(self._place, self._owner)(term)
        if together and len(members) > MOST_ARGUMENTS:
            raise UntranslatableError
        column, terms = quantities.term_column(how, term, self._owner)
        if how in ("any", "all") and all(each in (TRUE, FALSE) for each in terms):
            return TRUE if (TRUE in terms if how == "any" else FALSE not in terms) else FALSE
        if not terms:
            return Code("0") if how == "sum" else NO_VALUE
        if together:
            cells = ",".join(quantities.plan.refer(At(Place(kind, each), column)) for each in members)
        else:
            cells = quantities.plan.refer(Down(kind, column))
        text = _GATHERERS[how].format(cells)
        is_unbounded = any(each is None or each.can_be_infinite for each in terms) and how not in ("any", "all")
        if is_unbounded and how == "sum":
            top = number_text(INFINITY)
            text = f"IF(MAX({cells})>={top},IF(MIN({cells})<=-{top},NA(),{top}),IF(MIN({cells})<=-{top},-{top},{text}))"
        if all(each is not None and not each.can_fail for each in terms):
            return Code(text, Binding.LOOSE if how in ("any", "all") else Binding.ATOM, can_be_infinite=is_unbounded)
        count = len(members) if together else len(terms)
        return Code(f"IF(COUNT({cells})={count},{text},NA())", can_fail=True, can_be_infinite=is_unbounded)
