"""Every input error of the program has a code, with one meaning, and its wording in a `faults.yaml`."""

import ast
import re
from collections import defaultdict
from itertools import pairwise

import pytest

from cvcheck.base.language import gaps
from cvcheck.base.problems import Faults, Problem, fault
from tests.catalogues import PACKAGE, called
from tests.helpers import write

_WITHOUT_CODE = ("coded", "say", "say_count", "sentences", "join", "localise", "str", "format")


def comes_after_a_key(arguments):
    """Tells `fields.error(key, fault)` from `table.error(fault, remedy)`."""
    first_is_a_key = len(arguments) == 2 and not isinstance(arguments[0], ast.Call)
    return len(arguments) == 3 or (first_is_a_key and getattr(arguments[0], "id", "") not in ("cause", "fault"))


def fault_of(call):
    """The expression that a call gives as a fault, if it takes one."""
    name = called(call)
    key_comes_first = name == "error" and comes_after_a_key(call.args)
    if name == "Problem" or ast.unparse(call.func) == "InputError.at" or key_comes_first:
        position = 1
    elif name == "UnreadableError" or (name == "error" and ast.unparse(call.func) != "parser.error"):
        position = 0
    else:
        return None
    named = [each.value for each in call.keywords if each.arg == "fault"]
    return next(iter([*call.args[position:], *named]), None)


def has_no_code(expression, scope):
    """Follows a name to what its own function assigns to it. A parameter is checked where it is passed."""
    match expression:
        case ast.Constant() | ast.JoinedStr() | ast.BinOp():
            return True
        case ast.Call():
            return called(expression) in _WITHOUT_CODE
        case ast.IfExp(body=first, orelse=second):
            return has_no_code(first, scope) or has_no_code(second, scope)
        case ast.Name(id=name):
            return any(has_no_code(value, None) for value in assigned(name, scope)) if scope else False
    return False


def assigned(name, scope):
    for node in ast.walk(scope):
        if isinstance(node, ast.Assign):
            target, value = node.targets[0], node.value
            both_tuples = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
            pairs = zip(target.elts, value.elts, strict=False) if both_tuples else [(target, value)]
            yield from (value for target, value in pairs if getattr(target, "id", "") == name)


def uncoded(source):
    tree = ast.parse(source)
    return sorted(
        {
            call.lineno
            for function in ast.walk(tree)
            if isinstance(function, ast.FunctionDef)
            for call in ast.walk(function)
            if isinstance(call, ast.Call) and has_no_code(fault_of(call), function)
        }
    )


def test_a_fault_without_a_code_is_found():
    lines = ["def f():", "a = say('A')", "Problem(None, a)", "x.error(f'{a}')", "Problem(None, fault('a.b'))"]
    assert uncoded("\n  ".join(lines)) == [3, 4]


def test_every_fault_has_a_code():
    paths = sorted(PACKAGE.rglob("*.py"))
    assert [f"{path.relative_to(PACKAGE)}:{line}" for path in paths for line in uncoded(path.read_bytes())] == []


MATERIALS = sorted(path.parent for path in PACKAGE.glob("materials/*/faults.yaml"))
CORE = [path for path in PACKAGE.rglob("*.py") if "materials" not in path.relative_to(PACKAGE).parts]
CATALOGUES = {"core": (fault, CORE)} | {
    folder.name: (Faults(folder), list(folder.glob("*.py"))) for folder in MATERIALS
}


def gap_names(*texts):
    return {name for text in texts for name, _, _ in gaps(text)}


@pytest.mark.parametrize("name", CATALOGUES)
def test_each_call_fills_the_gaps_of_an_entry_and_each_entry_is_used(name):
    faults, paths = CATALOGUES[name]
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_bytes()))]
    calls = [node for node in nodes if isinstance(node, ast.Call) and called(node) == "fault"]
    assert {ast.literal_eval(call.args[0]) for call in calls} == set(faults.entries)
    for call in calls:
        entry, given = faults.entries[call.args[0].value], {each.arg for each in call.keywords}
        assert set(entry) <= {"fault", "remedy"}
        assert None in given or given == gap_names(*entry.values()), ast.unparse(call)  # None stands for **gaps


def test_no_entry_of_the_core_hides_another():
    texts = [path.read_text("utf-8") for path in PACKAGE.glob("*/faults.yaml")]
    assert len(re.findall(r"(?m)^[a-z]", "".join(texts))) == len(fault.entries)


def test_a_code_has_one_meaning():
    """A second wording of a code may add arguments, or give a place in another way. Its arguments tell it apart."""
    found = defaultdict(set)
    for faults, _ in CATALOGUES.values():
        for key, entry in faults.entries.items():
            found[key.partition("/")[0]].add(entry["fault"])
    assert "file.missing" in found
    assert [code for code in found if not re.fullmatch(r"[a-z0-9-]+(\.[a-z0-9-]+)+", code)] == []
    confusing = {}
    for code, texts in found.items():
        arguments = {frozenset(gap_names(text)) for text in texts}
        facts = sorted((names - {"line", "place"} for names in arguments), key=len)
        if len(arguments) < len(texts) or not all(fewer <= more for fewer, more in pairwise(facts)):
            confusing[code] = texts
    assert confusing == {}


def test_a_fault_brings_its_remedy_unless_another_is_given(folder):
    write("faults.yaml", "rivet.short/hole:\n  fault: The rivet is short for {hole}.\n  remedy: Use {length}.\n")
    cause = Faults(folder)("rivet.short/hole", hole="H1", length="12 mm")
    problem = Problem(None, cause)
    assert (problem.code, problem.arguments) == ("rivet.short", {"hole": "H1"})
    assert problem.message == "The rivet is short for H1. Use 12 mm."
    assert Problem(None, cause, "Ask the maker.").remedy == "Ask the maker."
