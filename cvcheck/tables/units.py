"""The unit and the scale of a column. Whatever a file says of them is applied, recorded or refused."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, fault, quote
from cvcheck.parsing.numbers import Numeral, fold, normalise
from cvcheck.parsing.units import SERVICE_UNITS, Conversion, conversion, find_conversion, identify, is_everyday
from cvcheck.tables.body import Body, Layout
from cvcheck.tables.cells import (
    BRACKETED,
    Cell,
    Formatted,
    Row,
    bare,
    filled_texts,
    has_label,
    heading,
    is_numeric,
    is_unit,
    text_of_cell,
)
from cvcheck.tables.grids import SheetGrid
from cvcheck.tables.summaries import find_label
from cvcheck.tables.vocabulary import VOCABULARY, cached_for_words

Subject = Literal["counts", "quantities", "unknown"]

_UNIT_SIGN, _UNUSABLE = VOCABULARY["unit.sign"], VOCABULARY["unit.unusable"]
_COUNTS, _QUANTITIES, _ALL = VOCABULARY["line.counts"], VOCABULARY["line.quantities"], VOCABULARY["line.all"]
_PLAIN_COUNT = VOCABULARY.grammar("<unit.cycles>|<unit.count>|<unit.count_symbol>|", "folded")
_ONE = re.compile(r"\+?1(?:[.,]0*)?(?:[eE][-+]?0+)?")

# Words and signs that scale a column, such as kilocycles, ×10³ and 万回.
_WORDS = {"multiplier.hundred": 1e2, "multiplier.thousand": 1e3, "multiplier.million": 1e6, "multiplier.billion": 1e9}
_PREFIXES = {"k": 1e3, "kilo": 1e3, "m": 1e6, "mega": 1e6, "giga": 1e9}
_KANJI = {"十": 1e1, "百": 1e2, "千": 1e3, "万": 1e4, "億": 1e8}
_POWER = r"(?:10\ ?(?:\^|\*\*)\ ?[-+]?\d{1,2}|1e[-+]?\d{1,2}|10-\d|1(?:[, ]000)+|10+)(?![\d.]|,\d)"
_MULTIPLIER = VOCABULARY.grammar(
    rf"""(?ix)(?P<divided>/\ ?{_POWER})
       | (?:[×*]|(?<![a-z-])x)\ ?(?P<times>{_POWER})(?P<of>[万億])?
       | (?:[×*]|(?<![a-z-])x)\ ?(?P<fraction>0[.,]0*1)(?!\d)
       | (?<![\w.,^-])(?P<power>10\ ?\^\ ?[-+]?\d{{1,2}}|1e[-+]?\d{{1,2}})
       | (?:(?<=[(\[:=])\ ?|\bin\ )(?P<plain>1(?:,000)+|10{{2,}})(?:'?s)?(?=\ ?(?:[)\]]|$|<unit.cycles>))
       | (?<![a-z])(?P<apostrophe>'000s?|000s)
       | (?P<count>(?<![\d.,])10*)?(?P<kanji>[十百千]?[万億]|[百千])(?=\ ?(?:<unit.cycles>|単位|[)\]]|$))
       | (?<![a-z])(?:(?P<tens>ten|hundred)s?[ ](?:of[ ])?)?
         (?P<word><multiplier.hundred>|<multiplier.thousand>|<multiplier.million>|<multiplier.billion>)(?:s|en)?(?![a-z])
       | (?<![a-z])(?P<prefix>kilo|mega|giga|k|m)[-_\ ]?(?=cyc|counts?|zyklen|回)
       | (?P<kana>キロ|メガ)(?=サイクル)"""
)

# Lines above a table.
_UNITS_NOTE = VOCABULARY.grammar(
    r"(?i)(?:(?:(?<!test )\b|(?![a-z]))<row.units>(?: ?[:=] ?|は| )|\b<line.values> (?:are )?in )(?P<units>.*)"
)
_LOAD_UNIT = r"([kMG]?Pa|[kM]?N|N/mm\^?2|kgf(?:/[cm]m\^?2)?|[kp]si|lbf)"
_UNIT_IN_PASSING = VOCABULARY.grammar(rf"(?:^[(\[]|<line.quantity_in>)(?P<unit>{_LOAD_UNIT})(?![a-z/])")
_STATED_FACTOR = VOCABULARY.grammar(r"<line.count_factor>[ :=]+(?!1$)\d")
_SCALED_UNIT = re.compile(
    r"(?i)(?:単位|\bunits?|\bin)(?: ?[:=] ?|は| of | )(?:0[.,]0*1|(?:1/)?10+) ?(?:[kmg]?pa|k?n|kgf|[kp]si)\b"
)
_SCALED_VALUES = VOCABULARY.grammar(
    r"(?i)(?:\b<line.values> (?:are )?(?:(?:multiplied|divided|scaled) by|[×*x])|値[はを]) ?"
    r"(?!1(?![\d.,]))[\d.,]+ ?(?:倍|\)?$)"
)
_AFTER_MULTIPLIER = VOCABULARY.grammar(
    r"(?i)\s*(?:of )?(?:<unit.cycles>|<unit.count>)?\s*(?:単位.*|で.*|[)\],;、。.].*)?"
)
_UNIT_AFTER = re.compile(r"(?i)\s*[(\[]?(?:[kmg]?pa|k?n|n/mm\^?2|kgf|[kp]si)[)\]]?")
_INSTRUMENT_RANGE = VOCABULARY.grammar(r"(?P<name><line.instrument_range>)[ :=]*")
_AMOUNT_BEFORE = VOCABULARY.grammar(r"(?i)(?:\d|\d ?[mc]m|<line.amount>)\s*$|[一二三四五六七八九]$", "whole words")
_QUANTITY_BEFORE = VOCABULARY.grammar(r"(?:<line.quantities>|<line.extents>|[)\]])$")


class UnitResolver:
    """Gathers every statement of a column's unit, and requires that they agree.

    The unit must be of one of the `kinds`. What cells say of it counts only in the rows that `is_chosen` accepts.
    """

    def __init__(
        self, body: Body, column: int, kinds: tuple[str, ...], is_chosen: Callable[[Row], bool] = lambda _: True
    ) -> None:
        self._body, self._layout, self._column = body, body.layout, column
        self._kinds, self._is_chosen = kinds, is_chosen
        self._is_service = len(kinds) == 1 and kinds[0] in SERVICE_UNITS
        self.notes: list[Text] = []
        self.doubts: list[Problem] = []

    def resolve(self, given: str | None) -> str:
        """The unit on which the file and the specification's `given` agree, or '' if neither has one.

        Raises `UnreadableError` or `InputError` if they differ, or if a unit is not of the right kind.
        """
        units = self._stated(given)
        if units and (kind := self._kind_of(units[0])):
            units += [text for text in self._in_passing() if self._kind_of(text) == kind]
        conversions = [self._conversion(unit) for unit in units]
        for unit, other in zip(units, conversions, strict=True):
            if not is_same_conversion(other, conversions[0]):
                raise self._disagreement(units[0], unit)
        return units[0] if units else ""

    # A schedule, whose headings are keys and whose columns hold many quantities, has its own form of these five.

    def _stated(self, given: str | None) -> list[str]:
        """What is said outright of this column, with the nearest statement first."""
        units = self._layout.units_in_rows(self._column)
        units += self._in_heading(units)
        titles = _group_titles(self._body, self._column)
        units += [unit for title in titles if self._kind_of(unit := heading(title).unit)]
        units += self._beside(units)
        units += self._in_notes(units, given)
        units += [given] if given else []
        return [*units, *self._in_formats(alone=not units)]

    def _in_passing(self) -> list[str]:
        """Units that may be another column's, and so count only if they are of this column's kind."""
        in_name = re.findall(rf"[ _]{_LOAD_UNIT}$", self._layout.headings[self._column].name)
        return [*self._of_no_other_column(units_in_titles(self._layout)), *in_name]

    def _conversion(self, unit: str) -> Conversion:
        return conversion(unit, *self._kinds)

    def _disagreement(self, first: str, second: str) -> Exception:
        title, file = self._body.title(self._column), self._body.name
        return self._body.error(fault("table.units-disagree", column=title, file=file, first=first, second=second))

    def _kind_of(self, text: str) -> str | None:
        """Which of the kinds a word is a unit of. A plain word, such as 'at' or 'in', is taken for none."""
        if find_conversion(text, *SERVICE_UNITS):
            is_worth_asking = any(kind in SERVICE_UNITS for kind in self._kinds)
        else:
            is_worth_asking = text != "-" and (is_unit(text) or bool(_UNIT_SIGN.whole_words.search(text)))
        with suppress(UnreadableError):
            if is_worth_asking and (found := find_conversion(text, *self._kinds)):
                return found.kind
        return None

    def _of_no_other_column(self, units: list[str]) -> list[str]:
        others = (index for index in range(len(self._layout.headings)) if index != self._column)
        stated = set(map(self._layout.own_unit, others)) if units else set()
        return [unit for unit in units if unit not in stated]

    # The heading

    def _in_heading(self, in_rows: list[str]) -> list[str]:
        brackets = _bracketed(self._layout, self._column)
        units = self._in_name() if self._is_service else []
        # Beside a unit, (RT) or (A) is a remark, and only a rival unit is not. (1000 h) is a rival to hours.
        allows_symbols = not self._is_service and any(map(self._kind_of, (*in_rows, *brackets)))
        for text in brackets:
            found = self._in_bracket(text)
            if allows_symbols:
                found = [each for each in found if self._kind_of(each) or _UNUSABLE.pattern.fullmatch(each)]
            units += found
            if not found:
                self.notes.append(
                    say(
                        "{file}: {text} in the heading {column} is taken as a remark, and not as a unit.",
                        file=self._body.name,
                        text=quote(text),
                        column=self._body.title(self._column),
                    )
                )
        return units

    def _in_name(self) -> list[str]:
        """As in 'Hours', 'Days aged' and 'temperature_c'. A lone letter may be a label, as in 'Oven F'."""
        name = BRACKETED.sub("", self._layout.headings[self._column].name).strip()
        if self._kinds == ("duration",) and (counted := re.search(r"(日|週|月|年)数$", name)):
            return [counted[1]]
        words = re.split(r"[\s_,]+" if self._kinds == ("acceleration",) else r"[\s_,/]+|(?=°)", name)
        units = []
        for before, word in zip(["", *words], words, strict=False):
            if VOCABULARY["unit.ordinary_word"].matches(word) or before[-1:].isdigit() or not self._kind_of(word):
                continue
            if (
                len(word) > 1
                or VOCABULARY["column.service_quantity"].matches(before)
                or before.lower() in ("in", "deg")
            ):
                units.append(word)
        return units

    def _in_bracket(self, text: str) -> list[str]:
        """What a heading's bracket says of the unit, to be applied or refused. A remark says nothing."""
        if self._is_service and self._kind_of(text):
            return [text]
        words = re.split(r"[\s,;:、\d]+", text) if self._is_service else []
        if inner := [word for word in words if word.lower() != "of" and self._kind_of(word)]:
            return [text] if re.search(r"\d|千|万|百", text) or find_multipliers(f"({text})") else inner
        if text == "-" or self._is_channel(text):
            return []
        if is_everyday(text):
            return [text]
        if find_multipliers(f"({text})"):
            raise _multiplier_refused(self._body, self._column, self._layout.headings[self._column].text)
        if re.fullmatch(r"(?i)\d[\d.]* ?(?:°[cf]|h|hours?|days?|mm|hz|%rh|mm/min)", text):
            return []  # a condition of the test
        if inner := [word for word in re.split(r"[\s,;:、]+", text) if len(word) > 1 and is_everyday(word)]:
            return inner if not re.search(r"\d ", text) and not _UNIT_SIGN.whole_words.match(text) else [text]
        is_symbol = text.isascii() and len(text) <= 3 and not VOCABULARY["unit.short_remark"].matches(text)
        is_symbol = is_symbol or re.fullmatch(r"[a-zA-Z]?[εμ]\w{0,3}", text) is not None
        return [text] if is_symbol or is_unit(text) or _UNIT_SIGN.whole_words.search(text) or identify(text) else []

    def _is_channel(self, text: str) -> bool:
        """Whether a bracket holds the number of a channel, as in Strain(1). Alone, (1000) may be a multiplier."""
        if not re.fullmatch(r"(?i)(?:ch|no|#)?[. ]*\d+(?:,\d)?", text):
            return False
        names = [each.name for each in self._layout.headings]
        return names.count(names[self._column]) > 1 or not re.fullmatch("10+", text)

    # The lines above, and the cells

    def _in_notes(self, own: list[str], given: str | None) -> list[str]:
        """What a line such as 'Unit: kN' says of the column. A unit of another kind is about other columns."""
        said = units_in_notes(self._layout)
        units = [word for word in said if self._kind_of(word)]
        if own:
            return [word for word in units if self._kind_of(word) == self._kind_of(own[0])]
        if len(said) == 1 and _UNUSABLE.pattern.fullmatch(said[0]) and not self._is_service:
            return said
        return [word for word in units if given and self._kind_of(word) == self._kind_of(given)] or units

    def _beside(self, own: list[str]) -> list[str]:
        """The units in a column of units next to the column. One of another kind than its own is a doubt."""
        body, column, following = self._body, self._column, self._column + 1
        is_headed = any(VOCABULARY["row.units"].matches(each.name) for each in body.headings[following : following + 1])
        if not is_headed or following in body.ignored:
            return []
        rows = (row for row in body.sample if is_numeric(row.cell(column)) and self._is_chosen(row))
        kind = self._kind_of(own[0]) if own else None
        units = []
        for text in filter(self._kind_of, dict.fromkeys(text_of_cell(row.cell(following)) for row in rows)):
            if kind in (None, self._kind_of(text)):
                units.append(text)
            elif self._of_no_other_column([text]) and not self._lacks_unit(following + 1):
                cause = fault("table.unit-beside", column=body.title(column), file=body.name, first=own[0], second=text)
                self.doubts.append(Problem(body.at(None, following), cause))
        return units

    def _lacks_unit(self, column: int) -> bool:
        """Whether there is such a column, with numbers and no unit."""
        if column >= len(self._layout.headings) or self._layout.own_unit(column):
            return False
        return any(is_numeric(row.cell(column)) for row in self._body.sample)

    def _in_formats(self, *, alone: bool) -> list[str]:
        """The units that a workbook shows with the numbers. They stand `alone` only if every number has one."""
        body, column = self._body, self._column
        shown: dict[str, None] = {}
        for row in body.grid.rows(self._layout.last) if isinstance(body.grid, SheetGrid) else ():
            unit = unit_shown(row.cell(column))
            if unit in shown or not is_numeric(row.cell(column)) or not self._is_chosen(row):
                continue
            if (unit and self._kind_of(unit)) or not find_label(row, column, body.headings):  # n and Cv have no unit
                shown[unit] = None
        return [] if alone and "" in shown else list(filter(None, shown))


def unit_shown(cell: Cell) -> str:
    """The unit or multiplier that a cell's number format gives it; '' if it has none, or only a remark."""
    if isinstance(cell, Formatted):
        return _unit_in_format(cell.format.words)
    return cell.unit if isinstance(cell, Numeral) else ""


@cached_for_words
def _unit_in_format(words: str) -> str:
    text = bare(words)
    is_odd_unit = _UNIT_SIGN.whole_words.search(text) or _UNUSABLE.pattern.fullmatch(text)
    return text if text and (is_odd_unit or _is_scale(text) or is_any_unit(text)) else ""


def is_same_conversion(first: Conversion, second: Conversion) -> bool:
    return (first.kind, first.zero) == (second.kind, second.zero) and math.isclose(first.size, second.size)


def is_any_unit(text: str) -> bool:
    """Whether the text is a unit of any kind, or a multiplier. A number such as 1e6 is not."""
    if text[:1].isdigit():
        return False
    return is_unit(text) or bool(find_conversion(text, *SERVICE_UNITS) or find_multipliers(text))


def units_in_notes(layout: Layout) -> list[str]:
    """The words of lines such as 'Unit: kN', which speak of no one column. In 'sizes in mm', 'in' is no inch."""
    notes = (found["units"] for _, line in _lines(layout) if (found := _UNITS_NOTE().search(line)))
    return re.findall(r"[^\s,;:=、。()\[\]]+", re.sub(r"(?i)(?<!\S)(?:in|of) ", "", ";".join(notes)))


def units_in_titles(layout: Layout) -> list[str]:
    """The units in lines such as '(kPa)' and 'Strength in kPa'."""
    titles = (_line(row) for row in (*layout.above, *layout.comments) if len(filled_texts(row)) == 1)
    return [found["unit"] for title in titles for found in _UNIT_IN_PASSING().finditer(title)]


def _lines(layout: Layout) -> Iterator[tuple[int, str]]:
    """The number and the text of each line above the data that speaks of the whole table."""
    return ((row.number, _line(row)) for row in (*layout.above, *layout.comments) if not layout.is_units_by_column(row))


def _line(row: Row) -> str:
    return normalise(" ".join(filled_texts(row))[:300])


def _bracketed(layout: Layout, column: int) -> list[str]:
    """The heading's unit, and whatever else it has in brackets."""
    heading = layout.headings[column]
    return [text.strip() for text in (heading.unit, *BRACKETED.findall(heading.name)) if text.strip()]


def _group_titles(body: Body, column: int) -> list[str]:
    """The title that is merged over the column's heading and some others, but not over all."""
    return [
        text_of_cell(row.cell(column))
        for row in body.layout.above[-1:]
        for merge in body.grid.merged
        if merge.covers(row.number, column)
        and merge.last_row == row.number == body.layout.header - 1
        and merge.last_column - merge.first_column + 1 < len(body.headings)
    ]


# The scale of a used column.


def refuse_multipliers(body: Body, column: int, strain_size: float | None) -> None:
    """Only counts are scaled. A strain's ×10⁻⁶ may repeat what its unit says."""
    title = body.headings[column]
    if re.search(r"\d ?倍$", title.name):
        raise _multiplier_refused(body, column, title.text)
    for each in find_multipliers(BRACKETED.sub("", title.name)):
        if strain_size is None or each.factor != strain_size:
            raise _multiplier_refused(body, column, title.text)
    for line in multipliers_above(body.layout):
        if line.subject != "counts" and (strain_size is None or line.factor != strain_size):
            raise _multiplier_refused(body, column, line.line, line.row)


def scale_of_counts(body: Body, column: int, rows: Sequence[Row]) -> tuple[float, Text]:
    """What one count in the column stands for, and a note if that is not 1. Every statement of it must agree."""
    title, layout = body.headings[column], body.layout
    shown = dict.fromkeys(unit_shown(row.cell(column)) for row in rows)
    in_rows = [*layout.units_in_rows(column), *filter(None, shown)]
    said: list[tuple[str, float | None]] = []
    for unit in (*_bracketed(layout, column), *in_rows):
        if not _PLAIN_COUNT().fullmatch(fold(unit)):
            said.append((title.text if unit in normalise(title.text) else unit, _factor_of_unit(body, column, unit)))
        elif unit in in_rows and VOCABULARY["unit.cycles"].matches(unit):
            said.append((unit, 1.0))
    for text in (BRACKETED.sub("", title.name), *_group_titles(body, column)):
        found = find_multipliers(text)
        said += [(title.text, each.factor if len(found) == 1 else None) for each in found]
    if prefix := re.search(r"[ _]([kKM])$", title.name):
        said.append((title.text, _factor_of_unit(body, column, prefix[1])))
    for line in multipliers_above(layout):
        if line.subject != "quantities":
            said.append((line.line, line.factor if line.subject == "counts" else None))
    scaling = [(text, factor) for text, factor in said if factor != 1]
    if not scaling:
        return 1.0, ""
    text, factor = scaling[0]
    if "" in shown and len(scaling) == 1 and text in shown:
        factor = None  # only number formats say it, and some cells have none
    # N × 10⁻³ is how some write that N is in thousands, so a factor under 1 has two readings.
    if factor is None or factor < 1 or any(other != factor for _, other in said):
        raise _multiplier_refused(body, column, text)
    return factor, say(
        "{file}: the counts under {column} are multiplied by {factor}, as {text} says.",
        file=body.name,
        column=body.title(column),
        factor=f"{factor:,.0f}",
        text=quote(text),
    )


def _factor_of_unit(body: Body, column: int, unit: str) -> float | None:
    if unit in ("k", "K", "M"):
        return 1e6 if unit == "M" else 1e3
    found = find_multipliers(f"({unit})")
    if len(found) == 1:
        rest = fold(re.sub(r"(?i)\b(?:in|of)\b|単位|[():]", "", f"{found[0].before} {found[0].after}"))
        if _PLAIN_COUNT().fullmatch(rest):
            return found[0].factor
    if re.fullmatch(r"[x×*]? ?[1-9]\d* ?(?:cycles|回)?", unit):
        return float(re.sub(r"\D", "", unit))
    raise InputError.at(body.at(None, column), fault("table.count-unit", column=body.title(column), unit=quote(unit)))


def is_in_percent(body: Body, column: int) -> bool:
    """Whether a column of ratios is in per cent. Any other scale is refused."""
    title = body.headings[column]
    said = [*_bracketed(body.layout, column), *body.layout.units_in_rows(column)]
    for text in (title.text, *(f"({each})" for each in said)):
        if _is_scale(text):
            raise _multiplier_refused(body, column, text)
    return any(VOCABULARY["unit.percent"].pattern.search(normalise(text)) for text in (title.text, *said))


def refuse_scale_shown(body: Body, column: int, rows: Sequence[Row]) -> None:
    """For a column that is read as plain numbers."""
    for row in rows:
        if (text := unit_shown(row.cell(column))) and _is_scale(text):
            raise _multiplier_refused(body, column, text, row.number)


def _is_scale(text: str) -> bool:
    finer = VOCABULARY["unit.finer_than_percent"].pattern
    return text in ("k", "M") or bool(find_multipliers(text) or finer.search(text))


def _multiplier_refused(body: Body, column: int, text: str, row: int | None = None) -> InputError:
    return InputError.at(body.at(row, column), fault("table.multiplier", text=quote(text), column=body.title(column)))


def calibration_notes(body: Body, column: int) -> list[Text]:
    """A logger applies its calibration before it writes. The reader should still know that there was one."""
    notes: list[Text] = []
    for row in (*body.layout.above, *body.layout.settings):
        value = text_of_cell(row.cell(column))
        is_factor = has_label(row, "row.calibration") and not _ONE.fullmatch(value)
        is_offset = has_label(row, "row.offset") and not re.fullmatch(r"[-+]?0(?:[.,]0*)?(?:[eE].*)?", value)
        if (is_factor or is_offset) and is_numeric(value):
            notes.append(
                say(
                    "{file}: row {row} gives {setting} as {value} for the column {column}. "
                    "The samples are taken to include it already.",
                    file=body.name,
                    row=row.number,
                    setting=quote(row.cell(0)),
                    value=value,
                    column=body.title(column),
                )
            )
    return notes


def factor_doubts(body: Body, column: int) -> Iterator[Problem]:
    """Above a sheet of results, which is no logger's file, a factor may be one that the reader is meant to apply."""
    for row in body.layout.above:
        value = text_of_cell(row.cell(column) or row.cell(1))
        if has_label(row, "row.calibration") and is_numeric(value) and not _ONE.fullmatch(value):
            cause = fault(
                "table.factor-not-applied",
                row=row.number,
                setting=quote(row.cell(0)),
                value=value,
                column=body.title(column),
            )
            yield Problem(body.at(row.number, 0), cause)


# Finding multipliers in a text, and in the lines above a table.


class Multiplier(NamedTuple):
    """`factor` is None where it could mean multiplying or dividing, as in N/1000.

    `before` and `after` are the text on each side of it.
    """

    factor: float | None
    before: str
    after: str


class LineMultiplier(NamedTuple):
    """A multiplier in a line above the header, and what the line says that it is for."""

    row: int
    line: str
    factor: float | None
    subject: Subject


def find_multipliers(text: str) -> list[Multiplier]:
    plain = normalise(text[:300])
    return [
        Multiplier(_factor(found), plain[: found.start()], plain[found.end() :])
        for found in _MULTIPLIER().finditer(plain)
    ]


def _factor(found: re.Match[str]) -> float | None:
    if found["divided"]:
        return None
    if digits := found["times"] or found["power"] or found["plain"]:
        return _power(digits) * _KANJI.get(found["of"], 1)
    if found["fraction"]:
        return float(found["fraction"].replace(",", "."))
    if found["kanji"]:
        factor = float(found["count"] or 1)
        for sign in found["kanji"]:
            factor *= _KANJI[sign]
        return factor
    if found["word"]:
        factor = next(size for term, size in _WORDS.items() if VOCABULARY[term].pattern.fullmatch(found["word"]))
        return factor * {"ten": 10, "hundred": 100}.get((found["tens"] or "").lower(), 1)
    if found["prefix"]:
        return _PREFIXES[found["prefix"].lower()]
    return 1e6 if found["kana"] == "メガ" else 1e3


def _power(digits: str) -> float:
    compact = re.sub("[ ,]", "", digits)
    return float(re.sub(r"^10(?:\^|\*\*|(?=-))", "1e", compact))


def multipliers_above(layout: Layout) -> list[LineMultiplier]:
    """The multipliers in lines above the data. An amount, such as '2 million cycles' in a title, is not one."""
    found = []
    for row, line in _lines(layout):
        if _STATED_FACTOR().search(line):
            found.append(LineMultiplier(row, line, None, "counts"))
        if _SCALED_VALUES().search(line) and not (_COUNTS.pattern.search(line) or find_multipliers(line)):
            found.append(LineMultiplier(row, line, None, "unknown"))
        if _SCALED_UNIT.search(line):
            found.append(LineMultiplier(row, line, None, "quantities"))
        for each in find_multipliers(line):
            if _scales_table(each, line) and not _is_instrument_range(each, layout):
                found.append(LineMultiplier(row, line, each.factor, _subject(each)))
    return found


def speaks_of_scale(row: Row) -> bool:
    """Whether a line gives a unit or a multiplier."""
    line = _line(row)
    return bool(_UNITS_NOTE().search(line)) or any(_scales_table(each, line) for each in find_multipliers(line))


def _scales_table(multiplier: Multiplier, line: str) -> bool:
    before, after = multiplier.before, multiplier.after
    if _AMOUNT_BEFORE().search(before):
        return False
    if _UNITS_NOTE().search(line):
        return True
    if not (_AFTER_MULTIPLIER().fullmatch(after) or (_UNIT_AFTER.fullmatch(after) and line[len(before)] in "×*xX")):
        return False
    if not before.strip("#%!/※*([ "):
        return True
    if _is_number_in_title(multiplier, line):
        return False
    # What is left is either 'counts ×1000', or an amount such as 'run-out: 10^7 cycles'.
    has_sign = re.match(r"(?i)[×*x/]|in\b|'?000", line[len(before) :])
    has_lead = re.search(r"(?i)(?:\bin|\bby|\bof|は|\() ?$", before)
    has_subject = _ALL.whole_words.search(line) or _COUNTS.pattern.search(line) or _QUANTITIES.pattern.search(before)
    return bool((has_sign or has_lead or "単位" in after) and has_subject)


def _is_instrument_range(multiplier: Multiplier, layout: Layout) -> bool:
    """Whether a line such as 'Load range, x10' is a setting of the machine, and names no column."""
    setting = _INSTRUMENT_RANGE().fullmatch(multiplier.before)
    return setting is not None and not any(each.matches(setting["name"]) for each in layout.headings)


def _is_number_in_title(multiplier: Multiplier, line: str) -> bool:
    """Whether a bare number in brackets follows other words than a quantity, as in 'Strength after ageing (1000)'."""
    if (
        not re.match(r"10+\)", line[len(multiplier.before) :])
        or _ALL.whole_words.search(line)
        or _COUNTS.pattern.search(line)
    ):
        return False
    return not _QUANTITY_BEFORE().search(multiplier.before.rstrip("( "))


def _subject(multiplier: Multiplier) -> Subject:
    clause = re.split("[,;、。]", multiplier.before)[-1]
    if _COUNTS.pattern.match(multiplier.after.strip().removeprefix("of ")) and not multiplier.after.strip().startswith(
        "N"
    ):
        return "counts"
    if _COUNTS.pattern.search(clause):
        return "counts"
    return "quantities" if _QUANTITIES.pattern.search(clause) else "unknown"
