"""Unknown keys at any depth."""

import pytest
from jsonschema import Draft202012Validator

from cvcheck.parsing.schema import closed

A, B = {"properties": {"a": {}}}, {"properties": {"b": {}}}
CONDITIONAL = {**A, "if": {"properties": {"a": {"const": 1}}}, "then": {**B, "required": ["b"]}}
SPLIT = {"properties": {"in": A}, "allOf": [{"properties": {"in": B}}]}


@pytest.mark.parametrize(
    ("schema", "good", "bad"),
    [
        ({"items": A}, [{"a": 1}], [{"x": 1}]),
        ({"additionalProperties": A}, {"any": {"a": 1}}, {"any": {"x": 1}}),
        ({"allOf": [A, B]}, {"a": 1, "b": 1}, {"a": 1, "x": 1}),
        ({"anyOf": [{"items": A}]}, [{"a": 1}], [{"x": 1}]),
        (CONDITIONAL, {"a": 1, "b": 1}, {"a": 2, "x": 1}),
        (CONDITIONAL, {"a": 2}, {"a": 1}),
        (SPLIT, {"in": {"a": 1, "b": 1}}, {"in": {"x": 1}}),
        ({**A, "patternProperties": {"^n": {}}}, {"note": 1}, {"x": 1}),
    ],
)
def test_only_declared_keys_are_taken(schema, good, bad):
    accepts = Draft202012Validator(closed(schema)).is_valid
    assert (accepts(good), accepts(bad)) == (True, False)


@pytest.mark.parametrize("schema", [{"type": "object"}, {**A, "additionalProperties": True}, {"if": A}])
def test_an_open_object_stays_open(schema):
    assert Draft202012Validator(closed(schema)).is_valid({"x": 1})
