"""The tables and figures of an adhesive joint."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from statistics import NormalDist
from typing import TYPE_CHECKING, NamedTuple

from cvcheck.plugin import (
    Arrow,
    Bars,
    Calculator,
    Cell,
    Chart,
    Circle,
    Dimension,
    Drawing,
    Exhibit,
    Fields,
    JointResult,
    Label,
    Line,
    PartResult,
    Point,
    Rectangle,
    Shape,
    Table,
    Text,
    Trace,
    View,
    evidence_of,
    join,
    say,
    sentences,
    show,
)

from .joint import BondingSystem
from .series import Series, is_provenance
from .words import word

if TYPE_CHECKING:
    from .oven import OvenTests

_STEPS = (
    "mean_strength",
    "aged_strength",
    "lower_strength",
    "service_strength",
    "basis_strength",
    "allowable_strength",
    "case_allowable",
)
_CENTRE = (0.0, 0.0)
_ARROW_SHARE = 0.4
"""The length of the whole force's arrow, as a share of the drawing's largest dimension."""
_NAMED_LOTS, _LOTS_IN_A_CHART = 6, 40
_HOURS_IN_A_YEAR = 365.25 * 24
_SHARES = [(step / 24) ** 2 for step in range(1, 25)]
"""Where a curve is drawn, as shares of its length: closest at the start, where it is steepest."""


def exhibits(result: JointResult) -> Iterator[Exhibit]:
    ranks = ("required_area", "case_utilisation", "force")
    governing = max(result.parts(), key=lambda load: [load.values.get(name, 0) for name in ranks])
    if any(load.inputs.companions for load in result.parts()):
        yield _load_cases(result)
    yield from _bond_drawings(result, governing)
    yield from _steps(result, governing)
    if result.joint.inputs.evidence is not None:
        yield _bonding_system(evidence_of(result.joint.inputs, BondingSystem))
    yield from provenance_table(result)
    if series := result.parts("series"):
        yield _statistics(series)
        yield from map(_coupons, series)
        yield from _plots(series)
    yield from oven_exhibits(result)
    if lots := result.parts("lot"):
        if "production_floor" in result.values and all("lot_limit" in lot.values for lot in lots):
            yield from (_lot_chart(result, lots, start) for start in range(0, len(lots), _LOTS_IN_A_CHART))
        yield _lot_table(lots)


def _name(load: PartResult) -> Text:
    return load.inputs.title or load.name


def _load_cases(result: JointResult) -> Table:
    """Which loads each sum in the working is over."""
    headings = [say("Load"), say("Acts together with"), say("Its own stress (MPa)"), say("Stress of the case (MPa)")]
    rows: list[list[Cell]] = []
    title_of = result.joint.inputs.load_title
    for load in result.parts():
        stresses = [load.values.get("applied_stress"), load.values.get("case_stress")]
        titles = [title_of(name) for name in load.inputs.companions]
        are_typed = titles == list(load.inputs.companions)
        companions = ", ".join(load.inputs.companions) if are_typed else join(", ", titles)
        rows.append([title_of(load.name), companions or None, *stresses])
    return Table(say("Loads that act together"), headings, rows, is_detail=True)


def _bonding_system(system: BondingSystem) -> Table:
    described = [
        (say("Name"), system.name),
        (say("Adhesive"), system.adhesive),
        (say("Adherends"), system.adherends),
        (say("Surface treatment"), system.surface_treatment),
        (say("File"), system.file),
    ]
    rows: list[list[Cell]] = [[label, text] for label, text in described if text is not None]
    return Table(say("Bonding system"), [], rows, is_detail=True)  # its inputs say the same


def _steps(result: JointResult, load: PartResult) -> Iterator[Bars]:
    """The figure for the load that needs the most area. A rule set that stands alone may lack its quantities."""
    values, quantities = {**result.values, **load.values}, result.program.quantities
    stress = "case_stress" if "case_stress" in values else "applied_stress"
    if stress in values and "allowable_strength" in values:
        yield Bars(
            say("From the mean strength down to the allowable, for the load {load}", load=_name(load)),
            say("Stress (MPa)"),
            [(quantities[name].title, values[name]) for name in _STEPS if name in values],
            (quantities[stress].title, values[stress]),
            is_detail=True,
        )


# The coupons


def provenance_table(result: JointResult) -> list[Table]:
    """The table of the joint's test series, or no table if none of them states its provenance."""
    inputs = result.joint.inputs
    rows: list[list[Cell]] = []
    for part in inputs.parts.get("series", []):
        holders = [part.fields]
        if part.values["series_kind"] == "temperature":  # what stands beside named series holds for each of them
            block, key = inputs.origins["worst_temperature_mean"]
            holders.append(block.child(key))
        rows.append([word(part.name), *_provenance(holders)])
    for part in inputs.parts.get("lot", []):
        block, key = inputs.origins["lot_mean"]
        if any(told := _provenance([part.fields, block.child(key)])) and [word("production"), *told] not in rows:
            rows.append([word("production"), *told])
    rows += [[say("Oven tests"), *_provenance([part.fields])] for part in inputs.parts.get("oven", [])]
    if not (rows := [row for row in rows if any(row[1:])]):
        return []
    headings = [say("Series"), say("Test standard"), say("Laboratory"), say("Report number"), say("Test conditions")]
    return [Table(say("Provenance of the tests"), headings, rows)]


def _provenance(holders: list[Fields]) -> list[str | None]:
    """The standard, laboratory, report and conditions, each from the first holder that states it."""

    def stated(*keys: str) -> str | None:
        for holder in holders:
            if texts := [holder[key] for key in keys if is_provenance(holder, key)]:
                return ", ".join(dict.fromkeys(texts))
        return None

    return [stated("standard"), stated("laboratory"), stated("report", "report_number"), stated("conditions")]


def _series(part: PartResult) -> Series:
    """Whole parts have the strengths that the rules give them, in proportion to their forces."""
    found = evidence_of(part.inputs, Series)
    if part.inputs.values["series_kind"] != "part" or "series_mean" not in part.values:
        return found
    ratio = part.values["series_mean"] / found.mean
    coupons = tuple(each._replace(strength=each.strength * ratio, area=None) for each in found.coupons)
    return found._replace(coupons=coupons, mean=found.mean * ratio, sd=found.sd * ratio)


def _statistics(series: list[PartResult]) -> Table:
    rows: list[list[Cell]] = []
    for part in series:
        found, name = _series(part), word(part.name)
        rows.append([name, float(len(found.coupons)), found.mean, found.sd, found.cv, found.normality_p])
    note = say(
        "The deviation divides by n − 1. bound(Cv, n, γ) is √n / δ, where δ is the noncentrality at which the t "
        "distribution with n − 1 degrees of freedom has probability γ below √n / Cv. K(n, p, γ) is the one-sided "
        "normal tolerance factor. crit(n, α_s) is the critical value of the two-sided Grubbs test."
    )
    headings: list[Text] = [say("Series"), "n", say("Mean (MPa)"), say("Deviation (MPa)"), "Cv", "Shapiro–Wilk p"]
    return Table(say("Statistics of the coupons"), headings, rows, note, symbols=True)


def _coupons(part: PartResult) -> Table:
    """A force that was typed is not printed again, and what every coupon shares is said once."""
    coupons = _series(part).coupons
    columns: list[tuple[Text, list[Cell]]] = [
        (say("Coupon"), [each.name for each in coupons]),
        (say("As typed"), [each.typed or None for each in coupons]),
        (say("Force (N)"), [None if each.typed.endswith((" N", " kN")) else each.force for each in coupons]),
        (say("Strength (MPa)"), [each.strength for each in coupons]),
    ]
    note = _source(evidence_of(part.inputs, Series))
    for heading, values in (
        (say("Area (mm²)"), [each.area for each in coupons]),
        (say("Cohesive failure (%)"), [each.cohesive_failure and each.cohesive_failure * 100 for each in coupons]),
    ):
        if len(set(values)) == 1 and values[0] is not None:
            note = sentences(note, say("{heading}: {value} for each.", heading=heading, value=show(values[0])))
        else:
            columns.append((heading, list(values)))
    headings, cells = zip(*(column for column in columns if any(cell is not None for cell in column[1])), strict=True)
    return Table(say("Coupons: {series}", series=word(part.name)), headings, list(zip(*cells, strict=True)), note)


def _source(series: Series) -> Text:
    """Where a reader finds the coupons: the file, sheet, column and filter."""
    texts: list[Text] = [say("From {file}. # is the row in that file.", file=series.origin)] if series.origin else []
    if not series.readings:
        return texts[0] if texts else ""
    if sheets := dict.fromkeys(reading.sheet for reading in series.readings if reading.sheet):
        texts.append(say("Sheet: {sheet}.", sheet=", ".join(sheets)))
    texts.append(say("Column: {column}.", column=series.column))
    if where := [f"{name} = {' / '.join(values)}" for name, values in series.readings[0].where]:
        texts.append(say("Only the rows with {filter}.", filter=", ".join(where)))
    return sentences(*texts)


def _plots(series: list[PartResult]) -> Iterator[Chart]:
    normal, compared = [], []
    for style, part in enumerate(series):
        found = _series(part)
        strengths = sorted(coupon.strength for coupon in found.coupons)
        count = len(strengths)
        # Blom's plotting positions.
        scores = [NormalDist().inv_cdf((rank + 0.625) / (count + 0.25)) for rank in range(count)]
        ends = [scores[0], scores[-1]]
        normal.append(Trace(word(part.name), scores, strengths, "points", style))
        normal.append(Trace("", ends, [found.mean + score * found.sd for score in ends], "line", 0))
        compared.append(Trace("", [style] * count, strengths, "points", style))
        compared.append(Trace(say("Mean") if not style else "", [style - 0.2, style + 0.2], [found.mean] * 2))
    yield Chart(say("Normal probability plot"), say("Standard normal score"), say("Strength (MPa)"), normal)
    if len(series) > 1:
        names = [word(part.name) for part in series]
        yield Chart(say("The series compared"), "", say("Strength (MPa)"), compared, x_ticks=names)


# The lots from production


def _lot_chart(result: JointResult, all_lots: list[PartResult], start: int) -> Chart:
    """A few lots are named on the axis. More are numbered, as in their table."""
    lots = all_lots[start : start + _LOTS_IN_A_CHART]
    names = [word(lot.name) for lot in lots] if len(lots) <= _NAMED_LOTS else []
    places = [index if names else start + index + 1 for index in range(len(lots))]
    edges = [place + side for place in places for side in (-0.5, 0.5)]
    limits = [lot.values["lot_limit"] for lot in lots for _ in range(2)]
    traces = [
        Trace(say("Weakest coupon"), places, [lot.values["lot_weakest_strength"] for lot in lots], "points", 1),
        Trace(say("Mean"), places, [lot.values["lot_strength"] for lot in lots], "points", 0),
        Trace(say("Limit of the mean"), edges, limits, "line", 1),
        Trace(say("Limit of a coupon"), [edges[0], edges[-1]], [result.values["production_floor"]] * 2, "line", 0),
    ]
    title: Text = say("The production lots against their limits")
    if len(lots) < len(all_lots):
        title = join(" ", [title, f"({start + 1}–{start + len(lots)})"])
    return Chart(title, "" if names else say("Number of the lot"), say("Strength (MPa)"), traces, x_ticks=names)


def _lot_table(lots: list[PartResult]) -> Table:
    rows: list[list[Cell]] = []
    sources = []
    for number, lot in enumerate(lots, 1):
        found, share = evidence_of(lot.inputs, Series), lot.values.get("lot_cohesive_failure")
        strengths = ", ".join(show(coupon.strength) for coupon in found.coupons)
        figures = [found.mean, lot.values.get("lot_limit"), lot.values.get("lot_cv"), share and share * 100]
        rows.append([join(": ", [str(number), word(lot.name)]), strengths, *figures])
        if (source := _source(found)) and source not in sources:
            sources.append(source)
    headings: list[Text] = [say("Lot"), say("Strength (MPa)"), say("Mean (MPa)"), say("Limit of the mean"), "Cv"]
    return Table(say("Coupons from production"), [*headings, say("Cohesive failure (%)")], rows, sentences(*sources))


# The oven tests. The curves come from the rules' own formulas.


def oven_exhibits(result: JointResult) -> list[Exhibit]:
    """None for a joint that has no oven tests."""
    exhibits: list[Exhibit] = []
    for part in result.joint.inputs.parts.get("oven", []):
        from .oven import OvenTests  # it needs SciPy

        tests = evidence_of(part, OvenTests)
        exhibits.append(_cells(tests))
        if "retention_estimate" in result.values and "oven_retention" in result.values:
            exhibits += [_paths(result, tests), _extrapolation(result, tests)]
    return exhibits


def _cells(tests: "OvenTests") -> Table:
    headings: list[Text] = [say("Oven (°C)"), say("Time in the oven (h)"), "n", say("Mean ({unit})", unit=tests.unit)]
    headings += ["Cv", say("Mean of ln y"), say("Sum of squares of ln y")]
    rows: list[list[Cell]] = []
    for cell in tests.cells:
        oven = word("unaged") if cell.celsius is None else cell.celsius
        rows.append([oven, cell.hours, float(len(cell.strengths)), cell.mean, cell.cv, cell.mean_log, cell.log_squares])
    note = say(
        "From {file}. The model is ln y = b_0 − exp(L_0 + E_a·Δx)·√t, with y in {unit} and t in hours, fitted to every "
        "coupon by least squares. At the temperature θ, Δx is 11605 / (θ_0 + 273.15) − 11605 / (θ + 273.15). V_L, V_E "
        "and V_LE are from (XᵀX)⁻¹·SSE / (n_oven − 3), where X holds the model's derivatives. SSPE is the sum of the "
        "last column. The aged Cv is the root of the mean of Cv² over the aged cells, weighted by n − 1. t_95 has "
        "n_oven − 3 degrees of freedom. F_fit and F_99 have m_oven − 3 and n_oven − m_oven. "
        "The model knows heat alone.",
        file=tests.reading.file,
        unit=tests.unit,
    )
    return Table(say("Cells of the oven tests"), headings, rows, note, symbols=True)


@dataclass(frozen=True)
class _Question:
    """Two are equal if they put the same values to the same rules, whichever joint asks."""

    given: tuple[tuple[str, float], ...]
    rules: int
    result: JointResult = field(compare=False)


@lru_cache(maxsize=1024)
def _answer(question: _Question) -> Mapping[str, float]:
    """Every joint of a bonding system asks for the same curves."""
    return Calculator(question.result.program).solve(dict(question.given)).values


def _solved(result: JointResult, tests: "OvenTests", celsius: float, hours: float) -> Mapping[str, float]:
    given = {**tests.fit._asdict(), "service_temperature": celsius, "service_life": hours}
    return _answer(_Question(tuple(given.items()), id(result.program), result))


def _paths(result: JointResult, tests: "OvenTests") -> Chart:
    longest, initial = max(cell.hours for cell in tests.cells), math.exp(tests.fit.oven_intercept)
    times = [longest * share for share in _SHARES]
    traces = []
    for style, celsius in enumerate(dict.fromkeys(cell.celsius for cell in tests.cells)):
        cells = [cell for cell in tests.cells if cell.celsius == celsius]
        label = word("unaged") if celsius is None else f"{show(celsius)} °C"
        hours = [cell.hours for cell in cells for _ in cell.strengths]
        traces.append(Trace(label, hours, [each for cell in cells for each in cell.strengths], "points", style))
        if celsius is not None:
            path = [initial * _solved(result, tests, celsius, time)["retention_estimate"] for time in times]
            traces.append(Trace(say("Fit at {oven}", oven=label), [0, *times], [initial, *path], "line", style - 1))
    strength = say("Result ({unit})", unit=tests.unit)
    return Chart(say("The oven tests and the fitted paths"), say("Time in the oven (h)"), strength, traces)


def _extrapolation(result: JointResult, tests: "OvenTests") -> Chart:
    life, celsius = result.values["service_life"], result.values["service_temperature"]
    solved = [_solved(result, tests, celsius, life * share) for share in _SHARES]
    years = [life * share / _HOURS_IN_A_YEAR for share in [0, *_SHARES]]
    traces = [
        Trace(say("Estimate"), years, [1, *(each["retention_estimate"] for each in solved)], "line", 0),
        Trace(say("Lower confidence bound"), years, [1, *(each["oven_retention"] for each in solved)], "line", 1),
        Trace(say("End of service"), [life / _HOURS_IN_A_YEAR], [result.values["oven_retention"]], "points", 0),
    ]
    title = say("Retention over the service life, at {temperature} °C", temperature=show(celsius))
    return Chart(title, say("Time in service (years)"), say("Retention"), traces, is_detail=True)


# The bond to scale, with its dimensions, a load and its lever arm


class _Scene(NamedTuple):
    """What the views show. Each mapping is by axis; `force` is all zero for a load that has no direction."""

    extent: Mapping[str, float]
    is_round: bool
    arm: Mapping[str, float]
    force: Mapping[str, float]
    reverses: bool


def _bond_drawings(result: JointResult, governing: PartResult) -> Iterator[Drawing]:
    """One for each load that has a lever arm or a moment or, if there is none, one for the governing load."""
    values = result.values
    if "bond_width" not in values and "bond_diameter" not in values:
        return
    is_round = "bond_diameter" in values
    sides = ("bond_diameter", "bond_diameter") if is_round else ("bond_width", "bond_length")
    extent = {axis: values[side] for axis, side in zip("xy", sides, strict=True)}
    loads = [each for each in result.parts() if "arm_x" in each.values] or [governing]
    chief = next((each for each in loads if each.inputs is governing.inputs), loads[0])
    for load in loads:
        arm = {axis: load.values.get(f"arm_{axis}", 0.0) for axis in "xyz"}
        force = {axis: load.values.get(f"force_{axis}", 0.0) for axis in "xyz"}
        scene = _Scene(extent, is_round, arm, force, load.values.get("item_load") == "item_motion")
        plan = [*_outline(scene), *_load(scene, "x", "y")]
        if not any(force.values()) and load.values.get("force"):
            plan.append(Label(_CENTRE, say("{force} N through the centre", force=show(load.values["force"]))))
        views = [View(say("Plan: x to the right, y up"), plan), *_elevations(scene)]
        yield Drawing(_drawing_title(load), views, is_detail=load is not chief)


def _drawing_title(load: PartResult) -> Text:
    """A moment acts at no one point, so it is stated here and not drawn."""
    x, y, z = (load.values.get(f"load_moment_{axis}", 0.0) for axis in "xyz")
    if not (x or y or z):
        return say("The bond to scale, with the load {load}", load=_name(load))
    return say(
        "The bond to scale, with the load {load}, which also applies {x}, {y} and {z} N·mm about x, y and z",
        load=load.name,
        x=show(x),
        y=show(y),
        z=show(z),
    )


def _outline(scene: _Scene) -> Iterator[Shape]:
    width, length = scene.extent["x"], scene.extent["y"]
    left, right, bottom, top = -width / 2, width / 2, -length / 2, length / 2
    if scene.is_round:
        yield Circle(_CENTRE, width, shaded=True)
        yield Dimension((left, 0.0), (right, 0.0), f"Ø {show(width)} mm", "below")
    else:
        yield Rectangle(_CENTRE, width, length, shaded=True)
        yield Dimension((left, bottom), (right, bottom), f"b = {show(width)} mm", "below")
        yield Dimension((left, bottom), (left, top), f"l = {show(length)} mm", "left")


def _elevations(scene: _Scene) -> Iterator[View]:
    """The side views in which the load does something that the plan cannot show."""
    if not (scene.arm["z"] or scene.force["z"]):
        return
    for axis in [each for each in "xy" if scene.arm[each] or scene.force[each]] or ["x"]:
        bond = Rectangle(_CENTRE, scene.extent[axis], 0.02 * scene.extent[axis], shaded=True)
        yield View(say("Side: {axis} to the right, z up", axis=axis), [bond, *_load(scene, axis, "z")])


def _load(scene: _Scene, across: str, up: str) -> Iterator[Shape]:
    """The arm, and an arrow for each component of the force that lies in the view."""
    right, height = scene.arm[across], scene.arm[up]
    point: Point = (right, height)
    if point != _CENTRE:
        yield Line(_CENTRE, point, dashed=True)
    if right:
        yield Dimension(_CENTRE, point, f"{across} = {show(right)} mm", "above")
    if height:
        yield Dimension(
            _CENTRE, point, f"{up} = {show(height)} mm", "left" if up == "z" and scene.force[across] > 0 else "right"
        )
    longest = _ARROW_SHARE * max(*scene.extent.values(), *map(abs, scene.arm.values()))
    for axis in (across, up):
        if force := scene.force[axis]:
            share = max(abs(force) / math.hypot(*scene.force.values()), 0.5)  # a small component still shows
            reach = math.copysign(longest * share, force)
            head = (right + reach, height) if axis == across else (right, height + reach)
            yield Arrow(point, head, f"{'±' if scene.reverses else ''}{show(abs(force))} N")
