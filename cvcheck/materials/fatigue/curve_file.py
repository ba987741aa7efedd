"""A fitted curve as a file for `material_class: sn-curve`, and as a figure."""

from collections.abc import Sequence

import yaml

from cvcheck.plugin import Chart, Problem, Trace, localise, say, sentences

from .fitting import Fit, Test, failures_of

_HEAD = """\
# A design S-N curve, fitted by cvcheck: log N = log_c_design - slope * log(stress range in MPa).
# A load outside 'validity' fails.
"""


def curve_file(
    fit: Fit, tests: Sequence[Test], ratios: Sequence[float], name: str, source: str, doubts: Sequence[Problem] = ()
) -> str:
    """The curve holds over the stress ratios, up to the highest failure, and as long as the longest test."""
    curve: dict[str, object] = {
        "cvcheck_curve": 1,
        "name": name,
        "source": source,
        "slope": fit.m,
        "log_c_design": fit.log_c_design,
        "fatigue_limit": f"{fit.fatigue_limit_design or 0:.12g} MPa",
        "validity": {
            "stress_range_max": f"{max(test.stress_range for test in failures_of(tests)):.12g} MPa",
            "stress_ratio_min": min(ratios),
            "stress_ratio_max": max(ratios),
            "cycles_max": round(max(test.cycles for test in tests if not test.kissing_bond)),
        },
    }
    if doubts:
        curve["doubts"] = [_entry(doubt) for doubt in doubts]
    return _HEAD + yaml.safe_dump(curve, allow_unicode=True, sort_keys=False, width=120)


def _entry(doubt: Problem) -> dict[str, str]:
    """A doubt in both languages, since the file may be used in either."""
    message = sentences(doubt.what, doubt.advice)
    return {"code": doubt.code, "message": localise(message, "en"), "message_ja": localise(message, "ja")}


def curve_chart(fit: Fit, tests: Sequence[Test]) -> Chart:
    low, high = min(test.cycles for test in tests) / 2, max(test.cycles for test in tests) * 2
    counts = [low * (high / low) ** (index / 100) for index in range(101)]
    lines = (
        (say("Mean curve"), fit.log_c, fit.fatigue_limit),
        (say("Design curve"), fit.log_c_design, fit.fatigue_limit_design),
    )
    traces = [
        Trace(
            label,
            counts,
            [max(10 ** (log_c / fit.m) / n ** (1 / fit.m), limit or 0) for n in counts],
            "line",
            1 - style,
        )
        for style, (label, log_c, limit) in enumerate(lines)
    ]
    groups = (
        Trace(say("Failures"), [], [], "points", 0),
        Trace(say("Run-outs"), [], [], "runouts", 1),
        Trace(say("Kissing bonds, left out"), [], [], "points", 2),
    )
    for index, group in enumerate(groups):
        if members := [test for test in tests if (2 if test.kissing_bond else int(test.runout)) == index]:
            traces.append(
                group._replace(x=[test.cycles for test in members], y=[test.stress_range for test in members])
            )
    return Chart("", say("Number of cycles"), say("Stress range (MPa)"), traces, log=True)
