"""A bonding system's rows in the job's table of coupons, put where `tests` would be in the system's own file."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cvcheck.plugin import Fields, Files, InputError, Problem, Text, held_rows, quote

from .holders import BONDING_SYSTEM
from .series import Coupon, Kind
from .words import fault, word


class _Block(NamedTuple):
    """`measures` are the keys whose values the rows of this series give."""

    series: Kind
    measures: tuple[str, ...]


_BLOCKS = {
    "strength": _Block("unaged", ("mean", "cv")),
    "ageing": _Block("aged", ("retention", "cv_growth")),
    "temperature": _Block("temperature", ("retention",)),
}
_ROUNDING = 0.02
"""How far a strength may be from the force over the area beside it."""


class Rows(tuple[Fields, ...]):
    """The rows of one system that have one value under `series`."""


def with_coupon_rows(system: Fields, joint: Fields, files: Files) -> Fields:
    """The system, with its rows as `tests`. Each fault is at the system or at its row."""
    rows = held_rows(joint, BONDING_SYSTEM.key)
    whole = files.once(("with rows", system), lambda: _with_rows(system, rows))
    problems = []
    for key, block in _BLOCKS.items():
        given = {*whole.get(key, ()), *joint.get(key, ())}
        if given.isdisjoint(("tests", "accelerated", *block.measures)):
            keys = ", ".join(quote(f"{key}.{each}") for each in block.measures)
            cause = fault("coupons.no-rows", system=quote(system["name"]), series=word(block.series), keys=keys)
            problems.append(Problem(system.at("name"), cause))
    if problems:
        raise InputError(*problems)
    return whole


def _with_rows(system: Fields, rows: Sequence[Fields]) -> Fields:
    found = (Problem(row.at(key), cause) for row in reversed(rows) for key, cause in _faults(row, system))
    problems = {problem.code: problem for problem in found}
    whole = _copy(system)
    for key, block in {**_BLOCKS, "production": _Block("production", ())}.items():
        if own := Rows(row for row in rows if row["series"] == block.series):
            if declared := [each for each in (*block.measures, "tests") if each in system.get(key, ())]:
                cause = fault("coupons.declared-too", key=quote(f"{key}.{declared[0]}"), series=word(block.series))
                problems[key] = Problem(system.child(key).at(declared[0]), cause)
            inner = _copy(system.child(key) if key in system else system.without(system.data))
            inner.data["tests"] = own
            inner.raw.put("tests", None, own[0].at("series"))
            whole.data[key] = inner.data
            whole.raw.put(key, inner.raw, system.at(key if key in system else "name"))
    if problems:
        raise InputError(*problems.values())
    return whole


def _copy(fields: Fields) -> Fields:
    """A copy to which keys can be added."""
    copied = fields.without(())
    copied.raw.marks = dict(fields.raw.marks)
    return copied


def _faults(row: Fields, system: Fields) -> Iterator[tuple[str, Text]]:
    """What is wrong with a row, and under which key. Only the first row with each fault is reported."""
    if row["series"] == "temperature" and "temperature" not in row:
        yield "series", fault("coupons.no-temperature")
    if "force" in row and "area" in row:
        worked = row["force"] / row["area"]
        if not math.isclose(row.get("strength", worked), worked, rel_tol=_ROUNDING):
            yield "strength", fault("coupons.strength-contradicted", worked=f"{worked:.4g}")
    elif "strength" not in row:
        yield "force" if "force" in row else "series", fault("coupons.no-result")
    if row["series"] == "unaged":
        is_declared = "cohesive_failure" in system.get("strength", ())
        if is_declared and "cohesive_failure" in row:
            yield "cohesive_failure", fault("coupons.cohesive-failure-twice")
        elif not is_declared and "cohesive_failure" not in row:
            yield "series", fault("coupons.no-cohesive-failure")


def coupon_in(row: Fields) -> Coupon:
    line = row.at().line
    name = f"{row['specimen']} (#{line})" if "specimen" in row else f"#{line}"
    share = row.get("cohesive_failure")
    if "strength" in row:
        return Coupon(name, row["strength"], cohesive_failure=share, typed=row.typed("strength"))
    return Coupon(name, row["force"] / row["area"], row["force"], row["area"], share, row.typed("force"))


def label_of(row: Fields) -> str:
    """The name of a row's series, if its kind has several."""
    if row["series"] == "temperature":
        return ", ".join(filter(None, (f"{row['temperature']:.4g} °C", row.get("condition"))))
    if row["series"] == "production":
        return str(row.get("condition", ""))
    return f"{row.typed('series')}: {row['condition']}" if row["series"] == "aged" and "condition" in row else ""
