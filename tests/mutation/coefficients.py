"""Change each coefficient of the built-in rules and list those that no test notices. See docs/development.md."""

import gc
import os
import re
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from itertools import pairwise
from multiprocessing import RawValue
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pytest
import yaml
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parents[2]
COPIED = ["cvcheck", "tests", "rules", "schemas", "report_templates"]
TESTS = [
    "tests/materials/test_coefficients.py",
    "tests/materials/test_edges_of_limits.py",
    "tests/materials/adhesive/test_item.py::test_random_items_agree_with_statics",
]
MODULES = ROOT / "modules.txt"
IN_SCRATCH = "--in-scratch-copy"
NUMERIC_KEYS = {"value", "table", "formula", "when", "require"}
NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:e[-+]?\d+)?(?![\w.])")
OPPOSITE = {"lower": "higher", "higher": "lower"}
HARMLESS = {
    "It lowers a floor that is never reached: no peak or range is negative, and no fit beats the cell means.": [
        ("cyclic_peak", "else «0 -> -0.01»"),
        ("plausibility.largest-range", "when: 0 < max(«0 -> -0.01»"),
        ("plausibility.largest-range", "require: max(«0 -> -0.01»"),
        ("oven_fit_ratio", "«0 -> -0.01»"),
    ],
    "It moves a guard against overflow, at a retention of 2e-9 or a life of 1e300 cycles.": [
        ("oven_retention", "< «3 ->"),
        ("life", "knee_range / stress_range), «300 ->"),
    ],
    "It is in a requirement that its own `when` has already found to be broken.": [
        ("plausibility.ship-motion", "require: not («0 -> -0.01»"),
        (
            "plausibility.ship-motion",
            "require: not (0 < vertical_acceleration < plausible_ship_motion_min or «0 -> -0.01»",
        ),
    ],
    "A limit of zero counts as looser whichever way it is moved.": [
        ("plausible_service_temperature_min", "stricter"),
        ("plausible_mass_min", "stricter"),
    ],
    "It chooses the words of a remedy, for a check that has failed already.": [
        ("widest_aged_coupons", "else «0 ->"),
        ("adhesive.ageing-fit", "when: activation_energy > «0 ->"),
        ("adhesive.strength", "when: allowable_strength > «0 -> -0.01»"),
        ("adhesive.strength", "given(part_mean) and allowable_strength > «0 -> -0.01»"),
        ("adhesive.strength", "given(part_mean) and allowable_strength > «0 -> 0.01»"),
    ],
    "It moves only the size of bond that is advised. No rule reads that, and the new size is checked in its turn.": [
        ("arm_utilisation", "bond_area, «0 ->"),
        ("arm_utilisation", "else «0 ->"),
        ("case_area_ratio", "== «0 ->"),
        ("case_area_ratio", "> «1 -> 1.01» else 1"),
        ("case_area_ratio", "» else case_utilisation **"),
    ],
}
"""Changes that can move no verdict and no warning, by reason. They are not tried.

Each is the name of a definition, and a piece of the line that is printed for the change.
"""


class Change(NamedTuple):
    file: Path
    owner: str
    start: int
    old: str
    new: str

    def applied(self, text):
        return text[: self.start] + self.new + text[self.start + len(self.old) :]

    def in_context(self, text):
        """The change within its line, as in `damage > «0 -> 0.01» else inf`."""
        before = text[text.rfind("\n", 0, self.start) + 1 : self.start]
        after = text[self.start + len(self.old) :].partition("\n")[0]
        return f"{before}«{self.old} -> {self.new}»{after}".strip()

    def described(self, text):
        line = text.count("\n", 0, self.start) + 1
        return f"{self.file.name}:{line}: {self.owner}: {self.in_context(text)}"


def definitions(text):
    """Each parameter, quantity, rule and note of a rule file, with its name. One that has none takes its section's."""
    for section, entries in yaml.compose(text).value:
        if isinstance(entries, yaml.MappingNode):
            yield from ((name.value, node) for name, node in entries.value)
        elif isinstance(entries, yaml.SequenceNode):
            for node in entries.value:
                keys = {key.value: each.value for key, each in node.value} if isinstance(node, yaml.MappingNode) else {}
                yield keys.get("name") or keys.get("id") or section.value, node


def scalars(node, key):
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
    owned = [(owner, *scalar) for owner, definition in definitions(text) for scalar in scalars(definition, "value")]
    for owner, key, node in owned:
        if key == "stricter":
            yield Change(file, owner, text.index(node.value, node.start_mark.index), node.value, OPPOSITE[node.value])
        elif key in NUMERIC_KEYS:
            for found in NUMBER.finditer(text, node.start_mark.index, node.end_mark.index):
                value = float(found[0])
                step = value / 100 or 0.01
                for moved in (value + step, value - step):
                    yield Change(file, owner, found.start(), found[0], f"{moved:.10g}")


class Trials:
    """A pytest plugin that collects the tests once, and runs them for each change."""

    def __init__(self):
        self.tests = []
        self.running = RawValue("i")
        """The index of the test that a child has come to."""

    def pytest_runtest_makereport(self, call):
        if call.excinfo:
            os._exit(1)  # the first failure settles it, and its report takes longer than the tests

    def passes(self, *, list_modules=False):
        """Whether all the tests pass, in a child process so that no rule that was loaded is kept."""
        if (child := os.fork()) == 0:
            status = 1
            try:
                gc.disable()
                for index, (test, following) in enumerate(pairwise([*self.tests, None])):
                    self.running.value = index
                    runtestprotocol(test, log=False, nextitem=following)  # or the shared fixtures would be made anew
                if list_modules:
                    MODULES.write_text("\n".join(sys.modules), "utf-8")
                status = 0
            finally:
                os._exit(status)
        if os.waitpid(child, 0)[1] == 0:
            return True
        self.tests.insert(0, self.tests.pop(self.running.value))  # it is the likeliest to notice the next change too
        return False

    def unnoticed(self, file, tried):
        text = file.read_text("utf-8")
        for change in tried:
            file.write_text(change.applied(text), "utf-8")
            if self.passes():
                yield change
        file.write_text(text, "utf-8")

    def pytest_runtestloop(self, session):
        self.tests = list(session.items)
        if session.testsfailed or not self.tests or not self.passes(list_modules=True):
            pytest.exit("The tests must pass on the unchanged rules.", 2)
        import_once(MODULES.read_text("utf-8").split())
        excused = harmless_changes()
        survivors = 0
        for file in rule_files():
            text = file.read_text("utf-8")
            tried, missed = [change for change in changes(file) if change not in excused], 0
            for change in self.unnoticed(file, tried):
                missed += 1
                print(change.described(text), flush=True)
            print(f"== {file.name}: {len(tried) - missed} of {len(tried)} noticed", flush=True)
            survivors += missed
        pytest.exit(f"{survivors} changes went unnoticed. {len(excused)} are listed as harmless.", int(survivors > 0))


def rule_files():
    return sorted((ROOT / "rules").glob("*.yaml"))


def harmless_changes():
    """The changes that `HARMLESS` lists. An entry must fit exactly one place, so that it cannot excuse another."""
    texts = {file: file.read_text("utf-8") for file in rule_files()}
    lines = {change: change.in_context(text) for file, text in texts.items() for change in changes(file)}
    found = set()
    for owner, piece in (entry for entries in HARMLESS.values() for entry in entries):
        fitting = [change for change, line in lines.items() if change.owner == owner and piece in line]
        if len({(change.file, change.start) for change in fitting}) != 1:
            pytest.exit(f"This entry of HARMLESS must fit exactly one place in the rules: {owner}, {piece}", 2)
        found.update(fitting)
    return found


def import_once(modules):
    """Load here what the tests load on demand, and not again in each child."""
    for name in modules:
        with suppress(ImportError):  # some are made by another module, and have no file
            import_module(name)


def main(arguments):
    if IN_SCRATCH in arguments:
        arguments.remove(IN_SCRATCH)
        return pytest.main(["-q", "-s", "--basetemp=work", *TESTS, *arguments], plugins=[Trials()])
    with TemporaryDirectory() as scratch:
        for name in COPIED:
            shutil.copytree(ROOT / name, Path(scratch, name))
        command = [sys.executable, "tests/mutation/coefficients.py", IN_SCRATCH, *arguments]
        return subprocess.run(command, cwd=scratch, env={**os.environ, "PYTHONPATH": scratch}, check=False).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
