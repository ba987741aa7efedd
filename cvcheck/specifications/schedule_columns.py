"""The headings of a schedule: which key each column fills, and in what unit."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import Text, say, sentences
from cvcheck.base.problems import (
    CellLocation,
    InputError,
    Location,
    Problem,
    UnreadableError,
    fault,
    nearest,
    quote,
    suggest,
)
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.keywords import READERS
from cvcheck.parsing.numbers import fold, normalise, split_number
from cvcheck.parsing.units import HELD_UNITS, Conversion, read_either
from cvcheck.specifications.keys import JointKeys, Target
from cvcheck.tables.body import Body
from cvcheck.tables.cells import BRACKETED, DASHES, Row, bare, filled_texts, heading, is_blank, text_of_cell
from cvcheck.tables.grids import Grid, SheetGrid, read_grids
from cvcheck.tables.header import Layout, Request
from cvcheck.tables.units import (
    UnitResolver,
    find_multipliers,
    is_any_unit,
    is_same_conversion,
    units_in_notes,
    units_in_titles,
)
from cvcheck.tables.vocabulary import VOCABULARY

# Which key a heading names: by the specification's `columns`, or by the key's own path or title.

_LONGEST_HEADING = 300


class Meaning(NamedTuple):
    """A key, in each class that has it, and the unit that was written after its name."""

    targets: dict[str, Target]
    unit: str = ""

    @property
    def path(self) -> str:
        return next(iter(self.targets.values())).key.path


class Mapped(NamedTuple):
    """One entry of `columns`."""

    meaning: Meaning
    heading: str
    location: Location


class Naming:
    """Raises `InputError` if `columns` names a key that no class has."""

    def __init__(self, schedule: Fields, vocabulary: JointKeys) -> None:
        self.vocabulary = vocabulary
        self.mapped: list[Mapped] = []
        self._passed_over = [*schedule.get("ignore", ()), *schedule.get("where", {})]
        problems = []
        for name, wanted in schedule.get("columns", {}).items():
            location = schedule.child("columns").at(name)
            if meaning := self.own_meaning(name):
                self.mapped.append(Mapped(meaning, wanted, location))
            else:
                problems.append(unknown_key(name, location, vocabulary))
        if problems:
            raise InputError(*problems, *vocabulary.failures)

    def own_meaning(self, text: str) -> Meaning | None:
        """The key whose path or title this is, with or without a unit."""
        if not text or len(text) > _LONGEST_HEADING:
            return None
        plain, parted = normalise(text), heading(text)
        readings = [(parted.name, parted.unit), (plain.removesuffix("%"), "%")]
        if brackets := list(BRACKETED.finditer(plain)):  # a title may have brackets of its own
            last = brackets[-1]
            readings.insert(0, (plain[: last.start()] + plain[last.end() :], last[1].strip()))
        whole = self.vocabulary.targets(plain)
        if whole and not any(target.key.path.endswith(")") for target in whole.values()):
            return Meaning(whole)
        for name, unit in readings:
            if targets := self.vocabulary.targets(name.strip()):
                return Meaning(targets, unit)
        return None

    def paths(self, text: str) -> list[str]:
        """The keys that a heading would fill."""
        mapped = [each.meaning.path for each in self.mapped if heading(text).matches(each.heading)]
        own = self.own_meaning(text)
        return mapped or ([own.path] if own else [])

    def knows(self, text: str) -> bool:
        return bool(self.paths(text)) or any(heading(text).matches(name) for name in self._passed_over)


def unknown_key(name: str, location: Location, vocabulary: JointKeys) -> Problem:
    remedy = hint(name, vocabulary) or say("Use a key that 'cvcheck schema' prints, with 'load.' before a load's.")
    return Problem(location, fault("schedule.unknown-key", key=quote(name)), remedy)


def hint(name: str, vocabulary: JointKeys) -> Text:
    """What was probably meant, or ''."""
    names = vocabulary.names()
    inner = [each for each in names if fold(each).startswith(f"{fold(name)}.")]
    if choices := vocabulary.meanings(name) or inner:
        return say("Use one of: {words}.", words=", ".join(choices[:8]))
    meant = nearest(name, names)
    return say("Did you mean {word}?", word=quote(meant)) if meant else ""


# The columns of a schedule: which key each fills, and which are known not to matter.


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
                remedy = say("Give its key under 'columns' or, if the column does not matter, list it under 'ignore'.")
                place = self.table.at(None, number)
                advice = sentences(hint(found.name, naming.vocabulary), remedy, self._how_to_ignore(place))
                unknown.append(Problem(place, fault("schedule.unknown-heading", column=quote(found.text)), advice))
        if unknown:
            problems += [*unknown, *naming.vocabulary.failures]

    def _rivals(self) -> list[Problem]:
        first: dict[str, UsedColumn] = {}
        problems = []
        for column in self.used:
            if (earlier := first.setdefault(column.path, column)) is not column:
                cause = fault(
                    "schedule.rival-columns",
                    first=quote(earlier.heading),
                    second=quote(column.heading),
                    key=quote(column.path),
                )
                problems.append(Problem(self.table.at(None, column.number), cause))
        return problems

    def _how_to_ignore(self, heading: Location) -> Text:
        """Where the setting goes, if the workbook is the whole specification."""
        cited_at = self.table.cited_at
        if cited_at and cited_at.file != heading.file:
            return ""
        return say("To ignore it, add a row to the sheet 'cvcheck', with ignore in column A and the heading in B.")

    def _ignored_but_used(self, heading: str) -> Problem:
        return Problem(self.table.cited_at, fault("table.ignore-used", column=quote(heading), file=self.table.name))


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


# Finding a schedule's sheet, its row of headings and its row of units.

_HEAD_ROWS = 100


class _Candidate(NamedTuple):
    """A row that may be the header. `known` of its `filled` cells are headings that the schedule can have."""

    grid: Grid
    row: Row
    has_id: bool
    known: int
    filled: int

    @property
    def merit(self) -> tuple[bool, int]:
        return self.has_id, self.known


def open_schedule(files: Files, request: Request, naming: Naming) -> Body:
    """The table under the row of headings. Raises `InputError` if no row has a heading for the id."""
    grids = _chosen(read_grids(files, request.source), request)
    found = [best for grid in grids if (best := _best_row(grid, naming))]
    best = max(found, key=lambda each: each.merit, default=None)
    if best is None or not best.has_id:
        raise _no_header(best, grids, request, naming)
    sheets = [each.grid.name for each in found if each.grid.name and each.has_id and each.known > 1]
    if len(sheets) > 1:
        cause = fault("schedule.several-sheets", file=request.source.name, sheets=", ".join(sheets))
        raise InputError.at(_cited(request), cause)
    files.used_sheets.add((request.source.file, best.grid.name))
    return Body(best.grid, _layout(best.grid, best.row, naming), request)


def _cited(request: Request) -> Location:
    return request.source.cited_at or Location(request.source.name)


def _chosen(grids: list[Grid], request: Request) -> list[Grid]:
    if request.sheet is None:
        return [grid for grid in grids if grid.delimiter != " "]  # spaces cannot show an empty cell
    exact = [grid for grid in grids if grid.name == request.sheet]
    if chosen := exact or [grid for grid in grids if grid.name and fold(grid.name) == fold(request.sheet)]:
        return chosen
    names = [grid.name for grid in grids if grid.name]
    cause = fault("table.no-sheet", file=request.source.name, sheet=quote(request.sheet))
    remedy = suggest(request.sheet, names) if names else say("Only a workbook has sheets: remove 'sheet'.")
    raise InputError.at(_cited(request), cause, remedy)


def _candidates(grid: Grid, naming: Naming) -> Iterator[_Candidate]:
    for row in islice(grid.rows(), _HEAD_ROWS):
        if texts := filled_texts(row):
            known = [text for text in texts if naming.knows(text)]
            yield _Candidate(grid, row, any("id" in naming.paths(text) for text in known), len(known), len(texts))


def _best_row(grid: Grid, naming: Naming) -> _Candidate | None:
    """The first row that is mostly known headings, or the row under it where the headings take two."""
    seen: list[_Candidate] = []
    candidates = _candidates(grid, naming)
    for each in candidates:
        if each.has_id and each.known > 1 and 2 * each.known > each.filled:
            below = next(candidates, each)
            return below if below.merit > each.merit and below.row.number == each.row.number + 1 else each
        seen.append(each)
    return max(seen, key=lambda each: (*each.merit, each.filled), default=None)


def _no_header(best: _Candidate | None, grids: list[Grid], request: Request, naming: Naming) -> InputError:
    name = request.source.name
    if best is None:
        cause = fault("schedule.empty", file=name)
        sheet = grids[0].name if len(grids) == 1 else ""
        here = CellLocation(name, sheet=sheet) if sheet else _cited(request)
        return InputError.at(here, cause, say("Give it a row of headings, and a row for each load."))
    wanted = next((each.heading for each in naming.mapped if each.meaning.path == "id"), "id")
    remedy = sentences(
        say("Head the column 'id', or give its heading under 'columns'."),
        say("Its headings are {headings}.", headings=", ".join(map(quote, filled_texts(best.row)[:20]))),
    )
    line = best.row.number
    here = CellLocation(name, line, sheet=best.grid.name) if isinstance(best.grid, SheetGrid) else Location(name, line)
    return InputError.at(here, fault("schedule.no-id-column", file=name, column=quote(wanted), rows=_HEAD_ROWS), remedy)


def _layout(grid: Grid, header: Row, naming: Naming) -> Layout:
    texts = [text_of_cell(cell) for cell in header.cells]
    for merge in grid.merged:  # a heading over several columns is that of the first
        if merge.first_row <= header.number <= merge.last_row:
            for column in range(merge.first_column + 1, min(merge.last_column + 1, len(texts))):
                texts[column] = ""
    above = tuple(row for row in islice(grid.rows(), header.number) if row.number < header.number and not is_blank(row))
    # In a text file, a heading with a line break takes more than one line.
    last = next((row.number - 1 for row in grid.rows() if row.number > header.number), grid.size())
    layout = Layout(header.number, [heading(text) for text in texts], [], last, above)
    below = next((row for row in grid.rows() if row.number > header.number and not is_blank(row)), None)
    if below is None or not _is_units_row(below, header):
        return layout
    units = [text_of_cell(cell) if cell != header.cell(column) else "" for column, cell in enumerate(below.cells)]
    ids = [bare(unit) for unit, text in zip(units, texts, strict=False) if unit and "id" in naming.paths(text)]
    if not all(map(_is_filler, ids)):
        return layout
    return layout._replace(units=units, units_below=(below.number,))


def _is_units_row(row: Row, header: Row) -> bool:
    """A row whose cells, but for those merged with their headings, are units, dashes or the word 'unit'."""
    own = [text_of_cell(cell) for column, cell in enumerate(row.cells) if cell not in ("", header.cell(column))]
    texts = [text for text in own if not _is_filler(bare(text))]
    return bool(own) and all(is_any_unit(bare(text)) or _is_bracketed(text) for text in texts)


def _is_filler(text: str) -> bool:
    return not text or text in DASHES or VOCABULARY["row.units"].matches(text)


def _is_bracketed(text: str) -> bool:
    return bare(text) != normalise(text) and not bare(text)[:1].isdigit()


# The unit of a schedule's column, from its heading, its row of units and `columns`, which must agree.

_SHORTEST_REMARK = 3
"""Fewer Latin letters than this in brackets may be a unit or a prefix, as in 'Cycles (k)'."""


def has_units(kind: str) -> bool:
    return kind in HELD_UNITS or kind == "coupon"


class ColumnUnit(UnitResolver):
    """Resolves the unit of a column whose key is of this `kind`. It has none if each cell gives its own."""

    def __init__(self, table: Body, used: UsedColumn, kind: str) -> None:
        super().__init__(table, used.number, ("stress", "force") if kind == "coupon" else (kind,))
        self._used, self._kind = used, kind

    def _stated(self, given: str | None) -> list[str]:
        used, layout = self._used, self._layout
        in_row = "".join(layout.units[used.number : used.number + 1])
        row_above = [row for row in layout.above if row.number == layout.header - 1]
        above = bare(text_of_cell(row_above[0].cell(used.number))) if row_above else ""
        for text in (used.heading if used.is_mapped else used.own_unit, in_row, above):
            if find_multipliers(text):
                raise UnreadableError(fault("schedule.multiplier", text=quote(text)))
        in_heading = [used.own_unit]
        if used.is_mapped:
            brackets = map(str.strip, (used.own_unit, *BRACKETED.findall(normalise(used.heading))))
            in_heading = [
                text for text in brackets if self._kind == "count" or self._suits(text) or not _is_remark(text)
            ]
        stated = [*in_heading, bare(in_row), given or ""]
        is_letter = len(above) == 1 and above.isalpha()  # which may only label the column
        if above and not is_letter and self._suits(above):
            stated.append(above)
        return [
            unit for unit in stated if fold(unit) not in ("", *DASHES) and not VOCABULARY["unit.none"].matches(unit)
        ]

    def _in_passing(self) -> list[str]:
        """A note such as 'Unit: mm' cannot be about every column. One that has that unit accounts for it."""
        in_lines = [*units_in_notes(self._layout), *units_in_titles(self._layout)]
        return [*self._layout.units_in_rows(self._column), *self._of_no_other_column(in_lines)]

    def _kind_of(self, text: str) -> str | None:
        return super()._kind_of(text) if has_units(self._kind) else None

    def _conversion(self, unit: str) -> Conversion:
        try:
            found = _one(unit, self._kind)
            if split_number(f"1 {unit}")[0] == 1:  # or the unit has digits that would run on from each number
                return found
        except UnreadableError:
            if has_units(self._kind):
                raise
        raise UnreadableError(fault("schedule.unit-not-taken", unit=quote(unit)))

    def _disagreement(self, first: str, second: str) -> Exception:
        return UnreadableError(fault("schedule.units-disagree", unit=quote(second), other=quote(first)))

    def _suits(self, unit: str) -> bool:
        with suppress(UnreadableError):
            return bool(self._conversion(unit))
        return False


def _is_remark(text: str) -> bool:
    is_a_word = text.replace(" ", "").isalpha() and (len(text) >= _SHORTEST_REMARK or not text.isascii())
    return (
        (is_a_word or text.lower() in ("x", "y", "z"))
        and not is_any_unit(text)
        and not VOCABULARY["unit.percent"].matches(text)
    )


def is_same_unit(first: str, second: str, kind: str) -> bool:
    """Whether two spellings, such as MPa and N/mm², are one unit. Raises `UnreadableError` if one is none."""
    return first == second or is_same_conversion(_one(first, kind), _one(second, kind))


def _one(unit: str, kind: str) -> Conversion:
    """What a key of this kind reads 1 of the unit as."""
    if kind == "coupon":
        size, dimension = read_either(f"1 {unit}", ("stress", "force"))
        return Conversion(dimension, size)
    return Conversion(kind, READERS[kind](f"1 {unit}"))
