import gc
import json
import os
import shutil
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from cvcheck import api
from cvcheck.cli import main
from cvcheck.parsing import yaml_tree
from tests.helpers import without_typesetting

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.register_profile("fuzz", settings.get_profile("seeded"), derandomize=False, max_examples=20_000)
settings.load_profile("seeded")


os.environ["LANGUAGE"] = "en"  # whatever the machine's language; for subprocesses and shared fixtures too

# A run builds many small records, and at Python's own threshold a third of its time would go on sweeping them.
gc.set_threshold(100_000)


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.fixture(autouse=True)
def folder(tmp_path):
    """Every test works in an empty folder of its own, and an internal fault is raised."""
    (work := tmp_path / "work").mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(work)
        patch.setenv("CVCHECK_DEBUG", "1")
        yield work


class BuiltIn:
    """The built-in classes and rules, loaded once for all the runs that have no plugin and no rule file.

    Other runs share only the YAML trees of the built-in files, which hold text, and make their own values from them.
    """

    def __init__(self):
        self._new_registry, self._load_rule_set = api.Registry, api.load_rule_set
        self._workspace = api.Workspace()
        self._rule_set = self._workspace.rule_set()
        self._parse, self._trees = yaml_tree.parse, {}

    def parse(self, text, file, problems):
        if not file.startswith("cvcheck:"):
            return self._parse(text, file, problems)
        if text not in self._trees:
            self._trees[text] = self._parse(text, file, problems)
        return self._trees[text]

    def registry(self, plugins):
        return self._new_registry(plugins) if plugins else self._workspace.registry

    def rule_set(self, references, registry, files, enforced, required):
        if references or enforced or required or registry is not self._workspace.registry:
            return self._load_rule_set(references, registry, files, enforced, required)
        files.used.update({path: self._workspace.files.used[path] for path in self._rule_set.paths})
        return self._rule_set._replace(definitions=self._rule_set.definitions.copy())


@pytest.fixture(scope="session")
def built_in():
    return BuiltIn()


@pytest.fixture(autouse=True)
def rules_loaded_once(request, folder):
    """Loading the built-in rules would be most of the time of most tests.

    A test that takes `monkeypatch` loads its own, so that it sees what it has patched, and no other test does.
    """
    with pytest.MonkeyPatch.context() as patch:
        if "monkeypatch" not in request.fixturenames:
            shared = request.getfixturevalue("built_in")
            patch.setattr(api, "Registry", shared.registry)
            patch.setattr(api, "load_rule_set", shared.rule_set)
            patch.setattr(yaml_tree, "parse", shared.parse)
        yield


@pytest.fixture
def no_typesetting():
    """For tests that write documents, but look at no PDF and no font."""
    with without_typesetting():
        yield


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        return Run(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run


CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if os.environ.get("CVCHECK_NEEDS_CHROMIUM") == "1":
        assert chromium, "Chromium is not on the PATH"
    elif chromium:
        pytest.importorskip("playwright")
    else:
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        yield launched
        launched.close()
