"""The manual's examples, run as a reader would run them."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import openpyxl
import pytest
import yaml

from tests.helpers import EXAMPLES, ROOT, bonded, needs_posix, rule_file, write

PAGES = [*ROOT.glob("README*.md"), *sorted((ROOT / "docs").glob("*.md")), *ROOT.glob("plugins/*/README.md")]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def write_if_named(text):
    if named := re.match(r"# (\S+\.\w+)\n", text):
        write(named[1], text)


def write_files(page):
    for _, text in blocks(page):
        write_if_named(text)


def run_session(text, cli):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        program, *arguments = shlex.split(command)
        if program == "cd":
            os.chdir(*arguments)
            continue
        if program == "python":
            printed = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout
        else:
            status, printed, _ = cli(*arguments)
            assert status < 2, command
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown or "...")))
        assert re.fullmatch(pattern, printed, re.DOTALL), printed


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text("utf-8")], ids=lambda page: page.name
)
@pytest.mark.usefixtures("no_typesetting")
def test_commands_print_what_the_page_shows(page, cli):
    shutil.copytree(EXAMPLES, "examples")
    for kind, text in blocks(page):
        if kind == "console":
            run_session(text, cli)
        else:
            write_if_named(text)


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page, level="#+"):
    headings = re.findall(rf"^{level} (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', prose(page)):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            assert anchors(path).count(anchor) == 1, f"{target}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_list_of_contents_has_every_section(page):
    listed = re.findall(r"^- \[[^]]*\]\(#([^)]*)\)$", prose(page), re.MULTILINE)
    assert listed in ([], anchors(page, "##"))


def test_the_manual_is_at_most_16_files():
    found = []
    for _, folders, names in os.walk(ROOT):
        if "pyvenv.cfg" in names:
            folders.clear()
            continue
        folders[:] = [each for each in folders if each == ".github" or not re.match(r"\.|(build|dist)$", each)]
        found += [name for name in names if name.endswith(".md")]
    assert len(found) <= 16, found


@pytest.mark.parametrize(
    ("schema", "file"),
    [
        ("github-actions", ROOT / "action.yml"),
        ("github-workflows", ".github/workflows/joints.yml"),
        ("github-workflows", ROOT / ".github/workflows/platforms.yml"),
        ("gitlab-ci", ".gitlab-ci.yml"),
    ],
)
def test_ci_files_fit_their_services_schemas(schema, file):
    write_files(ROOT / "docs/commands.md")
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", f"vendor.{schema}", file]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def run_action(**inputs):
    """The action's last step, with its default inputs but for these."""
    action = yaml.safe_load((ROOT / "action.yml").read_bytes())
    values = {f"inputs.{name}": inputs.get(name, each["default"]) for name, each in action["inputs"].items()}
    values["steps.install.outputs.scripts"] = os.path.dirname(sys.executable)
    values["steps.install.outputs.library"] = os.path.join(sys.base_prefix, "lib")
    step = action["runs"]["steps"][-1]
    variables = {name: values[expression.strip("${} ")] for name, expression in step["env"].items()}
    environment = {**os.environ, **variables, "GITHUB_STEP_SUMMARY": "summary"}
    command = ["bash", "-eo", "pipefail", "-c", step["run"]]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


@needs_posix
@pytest.mark.parametrize(("area", "status"), [("400 mm2", 0), ("4 mm2", 1)])
def test_the_actions_script_gates_a_repository(folder, area, status):
    write_files(ROOT / "docs/commands.md")
    write("my deck/j.yaml", bonded(bond_area=area))
    done = run_action(paths=".\nmy deck\n", sarif="out.sarif")
    assert (done.returncode, "::error file=my deck/j.yaml" in done.stdout) == (status, bool(status))
    assert (folder / "summary").read_text("utf-8").startswith("## cvcheck")


@needs_posix
@pytest.mark.parametrize(("inputs", "status"), [({}, 0), ({"fail-on-looser": "true"}, 1)])
def test_the_action_can_fail_a_repository_that_switches_a_rule_off(inputs, status):
    write("design/j.yaml", bonded(bond_area="4 mm2"))
    write("design/cvcheck-project.yaml", "cvcheck_project: 1\nrules: [own.yaml]\n")
    rule_file("overrides: {adhesive.strength: {enabled: false, reason: Made up}}", "design/own.yaml")
    done = run_action(paths="design", rules=rule_file("", "standard/standard.yaml"), **inputs)
    assert done.returncode == status, done.stdout


def test_the_readme_lists_every_page_of_the_manual():
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\)", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    assert sorted(listed) == sorted(page.name for page in (ROOT / "docs").glob("*.md"))


@pytest.mark.parametrize(
    ("name", "status"), [("passing.yaml", 0), ("failing.yaml", 1), ("worked-examples.yaml", 0), ("outfitting", 0)]
)
def test_examples(cli, name, status):
    assert cli("check", EXAMPLES / name, "--date=2027-01-01").status == status


@pytest.mark.parametrize("day", ["2026-01-01", "2050-01-01"])
def test_the_example_job_passes_through_the_life_of_its_ship(cli, day):
    assert cli("check", EXAMPLES / "outfitting", f"--date={day}").status == 0


def test_the_example_job_holds_what_its_script_writes(folder):
    def contents(path):  # a workbook's bytes depend on the version of its library
        if path.suffix == ".xlsx":
            return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
        return path.read_bytes()

    subprocess.run([sys.executable, EXAMPLES / "make_outfitting.py", "made"], check=True)
    made = {path.relative_to(folder / "made"): contents(path) for path in (folder / "made").rglob("*.*")}
    assert made
    assert made == {name: contents(EXAMPLES / "outfitting" / name) for name in made}
