"""YAML to a tree of text."""

import pytest

from tests.helpers import bonded, check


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
