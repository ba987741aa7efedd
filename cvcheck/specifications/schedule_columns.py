"""The columns of a schedule: which key each fills, in what unit, with what values, and the defaults for the rest."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import takewhile
from typing import Any, NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import Files
from cvcheck.base.language import Text, say, sentences
from cvcheck.base.problems import CellLocation, InputError, Location, Problem, UnreadableError, fault, nearest, quote
from cvcheck.parsing.fields import Fields, Items, Map, Place, Tree, locate
from cvcheck.parsing.keywords import READERS, read_choice
from cvcheck.parsing.numbers import Numeral, fold, normalise, split_number
from cvcheck.parsing.units import HELD_UNITS, Conversion, conversion, read_either
from cvcheck.specifications.glossary import Glossary, Label
from cvcheck.specifications.keys import LITERAL_DOT, LOAD, ClassKeys, JointKeys, Target
from cvcheck.tables.body import DOUBTFUL, Body, Request
from cvcheck.tables.cells import (
    BRACKETED,
    DASHES,
    ERROR_VALUE,
    Cell,
    Formatted,
    Row,
    Untrusted,
    bare,
    filled_texts,
    heading,
    is_dash,
    is_ditto,
    text_of_cell,
    unbracketed,
)
from cvcheck.tables.grids import Grid, letter_of
from cvcheck.tables.header import ByKeys, Candidate, find_table, list_headings
from cvcheck.tables.rows import RecordColumns
from cvcheck.tables.units import (
    UnitResolver,
    find_multipliers,
    is_any_unit,
    is_same_conversion,
    unit_shown,
    units_in_notes,
    units_in_titles,
)
from cvcheck.tables.vocabulary import VOCABULARY, Vocabulary

WORDED_KINDS = ("", "flag", "date")
"""The kinds of key whose values are not numbers."""

_LONGEST_HEADING = 300
_SHORTEST_REMARK = 3
"""Fewer Latin letters than this in brackets may be a unit or a prefix, as in 'Cycles (k)'."""
_NOT_ZERO = re.compile(r"[-+/±(▲△ 0.,]*[1-9]|=")
"""The start of a number that is not zero, or of a formula with no saved result."""
_KINDS_OF_LOAD = ("force", "moment", "mass", "acceleration")
_DIAMETER_SIGN = VOCABULARY.grammar(r"^<cell.diameter> ?(?=\d)|(?<=\d) ?<cell.diameter>$")
_EITHER_SIGN = VOCABULARY.grammar(r"^<cell.either_sign> ?(?=\.?\d)")
_BETWEEN_ITEMS = re.compile(r"[;；、\n]")

# Which key a heading names: by the specification's `columns`, or by the key's own path or title.


class _Meaning(NamedTuple):
    """A key, in each class that has it, and the unit that was written after its name."""

    targets: dict[str, Target]
    unit: str = ""

    @property
    def path(self) -> str:
        return next(iter(self.targets.values())).key.path


class _Mapped(NamedTuple):
    """One entry of `columns`."""

    meaning: _Meaning
    heading: str
    location: Location


class Naming(ByKeys):
    """The headings that a schedule can have. Raises `InputError` if `columns` names a key that no class has."""

    def __init__(self, schedule: Fields, files: Files, keys: JointKeys) -> None:
        super().__init__(Request.of(schedule, files))
        self.keys = keys
        self.mapped: list[_Mapped] = []
        self._passed_over = [*schedule.get("ignore", ()), *schedule.get("where", {})]
        problems = []
        for name, wanted in schedule.get("columns", {}).items():
            location = schedule.child("columns").at(name)
            if meaning := self.own_meaning(name):
                self.mapped.append(_Mapped(meaning, wanted, location))
            else:
                problems.append(_unknown_key(name, location, keys))
        if problems:
            raise InputError(*problems, *keys.failures)

    def own_meaning(self, text: str) -> _Meaning | None:
        """The key whose path or title this is, with or without a unit."""
        if not text or len(text) > _LONGEST_HEADING:
            return None
        plain, parted = normalise(text), heading(text)
        readings = [(parted.name, parted.unit), (plain.removesuffix("%"), "%")]
        if brackets := list(BRACKETED.finditer(plain)):  # a title may have brackets of its own
            last = brackets[-1]
            readings.insert(0, (plain[: last.start()] + plain[last.end() :], last[1].strip()))
        whole = self.keys.targets(plain) or self.keys.targets(unbracketed(plain))
        if whole and not any(target.key.path.endswith(")") for target in whole.values()):
            return _Meaning(whole)
        for name, unit in readings:
            if targets := self.keys.targets(name.strip()) or self.keys.targets(unbracketed(name)):
                return _Meaning(targets, unit)
        return None

    def paths(self, text: str) -> list[str]:
        """The keys that a heading would fill."""
        mapped = [each.meaning.path for each in self.mapped if heading(text).matches(each.heading)]
        own = self.own_meaning(text)
        return mapped or ([own.path] if own else [])

    def knows(self, text: str) -> bool:
        return bool(self.paths(text)) or any(heading(text).matches(name) for name in self._passed_over)

    def is_id(self, text: str) -> bool:
        return self.keys.id_path in self.paths(text)

    def several(self, sheets: str) -> Text:
        return fault("schedule.several-sheets", file=self.request.source.name, sheets=sheets)

    def not_found(self, best: Candidate | None, grids: list[Grid]) -> InputError:
        file = self.request.source.name
        if best is None:
            sheet = grids[0].name if len(grids) == 1 else ""
            here = CellLocation(file, sheet=sheet) if sheet else self.request.cited_at
            remedy = say("Give it a row of headings, and a row for each load.") if self.keys.of_joints else ""
            return InputError.at(here, fault("schedule.empty", file=file), remedy)
        wanted = next(
            (each.heading for each in self.mapped if each.meaning.path == self.keys.id_path), self.keys.id_path
        )
        cause = fault("schedule.no-id-column", file=file, column=quote(wanted), rows=self.most_rows)
        remedy = say("Head the column {key}, or give its heading under 'columns'.", key=quote(self.keys.id_path))
        line, sheet = best.row.number, best.grid.name
        here = CellLocation(file, line, sheet=sheet) if sheet else Location(file, line)
        return InputError.at(here, cause, sentences(remedy, list_headings(filled_texts(best.row))))


def _unknown_key(name: str, location: Location, keys: JointKeys) -> Problem:
    remedy = _hint(name, keys) or say("Use a key that 'cvcheck schema' prints, with 'load.' before a load's.")
    return Problem(location, fault("schedule.unknown-key", key=quote(name)), remedy)


def _hint(name: str, keys: JointKeys) -> Text:
    """What was probably meant, or ''."""
    names = keys.names()
    inner = [each for each in names if fold(each).startswith(f"{fold(name)}.")]
    if choices := keys.meanings(name) or inner:
        return say("Use one of: {words}.", words=", ".join(choices[:8]))
    meant = nearest(name, names)
    return say("Did you mean {word}?", word=quote(meant)) if meant else ""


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
        return any(target.key.kind not in WORDED_KINDS for target in self.targets.values())

    @property
    def is_component(self) -> bool:
        return self.path.endswith((".x", ".y", ".z"))

    @property
    def takes_dash(self) -> bool:
        """Whether a dash is an empty cell. A load or its arm is never lost in that way, and a dash may be a choice."""
        return not self.is_component and not any(
            key.kind in _KINDS_OF_LOAD
            or (key.is_of_load and key.kind not in WORDED_KINDS)
            or any(map(is_dash, key.choices))
            for key in (target.key for target in self.targets.values())
        )

    @property
    def needs_text(self) -> bool:
        """Whether it must have a text, of which a dash is as good as any other."""
        return any(each.key.required and not (each.key.kind or each.key.choices) for each in self.targets.values())

    def about(self, problem: Problem) -> Problem:
        return problem.about(say("Column {column}", column=quote(self.heading)))


class Columns:
    """Raises `InputError` with every heading that is unknown, missing or there twice."""

    def __init__(self, files: Files, naming: Naming) -> None:
        table = Body(*find_table(files, naming), naming.request)
        unheaded = _unheaded_ignored(table)
        self.ignored = set(unheaded.values())
        headed = tuple(name for name in table.request.ignore if name not in unheaded)
        self.table = Body(table.grid, table.layout, table.request._replace(ignore=headed))
        self.ignored |= self.table.ignored
        self.filters = [self.table.column(name) for name, _ in table.request.where]
        self.used: list[UsedColumn] = []
        self.margins: set[int] = set()
        """The columns of row numbers and of remarks, where they are no key."""
        self._either_sign: dict[int, UsedColumn] = {}
        problems: list[Problem] = []
        self._add_mapped(naming, problems)
        self._add_others(naming, problems)
        self.used.sort(key=lambda each: each.number)
        labels = {table.left + each.number + 1: Label(each.path, each.heading) for each in self.used}
        indexes = [each.index for each in naming.keys.classes.values()]
        Glossary(table.at(), indexes, labels, is_table=True).register(files)
        problems += self._rivals()
        self.keys = naming.keys
        if not problems and self.named(self.keys.id_path) is None:
            problems.append(self._ignored_but_used(self.keys.id_path))
        if problems:
            raise InputError(*problems)

    def named(self, path: str) -> UsedColumn | None:
        return next((column for column in self.used if column.path == path), None)

    @cached_property
    def id(self) -> UsedColumn:
        return next(column for column in self.used if column.path == self.keys.id_path)

    def roles(self) -> RecordColumns:
        used = [column.number for column in self.used]
        numeric = [column.number for column in self.used if column.holds_numbers]
        of_loads = [column.number for column in self.used if column.is_of_load]
        return RecordColumns(
            self.id.number, used, numeric, of_loads, {*self.ignored, *self.filters, *self.margins}, self.margins
        )

    def rows_as_seen(self) -> Iterator[Row]:
        """Every row but the headings. The number 10 is the name 010 under the format 000, and 10 kN under 0 "kN"."""
        grid, layout = self.table.grid, self.table.layout
        numeric = {column.number: column.holds_numbers for column in self.used}
        dashed = {each.number: each for each in self.used if each.takes_dash and each is not self.id}
        components = [each for each in self.used if each.is_component and each.is_of_load]
        for row in (*takewhile(lambda row: row.number < layout.header, grid.rows()), *grid.rows(layout.last)):
            cells = list(row.cells)
            if signed := [each for each in components if _shows_either_sign(row.cell(each.number))]:
                self._either_sign[row.number] = signed[0]
            for number, cell in enumerate(cells):
                if isinstance(cell, Formatted) and number in numeric:
                    cells[number] = with_unit_shown(cell) if numeric[number] else cell.as_shown() or cell
                elif cell and number in dashed and is_dash(cell) and number not in self.filters:
                    is_own = dashed[number].is_of_load or row.cell(self.id.number) != ""
                    cells[number] = cell if is_own and dashed[number].needs_text else ""
            yield Row(row.number, cells)

    def cancelling_signs(self, row: Row, defaults: list["Default"], keys: ClassKeys) -> tuple[Problem, ...]:
        """The error that ± stands before one of several components of a load, of which a moment is one."""
        if (column := self._either_sign.get(row.number)) is None:
            return ()
        given = {each.target.key.path: str(each.value) for each in defaults}
        given |= {each.path: text_of_cell(cell) for each in self.used if (cell := row.cell(each.number)) != ""}
        rivals = (column.path[:-1], *keys.moments)
        others = [text for path, text in given.items() if path != column.path and path.startswith(rivals)]
        if any(_NOT_ZERO.match(normalise(text)) for text in others):
            return self.error_at(row, column, fault("schedule.either-sign")).problems
        return ()

    def error_at(self, row: Row | None, column: UsedColumn, cause: Text, remedy: Text = "") -> InputError:
        """An error in a column's cell or, with no row, in its heading."""
        return InputError(
            column.about(Problem(self.table.at(row.number if row else None, column.number), cause, remedy))
        )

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
            if VOCABULARY["column.mass"].matches(found.name) and (not meaning or meaning.path.startswith("load.")):
                meaning = self._mass_of_block(number, naming) or meaning
            if meaning:
                self.used.append(UsedColumn(number, found.text, meaning.path, meaning.targets, meaning.unit))
            elif number not in self.filters and _is_margin(found.text):
                self.margins.add(number)
            elif number not in self.filters:
                remedy = say("Give its key under 'columns' or, if the column does not matter, list it under 'ignore'.")
                place = self.table.at(None, number)
                advice = sentences(_hint(found.name, naming.keys), remedy)
                moments = dict.fromkeys(path for keys in naming.keys.classes.values() for path in keys.moments)
                if moments and self._shows_moment(number):
                    advice = say(
                        "It holds moments. Give it under 'columns' as one of: {keys}.", keys=", ".join(moments)
                    )
                unknown.append(Problem(place, fault("schedule.unknown-heading", column=quote(found.text)), advice))
        if unknown:
            problems += [*unknown, *naming.keys.failures]

    def _mass_of_block(self, number: int, naming: Naming) -> _Meaning | None:
        """In a list that has a block in place of loads, as a list of items has, a plain 'Mass' is that block's."""
        headings = self.table.headings
        others = [each.text for index, each in enumerate(headings) if index != number and index not in self.ignored]
        paths = [path for text in others for path in naming.paths(text)]
        for keys in () if any(path.startswith("load.") for path in paths) else naming.keys.classes.values():
            masses = [
                key.path for key in keys.index.keys if key.kind == "mass" and key.path.startswith(keys.instead_of_loads)
            ]
            if len(masses) == 1 and any(path.startswith(keys.instead_of_loads) for path in paths):
                return _Meaning(naming.keys.targets(masses[0]), headings[number].unit)
        return None

    def ignored_moments(self, rows: list[Row], keys: ClassKeys) -> Iterator[Problem]:
        """A warning for each ignored column that has a moment in the rows of a joint which could take one."""
        for number in self._ignored_moment_columns if keys.moments else ():
            if any(_NOT_ZERO.match(normalise(text_of_cell(row.cell(number)))) for row in rows):
                name, paths = quote(self.table.headings[number].text), ", ".join(keys.moments)
                yield Problem(self.table.at(None, number), fault("schedule.ignored-moment", column=name, keys=paths))

    @cached_property
    def _ignored_moment_columns(self) -> list[int]:
        return [number for number in sorted(self.table.ignored) if self._shows_moment(number)]

    def _shows_moment(self, number: int) -> bool:
        """By a unit, wherever it is stated, or else by the heading. M1 (kg) and M2 (mm) are something else."""
        found = self.table.headings[number]
        units = {found.unit, bare(self.table.layout.own_unit(number))}
        for cell in (row.cell(number) for row in self.table.sample):
            with suppress(UnreadableError):
                units.add(split_number(text_of_cell(with_unit_shown(cell) if isinstance(cell, Formatted) else cell))[1])
        kinds = set()
        for unit in units:
            with suppress(UnreadableError):
                kinds.add(conversion(unit, "moment", "mass", "length").kind)
        return "moment" in kinds or (not kinds and VOCABULARY["column.moment"].matches(found.name))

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

    def _ignored_but_used(self, heading: str) -> Problem:
        return Problem(self.table.cited_at, fault("table.ignore-used", column=quote(heading), file=self.table.name))


def _shows_either_sign(cell: Cell) -> bool:
    if isinstance(cell, Formatted):
        return "±" in "".join(cell.format.tokens)
    return isinstance(cell, str) and cell != "" and _EITHER_SIGN().match(normalise(cell)) is not None


def _is_margin(text: str) -> bool:
    found = heading(unbracketed(text))
    is_remarks = VOCABULARY["column.remark"].matches(found.name) and not is_any_unit(found.unit)
    return is_remarks or VOCABULARY["column.row_number"].matches(found.text)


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
            if is_unheaded and plain in (letter_of(table.left + number), str(number + 1)):
                found[name] = number
    return found


# The unit of a column.


class _ColumnUnit(UnitResolver):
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
        return super()._kind_of(text) if _has_units(self._kind) else None

    def _conversion(self, unit: str) -> Conversion:
        try:
            found = _one(unit, self._kind)
            if split_number(f"1 {unit}")[0] == 1:  # or the unit has digits that would run on from each number
                return found
        except UnreadableError:
            if _has_units(self._kind):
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


def _has_units(kind: str) -> bool:
    return kind in HELD_UNITS or kind == "coupon"


def is_same_unit(first: str, second: str, kind: str) -> bool:
    """Whether two spellings, such as MPa and N/mm², are one unit. Raises `UnreadableError` if one is none."""
    return first == second or is_same_conversion(_one(first, kind), _one(second, kind))


def _one(unit: str, kind: str) -> Conversion:
    """What a key of this kind reads 1 of the unit as."""
    if kind == "coupon":
        size, dimension = read_either(f"1 {unit}", ("stress", "force"))
        return Conversion(dimension, size)
    return Conversion(kind, READERS[kind](f"1 {unit}"))


# From a cell to the text that a YAML specification would have, such as 850 under 'force (N)' to '850 N'.


class Value(NamedTuple):
    """`texts` has one text, or one for each item of a list. Cells that mean the same have the same `meaning`."""

    texts: tuple[str, ...]
    meaning: tuple[object, ...]


class CellReader:
    """Reads one column for the joints of one class. `path_of` gives a file's path from the specification."""

    def __init__(self, columns: Columns, column: UsedColumn, target: Target, path_of: Callable[[str], str]) -> None:
        self.target, self._column, self._table, self._path_of = target, column, columns.table, path_of
        self._columns, self._kind = columns, target.key.kind
        self._is_numeric = self._kind not in WORDED_KINDS
        self._known: dict[tuple[type, Cell], Value] = {}
        self._table.refuse_untrusted((), [column.number])
        try:
            self.unit = (
                _ColumnUnit(self._table, column, self._kind).resolve(column.given_unit) if self._is_numeric else ""
            )
        except UnreadableError as error:
            raise columns.error_at(None, column, error.fault, error.remedy) from None

    def read(self, row: Row) -> Value:
        """The value of a cell that is not empty. Raises `InputError` at the cell."""
        cell = row.cells[self._column.number]
        try:
            if self._is_numeric:
                self._table.refuse_split(row, self._column.number)
            if (key := (type(cell), cell)) not in self._known:  # an untrusted cell equals its text
                self._known[key] = self._value(cell)
            return self._known[key]
        except UnreadableError as error:
            raise self._columns.error_at(row, self._column, error.fault, error.remedy) from None

    def _value(self, cell: Cell) -> Value:
        refuse_placeholder(cell)
        if (words := self.target.key.words) and (word := read_choice(words, text_of_cell(cell))) in words:
            return Value((word,), (word,))
        items: list[Cell] = [cell]
        if self.target.key.is_list and isinstance(cell, str):
            items = [*split_list(cell, self._kind)]
        if self._is_numeric:
            texts = tuple(self._quantity(self._without_sign(item) if isinstance(item, str) else item) for item in items)
        else:
            texts = tuple(self._text(text_of_cell(item)) for item in items)
        read = READERS[self._kind] if self._kind else normalise
        return Value(texts, tuple(map(read, texts)))

    def _text(self, text: str) -> str:
        if self.target.key.choices:
            return choice_of(text, self.target.key.choices)
        return self._path_of(text) if self.target.names_file else text

    def _without_sign(self, cell: str) -> str:
        """φ30 is a diameter of 30, and ±2 a force or an acceleration of that size. As a range, it would be 4."""
        key, plain = self.target.key, normalise(cell)
        if key.kind == "length" and "diameter" in key.path:
            text = _DIAMETER_SIGN().sub("", plain)
        elif (
            key.kind in ("force", "acceleration")
            and "range" not in key.path
            and (key.is_of_load or not self._column.is_component)
        ):
            text = _EITHER_SIGN().sub("", plain)
        else:
            return cell
        return cell if text == plain else text

    def _quantity(self, cell: Cell) -> str:
        """The number with its unit. It is a `Numeral` wherever a point in it is known to be a decimal point."""
        if not isinstance(cell, str):
            return Numeral.of(self._with_unit(_digits(cell)), float(cell), self.unit)
        if normalise(cell) in DASHES:
            cause = fault("number.invalid", text=quote(cell))
            raise UnreadableError(cause, say("Give the value or, if there is none, leave the cell empty."))
        if self._kind == "count" and not any(map(str.isdigit, cell)):
            return cell  # unlimited
        text = cell if isinstance(cell, Numeral) else self._with_plain_mark(cell)
        number, own_unit = split_number(text)
        if own_unit and self.unit and not is_same_unit(own_unit, self.unit, self._kind):
            raise UnreadableError(fault("schedule.units-disagree", unit=quote(own_unit), other=quote(self.unit)))
        text = text if own_unit else self._with_unit(text)
        is_settled = self._table.request.decimal or self._kind == "count" or "," in normalise(cell)
        return Numeral.of(text, number, own_unit or self.unit) if is_settled else text

    def _with_unit(self, number: str) -> str:
        if self.unit:
            return f"{number} {self.unit}"
        if _has_units(self._kind):
            example = f"{self._column.heading} ({self.target.key.unit})"
            remedy = say("Give the unit in the cell, or in the heading, as in {example}.", example=quote(example))
            raise UnreadableError(fault("unit.missing", text=quote(number)), remedy)
        return number

    def _with_plain_mark(self, cell: str) -> str:
        """A number such as 1,250 or 1.250, written with a decimal point and no grouping."""
        plain = normalise(cell)
        doubtful = DOUBTFUL.search(plain)
        if doubtful is None:
            return cell
        decimal = self._table.decimal(doubtful[1], self._column.number, whole=self._kind == "count")
        if decimal is None:
            raise UnreadableError(fault("number.ambiguous-mark", text=quote(cell)))
        is_decimal_mark = (doubtful[1] == ",") == (decimal == "comma")
        return plain[: doubtful.start(1)] + "." * is_decimal_mark + plain[doubtful.end(1) :]


def choice_of(text: str, choices: tuple[str, ...]) -> str:
    """The choice that the text is, as in YAML or else by an everyday word. Other text is left to be refused."""
    chosen = read_choice(choices, text)
    return chosen if chosen in choices else Vocabulary.choice(text, choices)


def split_list(text: str, kind: str) -> list[str]:
    """The items of a list in one cell. A comma parts them only where it cannot be part of a name or a number."""
    if isinstance(text, Numeral):
        return [text]
    if _BETWEEN_ITEMS.search(text):
        items = _BETWEEN_ITEMS.split(text)
    else:
        items = re.split(r",\s+|，\s*(?![\d０-９])|(?<=[^\d\s]),", text) if kind else re.split("[,，]", text)
    return [item.strip() for item in items if item.strip()]


def refuse_placeholder(cell: Cell) -> None:
    """Raise `UnreadableError` for what stands in a cell in place of a value, whatever the column."""
    if isinstance(cell, Untrusted):
        raise cell.error
    if not isinstance(cell, str):
        return
    if ERROR_VALUE.fullmatch(cell) or re.fullmatch("#{3,}", cell):
        raise UnreadableError(fault("schedule.error-value", text=quote(cell)))
    if is_ditto(cell):
        raise UnreadableError(fault("schedule.ditto", text=quote(cell)))
    if len(cell) > limits.VALUE_CHARACTERS:
        raise UnreadableError(fault("schedule.long-cell", count=limits.VALUE_CHARACTERS))


def with_unit_shown(cell: Cell) -> Cell:
    """Where each cell may have a unit of its own, one in its number format is as if it were typed."""
    if isinstance(cell, str) or not (unit := unit_shown(cell)):
        return cell
    text = f"{_digits(cell)} {unit}"
    return Numeral.of(text, *split_number(text, "point"))  # the format may end in a power of ten


def _digits(number: float) -> str:
    return repr(number).removesuffix(".0")


# A schedule's `defaults`: the values of cells that are empty, or that have no column.


class Default(NamedTuple):
    target: Target
    value: Any
    place: Place


class _Leaf(NamedTuple):
    """`holder` is the dotted path, with its last dot, of the keys that hold `name`."""

    holder: str
    name: str
    value: Any
    place: Place


class Defaults:
    """Raises `InputError` for a key that no class has. One that only some classes have is theirs alone."""

    def __init__(self, schedule: Fields, keys: JointKeys) -> None:
        self.of_class: dict[str, list[Default]] = {name: [] for name in keys.classes}
        self.loads: Items | None = None
        """Whole loads, for the joints that have none of their own."""
        given: Map = schedule.raw.get("defaults") or Map.of({})
        own = Map.of({})
        for name, value in given.items():
            if name == "loads" and isinstance(value, Items):
                self.loads = value
            else:
                own.put(name, value, given.marks[name])
        problems = []
        for leaf in _leaves(own, ""):
            here = locate(leaf.place, schedule.source.name)
            holder = f"{LOAD}.{leaf.holder.removeprefix('loads.')}" if leaf.holder.startswith("loads.") else leaf.holder
            targets = keys.targets(holder + leaf.name)
            targets = targets or keys.targets(holder + leaf.name.replace(".", LITERAL_DOT))
            if not targets:
                problems.append(_unknown_key(holder + leaf.name, here, keys))
            for material, target in targets.items():
                value = leaf.value
                if target.key.is_list and isinstance(value, str):
                    value = Items.of(split_list(value, target.key.kind), leaf.place)
                if any(earlier.target.key.path == target.key.path for earlier in self.of_class[material]):
                    problems.append(Problem(here, fault("schedule.default-twice", key=quote(target.key.path))))
                self.of_class[material].append(Default(target, value, leaf.place))
        if problems:
            raise InputError(*dict.fromkeys(problems), *keys.failures)

    def unused_permanent(self, joint: Map, joint_at: Location) -> Problem | None:
        """A joint's own loads replace the default ones. That is doubtful if it loses its only permanent load."""
        if not _has_permanent(self.loads) or "loads" not in joint or _has_permanent(joint["loads"]):
            return None
        return Problem(joint_at, fault("schedule.default-load-unused"))

    def named(self, path: str) -> Default | None:
        return next((each for found in self.of_class.values() for each in found if each.target.key.path == path), None)


def _has_permanent(loads: Tree) -> bool:
    for load in loads if isinstance(loads, Items) else ():
        flag = load.get("permanent") if isinstance(load, Map) else None
        with suppress(UnreadableError):  # the schema reports it, wherever the load is used
            if isinstance(flag, str) and READERS["flag"](flag):
                return True
    return False


def _leaves(tree: Map | Items, holder: str) -> Iterator[_Leaf]:
    if isinstance(tree, Map):
        entries = [(name, value, tree.marks[name]) for name, value in tree.items()]
    else:
        entries = [(str(index + 1), value, tree.marks[index]) for index, value in enumerate(tree)]
    for name, value, place in entries:
        if isinstance(value, Map) or (isinstance(value, Items) and any(isinstance(item, Map) for item in value)):
            yield from _leaves(value, f"{holder}{name}.")
        else:
            yield _Leaf(holder, name, value, place)
