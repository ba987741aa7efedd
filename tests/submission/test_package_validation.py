"""The validation annex."""

import pytest

import cvcheck
from cvcheck.api import Workspace
from cvcheck.plugin import InputError, ValidationCase
from cvcheck.submission.package import validation_page, validations
from tests.helpers import bonded, write


def test_the_validation_annex_agrees_with_the_papers_but_for_the_known_misprints():
    workspace = Workspace()
    (built_in,) = validations(workspace.registry, workspace.rule_set())
    assert (
        sum(
            case.source.startswith(("[H15]", "[HR]", "[HO]")) for case in built_in.cases if isinstance(case.source, str)
        )
        >= 31
    )
    misprints = [case.published for case in built_in.cases if not case.agrees]
    assert misprints == ["0.067", "10.92", "21.84", "12.14", "145", "96", "104", "47", "64"]
    assert all(case.agrees or (case.explained and case.remark) for case in built_in.cases)


@pytest.mark.parametrize(
    ("published", "computed", "agrees"),
    [
        ("1.50", 1.504, True),
        ("1.50", 1.506, False),
        ("1.35e-3", 0.001354, True),
        ("1.35E-3", 0.001356, False),
        ("133", 132.4, False),
        ("1", float("nan"), False),
    ],
)
def test_a_value_agrees_if_it_rounds_to_the_last_printed_digit(published, computed, agrees):
    assert ValidationCase("S", "case", "x", published, computed).agrees is agrees


def annex(cases):
    code = f"from cvcheck.plugin import *\n@hookimpl\ndef cvcheck_validation_cases():\n    return {cases}\n"
    return validation_page(cvcheck.check(write("j.yaml", bonded()), plugins=[write("extra.py", code)]), "en").html


def test_a_plugins_cases_stand_under_its_name_and_a_wrong_one_fails():
    built_in, _, own = annex("[ValidationCase('Handbook', 'Two and two', 'Sum', '4', 5.0)]").partition(
        "Plugin extra.py"
    )
    assert "FAIL" not in built_in.partition("<body")[2]
    assert all(text in own for text in ("Two and two", "FAIL", "[H15]", "[HR]", "[HO]"))


def test_a_plugin_with_no_cases_is_said_to_have_none():
    assert "It brings no validation cases." in annex("[]")


@pytest.mark.parametrize("cases", ["[ValidationCase('S', 'c', 'x', 'four', 4.0)]", "[4]", "1 / 0"])
def test_a_broken_case_names_its_plugin(cases):
    with pytest.raises(InputError, match=r"extra\.py"):
        annex(cases)
