"""An error in a plugin points at the plugin's own line."""

import pytest

from cvcheck.base.problems import InputError, Location
from cvcheck.hooks.registry import blame
from cvcheck.materials import sn_curve
from tests.helpers import bonded, refused, write


@pytest.mark.parametrize(
    "line",
    [
        "import json; json.loads('{')",
        "import yaml; yaml.safe_load('[')",
        "cvcheck.check(7)",
        "def broken(:",
        "import absent",
    ],
)
def test_a_plugin_that_cannot_load(line):
    problem = refused(bonded(), plugins=[write("own.py", f"import cvcheck\n\n{line}\n")])
    assert (problem.code, problem.location) == ("plugin.failed", Location("own.py", 3))
    assert problem.fault.endswith("(own.py:3).")


def test_the_deepest_own_line_is_named():
    problem = refused(bonded(), plugins=[write("own.py", "def inner():\n    1 / 0\ninner()\n")])
    assert problem.location == Location("own.py", 2)


def test_input_that_is_to_blame_keeps_its_place():
    with pytest.raises(InputError) as caught, blame("own", "reading", Location("joint.yaml", 4)):
        raise KeyError("size")
    (problem,) = caught.value.problems
    assert (problem.location, problem.arguments["file"]) == (Location("joint.yaml", 4), "test_registry_blame.py")


def test_a_built_in_material_is_a_plugin_too():
    def broken():
        raise KeyError("size")

    # A function of a built-in material, which the core calls.
    broken.__code__ = broken.__code__.replace(co_filename=sn_curve.__file__)
    try:
        broken()
    except KeyError as error:
        with pytest.raises(InputError) as caught:
            blame("cvcheck", "reading").__exit__(KeyError, error, error.__traceback__.tb_next)
    assert "(sn_curve/__init__.py:" in caught.value.problems[0].fault
