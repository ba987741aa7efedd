"""Loads of variable amplitude, as rows of cycles: spectra, histories and Weibull distributions."""

import math
from typing import Any

import numpy as np

from cvcheck.digits import show
from cvcheck.joints import Inputs
from cvcheck.language import Text, say
from cvcheck.materials.fatigue import columns
from cvcheck.materials.fatigue.counting import Array, Cycles, count_history, slice_weibull
from cvcheck.materials.fatigue.loads import LEVELS, STRESSES, check_form, check_order
from cvcheck.problems import InputError, quote
from cvcheck.reading.fields import Fields
from cvcheck.reading.files import Files
from cvcheck.tables.signals import read_signal
from cvcheck.tables.table import Request, Table, open_table

Columns = dict[str, Array]


def read_variable_load(kind: str, load: Fields, part: Inputs, joint: Inputs, files: Files) -> None:
    """Fill the part with one row for each cycle, block or slice. Its `evidence` says how they were found."""
    read = {"history": _history, "spectrum": _spectrum, "weibull": _weibull}[kind]
    with np.errstate(over="ignore"):
        rows, part.evidence, notes = read(load.child(kind), load, part.values, files)
    if not all(np.isfinite(values).all() for name, values in rows.items() if name != "cycles"):
        raise load.error(kind, "A stress is too large to be a number.", "Check the units.")
    part.values.update(rows)
    part.origins.pop("cycles", None)
    part.rows = len(rows["cycles"])
    part.focus = ("load_damage", "peak_stress") if kind != "weibull" else ("load_damage", "cycles")
    for note in notes:
        joint.note(note)


def _history(history: Fields, load: Fields, given: dict[str, Any], files: Files) -> tuple[Columns, Text, list[Text]]:
    notes: list[Text] = []
    if isinstance(history.data, list):
        counted, samples, origin = count_history(np.array(history.data)), len(history.data), load.source.name
    else:
        request = Request.of(history, files)
        key = ("history", request.key, *map(history.get, ("column", "unit", "modulus")))
        (counted, samples, notes), origin = (
            files.once(key, lambda: _count_file(history, request, files)),
            request.source.name,
        )
    counts = counted.counts(given["repeats"])
    kept = counts > 0 if counts.any() else slice(None)
    about = say(
        "A history of {samples} samples from {file}. Rainflow counting (ASTM E1049) gives {cycles} cycles in one pass, "
        "unbinned, each with its own R. The repeats are laid end to end, so the residue closes into whole cycles.",
        samples=f"{samples:,}",
        file=origin,
        cycles=show(float(counted.once.sum()), 9),
    )
    return (
        {"stress_max": counted.greatest[kept], "stress_min": counted.least[kept], "cycles": counts[kept]},
        about,
        notes,
    )


def _count_file(history: Fields, request: Request, files: Files) -> tuple[Cycles, int, list[Text]]:
    table = open_table(files, request, history["column"])
    column = table.column(history["column"])
    dimension, size = table.unit(column, history.get("unit"), ("stress", "strain"))
    if dimension == "strain" and "modulus" not in history:
        raise history.error(
            None, "The history is strain, and needs the elastic modulus.", "Add it, as in 'modulus: 70 GPa'."
        )
    if dimension == "stress" and "modulus" in history:
        raise history.error("modulus", "The history is already stress.", "Remove 'modulus', or correct the unit.")
    samples = read_signal(table, column) * (size * history.get("modulus", 1))
    if len(samples) < 2:
        raise table.error(f"{table.name} has only one sample.", "A history needs two or more.")
    if not np.isfinite(samples).all():
        raise table.error(f"A sample in {table.name} is too large.", "Check the units.")
    notes = table.notes()
    if dimension == "strain":
        notes.append(
            say(
                "{file}: strain is multiplied by a modulus of {modulus} MPa.",
                file=table.name,
                modulus=show(history["modulus"], 8),
            )
        )
    return count_history(samples), len(samples), notes


def _weibull(weibull: Fields, load: Fields, given: dict[str, Any], files: Files) -> tuple[Columns, Text, list[Text]]:
    check_form(load, ["stress_range", *given])
    if math.isinf(given["cycles"]):
        raise load.error(
            "cycles", "A distribution needs a finite number of cycles.", "Give the cycles of the service life."
        )
    slices = slice_weibull(weibull["shape"], weibull["reference_range"], weibull["reference_cycles"], given["cycles"])
    about = say(
        "{cycles} cycles of a Weibull distribution, P(range > s) = exp(−(s / q)^h), with shape h = {shape}. The range "
        "{range} MPa is exceeded once in n₀ = {reference} cycles, so q = {range} / (ln n₀)^(1/h) = {scale} MPa. "
        "The damage is summed over thin slices, tail included; on one slope it equals n · q^m · Γ(1 + m / h) / c. "
        "The limits on stress are checked at the largest expected range, {largest} MPa.",
        cycles=show(given["cycles"], 8),
        shape=show(weibull["shape"], 8),
        range=show(weibull["reference_range"], 8),
        reference=show(weibull["reference_cycles"], 8),
        scale=show(slices.scale, 6),
        largest=show(slices.largest),
    )
    rows: dict[str, Any] = {
        "stress_range": slices.ranges,
        "cycles": slices.shares * given["cycles"],
        "in_tail": slices.in_tail,
    }
    return rows, about, []


def _spectrum(spectrum: Fields, load: Fields, given: dict[str, Any], files: Files) -> tuple[Columns, Text, list[Text]]:
    notes: list[Text] = []
    if isinstance(spectrum.data, list):
        rows, origin = _listed_blocks(load), load.source.name
    else:
        request = Request.of(spectrum, files)
        identity = ("spectrum", request.key, repr(spectrum.raw))
        (rows, notes), origin = (
            files.once(identity, lambda: _table_blocks(spectrum, request, files)),
            request.source.name,
        )
    for key in LEVELS:
        if key in given and key in rows:
            raise load.error(key, f"{quote(key)} is given both here and in the spectrum.", "Remove one of them.")
    check_form(load, [*given, *rows])
    kept = rows["cycles"] > 0
    if not kept.any():
        raise spectrum.error(None, "The spectrum has no cycles.", "Check its counts.")
    rows = {name: values[kept] for name, values in rows.items()}
    about = say("A spectrum of {blocks} blocks from {file}.", blocks=len(rows["cycles"]), file=origin)
    return {**rows, "cycles": rows["cycles"] * given.get("repeats", 1.0)}, about, notes


def _listed_blocks(load: Fields) -> Columns:
    blocks = load.children("spectrum")
    for block in blocks:
        if block.data.keys() != blocks[0].data.keys():
            raise block.error(None, "This block has other keys than the first.", "Give every block in the same way.")
        check_form(block, [*block.data, *load.data])
        check_order(block)
    return {key: np.array([block[key] for block in blocks]) for key in (*STRESSES, "cycles") if key in blocks[0]}


def _table_blocks(spectrum: Fields, request: Request, files: Files) -> tuple[Columns, list[Text]]:
    advice = "Head them 'stress range (MPa)' and 'cycles', or name them with 'column' and 'cycles_column'."
    table = open_table(files, request, spectrum.get("cycles_column") or columns.is_cycles, advice)
    counts = columns.pick(table, spectrum.get("cycles_column"), columns.is_cycles)
    assert counts is not None
    found, notes = _stress_columns(table, spectrum, advice)
    rows = list(table.rows(next(iter(found.values())), loads=True))
    blocks = {"cycles": np.array(table.counts(rows, counts))}
    for name, column in found.items():
        size = 1.0
        if name != "stress_ratio":
            size = table.unit(column, spectrum.get("unit"), ("stress",))[1]
        blocks[name] = np.array(table.numbers(rows, column)) * size
    # Beside a range, 'min' and 'max' may be the edges of its bin, and not the stresses of its cycles.
    disagrees = np.zeros(len(rows), bool)
    for name, factor in (("stress_range", 1), ("stress_amplitude", 2)):
        if name in blocks and "stress_max" in blocks:
            disagrees = ~np.isclose(blocks.pop(name) * factor, blocks["stress_max"] - blocks["stress_min"], rtol=0.01)
    size_name = next(name for name in STRESSES if name in blocks and name not in LEVELS)
    sizes = blocks[size_name] - blocks.get("stress_min", 0)
    occurs = blocks["cycles"] > 0
    faults = [
        (blocks["cycles"] < 0, counts, "the count is negative"),
        (disagrees, found[size_name], "the stress range disagrees with the maximum minus the minimum"),
        ((sizes < 0) | (occurs & (sizes == 0)), found[size_name], "the stress range must be more than zero"),
        (
            occurs & (blocks.get("stress_ratio", 0) == 1),
            found.get("stress_ratio", 0),
            "a stress ratio of 1 has no range",
        ),
    ]
    for wrong, column, fault in faults:
        if wrong.any():
            number = rows[int(wrong.argmax())].number
            raise InputError.at(
                table.at(number, column), f"Row {number}: {fault}.", "Correct the cell, or delete the row."
            )
    return blocks, [*notes, *table.notes()]


def _stress_columns(table: Table, spectrum: Fields, advice: str) -> tuple[dict[str, int], list[Text]]:
    size = columns.pick(table, spectrum.get("column"), columns.is_stress)
    if size is None:
        greatest, least = table.find(columns.is_greatest), table.find(columns.is_least)
        if greatest is None or least is None:
            raise table.error(f"{table.name} has no column of stress ranges.", advice)
        return {"stress_max": greatest, "stress_min": least}, []
    doubled = columns.is_amplitude(
        table, size, spectrum.get("stress_is"), "'stress_is: range' or 'stress_is: amplitude'"
    )
    found = {"stress_amplitude" if doubled else "stress_range": size}
    ratio = None if "mean_column" in spectrum else columns.pick(table, spectrum.get("ratio_column"), columns.is_ratio)
    mean = None if "ratio_column" in spectrum else columns.pick(table, spectrum.get("mean_column"), columns.is_mean)
    if (ratio is not None and mean is not None) or ("mean_column" in spectrum and "ratio_column" in spectrum):
        raise table.error(
            f"{table.name} has both stress ratios and means.", "Choose one with 'ratio_column' or 'mean_column'."
        )
    if ratio is None and mean is None and (peak := table.find(columns.is_greatest)) is not None:
        if (least := table.find(columns.is_least)) is None or "column" in spectrum:
            fault = f"The column {quote(table.headings[peak].text)} of {table.name} would be ignored."
            raise table.error(fault, "Give it a column of stress ratios or means, or only the maximum and minimum.")
        found |= {"stress_max": peak, "stress_min": least}
    found |= {name: column for name, column in zip(LEVELS, (ratio, mean), strict=True) if column is not None}
    return found, [columns.doubling_note(table, size)] if doubled else []
