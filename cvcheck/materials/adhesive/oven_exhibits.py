"""The tables and figures of oven tests. The curves come from the rules' own formulas."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from cvcheck.plugin import Calculator, Cell, Chart, Exhibit, JointResult, Table, Text, Trace, evidence_of, say, show

from .oven import OvenTests
from .words import word

_HOURS_IN_A_YEAR = 365.25 * 24
_SHARES = [(step / 24) ** 2 for step in range(1, 25)]
"""Where a curve is drawn, as shares of its length: closest at the start, where it is steepest."""


def oven_exhibits(result: JointResult) -> list[Exhibit]:
    """None for a joint that has no oven tests."""
    exhibits: list[Exhibit] = []
    for part in result.joint.inputs.parts.get("oven", []):
        tests = evidence_of(part, OvenTests)
        exhibits.append(_cells(tests))
        if "retention_estimate" in result.values and "oven_retention" in result.values:
            exhibits += [_paths(result, tests), _extrapolation(result, tests)]
    return exhibits


def _cells(tests: OvenTests) -> Table:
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
def _answer(question: _Question) -> Mapping[str, Any]:
    """Every joint of a bonding system asks for the same curves."""
    return Calculator(question.result.program).solve(dict(question.given)).values


def _solved(result: JointResult, tests: OvenTests, celsius: float, hours: float) -> Mapping[str, Any]:
    given = {**tests.fit._asdict(), "service_temperature": celsius, "service_life": hours}
    return _answer(_Question(tuple(given.items()), id(result.program), result))


def _paths(result: JointResult, tests: OvenTests) -> Chart:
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


def _extrapolation(result: JointResult, tests: OvenTests) -> Chart:
    life, celsius = result.values["service_life"], result.values["service_temperature"]
    solved = [_solved(result, tests, celsius, life * share) for share in _SHARES]
    years = [life * share / _HOURS_IN_A_YEAR for share in [0, *_SHARES]]
    traces = [
        Trace(say("Estimate"), years, [1, *(each["retention_estimate"] for each in solved)], "line", 0),
        Trace(say("Lower confidence bound"), years, [1, *(each["oven_retention"] for each in solved)], "line", 1),
        Trace(say("End of service"), [life / _HOURS_IN_A_YEAR], [result.values["oven_retention"]], "points", 0),
    ]
    title = say("Retention over the service life, at {temperature} °C", temperature=show(celsius))
    return Chart(title, say("Time in service (years)"), say("Retention"), traces)
