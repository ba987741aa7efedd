"""YAML to a tree of text."""

import pytest

from tests.helpers import bonded, check, checked, refused


def test_merge_keys():
    result = check(bonded().replace("- id", "- &first\n    id") + "  - {<<: *first, id: BR-02, bond_area: 50 mm2}\n")
    assert [(each.id, each.verdict) for each in result.joints] == [("BR-01", "pass"), ("BR-02", "fail")]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a: [", "yaml.syntax"),
        ("a: *b", "yaml.undefined-alias"),
        ("a: 1\na: 2", "yaml.repeated-key"),
        ("a: 1\n---\nb: 1", "yaml.second-document"),
        ("", "file.empty"),
    ],
)
def test_codes(text, code):
    assert code in [each.code for each in check(text).problems]


LOADS = "x-loads: &loads [{name: A, type: static, force: 1 N}, {name: B, type: static, force: 9 kN}]\n"


def test_whole_loads_cannot_be_merged_into_one():
    assert refused(LOADS + bonded(loads="[{<<: *loads}]")).code == "yaml.merged-list"


def test_parts_of_one_load_merge_as_yaml_says():
    parts = "x-parts: &parts [{name: A, force: 1 N}, {type: static, force: 9 kN}]\n"
    assert checked(parts + bonded(loads="[{<<: *parts}]")).parts()[0].values["force"] == 1


@pytest.mark.parametrize(
    ("head", "remedy"),
    [
        ("x-a: {<<: {a: 1}, <<: {b: 1}}", "[*first, *second]"),
        ("x-a: &a-1.2 {a: 1}", "& or *"),
        ("x-a: &標準 1", "& or *"),
    ],
)
def test_the_remedy_for_a_merge_or_an_anchor_loses_nothing(head, remedy):
    assert remedy in refused(f"{head}\n{bonded()}").remedy
