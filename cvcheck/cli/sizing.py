"""`cvcheck size`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from cvcheck.base import resources
from cvcheck.base.digits import show_rounded, with_unit
from cvcheck.base.files import Source
from cvcheck.base.language import localise
from cvcheck.base.problems import InputError
from cvcheck.cli.common import print_json, print_lines, workspace
from cvcheck.formulas.typesetting import PlainTypesetter
from cvcheck.materials.adhesive.sizing import Sizing, size
from cvcheck.model.rules import Program
from cvcheck.parsing.schema import Schema, field_schema, inline
from cvcheck.parsing.yaml_tree import Map
from cvcheck.rendering.formats.json import loosening_data
from cvcheck.rendering.formats.text import describe_loosening


def run_size(options: Namespace) -> int:
    rule_set = workspace(options).rule_set()
    program, looser = rule_set.programs["adhesive"], [each for each in rule_set.looser if "adhesive" in each.classes]
    sizing = size(program, _given(options))
    possible = sizing.answers["required_area"] is not None
    if options.format == "json":
        warnings = [
            {"rule": check.rule, "value": check.value, "limit": check.limit, "message": check.message}
            for check in sizing.concerns
        ]
        print_json(
            **sizing.answers, working=list(_working(sizing, program)), warnings=warnings, looser=loosening_data(looser)
        )
    else:
        warned = [f"warning: {check.message} ({check.rule})" for check in sizing.concerns]
        warned += [f"warning: looser than the built-in rules: {describe_loosening(each)}" for each in looser]
        answers = (
            _answers(sizing)
            if possible
            else ["No area will do: the joint has no allowable strength. Reduce the scatter."]
        )
        print_lines([*_working(sizing, program), "", *warned, *answers])
    plausible = not any(check.status == "fail" and check.rule.startswith("plausibility.") for check in sizing.concerns)
    return 0 if possible and plausible and not (options.fail_on_warning and sizing.concerns) else 1


def _given(options: Namespace) -> dict[str, Any]:
    """Read the flags by the schema that reads the same values in a specification."""
    joint = inline(resources.schema("adhesive"))["properties"]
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
    typed = Map({flag: text for flag in flags if (text := getattr(options, flag[2:].replace("-", "_"))) is not None})
    typed.marks = dict.fromkeys(typed)
    try:
        values = Schema({"properties": {flag: schema for flag, (_, schema) in flags.items()}}).read(
            typed, Source("", "", "")
        )
    except InputError as error:
        raise InputError(*(problem._replace(location=None) for problem in error.problems)) from None
    return {flags[flag][0]: value for flag, value in values.data.items()}


def _working(sizing: Sizing, program: Program) -> Iterator[str]:
    typeset = PlainTypesetter(lambda name: program.quantities[name].symbol or name, program.namespace.functions)
    for step in sizing.steps:
        quantity = step.quantity
        value = with_unit(step.value, quantity.unit) if isinstance(step.value, float) else str(step.value)
        yield f"{localise(quantity.title)} ({localise(quantity.source)})"
        yield "    " + " = ".join(
            [quantity.symbol or quantity.name, typeset(step.symbolic), typeset(step.substituted), value]
        )


def _answers(sizing: Sizing) -> list[str]:
    shown = {key: show_rounded(value or 0, up=key != "max_cv") for key, value in sizing.answers.items()}
    return [
        f"Mean breaking force: {shown['required_strength']} N or more ({shown['strength_ratio']} times the force)",
        f"Bond area:           {shown['required_area']} mm² or more",
        f"Cv in production:    {shown['max_cv']} or less",
    ]
