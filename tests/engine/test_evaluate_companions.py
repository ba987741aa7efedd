"""Parts that act together, in a made-up class."""

import math
from pathlib import Path

import pytest

import cvcheck
from cvcheck.api import Workspace
from cvcheck.engine.working import working
from cvcheck.formulas.typeset import PlainTypesetter
from cvcheck.plugin import Calculator, MaterialClass
from tests.helpers import checked, joint, refused, write

JOINT = joint({"id": "P", "material_class": "pin"})
PULLS = {"a": 1.0, "b": 20.0, "c": 300.0}


def plugins(formula, rows=0, **companions):
    def read(fields, inputs, files):
        for name, pull in PULLS.items():
            part = inputs.add_part("load", name, fields)
            part.values["pull"], part.companions = pull, tuple(companions.get(name, ()))
        part.rows = rows

    class Pin:
        @cvcheck.hookimpl
        def cvcheck_material_classes(self):
            return [MaterialClass("pin", "Pin", {}, read, ["pin"])]

        @cvcheck.hookimpl
        def cvcheck_rule_sets(self):
            return {"pin": Path("pin.yaml").resolve()}

    write(
        "pin.yaml",
        f"""cvcheck_rules: 1
name: pin
applies_to: [pin]
quantities:
  - {{name: pull, per: load, title: Pull}}
  - {{name: total, formula: "{formula}", title: Total, source: S}}
rules: [{{id: pin.total, title: Total, source: S, require: total <= 1000}}]
""",
    )
    return [Pin()]


def totals(formula, **companions):
    return [part.values["total"] for part in checked(JOINT, plugins=plugins(formula, **companions)).parts()]


def worked(formula, **companions):
    result = checked(JOINT, plugins=plugins(formula, **companions))
    typeset = PlainTypesetter(str, result.program.namespace.functions)
    return [
        f"{typeset(step.symbolic)} = {typeset(step.substituted)}" for each in working(result) for step in each.steps
    ]


def test_each_part_counts_itself_and_its_own_companions_once():
    assert totals("sum_together(pull)", a="bba", b="c") == [21, 320, 300]
    assert totals("min_together(pull)", c="b") == [1, 20, 20]


def test_the_working_shows_the_terms():
    assert worked("sum_together(pull)", b="a") == ["Σ(pull) = 1", "Σ(pull) = 1 + 20", "Σ(pull) = 300"]


def test_hypot_tanh_and_pi():
    assert totals("hypot(3 * pull, 4 * pull) + tanh(1) * pi()")[0] == pytest.approx(5 + 0.761594156 * math.pi)
    assert worked("pi() * hypot(pull, -2)")[0] == "π · √(pull² + (−2)²) = π × √(1² + (−2)²)"


def test_a_calculator_has_no_companions():
    program = Workspace(plugins=plugins("sum_together(pull)")).rule_set().programs["pin"]
    assert Calculator(program).solve({"pull": 5.0}).values["total"] == 5


@pytest.mark.parametrize(
    ("formula", "options"),
    [("pull", {"a": "b"}), ("sum_together(pull)", {"a": "z"}), ("sum_together(pull)", {"rows": 2})],
)
def test_what_cannot_be_gathered_gives_no_verdict(formula, options):
    assert checked(JOINT, plugins=plugins(formula, **options)).verdict == "error"


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("sum_together(pull > 1)", "formula.wrong-type"),
        ("sum_together(2)", "formula.nothing-to-gather"),
        ("sum_together(pull, pull)", "formula.takes-one-value"),
        ("sum_together(min_together(pull))", "formula.nested-together"),
        ("pi(pull)", "formula.argument-count"),
    ],
)
def test_a_wrong_gathering_is_refused_on_loading(formula, code):
    assert refused(JOINT, plugins=plugins(formula)).code == code
