"""Reasons to doubt a series of coupons: a contradicted area, a second block, pooled conditions, or a copy."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import pairwise
from statistics import fmean
from typing import Literal, NamedTuple, get_args

from cvcheck.plugin import Fields, Files, InputError, Problem, Source, Term, Text, UnreadableError, fold, quote, say
from cvcheck.plugin.tables import (
    DataTable,
    Request,
    Row,
    heading,
    identify,
    is_number,
    is_numeric,
    normalise,
    open_table,
    shape,
    split_number,
    text_of_cell,
)

from .series import DIMENSIONS, FEWEST, Kind, Series, subject
from .words import VOCABULARY, fault

_Measure = Literal["area", "width", "overlap", "length"]
_MEASURES: dict[_Measure, Term] = {measure: VOCABULARY[f"adhesive.says_{measure}"] for measure in get_args(_Measure)}
_TEMPERATURE = VOCABULARY["adhesive.temperature"], VOCABULARY["adhesive.degrees"]
_MEAN_TOLERANCE, _COUPON_TOLERANCE = 0.05, 0.15  # measured sizes differ a little from nominal ones

LEAST_DIFFERENCE = {"unaged": 0.20, "aged": 0.15, "temperature": 0.15}
"""How far the weakest group's mean must lie below the strongest's."""
_CHANCE = 0.001
_PLAIN_DIFFERENCE, _CHANCE_IF_PLAIN = 0.30, 0.01  # so that a few coupons can show a gross difference
_DOUBTFUL_DIFFERENCE, _CHANCE_IF_DOUBTFUL = 0.05, 0.01  # these only warn
_CHANCE_IF_DEGREES = 0.05
_DEGREES_APART = 10  # the readings of one chamber or room are closer
_LEAST_SCATTER = 0.02  # results rounded to few digits may show none
_MOST_CUTS = 4
_SERIAL_NUMBERS = (r"[-_ .#]*\d+[a-z]?$|[-_ ][a-z]$", r"^\d+[-_ .]*")

_ROOM = (10, 35)  # °C
_LIKE = 5  # results of one test differ by less than this factor, and a modulus by more
_SHORTEST_RUN = 4
_LONG_RUN = 6


# The bond area that a file of coupons states, against the one in the specification


class _Size(NamedTuple):
    """A size that the file states, in mm or mm²: once for the file, or for each coupon that has one."""

    name: str
    measure: _Measure
    values: dict[int, float]


def open_coupon_table(tests: Fields, files: Files, source: Source | None = None) -> DataTable:
    """Open a table of results or a curve.

    Here `ignore` may also name a size above the headings, or a column whose several values under `where` are one
    condition. The reader is told of neither.
    """
    request = Request.of(tests, files, source)
    if request.ignore:
        table = open_table(files, request._replace(ignore=()), tests["column"])
        filters = {table.column(name) for name, values in request.where if len(values) > 1}

        def is_for_reader(name: str) -> bool:
            if _measure(name, "") and not any(each.matches(name) for each in table.headings):
                return False
            return table.column(name) not in filters

        request = request._replace(ignore=tuple(filter(is_for_reader, request.ignore)))
    return open_table(files, request, tests["column"])


def area_doubt(table: DataTable, rows: Sequence[Row], area: float, ignore: Sequence[str]) -> Problem | None:
    """A warning if the file's areas, or else its widths times its lengths, are not `area`."""
    ignored = {fold(heading(name).name) for name in ignore}
    sizes = [*_in_columns(table, rows), *_above_headings(table, rows)]
    stated = list(_areas(sizes))
    if any(_agrees(values, area) for _, values in stated):
        return None
    for names, values in stated:
        if not any(fold(name) in ignored for name in names):
            low, high = f"{min(values):.4g}", f"{max(values):.4g}"
            cause = fault(
                "coupons.area-contradicted",
                file=table.name,
                stated=low if low == high else f"{low}–{high}",
                names=" × ".join(map(quote, names)),
                area=f"{area:g}",
                name=names[-1],
            )
            return Problem(None, cause)
    return None


def _agrees(values: Sequence[float], area: float) -> bool:
    each_is_near = all(abs(value / area - 1) <= _COUPON_TOLERANCE for value in values)
    return each_is_near and abs(fmean(values) / area - 1) <= _MEAN_TOLERANCE


def _areas(sizes: Sequence[_Size]) -> Iterator[tuple[tuple[str, ...], list[float]]]:
    """The names and values of each account of the area. A stated area goes before a product."""

    def of(measure: _Measure) -> list[_Size]:
        return [size for size in sizes if size.measure == measure and size.values]

    for size in of("area"):
        yield (size.name,), list(size.values.values())
    for width in [] if of("area") else of("width"):
        for length in of("overlap") or of("length"):
            if products := [value * length.values[row] for row, value in width.values.items() if row in length.values]:
                yield (width.name, length.name), products


def _measure(name: str, dimension: str) -> _Measure | None:
    """What a name measures. `dimension` is that of its unit, or '' if it has none."""
    plain = heading(name).name
    if VOCABULARY["adhesive.says_another_size"].occurs_in(plain):
        return None
    if dimension == "area":
        return "area"
    measure = next((each for each, term in _MEASURES.items() if term.occurs_in(plain)), None)
    return measure if not dimension or (dimension == "length" and measure != "area") else None


def _scale(name: str, unit: str) -> tuple[_Measure, float] | None:
    """What a name measures, and the size of its unit. With no unit, that is mm or mm²."""
    if not (_measure(name, "") or VOCABULARY["adhesive.says_square"].occurs_in(unit)):
        return None
    with suppress(UnreadableError):
        if found := identify(unit) if unit else ("", 1.0):
            dimension, size = found
            if measure := _measure(name, dimension):
                return measure, size
    return None


def _in_columns(table: DataTable, rows: Sequence[Row]) -> Iterator[_Size]:
    for column, each in enumerate(table.headings):
        with suppress(InputError):  # a column that the result does not use is never an error
            if scale := _scale(each.name, table.stated_unit(column)):
                measure, size = scale
                filled = [row for row in rows if is_numeric(row.cell(column))]
                yield _Size(each.name, measure, {row.number: table.number(row, column) * size for row in filled})


def _above_headings(table: DataTable, rows: Sequence[Row]) -> Iterator[_Size]:
    """Sizes in lines such as 'Area: 625 mm2', 'Width (mm), 25' and 'Width, 25, mm'."""
    for line in table.rows_above():
        texts = (part.strip() for cell in line.cells for part in re.split("[:=]", normalise(text_of_cell(cell)[:200])))
        parts = [text for text in texts if text]
        for label, value, after in zip(parts, parts[1:], [*parts[2:], ""], strict=False):
            with suppress(UnreadableError):
                name = heading(label)
                if is_numeric(label) or not value[0].isdigit():
                    continue
                number, unit = split_number(value)
                unit = unit or name.unit or (after if re.fullmatch(r"[(\[]?(?:[cm]?m|in)\^?2?[)\]]?", after) else "")
                if number > 0 and _measure(name.name, "") and (scale := _scale(name.name, unit)):
                    measure, size = scale
                    yield _Size(name.name, measure, {row.number: number * size for row in rows})


# A second block of results, beside the first or below it


def blocks_beside(table: DataTable, column: int, results: Sequence[float]) -> Iterator[tuple[int, Problem]]:
    """Each unused column that looks like more results, by its number. `results` are in their column's own unit."""
    names = [fold(each.name) for each in table.headings]
    for other in range(max(len(row.cells) for row in table.sample)):
        between = names[min(column, other) + 1 : max(column, other)]
        name = "".join(names[other : other + 1])
        is_apart = other > len(names) or any(not each or names.count(each) > 1 for each in between)
        is_alike = VOCABULARY["adhesive.says_lot"].occurs_in(name) or _unnumbered(name) == _unnumbered(names[column])
        is_unused = other >= len(names) or other in table.unused()
        if is_unused and (is_apart or is_alike) and (rows := _like_results(table, other, column, results)):
            cause = fault("coupons.block-beside", count=len(rows), column=table.title(column))
            yield table.left + other + 1, Problem(table.at(rows[0], other), cause)


def _unnumbered(name: str) -> str:
    return re.sub(r"[\d#.()]", "", name)


def _like_results(table: DataTable, other: int, column: int, results: Sequence[float]) -> list[int]:
    """The rows that have what could be a result, if there are enough for a series. A summary of the results is none."""
    with suppress(InputError, UnreadableError):  # a column that the result does not use is never an error
        name, unit = (table.headings[other].name, table.stated_unit(other)) if other < len(table.headings) else ("", "")
        cells = ((row.number, text_of_cell(row.cell(other))) for row in table.sample if is_numeric(row.cell(other)))
        numbers = {number: split_number(text)[0] for number, text in cells}
        if unit and fold(unit) != fold(table.stated_unit(column)):
            is_result = (identify(unit) or ("",))[0] in DIMENSIONS
            return list(numbers) if is_result and len(set(numbers.values())) >= FEWEST else []
        if unit or not (_measure(name, "") or all(each == round(each) for each in numbers.values())):
            mean = fmean(results)
            near = {row: each for row, each in numbers.items() if mean / _LIKE < each < mean * _LIKE}
            return list(near) if len(set(near.values()) - set(results)) >= FEWEST else []
    return []


def judge_blocks(series: Series, table: DataTable, column: int, rows: Sequence[Row]) -> Series:
    """Say so if a series runs on past empty rows or headings, and warn if what follows is unlike what went before."""
    filtered = {number for each in series.readings[0].left_out if each.by_filter for number in each.rows}
    starts = [row for last, row in pairwise(rows) if not filtered.issuperset(range(last.number + 1, row.number))]
    if not starts or len(starts) > len(rows) / 2 or series.warnings or table.ignored:
        return series
    numbers = [row.number for row in starts]
    blocks = [str(bisect_right(numbers, row.number)) for row in rows]
    split = split_by_labels([coupon.strength for coupon in series.coupons], blocks, 1)
    usual = {shape(row, column) for row in rows if row.number < numbers[0]}
    odd = [row.number for row in starts if shape(row, column) not in usual]
    if odd or (split and split.is_doubtful()):
        first = (odd or numbers)[0]
        return series._replace(warnings=(Problem(table.at(first, column), fault("coupons.block-below", row=first)),))
    note = say("{file}: the coupons from row {row} are one series with those above.", file=table.name, row=numbers[0])
    return series._replace(notes=(*series.notes, note))


# Several conditions in one series, whose mean would hide the worst of them
#
# The test is a one-way analysis of variance on the logarithms, since scatter grows with strength. A difference that
# is beyond chance draws a warning. It is refused only if it is also large, as those between batches are not.


class _Group(NamedTuple):
    label: str
    strengths: tuple[float, ...]

    @property
    def mean(self) -> float:
        return fmean(self.strengths)


class _Split(NamedTuple):
    """`chance` is the probability of groups so distinct in one population, allowing for the groupings tried."""

    weakest: _Group
    strongest: _Group
    chance: float

    @property
    def difference(self) -> float:
        return 1 - self.weakest.mean / self.strongest.mean

    def is_real(self, least_difference: float) -> bool:
        allowed = _CHANCE_IF_PLAIN if self.difference >= _PLAIN_DIFFERENCE else _CHANCE
        return self.difference >= least_difference and self.chance < allowed

    def is_doubtful(self, allowed: float = _CHANCE_IF_DOUBTFUL) -> bool:
        return self.difference >= _DOUBTFUL_DIFFERENCE and self.chance < allowed


class Labels(NamedTuple):
    """One text for each coupon, which may tell its condition. `heading` is '' for the names of curve files."""

    heading: str
    texts: tuple[str, ...]
    ignored: bool = False
    unit: str = ""


class _Grouping(NamedTuple):
    labels: Labels
    by: Literal["whole text", "stem"]

    def partition(self) -> list[int]:
        """The same for any two groupings that part the coupons alike."""
        numbers: dict[str, int] = {}
        return [numbers.setdefault(text, len(numbers)) for text in self.labels.texts]


def label_columns(table: DataTable) -> list[int]:
    """The columns that may tell conditions apart. A `where` of several values may pool them too."""
    return sorted({*table.unused(), *(table.column(name) for name, _ in table.request.where)})


def judge_pooling(series: Series, columns: Sequence[Labels], tests: Fields, kind: Kind) -> Series:
    """Refuse an aged or temperature series that plainly pools conditions. Any other doubt is added as a warning."""
    if kind == "production":  # the rules judge a lot's scatter and its weak coupons
        return series
    strengths, least = [coupon.strength for coupon in series.coupons], LEAST_DIFFERENCE[kind]
    groupings = list(_groupings(columns))
    tried = {grouping.labels.texts for grouping in groupings if 1 < len(set(grouping.labels.texts)) < len(strengths)}
    splits = [
        (each, split) for each in groupings if (split := split_by_labels(strengths, each.labels.texts, len(tried)))
    ]
    real = [(grouping, split) for grouping, split in splits if split.is_real(least)]
    cause = _unsettled(series, real, kind) if real else _unexplained(series, strengths, kind)
    if cause and kind != "unaged":
        raise InputError.at(tests.at(), cause)
    if kind == "temperature" and (names := [each.heading for each in columns if _has_temperatures(each)]):
        cause = fault("coupons.several-temperatures", file=series.origin, column=names[0])
    cause = cause or _unsettled(series, [pair for pair in splits if _is_doubtful(series, *pair, kind)], kind)
    return series._replace(warnings=(*series.warnings, Problem(None, cause))) if cause else series


def doubt_of_rows(rows: Sequence[Fields], kind: Kind) -> Problem | None:
    """A warning if the rows of one series in the job's table say that they were not tested alike, or hold marks."""
    degrees = [row for row in rows if "temperature" in row]
    for row in degrees:
        if kind == "unaged" and not _ROOM[0] <= row["temperature"] <= _ROOM[1]:
            cause = fault(
                "coupons.unaged-not-at-room", degrees=f"{row['temperature']:.4g}", low=_ROOM[0], high=_ROOM[1]
            )
            return Problem(row.at("temperature"), cause)
        if kind == "aged" and abs(row["temperature"] - degrees[0]["temperature"]) >= _DEGREES_APART:
            return Problem(row.at("temperature"), fault("coupons.aged-temperatures"))
    if kind != "unaged":
        return None
    stated = [row for row in rows if "condition" in row]
    if len({fold(row.get("condition", "")) for row in rows}) > 1:
        return Problem(stated[-1].at("condition"), fault("coupons.unaged-conditions"))
    if all("cohesive_failure" in row and row.typed("cohesive_failure") in ("0", "1") for row in rows):
        return Problem(
            rows[0].at("cohesive_failure"), fault("coupons.cohesive-marks/rows", column=quote("cohesive_failure"))
        )
    return None


def _has_temperatures(column: Labels) -> bool:
    """Whether a column's heading, its unit or its cells say that it has several temperatures."""
    is_headed = any(term.matches(text) for term in _TEMPERATURE for text in (column.heading, column.unit))
    is_written = all(VOCABULARY["adhesive.temperature_cell"].matches(text[:200]) for text in column.texts if text)
    return not column.ignored and (is_headed or is_written) and _are_apart(column.texts)


def _are_apart(cells: Sequence[str]) -> bool:
    """Whether the cells, if they are temperatures, are more than one. A word such as RT differs from any other cell."""
    texts = {normalise(cell[:200]).upper() for cell in cells if cell.strip("-")}
    degrees = [float(found[0]) for text in texts if (found := re.search(r"-?\d+", text))]
    return len(texts) > 1 and (len(degrees) < len(texts) or max(degrees) - min(degrees) >= _DEGREES_APART)


def _is_doubtful(series: Series, grouping: _Grouping, split: _Split, kind: Kind) -> bool:
    """Less will do for numbers in a temperature series that nothing has parted, since they may be its temperatures."""
    if not grouping.labels.heading or VOCABULARY["adhesive.outcome"].matches(grouping.labels.heading):
        return False
    may_be_degrees = kind == "temperature" and not series.label and is_number(split.weakest.label)
    if may_be_degrees and not grouping.labels.unit and _are_apart(grouping.labels.texts):
        return split.is_doubtful(_CHANCE_IF_DEGREES)
    return split.is_doubtful()


def _unsettled(series: Series, splits: Sequence[tuple[_Grouping, _Split]], kind: Kind) -> Text | None:
    """An ignored column settles the ids that follow it, but no other column: a date may coincide with a condition."""
    accepted = [grouping.partition() for grouping, _ in splits if grouping.labels.ignored]
    for grouping, split in sorted(splits, key=lambda pair: (pair[0].by == "stem", pair[1].chance)):
        if not (grouping.labels.ignored or (grouping.by == "stem" and grouping.partition() in accepted)):
            return _pooled(series, grouping, split, kind)
    return None


def _groupings(columns: Sequence[Labels]) -> Iterator[_Grouping]:
    """By each column's whole text, and by what is left of ids such as RTD-1 without their serial numbers."""
    for column in columns:
        texts = tuple(normalise(text[:200]).upper() for text in column.texts)
        yield _Grouping(column._replace(texts=texts), "whole text")
        if not all(is_number(text) for text in texts if text):
            for serial in _SERIAL_NUMBERS:
                stems = tuple(re.sub(serial, "", text, flags=re.IGNORECASE) for text in texts)
                if stems != texts:
                    yield _Grouping(column._replace(texts=stems), "stem")


def _pooled(series: Series, grouping: _Grouping, split: _Split, kind: Kind) -> Text:
    """The fault, with the remedy that suits the series and its labels."""
    heading = grouping.labels.heading
    gaps = {
        "series": subject(series.label),
        "column": quote(heading) if heading else say("file name"),
        "low": f"{split.weakest.mean:.4g}",
        "weakest": quote(split.weakest.label),
        "high": f"{split.strongest.mean:.4g}",
        "strongest": quote(split.strongest.label),
        "heading": heading,
    }
    if kind == "unaged":
        return fault("coupons.pooled/unaged", **gaps) if heading else fault("coupons.pooled/unaged-curves", **gaps)
    if not heading:
        return fault("coupons.pooled/curves", **gaps)
    if grouping.by == "stem":
        return fault("coupons.pooled/in-names", **gaps)
    # A series that has a label is already one of several, so 'by' is not free.
    return fault("coupons.pooled/parted", **gaps) if series.label else fault("coupons.pooled", **gaps)


def _unexplained(series: Series, strengths: Sequence[float], kind: Kind) -> Text | None:
    split = next((each for each in _splits_at_gaps(strengths) if each.is_real(LEAST_DIFFERENCE[kind])), None)
    if split is None:
        return None
    gaps = {
        "series": subject(series.label),
        "weak": len(split.weakest.strengths),
        "low": f"{split.weakest.mean:.4g}",
        "strong": len(split.strongest.strengths),
        "high": f"{split.strongest.mean:.4g}",
    }
    if kind == "unaged":
        return fault("coupons.separate-groups/unaged", **gaps)
    return fault("coupons.separate-groups", **gaps)


def split_by_labels(strengths: Sequence[float], labels: Sequence[str], tried: int) -> _Split | None:
    """The split by one of `tried` sets of labels. None if most labels are not repeated, as with measured widths."""
    members: dict[str, list[float]] = {}
    for label, strength in zip(labels, strengths, strict=True):
        members.setdefault(label, []).append(strength)
    groups = [_Group(label, tuple(each)) for label, each in members.items() if len(each) > 1]
    if len(groups) < 2 or sum(len(group.strengths) for group in groups) < 0.7 * len(strengths):
        return None
    return _split(groups, math.log(max(tried, 1)))


def _splits_at_gaps(strengths: Sequence[float]) -> list[_Split]:
    """The splits at the widest gap between the sorted strengths, at the two widest, and so on."""
    ordered = sorted(strengths)
    widest = sorted(range(1, len(ordered)), key=lambda index: ordered[index - 1] / ordered[index])
    splits = []
    for count in range(1, min(_MOST_CUTS, len(widest)) + 1):
        cuts = sorted(widest[:count])
        parts = [ordered[start:end] for start, end in zip([0, *cuts], [*cuts, len(ordered)], strict=True)]
        groups = [_Group("", tuple(part)) for part in parts if len(part) > 2]  # fewer are outliers
        if len(groups) > 1 and any(len(set(group.strengths)) > 1 for group in groups):
            # The data chose these groups, so allow for every way of dealing the coupons into groups of these sizes.
            log_ways = math.lgamma(len(ordered) + 1) - sum(math.lgamma(len(part) + 1) for part in parts)
            splits.append(_split(groups, log_ways))
    return splits


def _split(groups: Sequence[_Group], log_tried: float) -> _Split:
    from scipy.special import fdtrc

    logs = [[math.log(strength) for strength in group.strengths] for group in groups]
    means = [fmean(each) for each in logs]
    overall = fmean(value for each in logs for value in each)
    between_freedom, within_freedom = len(logs) - 1, sum(map(len, logs)) - len(logs)
    between = sum(len(each) * (mean - overall) ** 2 for each, mean in zip(logs, means, strict=True)) / between_freedom
    within = sum((value - mean) ** 2 for each, mean in zip(logs, means, strict=True) for value in each) / within_freedom
    p = float(fdtrc(between_freedom, within_freedom, between / max(within, _LEAST_SCATTER**2)))
    chance = math.exp(min(0, math.log(max(p, math.ulp(0))) + log_tried))
    return _Split(min(groups, key=lambda each: each.mean), max(groups, key=lambda each: each.mean), chance)


# Unaged coupons that are given again as aged ones, or as those of a service temperature


def repeated(series: Series, unaged: Series) -> int:
    """How many coupons of a series are the unaged ones: the same cells or files, or a copy of their values."""
    places = {coupon.place for coupon in unaged.coupons if coupon.place}
    if shared := sum(coupon.place in places for coupon in series.coupons):
        return shared
    by_strength = _copied([each.strength for each in series.coupons], [each.strength for each in unaged.coupons])
    return by_strength or _copied(_forces(series), _forces(unaged))


def _forces(series: Series) -> list[float]:
    return [coupon.force for coupon in series.coupons if coupon.force is not None]


def _copied(values: Sequence[float], originals: Sequence[float]) -> int:
    """A few equal values are chance. All of them in any order are a copy, and so is a run of them in order."""
    ours, theirs = [float(f"{each:.9g}") for each in values], [float(f"{each:.9g}") for each in originals]
    if sorted(ours) == sorted(theirs) or _is_rounded(ours, theirs) or _is_rounded(theirs, ours):
        return len(ours)
    match = SequenceMatcher(None, ours, theirs, autojunk=False).find_longest_match()
    distinct = len(set(ours[match.a : match.a + match.size]))
    is_whole_series = match.size == min(len(ours), len(theirs))
    return match.size if distinct >= (_SHORTEST_RUN if is_whole_series else _LONG_RUN) else 0


def _is_rounded(values: Sequence[float], originals: Sequence[float]) -> bool:
    if len(values) != len(originals) or len(set(values)) < _SHORTEST_RUN:
        return False
    return any(sorted(values) == sorted(round(each, decimals) for each in originals) for decimals in (1, 2, 3, 4))


def copied_system(system: Fields, found: Sequence[Series], kind: Kind, files: Files) -> Text | None:
    """The fault if an earlier system of the run has one of these series, as when a system's sheet is copied."""
    for series in found:
        strengths = tuple(sorted(coupon.strength for coupon in series.coupons))
        first = files.once(("first system with", system.source.root, kind, strengths), lambda: system)
        if _description(first) != _description(system) and len(set(strengths)) >= _SHORTEST_RUN:
            names = [
                quote(each.source.sheet if first["name"] == system["name"] and each.source.sheet else each["name"])
                for each in (system, first)
            ]
            return fault("coupons.same-as-another-system", system=names[0], other=names[1])
    return None


def _description(system: Fields) -> list[object]:
    """Two files may describe one system, as for two kinds of service."""
    return [system.source.sheet, *map(system.get, ("name", "adhesive", "adherends", "surface_treatment"))]
