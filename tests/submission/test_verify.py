"""Forgeries of a small made-up package, each sealed again so that only recomputing can find it."""

import hashlib
import io
import json
import zipfile
from datetime import date

import pytest

from cvcheck.base.problems import InputError
from cvcheck.submission.verify import examine
from tests.helpers import ROOT


def released():
    """The released package, cut down to its specification of one joint, with its documents emptied."""
    with zipfile.ZipFile(ROOT / "tests/released/package-1.zip") as archive:
        files = {
            name: archive.read(name) for name in ("inputs/joint.yaml", "inputs/curve.yaml", "rules/resolved-1.yaml")
        }
        manifest, result = (json.loads(archive.read(name)) for name in ("manifest.json", "result.json"))
    manifest["specifications"] = [each for each in manifest["specifications"] if each["file"] in files]
    result["joints"] = [each for each in result["joints"] if each["file"] == "joint.yaml"]
    return {**files, "report.pdf": b""}, manifest, result


class Package:
    def __init__(self):
        self.files, self.manifest, self.result = released()
        (self.joint,) = self.result["joints"]
        self.check = next(each for each in self.joint["checks"] if each["rule"] == "fatigue.sn-curve")

    def verify(self, unsealed=None):
        """Seal it, then apply the `unsealed` changes, of which None removes a file."""
        files = {"result.json": json.dumps(self.result).encode(), **self.files}
        hashes = {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
        manifest = json.dumps({**self.manifest, "files": hashes}).encode()
        seal = f"{hashlib.sha256(manifest).hexdigest()}  manifest.json\n".encode()
        members = {**files, "manifest.json": manifest, "manifest.sha256": seal, **(unsealed or {})}
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
            for name, data in members.items():
                if data is not None:
                    archive.writestr(name, data)
        return examine(buffer.getvalue(), "p.zip")

    def refusal(self, unsealed=None):
        with pytest.raises(InputError) as raised:
            self.verify(unsealed)
        assert all(problem.location.file for problem in raised.value.problems)
        return str(raised.value)


@pytest.fixture
def package():
    return Package()


def test_a_sound_package_verifies_despite_last_digits(package):
    package.check["value"] *= 1 + 1e-8
    count, result, *_ = package.verify()
    assert (count, result.verdict, result.date) == (7, "pass", date(2026, 12, 20))


def test_a_package_need_not_have_a_warning_that_its_version_lacked(package):
    text = package.files["inputs/joint.yaml"].replace(b"on a fitted curve", b"(made up)")
    package.files["inputs/joint.yaml"] = text + b"project: {name: S1234}\n"
    package.manifest["version"] = "0.2.0"
    assert package.verify().result.verdict == "pass"
    package.manifest["version"] = "9.0.0"
    assert "DK-10" in package.refusal()


@pytest.mark.parametrize("key", ["rule", "load", "status", "value", "limit", "utilisation"])
def test_a_forged_check(package, key):
    was = package.check[key]
    package.check[key] = "waived" if isinstance(was, str) else was * 1.00001
    assert "fatigue.sn-curve" in package.refusal()


FORGERIES = {
    "value": (lambda package: package.joint["values"].update(slope=1.0), "slope"),
    "joint's verdict": (lambda package: package.joint.update(verdict="fail"), "joint.yaml"),
    "check left out": (lambda package: package.joint["checks"].pop(), "joint.yaml"),
    "joint left out": (lambda package: package.result["joints"].clear(), "joint.yaml"),
    "joint added": (lambda package: package.result["joints"].append({**package.joint, "id": "X-9"}), "X-9"),
    "result's verdict": (lambda package: package.result.update(verdict="fail"), "result.json"),
    "manifest's verdict": (lambda package: package.manifest.update(verdict="fail"), "manifest.json"),
    "no result": (lambda package: package.result.clear(), "result.json"),
    "no report": (lambda package: package.files.pop("report.pdf"), "report.pdf"),
    "no date": (lambda package: package.manifest.update(date="2026-13-45"), "manifest.json"),
    "no policy": (lambda package: package.manifest.pop("policy"), "manifest.json"),
    "later format": (lambda package: package.manifest.update(cvcheck_package=2), "format 2"),
    "policy": (lambda package: package.manifest["policy"].update(fail_on_open=True), "'fail'"),
    "unreadable input": (lambda package: package.files.update({"inputs/joint.yaml": b"cvcheck: 1"}), "joint.yaml"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_sealed_forgery(package, name):
    forge, named = FORGERIES[name]
    forge(package)
    assert named in package.refusal()


@pytest.mark.parametrize("name", ["inputs/other.yaml", "inputs/deep/er/OTHER.YML"])
def test_a_specification_that_the_manifest_leaves_unchecked(package, name):
    package.files[name] = package.files["inputs/joint.yaml"]
    assert name in package.refusal()


@pytest.mark.parametrize("name", ["report.pdf", "result.json", "manifest.json", "manifest.sha256"])
@pytest.mark.parametrize("data", [None, b"{}"])
def test_a_file_removed_or_changed(package, name, data):
    assert name in package.refusal({name: data})


def test_a_file_added(package):
    assert "extra.txt" in package.refusal({"extra.txt": b""})


def test_broken_rules(package):
    package.files["rules/resolved-1.yaml"] = b"cvcheck_rules: 1\nname: broken\nmisspelt: 1\n"
    assert "misspelt" in package.refusal()


def test_a_rule_with_no_result(package):
    rules = package.files["rules/resolved-1.yaml"]
    package.files["rules/resolved-1.yaml"] = rules.replace(b"<= cycles_max", b"<= cycles_max / (slope - slope)")
    assert "DK-10: " in package.refusal()


def test_a_plugin_that_is_absent_is_named(package):
    package.manifest["plugins"] = [{"name": "yard-timber", "version": "2.5"}]
    package.files["inputs/joint.yaml"] = package.files["inputs/joint.yaml"].replace(b"sn-curve", b"timber")
    result = package.verify().result
    assert result.exit_status == 2
    assert all(word in result.problems[0].message for word in ("yard-timber", "2.5"))


def test_a_forgery_is_found_although_a_plugin_is_absent(package):
    package.manifest["plugins"] = [{"name": "yard-timber", "version": "2.5"}]
    package.files["inputs/joint.yaml"] += b"  - {id: T, material_class: timber}\n"
    package.check["value"] *= 2
    assert all(word in package.refusal() for word in ("yard-timber", "fatigue.sn-curve"))
