"""Every input error of the program has a code."""

import ast

from tests.catalogues import PACKAGE, called

_WITHOUT_CODE = ("say", "say_count", "sentences", "join", "localise", "str", "format")


def fault_of(call):
    """The expression that a call gives as a fault, if it takes one."""
    name = called(call)
    key_comes_first = name == "error" and len(call.args) == 3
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
    lines = ["def f():", "a = say('A')", "Problem(None, a)", "x.error(f'{a}')", "Problem(None, coded('a.b', 'A'))"]
    assert uncoded("\n  ".join(lines)) == [3, 4]


def test_every_fault_has_a_code():
    paths = sorted(PACKAGE.rglob("*.py"))
    assert [f"{path.relative_to(PACKAGE)}:{line}" for path in paths for line in uncoded(path.read_bytes())] == []
