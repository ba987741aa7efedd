"""Change each coefficient of the built-in rules and list those that no test notices. See docs/development.md."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pytest
import yaml
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parents[2]
COPIED = ["cvcheck", "tests", "rules", "schemas", "report_templates"]
TESTS = "tests/materials/test_coefficients.py"
IN_SCRATCH = "--in-scratch-copy"
NUMERIC_KEYS = {"value", "table", "formula", "when", "require"}
NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:e[-+]?\d+)?(?![\w.])")
OPPOSITE = {"lower": "higher", "higher": "lower"}


class Change(NamedTuple):
    file: Path
    start: int
    old: str
    new: str

    def applied(self, text):
        return text[: self.start] + self.new + text[self.start + len(self.old) :]

    def described(self, text):
        line = text.count("\n", 0, self.start) + 1
        column = self.start - text.rfind("\n", 0, self.start)
        return f"{self.file.name}:{line}:{column}: {self.old} -> {self.new} in: {text.splitlines()[line - 1].strip()}"


def scalars(node, key=None):
    """Each scalar outside the examples, with the key that it stands under. A table's entries stand under `table`."""
    if isinstance(node, yaml.ScalarNode):
        yield key, node
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            yield from scalars(item, key)
    else:
        for name, value in node.value:
            if name.value != "examples":
                yield from scalars(value, key if key == "table" else name.value)


def changes(file):
    """Each number 1 % up and 1 % down, or 0.01 either way if it is zero, and each `stricter` turned round."""
    text = file.read_text("utf-8")
    for key, node in scalars(yaml.compose(text)):
        if key == "stricter":
            yield Change(file, text.index(node.value, node.start_mark.index), node.value, OPPOSITE[node.value])
        elif key in NUMERIC_KEYS:
            for found in NUMBER.finditer(text, node.start_mark.index, node.end_mark.index):
                value = float(found[0])
                step = value / 100 or 0.01
                for moved in (value + step, value - step):
                    yield Change(file, found.start(), found[0], f"{moved:.10g}")


def passes(tests):
    """Whether all the tests pass, in a child process so that nothing loaded is kept."""
    if (child := os.fork()) == 0:
        status = 1
        try:
            status = int(any(report.failed for test in tests for report in runtestprotocol(test, log=False)))
        finally:
            os._exit(status)
    return os.waitpid(child, 0)[1] == 0


class Trials:
    """A pytest plugin that collects the tests once, and runs them for each change."""

    def pytest_runtest_makereport(self, call):
        if call.excinfo:
            os._exit(1)  # the first failure settles it, and its report takes longer than the tests

    def pytest_runtestloop(self, session):
        if session.testsfailed or not session.items or not passes(session.items):
            pytest.exit("The tests must pass on the unchanged rules.", 2)
        survivors = 0
        for file in sorted((ROOT / "rules").glob("*.yaml")):
            text, tried, missed = file.read_text("utf-8"), list(changes(file)), 0
            for change in tried:
                file.write_text(change.applied(text), "utf-8")
                if passes(session.items):
                    missed += 1
                    print(change.described(text), flush=True)
            file.write_text(text, "utf-8")
            print(f"== {file.name}: {len(tried) - missed} of {len(tried)} noticed", flush=True)
            survivors += missed
        pytest.exit(f"{survivors} changes went unnoticed.", int(survivors > 0))


def main(arguments):
    if IN_SCRATCH in arguments:
        import scipy.stats  # noqa: F401  (loaded once here, and not in each child)

        arguments.remove(IN_SCRATCH)
        return pytest.main(["-q", "-s", "--basetemp=work", TESTS, *arguments], plugins=[Trials()])
    with TemporaryDirectory() as scratch:
        for name in COPIED:
            shutil.copytree(ROOT / name, Path(scratch, name))
        command = [sys.executable, "tests/mutation/coefficients.py", IN_SCRATCH, *arguments]
        return subprocess.run(command, cwd=scratch, env={**os.environ, "PYTHONPATH": scratch}, check=False).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
