"""A finding keeps its fingerprint across releases, wordings and languages."""

import json

import pytest

import cvcheck
from cvcheck.base.language import Phrase, coded, say
from cvcheck.base.problems import Problem
from cvcheck.rendering.ci import findings, identity_of
from tests.helpers import bonded, welded, write

CASES = {
    "failure": bonded(bond_area="50 mm2"),
    "unknown key": bonded(colour="red"),
    "wrong unit": bonded(bond_area="5 kg"),
    "missing key": bonded(bond_area=None),
    "schema's message": bonded(reliability_index=None),
    "missing file": welded("spectrum: {file: absent.csv}, stress_ratio: 0"),
    "cell": welded("spectrum: {file: blocks.csv}, stress_ratio: 0"),
    "syntax": bonded(loads="[a"),
}
# From `cvcheck check joint.yaml --format gitlab` in version 0.1.0.
RELEASED = {
    "failure": ["78e216d5e653e48f2b8977cf2711c1cb"],
    "unknown key": ["5ec848c9a658951442cc89b8e44d8349"],
    "wrong unit": ["2a731a2893310ad4be013abcac937f62"],
    "missing key": ["e6fe7f73f75f5c5708363059c443ea02"],
    "schema's message": ["f0f7d178024442b74a1fa0858e326dd4"],
    "missing file": ["8edc74a4636221ab2a498eb7dfbaad48"],
    "cell": ["294fb79c5d99a527e31c005b67ee561b"],
    "syntax": ["2b588c381d8f1147c04e6390f91f1fff"],
}


def lay_out(case):
    write("blocks.csv", "stress range (MPa),cycles\n30,1000\n20,many\n10,5000\n")
    return write("joint.yaml", CASES[case])


def fingerprints(result):
    return [item["fingerprint"] for item in json.loads(cvcheck.render(result, "gitlab"))]


def reworded(text):
    """The same fault, with other words for it and for its subject."""
    if not isinstance(text, Phrase):
        return text
    if text.arguments.keys() == {"subject", "fault"}:
        text = text._replace(arguments={name: reworded(each) for name, each in text.arguments.items()})
    return text._replace(english="Other words.")


@pytest.mark.parametrize("case", CASES)
def test_released_fingerprints_stay_in_any_wording_and_language(case):
    result = cvcheck.check(lay_out(case))
    assert fingerprints(result) == RELEASED[case]
    assert [each.fingerprint for each in findings(result, "ja")] == RELEASED[case]
    problems = tuple(Problem(each.location, reworded(each.what)) for each in result.problems)
    assert fingerprints(result._replace(problems=problems)) == RELEASED[case]


def test_any_other_fault_is_known_by_its_code_and_arguments():
    def identity(code="rivet.loose", english="Row {row}: {name} is loose.", row=3, name="R1"):
        fault = coded(code, english, row=row, name=name)
        return identity_of(Problem(None, fault).about(say("Line {line}", line=row)).what)

    assert identity() == identity(english="{name} rattles in {row}.") == identity(row=4)
    assert len({identity(), identity(code="rivet.tight"), identity(name="R2")}) == 3
