"""The cells of one joint, before it is known in which rows and columns they will stand."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

from cvcheck.base.language import Text, localise, say, status_word
from cvcheck.formulas.excel_code import ABSENT, quoted

MARK = "\0"
"""In a planned formula, what stands on both sides of the number of a reference."""
_LONGEST_FORMULA, _DEEPEST_FORMULA = 8192, 64
_NEAR_REFERENCE, _FAR_REFERENCE, _SAVED_VALUE = 24, 56, 130  # the most characters that each can become


class Section(IntEnum):
    """The groups of columns on a sheet, from left to right."""

    RESULT = auto()
    GREATEST_UTILISATION = auto()
    QUANTITY = auto()
    TERM = auto()
    MEASURE = auto()
    STATUS = auto()
    GUARD = auto()


class Column(NamedTuple):
    """`name` is that of a quantity, rule or guard. `aspect` tells apart the columns that one name has."""

    section: Section
    name: str = ""
    aspect: str = ""


RESULT = Column(Section.RESULT)
GREATEST_UTILISATION = Column(Section.GREATEST_UTILISATION)
OTHER_FINDINGS = Column(Section.STATUS)
USABLE = Column(Section.GUARD, "usable")
READY = Column(Section.GUARD, "ready")
UNCHANGED = Column(Section.GUARD, "unchanged")


class Place(NamedTuple):
    """The row of the joint itself, or of one of its parts."""

    kind: str = ""
    number: int = 0


JOINT = Place()


class At(NamedTuple):
    """One cell."""

    place: Place
    column: Column


class Down(NamedTuple):
    """A column, over all the joint's parts of one kind."""

    kind: str
    column: Column


class Across(NamedTuple):
    """A section of one row."""

    place: Place
    section: Section


class Saved(NamedTuple):
    """The value that a cell had when the workbook was written."""

    cell: At


Reference = At | Down | Across | Saved


class Look(Enum):
    INPUT = auto()
    FORMULA = auto()
    FIXED = auto()


class Cell(NamedTuple):
    """With no `formula` it is a value. `holds_if` must all be true, or a fixed value behind it is out of date."""

    look: Look
    formula: str = ""
    holds_if: frozenset[str] = frozenset()


class Plan:
    """The cells of every joint of one shape."""

    def __init__(self) -> None:
        self.cells: dict[At, Cell] = {}
        self.references: list[Reference] = []
        self._numbers: dict[tuple[type, Reference], int] = {}

    def refer(self, reference: Reference) -> str:
        number = self._numbers.setdefault((type(reference), reference), len(self.references))
        if number == len(self.references):
            self.references.append(reference)
        return f"{MARK}{number}{MARK}"

    def references_in(self, formula: str) -> list[Reference]:
        return [self.references[int(number)] for number in formula.split(MARK)[1::2]]

    def fits(self, formula: str, place: Place) -> bool:
        """Whether Excel can hold the formula, once its references are written out."""
        length = sum(map(len, formula.split(MARK)[::2]))
        for reference in self.references_in(formula):
            if isinstance(reference, Saved):
                length += _SAVED_VALUE if reference.cell.column.section is Section.QUANTITY else _NEAR_REFERENCE
            else:
                is_near = not isinstance(reference, Down) and reference.place.kind == place.kind
                length += _NEAR_REFERENCE if is_near else _FAR_REFERENCE
        depth = deepest = 0
        for character in "".join(formula.split('"')[::2]):
            depth += (character == "(") - (character == ")")
            deepest = max(deepest, depth)
        return length < _LONGEST_FORMULA and deepest <= _DEEPEST_FORMULA


RECALCULATE = say("Recalculate with cvcheck")


class Words(NamedTuple):
    """The statuses in one language."""

    language: str

    def of(self, status: str) -> str:
        """`status` is that of a check, 'ok', 'stale', or '' for a rule that does not apply."""
        if not status:
            return ABSENT
        return self.text(RECALCULATE if status == "stale" else status_word(status))

    def code(self, status: str) -> str:
        return quoted(self.of(status))

    def text(self, text: Text) -> str:
        return localise(text, self.language)
