"""The commands and their arguments."""

import argparse
from datetime import date
from typing import Any

from cvcheck.rendering.formats import FORMATS
from cvcheck.version import __version__

_STATUSES = "Exit status: 0 every joint passes, 1 a joint fails, 2 something prevents a verdict."


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cvcheck",
        description="Check bonded and welded joints against design rules, and write the calculation report.",
        epilog=f"Start with 'cvcheck init', then 'cvcheck check joints.yaml'. {_STATUSES}",
    )
    parser.add_argument("--version", action="version", version=f"cvcheck {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    _design_commands(commands)
    _size(_command(commands, "size", "sizing", "find the bond area and the Cv that a design needs"))
    _fit(_command(commands, "fit", "fitting", "fit a design S-N curve to fatigue tests"))
    _rule_commands(commands)
    _set_up_commands(commands)
    return parser


def _command(commands: Any, name: str, module: str, about: str, *formats: str) -> argparse.ArgumentParser:
    """A command that runs `run_NAME` in `cli/MODULE.py`."""
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=about, description=about[0].upper() + about[1:] + ".", allow_abbrev=False
    )
    parser.set_defaults(run=(module, f"run_{name}"))
    parser.add_argument(
        "--format", choices=formats or ("text", "json"), default="text", help="how to print (default: text)"
    )
    return parser


def _plugin_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plugin", action="append", default=[], metavar="FILE.py", help="load and run a Python plugin")


def _rule_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--rules", action="append", default=[], metavar="FILE", help="a rule file or set, after the project's own")
    _plugin_option(parser)
    add(
        "--allow-path",
        action="append",
        default=[],
        metavar="FOLDER",
        help="let files refer to a folder outside the project",
    )


def _evaluation_options(parser: argparse.ArgumentParser) -> None:
    _rule_options(parser)
    add = parser.add_argument
    add("--date", type=_date, metavar="YYYY-MM-DD", help="the day for waivers and reports (default: today)")
    add("--no-waivers", action="store_true", help="ignore waivers: the audit view")
    add("--fail-on-warning", action="store_true", help="make warnings fail")
    add("--fail-on-open", action="store_true", help="make unanswered review items fail")


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date; write it as YYYY-MM-DD") from None


def _extra_output(text: str) -> tuple[str, str]:
    format, _, path = text.partition("=")
    if format not in FORMATS or not path:
        raise argparse.ArgumentTypeError(f"write FORMAT=FILE, with one of {', '.join(FORMATS)}")
    return format, path


def _condition(text: str) -> tuple[str, str]:
    column, _, value = text.partition("=")
    if not column or not value:
        raise argparse.ArgumentTypeError("write COLUMN=VALUE")
    return column, value


def _design_commands(commands: Any) -> None:
    check = _command(commands, "check", "checking", "give the verdict on specifications", *FORMATS)
    check.add_argument("-o", "--output", metavar="FILE", help="write to a file, and print the text result")
    check.add_argument(
        "--also",
        action="append",
        default=[],
        type=_extra_output,
        metavar="FORMAT=FILE",
        help="write another format too",
    )
    check.add_argument("-v", "--verbose", action="store_true", help="list the checks that pass too")
    check.add_argument("-q", "--quiet", action="store_true", help="leave out warnings and notes")
    check.add_argument("--color", choices=("auto", "always", "never"), default="auto", help="default: on a terminal")
    documents = [
        (_command(commands, "report", "documents", "write the calculation report"), ".pdf or .html"),
        (_command(commands, "checklist", "documents", "write the design-review checklist"), ".md, .xlsx or .pdf"),
        (_command(commands, "package", "documents", "write a submission package"), ".zip"),
    ]
    for parser, kinds in documents:
        parser.add_argument("-o", "--output", metavar="FILE", required=True, help=f"a {kinds} file")
        parser.add_argument("--lang", choices=("en", "ja"), default="en", help="the language (default: en)")
    documents[2][0].add_argument(
        "--allow-failing", action="store_true", help="package a failing design, marked as failing"
    )
    for parser in (check, *(parser for parser, _ in documents)):
        parser.add_argument("paths", nargs="+", metavar="PATH", help="specification files, or folders of them")
        parser.epilog = _STATUSES
        _evaluation_options(parser)

    verify = _command(commands, "verify", "verifying", "check a package's hashes, and recompute its verdicts")
    verify.add_argument("package", metavar="FILE.zip")
    _plugin_option(verify)

    diff = _command(commands, "diff", "diffing", "show what changed between two revisions", "text", "markdown", "json")
    for side in ("old", "new"):
        diff.add_argument(side, metavar=side.upper(), help="a file, a folder, a git revision, or REVISION:PATH")
    diff.add_argument("-o", "--output", metavar="FILE", help="write to a file")
    _evaluation_options(diff)


def _size(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--force", required=True, metavar="Q", help="the peak force, such as '200 N'")
    add("--strength", required=True, metavar="Q", help="the adhesive's mean strength, such as '20 MPa'")
    scatter = parser.add_mutually_exclusive_group(required=True)
    scatter.add_argument("--cv", metavar="X", help="the coefficient of variation that production can hold")
    scatter.add_argument("--dispersion", metavar="X", help="the dispersion coefficient d that is wanted")
    reliability = parser.add_mutually_exclusive_group(required=True)
    reliability.add_argument("--reliability-index", metavar="X", help="R, such as 1.5 or 5/3")
    reliability.add_argument("--allowable-defect-rate", metavar="X", help="such as 1e-6")
    add("--retention", required=True, metavar="X", help="the strength retained after ageing")
    add("--cv-growth", required=True, metavar="X", help="the growth of Cv with ageing")
    add("--temperature-retention", required=True, metavar="X", help="the strength retained at service temperature")
    add("--type", required=True, metavar="T", help="static, high_cycle or thermal_cycle")
    add("--safety-factor", required=True, metavar="X", help="S, from 1.5 to 2.0")
    _evaluation_options(parser)


def _fit(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="test results: CSV, TSV or xlsx")
    add(
        "--where",
        action="append",
        default=[],
        type=_condition,
        metavar="K=V",
        help="use only the rows with this value; repeat a column for any of several values",
    )
    add("--ignore", action="append", default=[], metavar="HEADING", help="a column that is known not to matter")
    add("--slope", metavar="M", help="fix the slope")
    add("--pool", action="store_true", help="fit different stress ratios together")
    add("--curve", metavar="FILE.yaml", help="write the design curve, for material_class: sn-curve")
    add("--name", help="the curve's name in that file")
    add("--stress-ratio", metavar="R", help="the tests' stress ratio, if no column has it")
    add("--plot", metavar="FILE", help="draw the tests and curves: .svg, .png or .pdf")
    add("--lang", choices=("en", "ja"), default="en", help="the language of the plot")
    for column in ("stress", "cycles", "ratio"):
        add(f"--{column}-column", metavar="NAME", help=f"the heading or number of the {column} column")
    marks = parser.add_mutually_exclusive_group()
    marks.add_argument("--runout-column", metavar="NAME", help="the column in which yes or 1 marks a run-out")
    marks.add_argument("--failed-column", metavar="NAME", help="the column in which yes or 1 marks a failure")
    add("--runout-at", metavar="N", help="tests that reach N cycles are run-outs")
    add(
        "--stress-is",
        choices=("range", "amplitude", "maximum"),
        help="what the stress column holds, if its heading does not say",
    )
    add("--unit", help="the unit of the stresses, if the file does not state it")
    add("--sheet", help="the sheet of a workbook")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, if the file leaves it in doubt")


def _rule_commands(commands: Any) -> None:
    about = "list, explain and test the rules in force"
    rules = commands.add_parser("rules", help=about, description=about).add_subparsers(metavar="ACTION", required=True)
    listing = _command(rules, "list", "rules", "list the rules and parameters")
    explain = _command(rules, "explain", "rules", "show a rule, quantity or parameter, and where it comes from")
    explain.add_argument("id", metavar="ID")
    test = _command(rules, "test", "rules", "run each rule's examples")
    test.add_argument("file", nargs="?", metavar="FILE", help="a rule file; by default, all that are loaded")
    for parser in (listing, explain, test):
        _evaluation_options(parser)


def _set_up_commands(commands: Any) -> None:
    init = _command(commands, "init", "setting_up", "write a commented starter specification")
    init.add_argument(
        "words", nargs="*", metavar="CLASS|FILE", help="a material class (default: adhesive), a file, or both"
    )
    init.add_argument("-o", "--output", metavar="FILE", help="the file to create (default: joints.yaml)")
    init.add_argument("--material-class", metavar="CLASS", help="the material class")
    _plugin_option(init)
    schema = _command(commands, "schema", "setting_up", "print the JSON Schema of specifications, for an editor")
    schema.add_argument("-o", "--output", metavar="FILE", help="write to a file")
    _rule_options(schema)
    _plugin_option(_command(commands, "plugins", "setting_up", "list the plugins that are loaded"))
