"""The columns of a schedule: which key each fills, and which are known not to matter."""

from functools import cached_property
from typing import NamedTuple

from cvcheck.base.language import Text, coded, say, sentences
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, quote
from cvcheck.parsing.numbers import normalise
from cvcheck.specifications.schedules.naming import Naming, hint
from cvcheck.specifications.schedules.vocabulary import Target
from cvcheck.tables.body import Body
from cvcheck.tables.headings import text_of_cell


class UsedColumn(NamedTuple):
    """`number` counts from 0. `own_unit` is that of the heading, and `given_unit` that of its entry in `columns`."""

    number: int
    heading: str
    path: str
    targets: dict[str, Target]
    own_unit: str
    given_unit: str = ""
    is_mapped: bool = False
    """Whether `columns` names it. Such a heading is free text, whose brackets may hold a remark and not a unit."""

    @property
    def is_of_load(self) -> bool:
        return self.path.startswith("load.")

    @property
    def holds_numbers(self) -> bool:
        return any(target.key.kind not in ("", "flag", "date") for target in self.targets.values())


class Columns:
    """Raises `InputError` with every heading that is unknown, missing or there twice."""

    def __init__(self, table: Body, naming: Naming) -> None:
        self.ignored = set(_unheaded_ignored(table).values())
        headed = tuple(name for name in table.request.ignore if name not in _unheaded_ignored(table))
        self.table = Body(table.grid, table.layout, table.request._replace(ignore=headed))
        self.ignored |= self.table.ignored
        self.filters = [self.table.column(name) for name, _ in table.request.where]
        self.used: list[UsedColumn] = []
        problems: list[Problem] = []
        self._add_mapped(naming, problems)
        self._add_others(naming, problems)
        self.used.sort(key=lambda each: each.number)
        problems += self._rivals()
        if not problems and self.named("id") is None:
            problems.append(self._ignored_but_used("id"))
        if problems:
            raise InputError(*problems)

    def named(self, path: str) -> UsedColumn | None:
        return next((column for column in self.used if column.path == path), None)

    @cached_property
    def id(self) -> UsedColumn:
        return next(column for column in self.used if column.path == "id")

    def _add_mapped(self, naming: Naming, problems: list[Problem]) -> None:
        for meaning, wanted, location in naming.mapped:
            try:
                number = self.table.column(wanted)
            except InputError as error:
                is_absent = error.problems[0].code == "table.no-column"
                problems.extend(problem.at(location) if is_absent else problem for problem in error.problems)
                continue
            found = self.table.headings[number]
            if number in self.ignored:
                problems.append(self._ignored_but_used(found.text))
            unit = found.unit or ("%" if normalise(found.text).endswith("%") else "")
            self.used.append(UsedColumn(number, found.text, meaning.path, meaning.targets, unit, meaning.unit, True))

    def _add_others(self, naming: Naming, problems: list[Problem]) -> None:
        settled = {*self.ignored, *(column.number for column in self.used)}
        unknown = []
        for number, found in enumerate(self.table.headings):
            if number in settled or not found.text:
                continue
            meaning = naming.own_meaning(found.text)
            if meaning:
                self.used.append(UsedColumn(number, found.text, meaning.path, meaning.targets, meaning.unit))
            elif number not in self.filters:
                fault = coded(
                    "schedule.unknown-heading", "The heading {column} is not a key.", column=quote(found.text)
                )
                remedy = say("Give its key under 'columns' or, if the column does not matter, list it under 'ignore'.")
                place = self.table.at(None, number)
                advice = sentences(hint(found.name, naming.vocabulary), remedy, self._how_to_ignore(place))
                unknown.append(Problem(place, fault, advice))
        if unknown:
            problems += [*unknown, *naming.vocabulary.failures]

    def _rivals(self) -> list[Problem]:
        first: dict[str, UsedColumn] = {}
        problems = []
        for column in self.used:
            if (earlier := first.setdefault(column.path, column)) is not column:
                fault = coded(
                    "schedule.rival-columns",
                    "The columns {first} and {second} both give {key}.",
                    first=quote(earlier.heading),
                    second=quote(column.heading),
                    key=quote(column.path),
                )
                remedy = say("Keep one column for the key. A second load goes in a row of its own.")
                problems.append(Problem(self.table.at(None, column.number), fault, remedy))
        return problems

    def _how_to_ignore(self, heading: Location) -> Text:
        """Where the setting goes, if the workbook is the whole specification."""
        cited_at = self.table.cited_at
        if cited_at and cited_at.file != heading.file:
            return ""
        return say("To ignore it, add a row to the sheet 'cvcheck', with ignore in column A and the heading in B.")

    def _ignored_but_used(self, heading: str) -> Problem:
        fault = coded(
            "table.ignore-used",
            "'ignore' names the column {column} of {file}, which is used.",
            column=quote(heading),
            file=self.table.name,
        )
        return Problem(self.table.cited_at, fault, say("Take it out of 'ignore', or choose another column."))

    def above(self, column: UsedColumn) -> str:
        """The text in the cell over a column's heading."""
        layout = self.table.layout
        rows = [row for row in layout.above if row.number == layout.header - 1]
        return text_of_cell(rows[0].cell(column.number)) if rows else ""


def letter_of(number: int) -> str:
    """What a spreadsheet calls a column, counted from 0."""
    return CellLocation("", 1, number + 1).cell.removesuffix("1")


def _unheaded_ignored(table: Body) -> dict[str, int]:
    """The entries of `ignore` that are the letter or the position of a column with no heading."""
    found = {}
    for name in table.request.ignore:
        plain = normalise(name)
        if len(plain) > 3 or not plain.isascii() or any(each.matches(name) for each in table.headings):
            continue
        width = max(len(row.cells) for row in table.grid.rows())
        for number in range(width):
            is_unheaded = number >= len(table.headings) or not table.headings[number].text
            if is_unheaded and plain in (letter_of(number), str(number + 1)):
                found[name] = number
    return found
