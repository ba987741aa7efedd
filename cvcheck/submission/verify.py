"""Re-checking a submission package from the zip or its unpacked folder alone. No code in it is ever run."""

import hashlib
import io
import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from jsonschema import Draft202012Validator

from cvcheck.api import Workspace
from cvcheck.base import resources
from cvcheck.base.files import MAIN_SHEET, has_workbook_name, sheet_names, sheets_named
from cvcheck.base.language import Phrase, Text, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote
from cvcheck.engine.evaluate import Policy
from cvcheck.model.runs import Result
from cvcheck.rendering.json import joint_data
from cvcheck.rulesets.load import load_rule_set, looser_than_released
from cvcheck.rulesets.names import VERSION
from cvcheck.specifications.discovery import is_specification
from cvcheck.specifications.reader import SpecificationReader
from cvcheck.submission.archive import ASK_AGAIN, missing, read_folder, read_zip, sort_out

FORMAT = 1
MANIFEST, SEAL, RESULT, INPUTS = "manifest.json", "manifest.sha256", "result.json", "inputs/"
AUTHORSHIP = say(
    "Hashes show integrity, not authorship: they show that the files agree with the manifest, not who made them. "
    "Anyone can build a package."
)
_PREDATES = say(
    "The package says that cvcheck {version} made it, so it predates later safeguards. "
    "Its rules are compared with the built-in rules of that version.",
    version=VERSION,
)


class Verification(NamedTuple):
    """The number of files, the recomputed result, and a remark if the package is of an earlier version."""

    files: int
    result: Result
    predates: Text
    litter: tuple[str, ...] = ()
    """What a file manager added to an unpacked folder. It takes no part in the result."""


def seal(manifest: bytes) -> bytes:
    """The manifest's own hash, as sha256sum writes it."""
    return f"{hashlib.sha256(manifest).hexdigest()}  {MANIFEST}\n".encode()


def verify(package: bytes, name: str, plugins: Iterable[object] = ()) -> tuple[int, Result]:
    """The number of files, and the recomputed result. Raises `InputError` with all that is amiss."""
    verification = examine(package, name, plugins)
    return verification.files, verification.result


def examine(package: bytes, name: str, plugins: Iterable[object] = ()) -> Verification:
    """Raises `InputError` with all that is amiss."""
    here, members = Location(name), read_zip(package, name)
    return _examine(members, _manifest(members, here), plugins, here)


def examine_folder(folder: str, plugins: Iterable[object] = ()) -> Verification:
    """As `examine`, for a package that was unpacked."""
    here, files = Location(folder), read_folder(folder, MANIFEST)
    manifest = _manifest(files, here)
    members, litter = sort_out(files, manifest["files"])
    return _examine(members, manifest, plugins, here)._replace(litter=tuple(litter))


def _examine(
    members: Mapping[str, bytes], manifest: Mapping[str, Any], plugins: Iterable[object], here: Location
) -> Verification:
    if faults := list(_integrity(members, manifest)):
        raise InputError(*(Problem(here, cause, ASK_AGAIN) for cause in faults))
    result = _recompute(members, manifest, plugins, here)
    try:
        faults = list(_differences(json.loads(members[RESULT]), manifest, result))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        faults = [fault("package.invalid-result", file=RESULT)]
    if faults:
        remedy = sentences(say("The package was made by cvcheck {version}.", version=manifest["version"]), ASK_AGAIN)
        raise InputError(*(Problem(here, cause, remedy) for cause in faults))
    return Verification(len(members), result, _PREDATES if manifest["version"] == VERSION else "")


def _manifest(members: Mapping[str, bytes], here: Location) -> dict[str, Any]:
    if MANIFEST not in members:
        raise InputError.at(here, missing(MANIFEST), say("Check that this is a cvcheck package."))
    try:
        manifest: dict[str, Any] = json.loads(members[MANIFEST])
        if manifest["cvcheck_package"] > FORMAT and members.get(SEAL) == seal(members[MANIFEST]):
            raise InputError.at(here, fault("package.later-format", format=manifest["cvcheck_package"]))
        if Draft202012Validator(resources.schema("manifest")).is_valid(manifest) and date.fromisoformat(
            manifest["date"]
        ):
            return manifest
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise InputError.at(here, fault("package.invalid-manifest", file=MANIFEST), ASK_AGAIN)


def _integrity(members: Mapping[str, bytes], manifest: Mapping[str, Any]) -> Iterator[Text]:
    if SEAL not in members:
        yield missing(SEAL)
    elif members[SEAL] != seal(members[MANIFEST]):
        yield fault("package.broken-seal", manifest=MANIFEST, seal=SEAL)
    needed = [
        RESULT,
        "report.pdf",
        *(name for entry in manifest["specifications"] for name in (entry["file"], entry["rules"])),
    ]
    for name in dict.fromkeys([*manifest["files"], *needed]):
        if name not in members:
            yield missing(name)
        elif hashlib.sha256(members[name]).hexdigest() != manifest["files"].get(name):
            yield fault("package.wrong-hash", file=name)
    yield from (
        fault("package.extra-file", file=name) for name in members if name not in (MANIFEST, SEAL, *manifest["files"])
    )


def _recompute(
    members: Mapping[str, bytes], manifest: Mapping[str, Any], plugins: Iterable[object], here: Location
) -> Result:
    is_earlier = manifest["version"] == VERSION
    day, flags = date.fromisoformat(manifest["date"]), manifest["policy"]
    problems: list[Problem] = []
    specifications = []
    with TemporaryDirectory() as temporary:
        scratch = os.path.realpath(temporary)  # on macOS it is behind a link, and names start from the real folder
        try:
            name = MANIFEST
            Path(scratch, name).touch()  # marks the rule sets below it as a package's own
            for name, data in members.items():
                if name.startswith((INPUTS, "rules/")):
                    (path := Path(scratch, name)).parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(data)
        except OSError as error:
            cause = fault("package.cannot-unpack", file=name, reason=error.strerror)
            raise InputError.at(here, cause, ASK_AGAIN) from None
        root = os.path.join(scratch, INPUTS)
        workspace = Workspace(plugins=plugins, base=root)
        files, registry = workspace.files, workspace.registry
        readers: dict[str, SpecificationReader] = {}
        try:
            # Only the enclosed rules count: no project configuration is looked for.
            for entry in manifest["specifications"]:
                if (rules := entry["rules"]) not in readers:
                    rule_set = load_rule_set([files.source(os.path.join(scratch, rules))], registry, files)
                    if is_earlier:
                        rule_set = rule_set._replace(looser=looser_than_released(rule_set, registry))
                    readers[rules] = SpecificationReader(rule_set, registry, files)
                source = files.source(os.path.join(scratch, entry["file"]), root)
                policy = Policy(
                    day,
                    waivers=flags["waivers"],
                    fail_on_warning=flags["fail_on_warning"] or entry.get("fail_on_warning", False),
                    fail_on_open=flags["fail_on_open"] or entry.get("fail_on_open", False),
                    input_warnings=not is_earlier,
                )
                specifications.append(workspace.check_file(source, readers[rules], policy, problems))
        except InputError as error:
            problems.extend(error.problems)
        read = {INPUTS + file.name for file in files.used.values()}
    unchecked = [
        name
        for name in members
        if name.startswith(INPUTS) and name.lower().endswith((".yaml", ".yml")) and name not in read
    ]
    hidden = [name for name in unchecked if is_specification(members[name])]
    hidden += [name for name in members if name not in read and _is_specification_workbook(name, members[name])]
    if hidden and not problems:
        raise InputError.at(here, fault("package.unchecked-specification", file=hidden[0]), ASK_AGAIN)
    # These rest on folders and rule files as they lay at the maker's, so they are taken as recorded.
    warnings, failures = (tuple(map(_recorded, manifest.get(key, ()))) for key in ("warnings", "failures"))
    result = Result(
        tuple(specifications), tuple(problems), day, registry=registry, warnings=warnings, failures=failures
    )
    if result.verdict == "error":
        raise InputError(*_why_no_verdict(result, manifest, {plugin.name for plugin in registry.plugins}, here))
    return result


def _is_specification_workbook(name: str, data: bytes) -> bool:
    if not (name.startswith(INPUTS) and has_workbook_name(name)):
        return False
    try:
        return bool(sheets_named(sheet_names(io.BytesIO(data)), MAIN_SHEET))
    except UnreadableError:
        return False


def _recorded(finding: Mapping[str, Any]) -> Problem:
    location = Location(finding["file"], finding["line"] or 1, finding["column"] or 1) if finding["file"] else None
    return Problem(location, Phrase("{message}", {"message": finding["message"]}, finding["code"]))


def _why_no_verdict(result: Result, manifest: Mapping[str, Any], loaded: set[str], here: Location) -> list[Problem]:
    """Any plugins that are absent, and then the errors. An absent plugin explains most of those, so few are listed."""
    absent = [
        Problem(here, fault("package.needs-plugin", plugin=quote(each["name"]), version=each["version"]))
        for each in manifest["plugins"]
        if each["name"] not in loaded
    ]
    errors = list(result.problems)
    for joint, check in result.findings("error"):
        message = sentences(check.finding, check.remedy)
        errors.append(Problem(check.location, fault("package.no-verdict", joint=joint.id, message=message)))
    if not errors:
        errors.append(Problem(here, fault("package.no-joints"), ASK_AGAIN))
    return [*absent, *errors[:3]] if absent else errors


def _differences(recorded: Mapping[str, Any], manifest: Mapping[str, Any], result: Result) -> Iterator[Text]:
    for name, claimed in ((MANIFEST, manifest), (RESULT, recorded)):
        if claimed["verdict"] != result.verdict:
            yield fault(
                "package.wrong-verdict", file=name, claimed=quote(claimed["verdict"]), verdict=quote(result.verdict)
            )
    for key in ("warnings", "failures"):
        if recorded.get(key, []) != manifest.get(key, []):
            yield fault("package.wrong-findings", result=RESULT, manifest=MANIFEST, key=quote(key))
    before = {(joint["file"], joint["id"]): joint for joint in recorded["joints"]}
    for joint in map(joint_data, result.joints):
        old = before.pop((joint["file"], joint["id"]), None)
        if old is None or old["verdict"] != joint["verdict"] or len(old["checks"]) != len(joint["checks"]):
            yield fault("package.wrong-checks", result=RESULT, joint=joint["id"], file=joint["file"])
            continue
        for name in (name for name, value in old["values"].items() if not _agree(value, joint["values"].get(name))):
            yield _differs(name, joint["id"], joint["file"])
        for was, now in zip(old["checks"], joint["checks"], strict=True):
            if not all(
                _agree(was[key], now[key]) for key in ("rule", "load", "status", "value", "limit", "utilisation")
            ):
                yield _differs(now["rule"], joint["id"], joint["file"])
    for file, name in before:
        yield fault("package.extra-joint", result=RESULT, joint=name, file=file)


def _differs(name: str, joint: str, file: str) -> Text:
    return fault("package.wrong-value", result=RESULT, name=name, joint=joint, file=file)


def _agree(was: object, now: object) -> bool:
    if isinstance(was, float) and isinstance(now, float):
        return math.isclose(was, now, rel_tol=1e-6)  # libraries differ in their last digits
    return was == now
