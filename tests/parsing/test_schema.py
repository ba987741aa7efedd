"""Trees and flags under a schema, and the words for what does not fit."""

import pytest

from cvcheck import field_schema
from cvcheck.base.files import Source
from cvcheck.base.problems import InputError
from cvcheck.parsing.fields import Map
from cvcheck.parsing.schema import Schema, read_flags
from tests.helpers import bonded, refused


def fault_of(field, **values):
    with pytest.raises(InputError) as caught:
        Schema({"properties": {"a": field}, "required": ["a"]}).read(Map.of(values), Source("", "made-up", ""))
    (problem,) = caught.value.problems
    return problem


@pytest.mark.parametrize(("more", "code"), [([], "input"), (["bolt.size"], "bolt.size")])
def test_a_message_may_have_a_code_and_braces(more, code):
    problem = fault_of({"pattern": "^M", "x-message": ["{} is not {metric}.", "Write {M8}.", *more]}, a="{8}")
    assert (problem.code, problem.message) == (code, "'{8}' is not {metric}. Write {M8}.")


def test_a_description_may_have_braces():
    problem = fault_of({"description": "Such as {b: 1}."})
    assert (problem.code, problem.message) == ("schema.missing-key", "'a' is missing. Add it: Such as {b: 1}.")


def test_a_built_in_message_has_its_code():
    assert refused(bonded(reliability_index=None)).code == "adhesive.one-reliability"


def test_flags():
    schemas = {"--force": field_schema("force", "The load."), "--cv": field_schema("ratio", "The scatter.")}
    assert read_flags(schemas, {"--force": "2 kN", "--cv": None}) == {"--force": 2000}
    with pytest.raises(InputError) as caught:
        read_flags(schemas, {"--force": "2"})
    assert [(each.location, each.fault) for each in caught.value.problems] == [(None, "--force: '2' has no unit.")]
