"""Commands that plugins bring."""

import subprocess
import sys

import pytest

from cvcheck.cli.parser import CORE, NEWER
from cvcheck.model.extension import RESERVED
from tests.helpers import bonded, write


def plugin(name="greet", arguments="parser.add_argument('who')", run="print('Hello', options.who) or 1"):
    code = (
        "import sys\nfrom cvcheck.plugin import *\n@hookimpl\ndef cvcheck_commands():\n"
        f"    return [Command({name!r}, 'greet 100 % of them', lambda parser: {arguments}, lambda options: {run})]\n"
    )
    return write("extra.py", code)


def test_a_command_gets_its_arguments_and_gives_its_status(cli):
    run = cli("greet", "yard", "--plugin", plugin())
    assert (run.status, run.out) == (1, "Hello yard\n")


def test_help_lists_the_commands_of_plugins(cli, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli("--help", "--plugin", plugin())
    shown = capsys.readouterr().out
    assert all(text in shown for text in ("greet 100 % of them", "find the bond area", "fit a design"))


@pytest.mark.parametrize(
    "fault",
    [
        {"run": "1 / 0"},
        {"run": "None"},
        {"run": "False"},
        {"run": "sys.exit(0)"},
        {"arguments": "parser.add_argument('--format')"},
        {"arguments": "parser.add_argument('who', type=lambda text: 1 / 0)"},
        {"name": "size"},
        {"name": "two words"},
    ],
)
def test_a_broken_command_is_named_and_gives_no_verdict(cli, fault):
    run = cli("greet", "yard", "--plugin", plugin(**fault), "--format=json")
    assert run.status == 2
    assert "extra.py" in run.json["problems"][0]["message"]


def test_no_plugin_can_take_a_name_of_the_core(cli):
    assert set(RESERVED) == set(CORE) - set(NEWER)
    run = cli("check", write("j.yaml", bonded()), "--plugin", plugin("check"), "--format=json")
    assert (run.status, run.json["problems"][0]["code"]) == (2, "plugin.name-clash")


def test_help_survives_a_broken_plugin(cli):
    run = cli("--help", "--plugin", write("extra.py", "def ("))
    assert "give the verdict" in run.out
    assert "extra.py" in run.err


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--version"], ["cvcheck.hooks.registry"]),
        (["check", "j.yaml"], ["numpy", "cvcheck.plugin.tables", "cvcheck.plugin.commands"]),
    ],
)
def test_a_run_loads_only_what_it_needs(arguments, absent):
    write("j.yaml", bonded())
    code = "import atexit, sys, cvcheck.cli; atexit.register(lambda: print(*sys.modules)); cvcheck.cli.main()"
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=True)
    assert "cvcheck.cli" in done.stdout.split()
    assert not set(absent) & set(done.stdout.split())
