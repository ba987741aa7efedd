"""The tables and figures of a fatigue joint. Curves are drawn by the formulas that give the verdict."""

from collections.abc import Iterator, Mapping

import numpy as np

from cvcheck.plugin import (
    Calculator,
    Cell,
    Chart,
    Exhibit,
    JointResult,
    PartResult,
    Table,
    Text,
    Trace,
    evidence_of,
    say,
    show,
)

from .cycles import Array, RowsOrigin

_LISTED_ROWS = 40
_BINS = 12
_MOST_CURVES = 4
_MOST_LABELS = 8
_BENDS = ("knee_cycles", "cut_off_cycles")
_COLUMNS = {
    "stress_range": "Δσ (MPa)",
    "stress_ratio": "R",
    "peak_stress": "σ_peak (MPa)",
    "fatigue_limit": "Δσ_caf (MPa)",
    "cycles": "n_i",
    "life": "N",
    "load_damage": "n_i / N",
}


def exhibits(result: JointResult) -> Iterator[Exhibit]:
    loads = result.parts()
    yield _chart(result, loads)
    for load in loads:
        if load.inputs.rows:
            size = load.inputs.rows
            columns = {name: np.broadcast_to(load.values.get(name, np.nan), size) for name in _COLUMNS}
            yield _rows(load, columns)
            if size > _LISTED_ROWS:
                yield _bins(load, columns)


def _rows(load: PartResult, columns: Mapping[str, Array]) -> Table:
    damage = columns["load_damage"]
    order = np.arange(len(damage))
    title = say("{load}: each row and its damage", load=load.name)
    if len(damage) > _LISTED_ROWS:
        expected = ~np.broadcast_to(load.values["in_tail"], len(damage))
        highest = int(np.argmax(np.where(expected, columns["peak_stress"], -1)))
        ranked = np.lexsort((-columns["stress_range"] * expected, -damage))
        order = np.array(list(dict.fromkeys([*ranked[:10], highest])))
        title = say("{load}: the most damaging rows, and the highest stress", load=load.name)
    rows: list[list[Cell]] = [[_cell(values[row]) for values in columns.values()] for row in order]
    blank: list[Cell] = [""] * (len(columns) - 4)
    if len(order) < len(damage):
        others = [float(np.delete(columns[name], order).sum()) for name in ("cycles", "load_damage")]
        rows.append([say("All other rows"), *blank, others[0], "", others[1]])
    rows.append([say("Total"), *blank, float(columns["cycles"].sum()), "", float(damage.sum())])
    return Table(title, list(_COLUMNS.values()), rows, evidence_of(load.inputs, RowsOrigin).account, symbols=True)


def _cell(value: float) -> Cell:
    return None if np.isnan(value) else float(value)


def _bins(load: PartResult, columns: Mapping[str, Array]) -> Table:
    ranges = columns["stress_range"]
    largest = float(ranges[~np.broadcast_to(load.values["in_tail"], len(ranges))].max())
    edges = np.linspace(0, largest, _BINS + 1)
    index = np.searchsorted(edges[1:], ranges)
    cycles, damage = (np.bincount(index, columns[name], _BINS + 1) for name in ("cycles", "load_damage"))
    labels = [f"{show(edges[n], 4)} – {show(edges[n + 1], 4)}" for n in range(_BINS)] + [f"> {show(largest, 4)}"]
    rows: list[list[Cell]] = [[labels[n], float(cycles[n]), float(damage[n])] for n in range(_BINS + 1) if cycles[n]]
    note = say("The bins are for display only. The damage of each is the sum over its unbinned cycles.")
    return Table(
        say("{load}: damage by stress range", load=load.name),
        ["Δσ (MPa)", "n_i", say("Damage")],
        rows,
        note,
        symbols=True,
    )


def _chart(result: JointResult, loads: list[PartResult]) -> Chart:
    finite = [float(np.sum(load.values["cycles"])) for load in loads]
    finite = [count for count in finite if 0 < count < np.inf]
    bends = [result.values[name] for name in _BENDS if name in result.values]
    right = max([1e8, *(3 * count for count in [*finite, *bends])])
    left = min([1e4, *(count / 3 for count in finite)])
    traces: list[Trace] = []
    for style, load in enumerate(loads):
        label = load.name if len(loads) <= _MOST_LABELS else say("Loads") if not style else ""
        if trace := _load_trace(load, label, style if len(loads) <= _MOST_LABELS else 0, right):
            traces.append(trace)
            left = min(left, max(min(trace.x), 1e2))
    counts = np.union1d(np.geomspace(left, right, 160), bends)
    curves: dict[bytes, tuple[list[str], Array]] = {}
    for load in sorted(loads, key=lambda each: -float(np.max(each.values["load_damage"]))):
        ratio, ranges = _curve(result, load, counts)
        if ranges is not None and (ranges.tobytes() in curves or len(curves) < _MOST_CURVES):
            curves.setdefault(ranges.tobytes(), ([], ranges))[0].append(show(ratio, 3))
    lines = []
    for style, (ratios, ranges) in enumerate(curves.values()):
        shown = ", ".join(list(dict.fromkeys(ratios))[:3])
        lines.append(
            Trace(say("Design curve, R = {ratio}", ratio=shown), counts.tolist(), ranges.tolist(), "line", style)
        )
    if bends and lines and result.values.get("fatigue_limit", 0) > 0:
        lines.append(_damage_curve(result, counts, len(lines)))
    title = say("The design S-N curve and the loads")
    if any(load.inputs.rows for load in loads):
        title = say("The design S-N curve and the loads. A variable load shows the cycles at or above each range")
    return Chart(title, say("Number of cycles"), say("Stress range (MPa)"), [*lines, *traces], log=True)


def _damage_curve(result: JointResult, counts: Array, style: int) -> Trace:
    """The curve without its fatigue limit, which would hide the second slope and the cut-off."""
    joint = {**result.joint.inputs.values, "fatigue_limit": 0.0}
    derived = Calculator(result.program).solve_rows(joint, {"cycles": counts, "variable": False}, len(counts))
    return Trace(say("Curve for the damage sum"), counts.tolist(), derived["design_range"].tolist(), "line", style)


def _load_trace(load: PartResult, label: Text, style: int, right: float) -> Trace | None:
    ranges, cycles = load.values["stress_range"], load.values["cycles"]
    if not load.inputs.rows:
        return Trace(label, [min(cycles, right)], [ranges], "points" if cycles < np.inf else "runouts", style)
    order = np.argsort(ranges)[::-1]
    order = order[~np.broadcast_to(load.values["in_tail"], len(order))[order]]
    order = order[ranges[order] >= ranges[order[0]] / 20]
    if not ranges[order[0]]:
        return None
    exceeding = np.minimum(np.cumsum(cycles[order]), right)
    # At most 150 steps, for display only.
    shown = np.unique(
        np.searchsorted(-ranges[order], -np.geomspace(ranges[order[0]], ranges[order[-1]], 150), "right") - 1
    )
    shown = shown[shown >= 0] if len(order) > 150 else np.arange(len(order))
    return Trace(label, np.maximum(exceeding[shown], 1).tolist(), ranges[order][shown].tolist(), "steps", style)


def _curve(result: JointResult, load: PartResult, counts: Array) -> tuple[float, Array | None]:
    """The design range at each count, for the stress ratio of the load or of its most damaging row."""
    values = load.values
    row = int(np.argmax(values["load_damage"] if np.any(values["load_damage"]) else values["stress_range"]))
    ratio, size = (
        float(np.broadcast_to(values[name], load.inputs.rows or 1)[row]) for name in ("stress_ratio", "stress_range")
    )
    given = {"stress_ratio": ratio, "stress_range": size, "cycles": counts, "variable": False, "in_tail": False}
    derived = Calculator(result.program).solve_rows(result.joint.inputs.values, given, len(counts))
    return ratio, derived.get("design_range") if size else None
