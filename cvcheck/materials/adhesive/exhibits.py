"""The tables and figures of an adhesive joint."""

from collections.abc import Iterator

from cvcheck.plugin import (
    Bars,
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
    sentences,
)

from .drawing import bond_drawings
from .joint import BondingSystem
from .oven_exhibits import oven_exhibits
from .provenance import provenance_table
from .series import Series
from .words import word

_STEPS = (
    "mean_strength",
    "aged_strength",
    "lower_strength",
    "service_strength",
    "basis_strength",
    "allowable_strength",
    "case_allowable",
)


def exhibits(result: JointResult) -> Iterator[Exhibit]:
    governing = max(result.parts(), key=lambda load: (load.values.get("required_area", 0), load.values.get("force", 0)))
    if any(load.inputs.companions for load in result.parts()):
        yield _load_cases(result.parts())
    yield from bond_drawings(result, governing)
    yield from _steps(result, governing)
    if result.joint.inputs.evidence is not None:
        yield _bonding_system(evidence_of(result.joint.inputs, BondingSystem))
    yield from provenance_table(result)
    if series := result.parts("series"):
        yield _statistics(series)
        yield from map(_coupons, series)
        yield from _plots(series)
    yield from oven_exhibits(result)


def _load_cases(loads: list[PartResult]) -> Table:
    """Which loads each sum in the working is over."""
    headings = [say("Load"), say("Acts together with"), say("Its own stress (MPa)"), say("Stress of the case (MPa)")]
    rows: list[list[Cell]] = []
    for load in loads:
        stresses = [load.values.get("applied_stress"), load.values.get("case_stress")]
        rows.append([load.name, ", ".join(load.inputs.companions) or None, *stresses])
    return Table(say("Loads that act together"), headings, rows)


def _bonding_system(system: BondingSystem) -> Table:
    described = [
        (say("Name"), system.name),
        (say("Adhesive"), system.adhesive),
        (say("Adherends"), system.adherends),
        (say("Surface treatment"), system.surface_treatment),
        (say("File"), system.file),
    ]
    return Table(say("Bonding system"), [], [[label, text] for label, text in described if text is not None])


def _steps(result: JointResult, load: PartResult) -> Iterator[Bars]:
    """The figure for the load that needs the most area. A rule set that stands alone may lack its quantities."""
    values, quantities = {**result.values, **load.values}, result.program.quantities
    stress = "case_stress" if "case_stress" in values else "applied_stress"
    if stress in values and "allowable_strength" in values:
        yield Bars(
            say("From the mean strength down to the allowable, for the load {load}", load=load.name),
            say("Stress (MPa)"),
            [(quantities[name].title, values[name]) for name in _STEPS if name in values],
            (quantities[stress].title, values[stress]),
        )


def _statistics(series: list[PartResult]) -> Table:
    rows: list[list[Cell]] = []
    for part in series:
        found = evidence_of(part.inputs, Series)
        rows.append([word(part.name), float(len(found.coupons)), found.mean, found.sd, found.cv, found.normality_p])
    note = say(
        "The deviation divides by n − 1. bound(Cv, n, γ) is √n / δ, where δ is the noncentrality at which the t "
        "distribution with n − 1 degrees of freedom has probability γ below √n / Cv. K(n, p, γ) is the one-sided "
        "normal tolerance factor. crit(n, α_s) is the critical value of the two-sided Grubbs test."
    )
    headings: list[Text] = [say("Series"), "n", say("Mean (MPa)"), say("Deviation (MPa)"), "Cv", "Shapiro–Wilk p"]
    return Table(say("Statistics of the coupons"), headings, rows, note, symbols=True)


def _coupons(part: PartResult) -> Table:
    coupons = evidence_of(part.inputs, Series).coupons
    columns: list[tuple[Text, list[Cell]]] = [
        (say("Coupon"), [each.name for each in coupons]),
        (say("As typed"), [each.typed or None for each in coupons]),
        (say("Force (N)"), [each.force for each in coupons]),
        (say("Area (mm²)"), [each.area for each in coupons]),
        (say("Strength (MPa)"), [each.strength for each in coupons]),
        (say("Cohesive failure (%)"), [each.cohesive_failure and each.cohesive_failure * 100 for each in coupons]),
    ]
    headings, cells = zip(*(column for column in columns if any(cell is not None for cell in column[1])), strict=True)
    note = _source(evidence_of(part.inputs, Series))
    return Table(say("Coupons: {series}", series=word(part.name)), headings, list(zip(*cells, strict=True)), note)


def _source(series: Series) -> Text:
    """Where a reader finds the coupons: the file, sheet, column and filter."""
    if not series.readings:
        return ""
    texts: list[Text] = [say("From {file}. # is the row in that file.", file=series.origin)] if series.origin else []
    if sheets := dict.fromkeys(reading.sheet for reading in series.readings if reading.sheet):
        texts.append(say("Sheet: {sheet}.", sheet=", ".join(sheets)))
    texts.append(say("Column: {column}.", column=series.column))
    if where := [f"{name} = {' / '.join(values)}" for name, values in series.readings[0].where]:
        texts.append(say("Only the rows with {filter}.", filter=", ".join(where)))
    return sentences(*texts)


def _plots(series: list[PartResult]) -> Iterator[Chart]:
    from statistics import NormalDist

    normal, compared = [], []
    for style, part in enumerate(series):
        found = evidence_of(part.inputs, Series)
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
