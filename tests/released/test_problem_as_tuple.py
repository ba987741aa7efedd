"""Programs may use a problem as the named tuple that version 0.1.0 gave them."""

import pickle

import cvcheck
from cvcheck import Location, Problem

WORDS = (Location("nope.yaml"), "nope.yaml does not exist.", "Check the path.")


def test_it_equals_its_words():
    [problem] = cvcheck.check("nope.yaml").problems
    assert len(problem) == 3
    assert problem == WORDS
    assert problem in {Problem(*WORDS)}
    assert problem != Problem(*WORDS[:2], "Another remedy.")
    assert pickle.loads(pickle.dumps(problem)).code == problem.code


def test_it_sorts_and_matches():
    late, early = Problem(Location("a", 9), "A"), Problem(Location("a", 2), "B")
    assert sorted([late, early]) == [early, late]
    match early:
        case Problem(location, fault, remedy):
            found = (location.line, fault, remedy)
    assert found == (2, "B", "")
