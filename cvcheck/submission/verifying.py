"""Re-checking a submission package from the zip alone. No code in it is ever run."""

import hashlib
import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from jsonschema import Draft202012Validator

from cvcheck.api import Workspace
from cvcheck.base import resources
from cvcheck.base.language import say
from cvcheck.base.problems import InputError, Location, Problem, quote
from cvcheck.engine.evaluating import Policy
from cvcheck.model.runs import Result
from cvcheck.rendering.formats.json import joint_data
from cvcheck.rulesets.assembling import load_rule_set
from cvcheck.specifications.projects import is_specification
from cvcheck.specifications.reader import SpecificationReader
from cvcheck.submission.archive import read_zip

FORMAT = 1
MANIFEST, SEAL, RESULT, INPUTS = "manifest.json", "manifest.sha256", "result.json", "inputs/"
AUTHORSHIP = say(
    "Hashes show integrity, not authorship: they show that the files agree with the manifest, not who made them. "
    "Anyone can build a package."
)
_BEFORE_INPUT_WARNINGS = "0.1.0"
_AGAIN = "Ask for the package again."


def seal(manifest: bytes) -> bytes:
    """The manifest's own hash, as sha256sum writes it."""
    return f"{hashlib.sha256(manifest).hexdigest()}  {MANIFEST}\n".encode()


def verify(package: bytes, name: str, plugins: Iterable[object] = ()) -> tuple[int, Result]:
    """The number of files, and the recomputed result. Raises `InputError` with all that is amiss."""
    here, members = Location(name), read_zip(package, name)
    manifest = _manifest(members, here)
    if faults := list(_integrity(members, manifest)):
        raise InputError(*(Problem(here, fault, _AGAIN) for fault in faults))
    result = _recompute(members, manifest, plugins, here)
    try:
        faults = list(_differences(json.loads(members[RESULT]), manifest, result))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        faults = [f"{RESULT} is not a cvcheck result."]
    if faults:
        remedy = f"The package was made by cvcheck {manifest['version']}. {_AGAIN}"
        raise InputError(*(Problem(here, fault, remedy) for fault in faults))
    return len(members), result


def _manifest(members: Mapping[str, bytes], here: Location) -> dict[str, Any]:
    if MANIFEST not in members:
        raise InputError.at(here, f"{MANIFEST} is missing.", "Check that this is a cvcheck package.")
    try:
        manifest: dict[str, Any] = json.loads(members[MANIFEST])
        if manifest["cvcheck_package"] > FORMAT and members.get(SEAL) == seal(members[MANIFEST]):
            raise InputError.at(here, f"The package is in format {manifest['cvcheck_package']}.", "Upgrade cvcheck.")
        if Draft202012Validator(resources.schema("manifest")).is_valid(manifest) and date.fromisoformat(
            manifest["date"]
        ):
            return manifest
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise InputError.at(here, f"{MANIFEST} is changed: it is not a valid manifest.", _AGAIN)


def _integrity(members: Mapping[str, bytes], manifest: Mapping[str, Any]) -> Iterator[str]:
    if SEAL not in members:
        yield f"{SEAL} is missing."
    elif members[SEAL] != seal(members[MANIFEST]):
        yield f"{MANIFEST} or {SEAL} is changed: they do not agree."
    needed = [RESULT, "report.pdf", *(name for entry in manifest["specifications"] for name in entry.values())]
    for name in dict.fromkeys([*manifest["files"], *needed]):
        if name not in members:
            yield f"{name} is missing."
        elif hashlib.sha256(members[name]).hexdigest() != manifest["files"].get(name):
            yield f"{name} is changed: it does not match its SHA-256."
    yield from (
        f"{name} is extra: the manifest does not list it."
        for name in members
        if name not in (MANIFEST, SEAL, *manifest["files"])
    )


def _recompute(
    members: Mapping[str, bytes], manifest: Mapping[str, Any], plugins: Iterable[object], here: Location
) -> Result:
    input_warnings = manifest["version"] != _BEFORE_INPUT_WARNINGS
    policy = Policy(date.fromisoformat(manifest["date"]), **manifest["policy"], input_warnings=input_warnings)
    problems: list[Problem] = []
    specifications = []
    with TemporaryDirectory() as scratch:
        try:
            for name, data in members.items():
                if name.startswith((INPUTS, "rules/")):
                    (path := Path(scratch, name)).parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(data)
        except OSError as error:
            raise InputError.at(here, f"{name} cannot be unpacked: {error.strerror}.", _AGAIN) from None
        root = os.path.join(scratch, INPUTS)
        workspace = Workspace(plugins=plugins, base=root)
        files, registry = workspace.files, workspace.registry
        readers: dict[str, SpecificationReader] = {}
        try:
            # Only the enclosed rules count: no project configuration is looked for.
            for entry in manifest["specifications"]:
                if (rules := entry["rules"]) not in readers:
                    rule_set = load_rule_set([files.source(os.path.join(scratch, rules))], registry, files)
                    readers[rules] = SpecificationReader(rule_set, registry, files)
                source = files.source(os.path.join(scratch, entry["file"]), root)
                specifications.append(workspace.check_file(source, readers[rules], policy, problems))
        except InputError as error:
            problems.extend(error.problems)
        read = {INPUTS + file.name for file in files.used.values()}
    unchecked = [
        name
        for name in members
        if name.startswith(INPUTS) and name.lower().endswith((".yaml", ".yml")) and name not in read
    ]
    if not problems and (hidden := [name for name in unchecked if is_specification(members[name])]):
        raise InputError.at(here, f"{hidden[0]} is a specification that the manifest leaves unchecked.", _AGAIN)
    result = Result(tuple(specifications), tuple(problems), policy.date, registry=registry)
    if result.verdict == "error":
        loaded = {plugin.name for plugin in registry.plugins}
        absent = [
            Problem(
                here,
                f"The package needs the plugin {quote(each['name'])}, version {each['version']}.",
                "Install it, or name its file with --plugin.",
            )
            for each in manifest["plugins"]
            if each["name"] not in loaded
        ]
        errors = [Problem(check.location, f"{joint.id}: {check.message}") for joint, check in result.findings("error")]
        raise InputError(
            *absent, *[*problems, *errors][: 3 if absent else None] or [Problem(here, "It has no joints.", _AGAIN)]
        )
    return result


def _differences(recorded: Mapping[str, Any], manifest: Mapping[str, Any], result: Result) -> Iterator[str]:
    for name, claimed in ((MANIFEST, manifest), (RESULT, recorded)):
        if claimed["verdict"] != result.verdict:
            yield f"{name} says {quote(claimed['verdict'])}, but the recomputed verdict is {quote(result.verdict)}."
    before = {(joint["file"], joint["id"]): joint for joint in recorded["joints"]}
    for joint in map(joint_data, result.joints):
        old = before.pop((joint["file"], joint["id"]), None)
        if old is None or old["verdict"] != joint["verdict"] or len(old["checks"]) != len(joint["checks"]):
            yield f"{RESULT} does not have the recomputed verdict and checks of {joint['id']} in {joint['file']}."
            continue
        for name in (name for name, value in old["values"].items() if not _agree(value, joint["values"].get(name))):
            yield f"{RESULT} differs from the recomputed {name} of {joint['id']} in {joint['file']}."
        for was, now in zip(old["checks"], joint["checks"], strict=True):
            if not all(
                _agree(was[key], now[key]) for key in ("rule", "load", "status", "value", "limit", "utilisation")
            ):
                yield f"{RESULT} differs from the recomputed {now['rule']} of {joint['id']} in {joint['file']}."
    yield from (f"{RESULT} has a joint {name} that is not in {file}." for file, name in before)


def _agree(was: object, now: object) -> bool:
    if isinstance(was, float) and isinstance(now, float):
        return math.isclose(was, now, rel_tol=1e-6)  # libraries differ in their last digits
    return was == now
