"""`cvcheck size`: the Cv method run backwards, on the formulas of the rules in force."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping

from cvcheck.plugin import (
    Calculator,
    Check,
    InputError,
    Schema,
    Solution,
    Text,
    add_argument,
    field_schema,
    localise,
    say,
    sentences,
    shipped_schema,
    show_rounded,
)
from cvcheck.plugin.commands import (
    describe_loosening,
    loosening_data,
    print_json,
    print_lines,
    problem_data,
    read_flags,
    set_up_in_force,
    terminal_language,
)

from .words import fault

_ANSWERS = ("strength_ratio", "required_strength", "required_area")
"""They cannot be derived if no size will do."""


def add_arguments(parser: ArgumentParser) -> None:
    add_argument(parser, "--force", required=True, metavar="Q", help=say("the peak force, such as '200 N'"))
    add_argument(
        parser, "--strength", required=True, metavar="Q", help=say("the adhesive's mean strength, such as '20 MPa'")
    )
    scatter = parser.add_mutually_exclusive_group(required=True)
    add_argument(scatter, "--cv", metavar="X", help=say("the coefficient of variation that production can hold"))
    add_argument(scatter, "--dispersion", metavar="X", help=say("the dispersion coefficient d that is wanted"))
    reliability = parser.add_mutually_exclusive_group(required=True)
    add_argument(reliability, "--reliability-index", metavar="X", help=say("R, such as 1.5 or 5/3"))
    add_argument(reliability, "--allowable-defect-rate", metavar="X", help=say("such as 1e-6"))
    add_argument(parser, "--retention", required=True, metavar="X", help=say("the strength retained after ageing"))
    add_argument(parser, "--cv-growth", required=True, metavar="X", help=say("the growth of Cv with ageing"))
    add_argument(
        parser,
        "--temperature-retention",
        required=True,
        metavar="X",
        help=say("the strength retained at service temperature"),
    )
    add_argument(parser, "--type", required=True, metavar="T", help=say("static, high_cycle or thermal_cycle"))
    add_argument(parser, "--safety-factor", required=True, metavar="X", help=say("S, from 1.5 to 2.0"))


def run(options: Namespace) -> int:
    set_up = set_up_in_force(options, "adhesive")
    solution = _solve(Calculator(set_up.rules.programs["adhesive"]), _given(options))
    values = solution.values
    # A rule that needs what sizing does not have, such as the area or the coupons, has no result and no say.
    concerns = [check for check in solution.checks() if check.status in ("fail", "warn")]
    looser = [each for each in set_up.rules.looser if "adhesive" in each.classes]
    if options.format == "json":
        language = options.lang or "en"
        warnings = [(check.rule, check.value, check.limit, _message(check)) for check in concerns]
        warnings += [(each.code, None, None, each.text) for each in set_up.warnings]
        print_json(
            **{name: values.get(name) for name in _ANSWERS},
            max_cv=values.get("cv"),
            working=solution.working(language),
            warnings=[
                {"rule": rule, "value": value, "limit": limit, "message": localise(message, language)}
                for rule, value, limit, message in warnings
            ],
            looser=loosening_data(looser, language),
            failures=problem_data(set_up.failures, language),
        )
    else:
        language = terminal_language()
        warned = [say("warning: {message} ({rule})", message=_message(each), rule=each.rule) for each in concerns]
        warned += [
            say("warning: looser than the built-in rules: {change}", change=describe_loosening(each, language))
            for each in looser
        ]
        warned += [
            say("warning: {message}", message=each.text) for each in set_up.warnings if each not in set_up.failures
        ]
        warned += [say("fail: {message}", message=each.text) for each in set_up.failures]
        print_lines([*solution.working(language), "", *warned, *_answer_lines(values)])
    implausible = any(check.status == "fail" and check.definition.judges_input for check in concerns)
    if "required_area" not in values or implausible or set_up.failures:
        return 1
    return 1 if set_up.strictness.fail_on_warning and concerns else 0


def _solve(calculator: Calculator, given: Mapping[str, float | str]) -> Solution:
    """`given` has the inputs of a joint with one load, but no area; `target_dispersion` can replace `cv`."""
    for name in (*given, *_ANSWERS, "cv", "allowable_strength"):
        if not calculator.defines(name):
            raise InputError.at(None, fault("sizing.undefined", name=name))
    solution = calculator.solve(given)
    values = solution.values
    if "allowable_strength" not in values or (values["allowable_strength"] > 0 and "required_area" not in values):
        raise InputError.at(None, fault("sizing.no-allowable"))
    return solution


def _message(check: Check) -> Text:
    return sentences(check.finding, check.remedy)


def _given(options: Namespace) -> dict[str, float | str]:
    """Read the flags by the schema that reads the same values in a specification."""
    joint = Schema(shipped_schema("adhesive")).schema["properties"]
    load = joint["loads"]["items"]["properties"]
    strength, ageing, temperature = (joint[key]["properties"] for key in ("strength", "ageing", "temperature"))
    dispersion = field_schema("ratio", "It is d, such as 0.7.", exclusiveMinimum=0, exclusiveMaximum=1)
    flags = {
        "--force": ("force", load["force"]),
        "--type": ("load_type", load["type"]),
        "--strength": ("mean_strength", strength["mean"]),
        "--cv": ("cv", strength["cv"]),
        "--dispersion": ("target_dispersion", dispersion),
        "--retention": ("retention", ageing["retention"]),
        "--cv-growth": ("cv_growth", ageing["cv_growth"]),
        "--temperature-retention": ("temperature_retention", temperature["retention"]),
        "--reliability-index": ("reliability_index", joint["reliability_index"]),
        "--allowable-defect-rate": ("allowable_defect_rate", joint["allowable_defect_rate"]),
        "--safety-factor": ("safety_factor", joint["safety_factor"]),
    }
    values = read_flags(options, {flag: schema for flag, (_, schema) in flags.items()})
    return {name: values[flag] for flag, (name, _) in flags.items() if flag in values}


def _answer_lines(values: Mapping[str, float]) -> list[Text]:
    if "required_area" not in values:
        return [say("No area will do: the joint has no allowable strength. Reduce the scatter.")]
    return [
        say(
            "Mean breaking force: {force} N or more ({ratio} times the force)",
            force=show_rounded(values.get("required_strength", 0), up=True),
            ratio=show_rounded(values.get("strength_ratio", 0), up=True),
        ),
        say("Bond area:           {area} mm² or more", area=show_rounded(values["required_area"], up=True)),
        say("Cv in production:    {cv} or less", cv=show_rounded(values.get("cv", 0), up=False)),
    ]
