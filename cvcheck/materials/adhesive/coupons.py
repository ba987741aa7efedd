"""The strength, ageing and temperature that coupons show, read from a list, a table, or load curves."""

import math
import os
import re
import statistics
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, NamedTuple

from cvcheck.plugin import (
    Fields,
    Files,
    InputError,
    Inputs,
    Problem,
    Reading,
    Source,
    Text,
    UnreadableError,
    evidence_of,
    fold,
    held_file,
    limits,
    quote,
    say,
)
from cvcheck.plugin.tables import DataTable, Row, is_numeric, normalise, read_either, read_signal, shape, text_of_cell

from .coupon_table import Rows, coupon_in, label_of
from .doubts import (
    Labels,
    area_doubt,
    blocks_beside,
    copied_system,
    doubt_of_rows,
    judge_blocks,
    judge_pooling,
    label_columns,
    open_coupon_table,
    repeated,
)
from .holders import BONDING_SYSTEM, ENVIRONMENT
from .series import DIMENSIONS, FEWEST, Coupon, Fracture, Kind, Place, Series, coupon_of, is_provenance, series_of
from .words import VOCABULARY, fault

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_SOURCES = {"file", "values", "curves"}
_TABLE_KEYS = _SOURCES | {"sheet", "range", "where", "ignore", "decimal"}
_TABLE_KEYS |= {"column", "each_column", "unit", "area", "by", "cohesive_column"}
_ROUNDING = 0.005
"""How far a recorded share of cohesive failure may be under the declared one."""
_NOISE = 0.05
"""A load of the other sign, up to this share of the peak, is an offset or noise."""
_RIVAL = 0.5
"""A load of the other sign, from this share of the largest, could be the test itself."""
_ALMOST_ALL = 0.99
"""The most cohesive failure that a mixed fracture can have."""
_DECIMALS = 6
"""Temperatures are compared to this many decimals, so that 140 °F is 60 °C."""
_ROOM = 23.0
"""The unaged coupons are a series at this temperature."""

_COHESIVE_SHARE = VOCABULARY["adhesive.cohesive_share"]
_INTERFACIAL_SHARE = VOCABULARY["adhesive.interfacial_share"]
# What a folded cell may say of a fracture: 'cf', 'cf/af', '70%cf/30%af' or 'cf(70%)/af30%'.
_CF = "(?:<adhesive.cohesive><adhesive.fracture>?|<adhesive.cohesive_code>)"
_AF = "(?:<adhesive.interfacial><adhesive.fracture>?|<adhesive.interfacial_code>)"
_EITHER = f"(?:{_CF}|{_AF})"
_SHARE, _REST = r"(?P<share>\d{1,3}(?:\.\d+)?)%", r"(?P<rest>\d{1,3}(?:\.\d+)?)%"
_COHESIVE = VOCABULARY.grammar(_CF, "folded")
_INTERFACIAL = VOCABULARY.grammar(_AF, "folded")
_MIXED = VOCABULARY.grammar(f"<adhesive.mixed>(?:mode)?<adhesive.fracture>?|{_EITHER}[/+]{_EITHER}", "folded")
_SHARE_FIRST = VOCABULARY.grammar(f"{_SHARE}{_CF}(?:[/+,]?{_REST}{_AF})?", "folded")
_MODE_FIRST = VOCABULARY.grammar(rf"{_CF}[:(]?{_SHARE}\)?(?:[/+,]?{_AF}{_REST})?", "folded")


def measure_strength(block: Fields, inputs: Inputs, files: Files) -> None:
    (series,) = _add_series(block.child("tests"), "unaged", inputs, files)
    if series.sd == 0:
        raise block.error("tests", fault("coupons.no-scatter"))
    inputs.values.update(mean_strength=series.mean, unaged_sd=series.sd)
    inputs.mark_measured(block, "tests", "mean_strength", "unaged_sd", "cv")
    shares = [coupon.cohesive_failure for coupon in series.coupons if coupon.cohesive_failure is not None]
    declared, worst = block.get("cohesive_failure"), series.worst_fracture
    if shares and declared is not None:
        raise block.error("cohesive_failure", fault("adhesive.cohesive-failure-twice"))
    if shares:
        inputs.values["cohesive_failure"] = min(shares)
        inputs.mark_measured(block, "tests", "cohesive_failure")
    elif declared is not None and worst and worst.share < declared - _ROUNDING:
        cause = fault(
            "coupons.cohesive-contradicted",
            row=worst.row,
            file=series.origin,
            text=quote(worst.text),
            column=quote(worst.heading),
            declared=f"{declared * 100:g}",
            heading=worst.heading,
        )
        inputs.warn(Problem(block.at("cohesive_failure"), cause))


def measure_ageing(block: Fields, inputs: Inputs, files: Files) -> None:
    tests = block.child("tests")
    found = _add_series(tests, "aged", inputs, files)
    _refuse_unaged(tests, found, inputs, files)
    weakest, widest = min(found, key=lambda each: each.mean), max(found, key=lambda each: each.cv)
    aged_sd = weakest.sd if widest is weakest else widest.cv * weakest.mean
    inputs.values.update(aged_mean=weakest.mean, aged_sd=aged_sd)
    inputs.mark_measured(block, "tests", "aged_mean", "aged_sd", "retention", "cv_growth")
    if shares := [each.cohesive_failure for one in found for each in one.coupons if each.cohesive_failure is not None]:
        _offer(block, inputs, aged_cohesive_failure=min(shares))
    if widest is not weakest:
        note = say(
            "Of the aged series, {weakest} has the lowest mean and {widest} the highest Cv, and both govern. "
            "The aged deviation is that Cv times that mean: {cv} × {mean} MPa = {sd} MPa.",
            weakest=quote(weakest.label),
            widest=quote(widest.label),
            cv=f"{widest.cv:.6g}",
            mean=f"{weakest.mean:.6g}",
            sd=f"{aged_sd:.4g}",
        )
        inputs.note(note)
    elif len(found) > 1:
        label = quote(weakest.label)
        inputs.note(say("Of the aged series, {series} has the lowest mean and the highest Cv.", series=label))


def _refuse_unaged(tests: Fields, found: Sequence[Series], inputs: Inputs, files: Files) -> None:
    """Under `by`, the unaged coupons may be a series of their own beside aged ones: the worst still governs."""
    counts = [_repeated(series, inputs, files) for series in found]
    if not any(counts):
        return
    is_mixed = any(0 < count < len(series.coupons) for count, series in zip(counts, found, strict=True))
    has_rows = isinstance(tests.data, Rows)
    if all(counts) or (is_mixed and (has_rows or not _by_chose_the_unaged(tests, inputs))):
        total = sum(len(series.coupons) for series in found)
        remedy = say("Give the results after ageing.") if has_rows else ""
        raise tests.error(None, fault("coupons.aged-are-unaged", count=sum(counts), total=total), remedy)


def _by_chose_the_unaged(tests: Fields, inputs: Inputs) -> bool:
    """Whether the column under `by` is one by which `where` chose the unaged coupons, so that it tells them apart."""
    unaged = _unaged(inputs)
    filters = [name for reading in unaged.readings for name, _ in reading.where] if unaged else []
    return fold(tests["by"]) in map(fold, filters)


def measure_temperature(block: Fields, inputs: Inputs, files: Files) -> None:
    tests = block.child("tests")
    found = [
        each for fields, name in sources_of(tests) for each in _add_series(fields, "temperature", inputs, files, name)
    ]
    placed = [_Placed(_celsius(series.label, tests), series.label, series.mean) for series in found]
    counted = _against_service(placed, block, inputs)
    inputs.values["worst_temperature_mean"] = min(series.mean for series in counted)
    inputs.mark_measured(block, "tests", "worst_temperature_mean", "temperature_retention")
    if all(_repeated(series, inputs, files) for series in found):
        remedy = say("Give the results at the service temperatures.") if isinstance(tests.data, Rows) else ""
        inputs.warn(Problem(tests.at(), fault("coupons.temperature-is-unaged"), remedy))


class _Placed(NamedTuple):
    """A series, with the temperature that its name gives."""

    celsius: float | None
    label: str
    mean: float


def _celsius(label: str, tests: Fields) -> float | None:
    """In the job's table, a condition may follow the temperature."""
    with suppress(UnreadableError):
        name = label.partition(", ")[0] if isinstance(tests.data, Rows) else label
        return round(read_either(name, ("temperature",))[0], _DECIMALS)
    return None


def _against_service(placed: list[_Placed], block: Fields, inputs: Inputs) -> list[_Placed]:
    """Offer the span of the tests, and return the series that count: all, if the joint has no environment."""
    environment = held_file(inputs.fields, ENVIRONMENT.key)
    known = [each.celsius for each in placed if each.celsius is not None]
    span = [_ROOM, *known]
    if known or environment:
        _offer(block, inputs, coldest_series=min(span), hottest_series=max(span))
    if len(known) < len(placed):
        _offer(block, inputs, series_lacks_temperature=True)
    if environment is None:
        return placed
    low, high = (round(environment[key], _DECIMALS) for key in ("min_temperature", "max_temperature"))
    low = max((each for each in span if each <= low), default=low)
    high = min((each for each in span if each >= high), default=high)
    unaged = _Placed(_ROOM, f"{_ROOM:g} °C", inputs.values.get("mean_strength", math.inf))
    counted = [each for each in (unaged, *placed) if each.celsius is None or low <= each.celsius <= high]
    names = dict.fromkeys(each.label for each in counted if each.celsius is not None)
    _offer(block, inputs, counted_series=" / ".join(names))
    return counted


def _offer(block: Fields, inputs: Inputs, **values: object) -> None:
    inputs.offered |= values
    inputs.mark_measured(block, "tests", *values)


def sources_of(tests: Fields) -> list[tuple[Fields, str]]:
    """Each named series with its name, or else `tests` itself."""
    if not isinstance(tests.data, dict):
        return [(tests, "")]
    keys = [key for key in tests.data if not is_provenance(tests, key)]
    names = [key for key in keys if key not in _TABLE_KEYS]
    if names and len(names) < len(keys):
        raise tests.error(names[0], fault("coupons.names-among-keys"))
    if not names and len(tests.data.keys() & _SOURCES) != 1:
        raise tests.error(None, fault("coupons.one-source"))
    return [(tests.child(name), name) for name in names] or [(tests, "")]


def _unaged(inputs: Inputs) -> Series | None:
    parts = inputs.parts.get("series", [])
    return next((evidence_of(part, Series) for part in parts if part.values["series_kind"] == "unaged"), None)


def _repeated(series: Series, inputs: Inputs, files: Files) -> int:
    """How many coupons of the series are this joint's unaged ones."""
    unaged = _unaged(inputs)
    if unaged is None:
        return 0
    # `files` keeps every series for the whole run, so their ids are not reused.
    return files.once(("repeated coupons", id(series), id(unaged)), lambda: repeated(series, unaged))


def _add_series(tests: Fields, kind: Kind, inputs: Inputs, files: Files, label: str = "") -> list[Series]:
    found = read_series(tests, files, kind, label)
    if kind == "temperature" and "cohesive_column" in tests:
        inputs.note(say("The cohesive failure of coupons tested hot or cold is for information, and is not judged."))
    for series in found:
        part = inputs.add_part("series", series.label or kind, tests)
        part.evidence = series
        farthest = max(series.coupons, key=lambda coupon: abs(coupon.strength - series.mean))
        part.values.update(series_kind=kind, coupons=float(len(series.coupons)), series_mean=series.mean)
        part.values.update(series_sd=series.sd, farthest_coupon=farthest.name, farthest_strength=farthest.strength)
        if series.normality_p is not None:
            part.values["normality_p"] = series.normality_p
        record_series(series, tests, inputs)
    system = held_file(inputs.fields, BONDING_SYSTEM.key)
    if system is not None and (isinstance(tests.data, Rows) or tests.source == system.source != inputs.fields.source):
        _doubt_copy(system, found, kind, tests, inputs, files)
    return found


def record_series(series: Series, tests: Fields, inputs: Inputs) -> None:
    """Tell the user what was read, and what is in doubt."""
    for reading in series.readings:
        inputs.record(reading)
    for note in series.notes:
        inputs.note(note)
    for warning in series.warnings:
        inputs.warn(warning if warning.location else warning.at(tests.at()))


def _doubt_copy(system: Fields, found: list[Series], kind: Kind, tests: Fields, inputs: Inputs, files: Files) -> None:
    """One warning for a system, however many of its series are copies."""
    said = files.once(("copied", system), list[Problem])
    if not said and (
        cause := files.once(("copied", system, id(found)), lambda: copied_system(system, found, kind, files))
    ):
        said.append(Problem(tests.at(), cause))
    for warning in said:
        inputs.warn(warning)


def read_series(tests: Fields, files: Files, kind: Kind, label: str = "") -> list[Series]:
    """The series under a `tests` key: one, or with `by` one for each value in that column."""
    if isinstance(tests.data, Rows):
        return files.once(("coupons", tests.data[0]), lambda: _from_rows(tests.data, kind))
    identity = (os.path.dirname(tests.source.path), tests.source.root, repr(tests.raw), kind, label)
    if isinstance(tests.data, list) or "values" in tests:
        return files.once(("coupons", identity, tests.at()), lambda: [_from_list(tests, kind, label)])
    if "curves" in tests:
        return files.once(("coupons", identity), lambda: [_from_curves(tests, files, kind, label)])
    return files.once(("coupons", identity), lambda: _from_table(tests, files, kind, label))


def _from_list(tests: Fields, kind: Kind, label: str) -> Series:
    entries = tests.data if isinstance(tests.data, list) else tests["values"]
    coupons = []
    for number, entry in enumerate(entries, 1):
        value, dimension = read_either(entry, DIMENSIONS)
        coupons.append(coupon_of(str(number), value, dimension, tests)._replace(typed=entry))
    return judge_pooling(series_of(tests, label, "", coupons, kind), [], tests, kind)


# The job's table of coupons


def _from_rows(rows: Rows, kind: Kind) -> list[Series]:
    parted: dict[str, list[Fields]] = {}
    for row in rows:
        parted.setdefault(label_of(row).replace(" ", "").casefold(), []).append(row)
    return [_series_in(own, kind) for own in parted.values()]


def _series_in(rows: Sequence[Fields], kind: Kind) -> Series:
    first, place = rows[0], rows[0].at()
    origin = type(place.file)(f"{place.file}:{place.sheet}") if place.sheet else place.file  # still a file's name
    series = series_of(first, label_of(first), origin, [coupon_in(row) for row in rows], kind)
    if doubt := doubt_of_rows(rows, kind):
        return series._replace(warnings=(doubt,))
    remedy = say(
        "Give each aged condition its own text under 'condition', and each coupon at temperature its 'temperature'. "
        "Keep in the unaged series only the coupons that were made alike and tested at room temperature."
    )
    marks = Labels("specimen", tuple(row.get("specimen", "") for row in rows))
    try:
        series = judge_pooling(series, [marks], first, kind)
    except InputError as error:
        raise InputError.at(place, error.problems[0].what, remedy) from None
    return series._replace(warnings=tuple(Problem(place, each.what, remedy) for each in series.warnings))


# A table of results, with one row for each coupon


class _Condition(NamedTuple):
    """The coupons that share a value under `by`, and their rows."""

    label: str
    rows: list[Row]
    coupons: list[Coupon]


def _from_table(tests: Fields, files: Files, kind: Kind, label: str) -> list[Series]:
    table = open_coupon_table(tests, files)
    column = table.use(table.column(tests["column"]), say("coupon result"))
    by = table.use(table.column(tests["by"]), say("condition")) if "by" in tests else None
    cohesive = None
    if "cohesive_column" in tests:
        cohesive = table.use(table.column(tests["cohesive_column"]), say("cohesive failure"))
    dimension, size = table.unit(column, tests.get("unit"), DIMENSIONS)
    rows = list(table.rows(column))
    coupons = _coupons(table, rows, column, tests, dimension, size)
    if cohesive is not None:
        shares = _cohesive_shares(table, rows, cohesive)
        coupons = [each._replace(cohesive_failure=share) for each, share in zip(coupons, shares, strict=True)]
    ignore = tests.get("ignore", ())
    ignored = {*table.ignored, *(index for index, each in enumerate(table.headings) if any(map(each.matches, ignore)))}
    if kind == "temperature" and by is None and not label:
        _refuse_mixed_temperatures(table, rows, ignored)
    if kind == "production" and by is None:
        _refuse_mixed_lots(table, rows, ignored)
    doubt = area_doubt(table, rows, tests["area"], ignore) if dimension == "force" else None
    conditions = [_Condition(label, rows, coupons)] if by is None else _conditions(table, rows, coupons, by, kind)
    beside = tuple(blocks_beside(table, column, table.numbers(rows, column)))
    reading, found = table.reading()._replace(if_unread=beside), []
    for condition in conditions:
        series = series_of(tests, condition.label, table.name, condition.coupons, kind)._replace(
            readings=(reading,),
            warnings=(doubt,) if doubt else (),
            column=table.headings[column].text or tests["column"],
            worst_fracture=_worst_fracture(table, condition.rows, table.unused()),
        )
        series = judge_pooling(series, list(_labels(table, condition, ignored)), tests, kind)
        found.append(series if by is not None else judge_blocks(series, table, column, rows))
    return found


def positive_results(table: DataTable, rows: list[Row], column: int) -> list[float]:
    """The result of each coupon, in the column's own unit."""
    values = table.numbers(rows, column)
    _refuse_hidden_summary(table, rows, values, column)
    for row, value in zip(rows, values, strict=True):
        if value <= 0:
            cause = fault("coupons.not-positive", row=row.number, value=f"{value:g}")
            raise InputError.at(table.at(row.number, column), cause)
    return values


def _coupons(
    table: DataTable, rows: list[Row], column: int, tests: Fields, dimension: str, size: float
) -> list[Coupon]:
    values = positive_results(table, rows, column)
    path, unit = os.path.realpath(table.request.source.path), tests.get("unit") or table.stated_unit(column)
    coupons = []
    for row, value in zip(rows, values, strict=True):
        first = text_of_cell(row.cell(0)) if column else ""
        coupon = coupon_of(f"{first} (#{row.number})" if first else f"#{row.number}", value * size, dimension, tests)
        place = Place(path, table.grid.name, row.number, table.left + column)
        coupons.append(coupon._replace(typed=f"{text_of_cell(row.cell(column))} {unit}", place=place))
    return coupons


def _conditions(table: DataTable, rows: list[Row], coupons: list[Coupon], by: int, kind: Kind) -> list[_Condition]:
    conditions: dict[str, _Condition] = {}
    for row, coupon in zip(rows, coupons, strict=True):
        as_written = kind == "production" and text_of_cell(row.cell(by))  # lots 1.1 and 1.10 are two
        label = as_written or _value(table, row, by)
        if kind == "aged":  # an oven's 60 °C is not the service temperature of that name
            label = f"{table.headings[by].name} = {label}"
        condition = conditions.setdefault(label.replace(" ", "").casefold(), _Condition(label, [], []))
        condition.rows.append(row)
        condition.coupons.append(coupon)
    return list(conditions.values())


def _value(table: DataTable, row: Row, column: int) -> str:
    text = text_of_cell(row.cell(column))
    try:
        text = f"{table.number(row, column):g}"
    except InputError:
        if not text:
            raise
    return f"{text} {table.stated_unit(column)}".strip()


def _labels(table: DataTable, condition: _Condition, ignored: set[int]) -> Iterator[Labels]:
    """The columns that could tell conditions apart. One that only follows from the result cannot."""
    rows = condition.rows
    for column in sorted({*label_columns(table), *ignored}):
        is_outcome = records_fracture(table, rows, column) or _follows_result(table, condition, column)
        if column in ignored or not is_outcome:
            name = table.headings[column].name or str(column + 1)
            texts = _filled_down([_label(table, row, column) for row in rows])
            yield Labels(name, texts, column in ignored, table.stated_unit(column))


def _label(table: DataTable, row: Row, column: int) -> str:
    if is_numeric(row.cell(column)):
        with suppress(InputError):
            return f"{table.number(row, column):.15g}"
    return text_of_cell(row.cell(column))


def _filled_down(texts: Sequence[str]) -> tuple[str, ...]:
    """A condition may be written only on the first row of its coupons. Each is then written once."""
    written = [text for text in texts if text]
    if not texts[0] or len(written) < 2 or len(set(written)) < len(written):
        return tuple(texts)
    filled: list[str] = []
    for text in texts:
        filled.append(text or filled[-1])
    return tuple(filled)


def _follows_result(table: DataTable, condition: _Condition, column: int) -> bool:
    """Whether a column is in proportion to the strength, as the force or the extension at the break is."""
    if not all(is_numeric(row.cell(column)) for row in condition.rows):
        return False
    try:
        numbers = table.numbers(condition.rows, column)
    except InputError:
        return False
    ratios = [number / coupon.strength for number, coupon in zip(numbers, condition.coupons, strict=True)]
    strengths = [coupon.strength for coupon in condition.coupons]
    return min(ratios) > 0 and max(ratios) / min(ratios) < min(1.3, max(strengths) / min(strengths))


def _refuse_hidden_summary(table: DataTable, rows: list[Row], values: list[float], column: int) -> None:
    """A mean under a label that we do not know, or under none, would shrink the scatter."""
    seen, usual_step, suspects = set(), 1, []
    for index, row in enumerate(rows[: limits.COUPONS]):
        step = row.number - rows[index - 1].number
        usual_step = step if index == 1 else usual_step
        labelled = shape(row, column)
        if index >= FEWEST and (labelled not in seen or (step > usual_step and not table.request.where)):
            suspects.append(index)  # labelled unlike any row above it, or set apart from them
        seen.add(labelled)
    for index in suspects[-20:]:
        earlier, row = values[:index], rows[index]
        summaries = (statistics.fmean(earlier), statistics.stdev(earlier))
        if any(math.isclose(values[index], summary, rel_tol=0.003) for summary in summaries):
            raise InputError.at(table.at(row.number), fault("coupons.hidden-summary", row=row.number))


def _refuse_mixed_temperatures(table: DataTable, rows: list[Row], ignored: set[int]) -> None:
    for column in table.columns_for(VOCABULARY["adhesive.temperature"]):
        if column not in ignored and len({_label(table, row, column) for row in rows}) > 1:
            name = table.headings[column].name
            raise table.error(fault("coupons.several-temperatures", file=table.name, column=name))


def _refuse_mixed_lots(table: DataTable, rows: list[Row], ignored: set[int]) -> None:
    for column in label_columns(table):
        name, texts = table.headings[column].name, {text_of_cell(row.cell(column)) for row in rows} - {""}
        if column not in ignored and VOCABULARY["adhesive.says_lot"].occurs_in(name) and len(texts) > 1:
            raise table.error(fault("coupons.several-lots", file=table.name, column=name))


# How the coupons of a table broke, as shares or as modes in words


def _cohesive_shares(table: DataTable, rows: Sequence[Row], column: int) -> list[float]:
    """The share of cohesive failure of each coupon, from the column under `cohesive_column`."""
    worded = {row.number: _worded_share(table, row, column) for row in rows if not is_numeric(row.cell(column))}
    numbered = [row for row in rows if row.number not in worded]
    if numbered and _INTERFACIAL_SHARE.matches(table.headings[column].name):
        raise table.error(fault("coupons.interfacial-column", column=table.title(column)))
    if worded:
        table.note(
            say(
                "{file}: under {column}, a cohesive failure mode is read as 100 % cohesive failure, and an adhesive "
                "(interfacial) one as 0 %, unless the cell gives a percentage.",
                file=table.name,
                column=table.title(column),
            )
        )
    shares = {row.number: _numeric_share(table, row, column) for row in numbered}
    if numbered and not any(_has_percent_sign(row, column) for row in numbered):
        _doubt_the_scale(table, column, list(shares.values()))
    shares.update(worded)
    return [shares[row.number] for row in rows]


def _worded_share(table: DataTable, row: Row, column: int) -> float:
    text = text_of_cell(row.cell(column))
    if (share := _share_in_words(text)) is None:
        cause = fault("coupons.failure-mode", row=row.number, text=quote(text))
        raise InputError.at(table.at(row.number, column), cause)
    return share


def _share_in_words(text: str) -> float | None:
    plain = fold(text[:100])
    if _COHESIVE().fullmatch(plain):
        return 1.0
    if _INTERFACIAL().fullmatch(plain):
        return 0.0
    found = _SHARE_FIRST().fullmatch(plain) or _MODE_FIRST().fullmatch(plain)
    if not found or re.search(r"\d[\s_-]+\d", normalise(text)):  # 5-10 % is not 510
        return None
    share, rest = float(found["share"]), float(found["rest"] or 0)
    return share / 100 if share + rest <= 100 else None


def _has_percent_sign(row: Row, column: int) -> bool:
    return text_of_cell(row.cell(column)).endswith(("%", "％"))


def _in_percent(table: DataTable, column: int) -> bool:
    return fold(table.stated_unit(column)) == "%"


def _numeric_share(table: DataTable, row: Row, column: int) -> float:
    number = table.number(row, column, percent=True)
    share = number / 100 if _in_percent(table, column) or _has_percent_sign(row, column) else number
    if not 0 <= share <= 1:
        name = table.headings[column].name
        cause = fault("coupons.cohesive-range", row=row.number, number=f"{number:g}", column=name)
        raise InputError.at(table.at(row.number, column), cause)
    return share


def _doubt_the_scale(table: DataTable, column: int, shares: Sequence[float]) -> None:
    name = table.headings[column].name
    if not table.stated_unit(column) and set(shares) <= {0, 1}:
        table.warn(fault("coupons.cohesive-marks", column=quote(name)))
    elif _in_percent(table, column) and 0 < max(shares) <= 0.01:
        table.warn(fault("coupons.cohesive-fractions", column=quote(name)))


def _worst_fracture(table: DataTable, rows: Sequence[Row], columns: Sequence[int]) -> Fracture | None:
    """The least cohesive failure that any of these columns records."""
    found = (fracture for column in columns for fracture in _fractures(table, rows, column))
    return min(found, default=None, key=lambda each: each.share)


def records_fracture(table: DataTable, rows: Sequence[Row], column: int) -> bool:
    """Whether a column says how each coupon broke."""
    return len(list(_fractures(table, rows, column))) > len(rows) / 2


def _fractures(table: DataTable, rows: Sequence[Row], column: int) -> Iterator[Fracture]:
    name, shares = table.headings[column].name, _recorded_shares(table, rows, column)
    cells = {row.number: fold(text_of_cell(row.cell(column))[:100]) for row in rows}
    is_of_modes = VOCABULARY["adhesive.says_mode"].occurs_in(name) or _COHESIVE_SHARE.matches(name)
    has_modes = is_of_modes or any(map(_COHESIVE().fullmatch, cells.values()))
    for row in rows:
        text, cell, share = text_of_cell(row.cell(column)), cells[row.number], shares.get(row.number)
        if share is None and (has_modes or VOCABULARY["adhesive.fracture"].occurs_in(cell)):
            share = _ALMOST_ALL if _MIXED().fullmatch(cell) else _share_in_words(text)
        if share is not None:
            yield Fracture(share, row.number, name, text)


def _recorded_shares(table: DataTable, rows: Sequence[Row], column: int) -> dict[int, float]:
    """The share in each row that has a number, if the heading is that of cohesive or of interfacial failure."""
    name = table.headings[column].name
    is_interfacial = _INTERFACIAL_SHARE.matches(name)
    if not (is_interfacial or _COHESIVE_SHARE.matches(name)):
        return {}
    shares = {}
    with suppress(InputError):  # a column that the result does not use is never an error
        if fold(table.stated_unit(column)) not in ("", "%"):
            return {}
        numbered = [row for row in rows if is_numeric(row.cell(column))]
        numbers = table.numbers(numbered, column, percent=True)
        in_percent = _in_percent(table, column) or any(number > 1 for number in numbers)
        for row, number in zip(numbered, numbers, strict=True):
            share = number / 100 if in_percent or _has_percent_sign(row, column) else number
            shares[row.number] = 1 - share if is_interfacial else share
    return shares


# Load curves, with one file for each coupon


class _CurveFile(NamedTuple):
    """`holder` is the mapping that has the coupon's area."""

    source: Source
    holder: Fields


class _Curve(NamedTuple):
    coupon: Coupon
    is_negative: bool
    reading: Reading
    doubt: Problem | None


def _from_curves(tests: Fields, files: Files, kind: Kind, label: str) -> Series:
    notes: list[Text] = []
    paths: set[str] = set()
    curves: list[_Curve] = []
    for file in _curve_files(tests, files, notes):
        if (real := os.path.realpath(file.source.path)) in paths:
            raise tests.error("curves", fault("curves.listed-twice", file=file.source.name))
        paths.add(real)
        curves += _read_curves(tests, files, file)
    coupons = [curve.coupon for curve in curves]
    if negative := [curve.coupon.name for curve in curves if curve.is_negative]:
        if len(negative) < len(coupons):
            raise tests.error("curves", fault("curves.mixed-signs", files=", ".join(negative)))
        notes.append(say("The loads of the curves are negative, and are taken without their sign."))
    notes.append(say("Each of {count} coupons is the peak of its load curve.", count=len(coupons)))
    series = series_of(tests, label, "", coupons, kind)._replace(
        notes=tuple(notes),
        readings=tuple(curve.reading for curve in curves),
        warnings=tuple(curve.doubt for curve in curves if curve.doubt)[:1],
        column=tests["column"],
    )
    names = Labels("", tuple(os.path.splitext(coupon.name)[0] for coupon in coupons))
    return judge_pooling(series, [names], tests, kind)


def _read_curves(tests: Fields, files: Files, file: _CurveFile) -> list[_Curve]:
    """The file's one specimen or, with `each_column`, those that stand side by side in it."""
    table, name = open_coupon_table(tests, files, file.source), os.path.basename(file.source.path)
    columns = table.columns_for(lambda each: each.matches(tests["column"]))
    if len(columns) > 1 and tests.get("each_column"):
        tables = (DataTable(table.grid, table.layout, table.request) for _ in columns)  # each has an account of its own
        return [
            _read_curve(tests, each, column, file, f"{name} #{at}")
            for at, (each, column) in enumerate(zip(tables, columns, strict=True), 1)
        ]
    if len({table.headings[column].text for column in columns}) == 1 < len(columns):
        cause = fault("curves.side-by-side", count=len(columns), file=table.name, column=table.title(columns[0]))
        raise InputError.at(table.at(None, columns[1]), cause)
    return [_read_curve(tests, table, table.column(tests["column"]), file, name)]


def _read_curve(tests: Fields, table: DataTable, column: int, file: _CurveFile, name: str) -> _Curve:
    table.use(column, say("load curve"))
    dimension, size = table.unit(column, tests.get("unit"), DIMENSIONS)
    peak = _peak(table, read_signal(table, column, gaps=True))
    coupon = coupon_of(name, abs(peak) * size, dimension, file.holder)
    first = [row for row in table.sample if is_numeric(row.cell(column))][:1]
    doubt = area_doubt(table, first, coupon.area, tests.get("ignore", ())) if coupon.area else None
    return _Curve(
        coupon._replace(
            place=Place(os.path.realpath(file.source.path), table.grid.name, table.layout.header, table.left + column)
        ),
        peak < 0,
        table.reading(),
        doubt,
    )


def _peak(table: DataTable, samples: "NDArray[np.float64]") -> float:
    """The breaking load, with its sign. The recoil after the break may be larger, and is never the result."""
    high, low = float(samples.max()), float(samples.min())
    if high == low:
        raise table.error(fault("curves.flat", file=table.name))
    high_is_first = samples.argmax() < samples.argmin()
    if -low < _RIVAL * high or (high_is_first and -low < high):
        return high
    if high_is_first and high >= _RIVAL * -low:
        note = say(
            "{file}: the peak of {high} is taken. The swing to {low} after it is taken as recoil.",
            file=table.name,
            high=f"{high:g}",
            low=f"{low:g}",
        )
        table.note(note)
        return high
    # A lone spike, such as a logger's mark for overload, must not turn a positive curve into a negative one.
    if high <= _NOISE * -low and (samples < -max(high, 0)).sum() > (samples > max(high, 0) / 2).sum():
        return low
    raise table.error(fault("curves.both-signs", file=table.name, high=f"{high:g}", low=f"{low:g}"))


def _curve_files(tests: Fields, files: Files, notes: list[Text]) -> Iterator[_CurveFile]:
    """The file of each coupon. What each pattern matches is added to `notes`."""
    curves, folder = tests.child("curves"), os.path.dirname(tests.source.path)
    for index, entry in enumerate(curves.data):
        pattern, own_area = (entry, False) if isinstance(entry, str) else (entry["file"], "area" in entry)
        parent, name = os.path.split(files.refer(tests.source, pattern, curves.at(index)).path)
        matches = [name]
        if "*" in name or "?" in name:
            matches = _matches(parent, name)
            if not matches:
                raise curves.error(index, fault("curves.no-match", pattern=quote(pattern)))
            notes.append(say("{pattern} matches {files}.", pattern=quote(pattern), files=", ".join(matches)))
        for match in matches:
            reference = os.path.relpath(os.path.join(parent, match), folder)
            source = files.refer(tests.source, reference, curves.at(index))
            yield _CurveFile(source, curves.child(index) if own_area else tests)


def _matches(folder: str, pattern: str) -> list[str]:
    """The same names in the same order on every system. Hidden files and Excel's lock files are not coupons."""
    names: list[str] = []
    with suppress(OSError):
        names = os.listdir(folder)
    wanted = _caseless(pattern).replace("[", "[[]")
    shown = (name for name in names if pattern.startswith(".") or not name.startswith((".", "~$")))
    matches = (name for name in shown if fnmatchcase(_caseless(name), wanted))
    return sorted(matches, key=lambda name: (_caseless(name), name))


def _caseless(name: str) -> str:
    return unicodedata.normalize("NFC", name).lower()
