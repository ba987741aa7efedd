"""`cvcheck size`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import NamedTuple

from cvcheck.plugin import (
    Calculator,
    Check,
    InputError,
    Schema,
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

# Early sizing: the Cv method run backwards, on the formulas of the rules in force.

_NEEDED = ("strength_ratio", "required_strength", "required_area", "cv", "allowable_strength")


class Answers(NamedTuple):
    """An answer is None if no size will do."""

    strength_ratio: float | None
    required_strength: float | None
    required_area: float | None
    max_cv: float | None


class Sizing(NamedTuple):
    """`concerns` are the rules that the inputs do not meet."""

    answers: Answers
    working: list[str]
    concerns: list[Check]


def size(calculator: Calculator, given: Mapping[str, float | str]) -> Sizing:
    """`given` has the inputs of a joint with one load, but no area; `target_dispersion` can replace `cv`."""
    for name in (*given, *_NEEDED):
        if not calculator.defines(name):
            raise InputError.at(None, fault("sizing.undefined", name=name))
    solution = calculator.solve(given)
    values = solution.values
    if "allowable_strength" not in values or (values["allowable_strength"] > 0 and "required_area" not in values):
        raise InputError.at(None, fault("sizing.no-allowable"))
    answers = Answers(
        strength_ratio=values.get("strength_ratio"),
        required_strength=values.get("required_strength"),
        required_area=values.get("required_area"),
        max_cv=values.get("cv"),
    )
    # A rule that needs what sizing does not have, such as the area or the coupons, has no result and no say.
    concerns = [check for check in solution.checks() if check.status in ("fail", "warn")]
    return Sizing(answers, solution.working(), concerns)


# `cvcheck size`.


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
    rules = set_up.rules
    looser = [each for each in rules.looser if "adhesive" in each.classes]
    language = (options.lang or "en") if options.format == "json" else terminal_language()
    calculator, given = Calculator(rules.programs["adhesive"]), _given(options)
    sizing = size(calculator, given)
    working = calculator.solve(given).working(language)
    if options.format == "json":
        warnings = [
            {
                "rule": check.rule,
                "value": check.value,
                "limit": check.limit,
                "message": localise(_message(check), language),
            }
            for check in sizing.concerns
        ]
        warnings += [
            {"rule": each.code, "value": None, "limit": None, "message": localise(each.text, language)}
            for each in set_up.warnings
        ]
        print_json(
            **sizing.answers._asdict(),
            working=working,
            warnings=warnings,
            looser=loosening_data(looser, language),
            failures=problem_data(set_up.failures, language),
        )
    else:
        warned = [
            say("warning: {message} ({rule})", message=_message(each), rule=each.rule) for each in sizing.concerns
        ]
        warned += [
            say("warning: looser than the built-in rules: {change}", change=describe_loosening(each, language))
            for each in looser
        ]
        warned += [
            say("warning: {message}", message=each.text) for each in set_up.warnings if each not in set_up.failures
        ]
        warned += [say("fail: {message}", message=each.text) for each in set_up.failures]
        print_lines([*working, "", *warned, *_answer_lines(sizing.answers)])
    implausible = any(check.status == "fail" and check.definition.judges_input for check in sizing.concerns)
    if sizing.answers.required_area is None or implausible or set_up.failures:
        return 1
    return 1 if set_up.strictness.fail_on_warning and sizing.concerns else 0


def _message(check: Check) -> Text:
    return sentences(check.finding, check.remedy)


def _given(options: Namespace) -> dict[str, float | str]:
    """Read the flags by the schema that reads the same values in a specification."""
    joint = Schema(shipped_schema("adhesive")).schema["properties"]
    load, strength, ageing = (
        joint["loads"]["items"]["properties"],
        joint["strength"]["properties"],
        joint["ageing"]["properties"],
    )
    flags = {
        "--force": ("force", load["force"]),
        "--type": ("load_type", load["type"]),
        "--strength": ("mean_strength", strength["mean"]),
        "--cv": ("cv", strength["cv"]),
        "--dispersion": (
            "target_dispersion",
            field_schema("ratio", "It is d, such as 0.7.", exclusiveMinimum=0, exclusiveMaximum=1),
        ),
        "--retention": ("retention", ageing["retention"]),
        "--cv-growth": ("cv_growth", ageing["cv_growth"]),
        "--temperature-retention": ("temperature_retention", joint["temperature"]["properties"]["retention"]),
        **{
            f"--{name.replace('_', '-')}": (name, joint[name])
            for name in ("reliability_index", "allowable_defect_rate", "safety_factor")
        },
    }
    values = read_flags(options, {flag: schema for flag, (_, schema) in flags.items()})
    return {name: values[flag] for flag, (name, _) in flags.items() if flag in values}


def _answer_lines(answers: Answers) -> list[Text]:
    if answers.required_area is None:
        return [say("No area will do: the joint has no allowable strength. Reduce the scatter.")]
    return [
        say(
            "Mean breaking force: {force} N or more ({ratio} times the force)",
            force=show_rounded(answers.required_strength or 0, up=True),
            ratio=show_rounded(answers.strength_ratio or 0, up=True),
        ),
        say("Bond area:           {area} mm² or more", area=show_rounded(answers.required_area, up=True)),
        say("Cv in production:    {cv} or less", cv=show_rounded(answers.max_cv or 0, up=False)),
    ]
