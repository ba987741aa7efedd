"""`cvcheck fit`."""

import os
from argparse import Namespace
from collections.abc import Iterator

from cvcheck.cli.common import print_json, print_lines
from cvcheck.digits import show
from cvcheck.language import localise
from cvcheck.limits import YAML_BYTES
from cvcheck.materials.fatigue.curve_file import curve_chart, curve_file
from cvcheck.materials.fatigue.fitting import METHOD, Fit, Test, fit
from cvcheck.materials.fatigue.specimens import Options, read_tests
from cvcheck.output.writing import replace_file
from cvcheck.problems import InputError, Location, UnreadableError
from cvcheck.reading.files import Files, read_bytes
from cvcheck.reading.numbers import read_number
from cvcheck.tables.table import Request


def run_fit(options: Namespace) -> int:
    files = Files()
    source = files.source(options.file)
    slope, ratio = _number(options.slope, "--slope"), _number(options.stress_ratio, "--stress-ratio")
    if slope is not None and not 0.5 <= slope <= 50:
        raise InputError.at(None, "--slope must be from 0.5 to 50.", "Give m in log N = log c − m · log Δσ, such as 7.")
    request = Request(source, options.sheet, tuple((name, (value,)) for name, value in options.where), options.decimal)
    tests, notes = read_tests(files, request, Options._make(getattr(options, name) for name in Options._fields))
    try:
        fitted = fit(tests, slope)
    except UnreadableError as error:
        raise InputError(error.at(Location(source.name))) from None
    outputs: dict[str, str | bytes] = {}
    if options.curve:
        if os.path.isfile(options.curve) and b"cvcheck_curve" not in read_bytes(
            files.source(options.curve), YAML_BYTES
        ):
            raise InputError.at(
                None, f"{options.curve} is not a curve file, and will not be overwritten.", "Choose another name."
            )
        chosen = ", ".join("=".join(condition) for condition in options.where)
        origin = f"{os.path.basename(source.path)}{f' ({chosen})' if chosen else ''}"
        about = (
            f"{fitted.n} failures in {origin}, SHA-256 {files.used[source.path].sha256[:16]}; mean minus two deviations"
        )
        outputs[options.curve] = curve_file(fitted, tests, _ratios(tests, ratio), options.name or origin, about)
    if options.plot:
        from cvcheck.report.figures import figure_file

        outputs[options.plot] = figure_file(curve_chart(fitted, tests), options.plot, options.lang)
    for path, content in outputs.items():
        replace_file(path, content, [source.path])
    left_out = [
        {
            "row": test.row,
            "stress_range": test.stress_range,
            "cycles": test.cycles,
            "reason": "kissing bond" if test.kissing_bond else "run-out",
        }
        for test in tests
        if test.runout or test.kissing_bond
    ]
    remarks = [localise(note) for note in notes]
    if options.format == "json":
        print_json(**fitted._asdict(), slope_fixed=slope is not None, method=METHOD, left_out=left_out, notes=remarks)
    else:
        omitted = [f"Left out: row {each['row']}, {each['stress_range']:g} MPa, {each['reason']}" for each in left_out]
        written = [f"Wrote {path}" for path in outputs]
        print_lines([*_lines(fitted, slope is not None), "", f"Method: {METHOD}", *omitted, *remarks, *written])
    return 0


def _number(text: str | None, flag: str) -> float | None:
    try:
        return None if text is None else read_number(text)
    except UnreadableError as error:
        raise InputError(error.at(None, flag)) from None


def _ratios(tests: list[Test], stated: float | None) -> list[float]:
    measured = [test.stress_ratio for test in tests if test.stress_ratio is not None]
    if stated is not None and any(ratio != stated for ratio in measured):
        raise InputError.at(None, "--stress-ratio disagrees with the file's own column.", "Leave it out.")
    if stated is None and not measured:
        raise InputError.at(None, "A curve file needs the stress ratio of the tests.", "Give it with --stress-ratio.")
    return measured if stated is None else [stated]


def _lines(fitted: Fit, fixed: bool) -> Iterator[str]:
    slope = "fixed" if fixed else "free"
    yield f"{fitted.n} failures, {slope} slope, deviation of log N {fitted.sd:.3f}. Δσ is the range in MPa."
    for name, log_c, limit in (
        ("Mean curve:  ", fitted.log_c, fitted.fatigue_limit),
        ("Design curve:", fitted.log_c_design, fitted.fatigue_limit_design),
    ):
        shown = "no fatigue limit shown" if limit is None else f"fatigue limit {show(limit, 4)} MPa"
        yield f"{name} log N = {log_c:.3f} − {fitted.m:.3f} · log Δσ, {shown}"
