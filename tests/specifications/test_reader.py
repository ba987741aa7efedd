"""Specifications as people type and save them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvcheck
from tests.helpers import EXAMPLES, LINE, bonded, check, checked, force, refused, strength, write


@pytest.mark.parametrize("typed", ["NO", "010", "1.10", "null", "2026-01-01"])
def test_text_stays_as_typed(typed):
    assert checked(bonded(id=typed)).id == typed


def test_choices_in_any_case():
    assert (
        checked(bonded(material_class="Adhesive", loads=force("1 N", "High-Cycle"))).parts()[0].values["load_type"]
        == "high_cycle"
    )


@pytest.mark.parametrize(
    ("changes", "line", "said"),
    [
        ({"strength": strength(cohesive="85")}, LINE["strength"], "(0.85) or a percentage (85 %)"),
        ({"ageing": "{retention: 70, cv_growth: 1}"}, LINE["ageing"], "70 %"),
        ({"strength": strength(".nan")}, LINE["strength"], "not a number"),
        ({"strength": strength(0)}, LINE["strength"], "more than 0"),
        ({"strength": "{mean: 20 MPa, cv: 0.06}"}, LINE["strength"], "'cohesive_failure' is missing"),
        ({"strength": "20 MPa"}, LINE["strength"], "key: value"),
        ({"bond_area": "0 mm2"}, LINE["bond_area"], "more than 0"),
        ({"bond_area": ""}, LINE["bond_area"], "no value"),
        ({"loads": force("-200 N")}, LINE["loads"], "at least 0"),
        ({"loads": "[]"}, LINE["loads"], "empty"),
        ({"loads": "[{name: A, type: static, force: 1,200 N}]"}, LINE["loads"], "no unit"),
        ({"loads": "[&a {name: A, type: static, force: 1 N}, *a]"}, LINE["loads"], "Rename"),
        ({"material_class": "adhesiv"}, LINE["material_class"], "Did you mean 'adhesive'"),
        ({"temperature": "{retension: 0.7}"}, LINE["temperature"], "Did you mean 'retention'"),
        ({"ageing": None}, 3, "'ageing' is missing"),
        ({"reliability_index": None}, 3, "allowable_defect_rate"),
        ({"allowable_defect_rate": 1e-6}, 3, "either"),
        ({"safety_factor": "1.5\n    safety_factor: 1.6"}, LINE["safety_factor"] + 1, "repeated"),
        ({"title": "!!python/object/apply:os.getcwd []"}, 12, "tag"),
        ({"title": "a\n\tb: c"}, 13, "tabs"),
    ],
)
def test_input_errors(changes, line, said):
    problem = refused(bonded(**changes))
    assert problem.location.line == line
    assert said in problem.message


@pytest.mark.parametrize(
    "text",
    [
        "",
        "# nothing\n",
        "[]",
        "cvcheck: 1\n",
        "cvcheck: 1\njoints: []",
        "cvcheck: 1\njoints: [7]",
        "joints:\n",
        "\x01",
        "\0\0\0\1",
        bonded() + "---\n" + bonded(),
        bonded().replace("cvcheck: 1", "cvcheck: 2"),
        bonded() + bonded().split("joints:\n")[1],
    ],
)
def test_files_that_cannot_pass(text):
    assert refused(text).location.file == "joint.yaml"


def test_all_errors_are_reported_together_and_other_files_are_still_checked():
    write("a.yaml", bonded(bond_area="400", safety_factor="x", loads=force("1 N", "statik")))
    write("b.yaml", bonded(safety_factor=9))
    result = cvcheck.check(["a.yaml", "absent.yaml", "b.yaml"])
    assert [each.location[:2] for each in result.problems] == [
        ("a.yaml", 5),
        ("a.yaml", 10),
        ("a.yaml", 11),
        ("absent.yaml", 1),
    ]
    assert ([each.verdict for each in result.joints], result.exit_status) == (["fail"], 2)


WORDS = (EXAMPLES / "passing.yaml").read_text("utf-8").split()
ODD = [
    "",
    "[]",
    "{}",
    "[1]",
    "{a: b}",
    "0",
    "-1",
    "1e300",
    "1e-300",
    "x",
    "*a",
    "&a",
    "<<:",
    "tests:",
    "history:",
    "? [a]",
]


@given(st.lists(st.tuples(st.integers(0, 200), st.sampled_from(ODD)), min_size=1, max_size=3))
def test_a_damaged_specification_gives_a_result_or_a_located_error(edits):
    text = (EXAMPLES / "passing.yaml").read_text("utf-8")
    for position, replacement in edits:
        text = text.replace(WORDS[position % len(WORDS)], replacement, 1)
    result = check(text)
    assert result.joints or result.problems
    assert all(each.location and "plugin 'cvcheck'" not in each.message for each in result.problems)
    assert cvcheck.render(result, "json")
