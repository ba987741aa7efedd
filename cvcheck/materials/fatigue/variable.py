"""Loads of variable amplitude, as rows of cycles: spectra, histories and Weibull distributions."""

import numpy as np

from cvcheck.plugin import Fields, Files, Inputs, coded, say

from .histories import read_history
from .load_rows import RowsOrigin
from .spectra import read_spectrum
from .weibull import read_weibull


def read_variable_load(kind: str, load: Fields, part: Inputs, joint: Inputs, files: Files) -> None:
    """Fill the part with one row for each cycle, block or slice. Its `evidence` says how they were found."""
    with np.errstate(over="ignore"):
        if kind == "history":
            rows = read_history(load, part.values["repeats"], files)
        elif kind == "spectrum":
            rows = read_spectrum(load, part.values.get("repeats"), files)
        else:
            rows = read_weibull(load, part.values["cycles"])
    if not all(np.isfinite(values).all() for name, values in rows.blocks.items() if name != "cycles"):
        fault = coded("fatigue.stress-too-large", "A stress is too large to be a number.")
        raise load.error(kind, fault, say("Check the units."))
    part.values.update(rows.blocks)
    if rows.in_tail is not None:
        part.values["in_tail"] = rows.in_tail
    part.evidence = RowsOrigin(rows.evidence)
    part.origins.pop("cycles", None)
    part.rows = len(rows.blocks["cycles"])
    part.focus = ("load_damage", "peak_stress") if kind != "weibull" else ("load_damage", "cycles")
    if rows.reading:
        joint.record(rows.reading)
