"""`cvcheck fit`: its flags, what it prints, and the curve file and the figure that it writes."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Sequence

import yaml

from cvcheck.plugin import (
    Chart,
    Files,
    InputError,
    Location,
    Problem,
    Source,
    Text,
    Trace,
    UnreadableError,
    add_argument,
    fold,
    limits,
    localise,
    read_number,
    say,
    sentences,
    show,
)
from cvcheck.plugin.commands import (
    figure_file,
    print_json,
    print_lines,
    problem_data,
    read_bytes,
    replace_file,
    terminal_language,
)
from cvcheck.plugin.tables import Request, account, reading_data

from .fitting import METHOD, Fit, Test, doubts_of_fit, failures_of, fit
from .specimens import Options, Specimens, read_specimens
from .words import fault

_HEAD_OF_FILE = """\
# A design S-N curve, fitted by cvcheck: log N = log_c_design - slope * log(stress range in MPa).
# A load outside 'validity' fails.
"""


def add_arguments(parser: ArgumentParser) -> None:
    add_argument(parser, "file", metavar="FILE", help=say("test results: CSV, TSV or xlsx"))
    add_argument(
        parser,
        "--where",
        action="append",
        default=[],
        type=_condition,
        metavar="K=V",
        help=say("use only the rows with this value; repeat a column for any of several values"),
    )
    add_argument(
        parser,
        "--ignore",
        action="append",
        default=[],
        metavar="HEADING",
        help=say("a column that is known not to matter"),
    )
    add_argument(parser, "--slope", metavar="M", help=say("fix the slope"))
    add_argument(parser, "--pool", action="store_true", help=say("fit different stress ratios together"))
    add_argument(
        parser, "--curve", metavar="FILE.yaml", help=say("write the design curve, for material_class: sn-curve")
    )
    add_argument(parser, "--name", help=say("the curve's name in that file"))
    add_argument(parser, "--stress-ratio", metavar="R", help=say("the tests' stress ratio, if no column has it"))
    add_argument(parser, "--plot", metavar="FILE", help=say("draw the tests and curves: .svg, .png or .pdf"))
    for column, content in (("stress", say("stress")), ("cycles", say("cycles")), ("ratio", say("stress ratio"))):
        add_argument(
            parser,
            f"--{column}-column",
            metavar="NAME",
            help=say("the heading or number of the {column} column", column=content),
        )
    marks = parser.add_mutually_exclusive_group()
    add_argument(marks, "--runout-column", metavar="NAME", help=say("the column in which yes or 1 marks a run-out"))
    add_argument(marks, "--failed-column", metavar="NAME", help=say("the column in which yes or 1 marks a failure"))
    add_argument(parser, "--runout-at", metavar="N", help=say("tests that reach N cycles are run-outs"))
    add_argument(
        parser,
        "--stress-is",
        choices=("range", "amplitude", "maximum"),
        help=say("what the stress column holds, if its heading does not say"),
    )
    add_argument(parser, "--unit", help=say("the unit of the stresses, if the file does not state it"))
    add_argument(parser, "--sheet", help=say("the sheet of a workbook"))
    add_argument(
        parser,
        "--range",
        metavar="CELLS",
        help=say("the cells of the table, such as A2:C20, with its headings in the first row"),
    )
    add_argument(
        parser, "--decimal", choices=("point", "comma"), help=say("the decimal mark, if the file leaves it in doubt")
    )


def _condition(text: str) -> tuple[str, str]:
    column, _, value = text.partition("=")
    if not column or not value:
        raise ArgumentTypeError(localise(say("write COLUMN=VALUE"), terminal_language()))
    return column, value


def run(options: Namespace) -> int:
    files = Files()
    source, slope = files.source(options.file), _slope(options.slope)
    request = Request(
        source, options.sheet, _filter(options.where), options.decimal, tuple(options.ignore), options.range
    )
    specimens = read_specimens(files, request, _reading_options(options))
    tests, here = specimens.tests, Location(source.name)
    try:
        fitted = fit(tests, slope)
    except UnreadableError as error:
        raise InputError(error.at(here)) from None
    doubts = [*files.doubts(), *specimens.reading.warnings, *doubts_of_fit(fitted, tests, slope is not None, here)]
    outputs: dict[str, str | bytes] = {}
    if options.curve:
        _refuse_to_overwrite(files, options.curve)
        origin = _origin(source, options.range, options.where)
        digest = files.used[source.path].sha256[:16]
        about = f"{fitted.n} failures in {origin}, SHA-256 {digest}; mean minus two deviations"
        outputs[options.curve] = _curve_file(fitted, tests, options.name or origin, about, doubts)
    if options.plot:
        outputs[options.plot] = figure_file(_curve_chart(fitted, tests), options.plot, options.lang or "en")
    for path, content in outputs.items():
        replace_file(path, content, [source.path])
    if options.format == "json":
        _print_json(fitted, slope is not None, specimens, doubts, options.lang or "en")
    else:
        lines = [
            *_curve_lines(fitted, slope is not None),
            "",
            say("Method: {method}", method=METHOD),
            *account(specimens.reading),
            *(note for note in specimens.reading.notes if not any(note == doubt.what for doubt in doubts)),
            *(say("Warning: {message}", message=sentences(doubt.what, doubt.advice)) for doubt in doubts),
            *(say("Wrote {path}", path=path) for path in outputs),
        ]
        print_lines(lines)
    return 0


def _number(text: str | None, flag: str) -> float | None:
    try:
        return None if text is None else read_number(text)
    except UnreadableError as error:
        raise InputError(error.at(None, flag)) from None


def _slope(text: str | None) -> float | None:
    slope = _number(text, "--slope")
    if slope is not None and not 0.5 <= slope <= 50:
        raise InputError.at(None, fault("fit.bad-slope"))
    return slope


def _filter(conditions: Sequence[tuple[str, str]]) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """The values that are given for one column are alternatives."""
    names = {fold(name): name for name, _ in conditions}
    return tuple(
        (name, tuple(value for column, value in conditions if fold(column) == folded)) for folded, name in names.items()
    )


def _reading_options(options: Namespace) -> Options:
    runout_at = _number(options.runout_at, "--runout-at")
    if runout_at is not None and runout_at < 1:
        raise InputError.at(None, fault("fit.bad-runout-at"))
    given = Options(*(getattr(options, name) for name in Options._fields))
    return given._replace(runout_at=runout_at, stress_ratio=_number(options.stress_ratio, "--stress-ratio"))


def _refuse_to_overwrite(files: Files, path: str) -> None:
    if os.path.isfile(path) and b"cvcheck_curve" not in read_bytes(files.source(path), limits.YAML_BYTES):
        raise InputError.at(None, fault("fit.not-a-curve-file", path=path))


def _origin(source: Source, cells: str | None, conditions: Sequence[tuple[str, str]]) -> str:
    name = os.path.basename(source.path)
    chosen = ", ".join(filter(None, [cells, *map("=".join, conditions)]))
    return f"{name} ({chosen})" if chosen else name


def _print_json(fitted: Fit, slope_fixed: bool, specimens: Specimens, doubts: Sequence[Problem], language: str) -> None:
    left_out = [
        {
            "row": test.row,
            "stress_range": test.stress_range,
            "cycles": test.cycles,
            "reason": "kissing bond" if test.kissing_bond else "run-out",
        }
        for test in specimens.tests
        if test.runout or test.kissing_bond
    ]
    print_json(
        **fitted._asdict(),
        slope_fixed=slope_fixed,
        method=localise(METHOD, language),
        left_out=left_out,
        notes=[localise(note, language) for note in specimens.reading.notes],
        warnings=problem_data(doubts, language),
        tables=[reading_data(specimens.reading)],
    )


def _curve_lines(fitted: Fit, slope_fixed: bool) -> Iterator[Text]:
    yield say(
        "{count} failures, {slope}, deviation of log N {deviation}. Δσ is the range in MPa.",
        count=fitted.n,
        slope=say("fixed slope") if slope_fixed else say("free slope"),
        deviation=f"{fitted.sd:.3f}",
    )
    mean, design = (f"log N = {log_c:.3f} − {fitted.m:.3f} · log Δσ" for log_c in (fitted.log_c, fitted.log_c_design))
    yield say("Mean curve:   {line}, {limit}", line=mean, limit=_limit(fitted.fatigue_limit))
    yield say("Design curve: {line}, {limit}", line=design, limit=_limit(fitted.fatigue_limit_design))


def _limit(stress: float | None) -> Text:
    return (
        say("no fatigue limit shown") if stress is None else say("fatigue limit {stress} MPa", stress=show(stress, 4))
    )


def _curve_file(fitted: Fit, tests: Sequence[Test], name: str, source: str, doubts: Sequence[Problem]) -> str:
    """The curve holds over the stress ratios, up to the highest failure, and as long as the longest test."""
    ratios = [test.stress_ratio for test in tests if test.stress_ratio is not None]
    if not ratios:
        raise InputError.at(None, fault("fit.curve-needs-ratio"))
    curve: dict[str, object] = {
        "cvcheck_curve": 1,
        "name": name,
        "source": source,
        "slope": fitted.m,
        "log_c_design": fitted.log_c_design,
        "fatigue_limit": f"{fitted.fatigue_limit_design or 0:.12g} MPa",
        "validity": {
            "stress_range_max": f"{max(test.stress_range for test in failures_of(tests)):.12g} MPa",
            "stress_ratio_min": min(ratios),
            "stress_ratio_max": max(ratios),
            "cycles_max": round(max(test.cycles for test in tests if not test.kissing_bond)),
        },
    }
    if doubts:
        curve["doubts"] = [_entry(doubt) for doubt in doubts]
    return _HEAD_OF_FILE + yaml.safe_dump(curve, allow_unicode=True, sort_keys=False, width=120)


def _entry(doubt: Problem) -> dict[str, str]:
    """A doubt in both languages, since the file may be used in either."""
    message = sentences(doubt.what, doubt.advice)
    return {"code": doubt.code, "message": localise(message, "en"), "message_ja": localise(message, "ja")}


def _curve_chart(fitted: Fit, tests: Sequence[Test]) -> Chart:
    low, high = min(test.cycles for test in tests) / 2, max(test.cycles for test in tests) * 2
    counts = [low * (high / low) ** (index / 100) for index in range(101)]

    def ranges(log_c: float, limit: float | None) -> list[float]:
        return [max(10 ** (log_c / fitted.m) / n ** (1 / fitted.m), limit or 0) for n in counts]

    traces = [
        Trace(say("Mean curve"), counts, ranges(fitted.log_c, fitted.fatigue_limit), "line", 1),
        Trace(say("Design curve"), counts, ranges(fitted.log_c_design, fitted.fatigue_limit_design), "line", 0),
    ]
    groups = (
        (say("Failures"), failures_of(tests)),
        (say("Run-outs"), [test for test in tests if test.runout and not test.kissing_bond]),
        (say("Kissing bonds, left out"), [test for test in tests if test.kissing_bond]),
    )
    for style, (label, members) in enumerate(groups):
        if members:
            lives, stresses = [test.cycles for test in members], [test.stress_range for test in members]
            traces.append(Trace(label, lives, stresses, "runouts" if style == 1 else "points", style))
    return Chart("", say("Number of cycles"), say("Stress range (MPa)"), traces, log=True)
