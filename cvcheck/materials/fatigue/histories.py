"""A history of stress or strain, counted into cycles."""

from typing import NamedTuple

import numpy as np

from cvcheck.plugin import Fields, Files, Reading, coded, quote, say, show
from cvcheck.plugin.tables import DataTable, Request, open_table, read_signal

from .columns import matching
from .counting import Array, Cycles, count_history
from .load_rows import LoadRows

_is_clock = matching(r"t|time(stamp)?|no\.?|index|record|(経過)?時[間刻]|番号|zeit")


class _Counted(NamedTuple):
    cycles: Cycles
    samples: int
    file: str
    reading: Reading | None = None


def read_history(load: Fields, repeats: float, files: Files) -> LoadRows:
    history = load.child("history")
    if isinstance(history.data, list):
        counted = _Counted(count_history(np.array(history.data)), len(history.data), load.source.name)
    else:
        request = Request.of(history, files)
        key = ("history", request.key, *map(history.get, ("column", "unit", "modulus")))
        counted = files.once(key, lambda: _count_file(history, request, files))
    counts = counted.cycles.counts(repeats)
    kept = counts > 0 if counts.any() else slice(None)
    about = say(
        "A history of {samples} samples from {file}. Rainflow counting (ASTM E1049) gives {cycles} cycles in one pass, "
        "unbinned, each with its own R. The repeats are laid end to end, so the residue closes into whole cycles.",
        samples=f"{counted.samples:,}",
        file=counted.file,
        cycles=show(float(counted.cycles.once.sum()), 9),
    )
    greatest, least = counted.cycles.greatest[kept], counted.cycles.least[kept]
    return LoadRows({"stress_max": greatest, "stress_min": least, "cycles": counts[kept]}, about, counted.reading)


def _count_file(history: Fields, request: Request, files: Files) -> _Counted:
    table = open_table(files, request, history["column"])
    column = table.column(history["column"])
    dimension, size = table.unit(column, history.get("unit"), ("stress", "strain"))
    table.use(column, say("strain") if dimension == "strain" else say("stress"))
    if dimension == "strain" and "modulus" not in history:
        fault = coded("history.modulus-missing", "The history is strain, and needs the elastic modulus.")
        raise history.error(None, fault, say("Add it, as in 'modulus: 70 GPa'."))
    if dimension == "stress" and "modulus" in history:
        fault = coded("history.modulus-unused", "The history is already stress.")
        raise history.error("modulus", fault, say("Remove 'modulus', or correct the unit."))
    samples = read_signal(table, column)
    samples *= size * history.get("modulus", 1)
    if len(samples) < 2:
        fault = coded("history.one-sample", "{file} has only one sample.", file=table.name)
        raise table.error(fault, say("A history needs two or more."))
    if not np.isfinite(samples).all():
        fault = coded("history.sample-too-large", "A sample in {file} is too large.", file=table.name)
        raise table.error(fault, say("Check the units."))
    if dimension == "strain":
        modulus = show(history["modulus"], 8)
        table.note(say("{file}: strain is multiplied by a modulus of {modulus} MPa.", file=table.name, modulus=modulus))
    _doubt_a_clock(table, column, samples)
    return _Counted(count_history(samples), len(samples), table.name, table.reading())


def _doubt_a_clock(table: DataTable, column: int, samples: Array) -> None:
    """Time and row numbers never turn back, so they count as one harmless half cycle."""
    rises, falls = (samples[1:] > samples[:-1]).any(), (samples[1:] < samples[:-1]).any()
    one_way, title = rises != falls, table.headings[column]
    if one_way and (len(samples) > 2 or _is_clock(title)):
        fault = coded(
            "history.never-turns",
            "The column {column} of {file} only rises or only falls, as time or a row number does.",
            column=quote(title.text or str(column + 1)),
            file=table.name,
        )
        remedy = say(
            "Name the column of stress or strain with 'column'. If the load is one rise, give it as 'stress_max', "
            "'stress_min' and 'cycles'."
        )
        table.warn(fault, remedy, table.at(None, column))
