"""Small specifications for tests. A keyword replaces a key of the joint, and None removes it."""

import html
import os
import re
import subprocess
import warnings
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

import cvcheck

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
OLD_JOB = ROOT / "tests" / "released" / "outfitting"
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes, permissions or bash")
BONDED = {
    "id": "BR-01",
    "material_class": "adhesive",
    "bond_area": "400 mm2",
    "strength": "{mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}",
    "ageing": "{retention: 0.7, cv_growth: 1.2}",
    "temperature": "{retention: 0.7}",
    "reliability_index": 1.5,
    "safety_factor": 1.5,
    "loads": "[{name: Weight, type: static, force: 200 N}]",
}
LINE = {key: number for number, key in enumerate(BONDED, 3)}
"""The line of each key in `bonded()`."""


def joint(keys):
    lines = [f"{key}: {value}" for key, value in keys.items() if value is not None]
    return "cvcheck: 1\njoints:\n  - " + "\n    ".join(lines) + "\n"


def bonded(**changes):
    return joint({**BONDED, **changes})


def strength(cv=0.06, mean="20 MPa", cohesive="85 %"):
    return f'{{mean: "{mean}", cv: "{cv}", cohesive_failure: "{cohesive}"}}'


def force(typed, kind="static"):
    return f'[{{name: Weight, type: {kind}, force: "{typed}"}}]'


def welded(*loads, zone="base", **changes):
    listed = ", ".join(f"{{name: L{number}, {load}}}" for number, load in enumerate(loads, 1))
    weld = {"stress_direction": "transverse", "kissing_bond_free": "true"} if zone == "fsw" else {}
    return joint(
        {
            "id": "DK-01",
            "material_class": f"a6n01-t5-{zone}",
            "corrosion": "false",
            **weld,
            "loads": f"[{listed}]",
            **changes,
        }
    )


def constant(stress, ratio, cycles):
    return f"stress_range: {stress} MPa, stress_ratio: {ratio}, cycles: {cycles}"


def write(name, content, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return name


def rule_file(body, name="yard.yaml"):
    return write(name, f"cvcheck_rules: 1\nname: yard\nextends: [default]\n{body}\n")


def rule(require, **more):
    """A rule file whose `require` is on line 9."""
    extra = "".join(f"\n    {key}: {value}" for key, value in more.items())
    head = "rules:\n  - id: yard.a\n    title: A\n    applies_to: [adhesive]\n    source: S"
    return rule_file(f"{head}\n    require: {require}{extra}")


def check(text, **options):
    return cvcheck.check(write("joint.yaml", text), **options)


def checked(text, **options):
    """The one joint of a specification that has no input error."""
    result = check(text, **options)
    assert result.problems == ()
    (only,) = result.joints
    return only


def refused(text, **options):
    """The first input error of a specification, which must have a place and a remedy."""
    result = check(text, **options)
    assert result.exit_status == 2
    assert all(problem.location and problem.remedy for problem in result.problems)
    return result.problems[0]


def with_status(result, status):
    return sorted({each.rule for each in result.checks if each.status == status})


def find(result, name, load=None):
    return next(each for each in result.checks if each.rule == name and load in (None, each.load))


def text_of_page(path):
    """What an HTML page says, without its markup."""
    return html.unescape(re.sub("<[^>]*>", "", Path(path).read_text("utf-8"))).replace("\xa0", " ")


@contextmanager
def without_typesetting():
    """Pages are still rendered as HTML, but their fonts and PDFs are left empty, which saves seconds."""
    with pytest.MonkeyPatch.context() as patch:
        # Without Pango nothing is patched, since PlutoPrint needs the real fonts.
        with suppress(ImportError, OSError), warnings.catch_warnings(action="ignore"):
            patch.setattr("weasyprint.HTML.write_pdf", lambda *_, **__: b"%PDF-1.7\n")
            patch.setattr("fontTools.subset.Subsetter.subset", lambda *_: None)
            patch.setattr("fontTools.ttLib.TTFont.save", lambda *_: None)
        yield


def git(*arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    return subprocess.run(["git", *identity, *arguments], check=True, capture_output=True, text=True).stdout
