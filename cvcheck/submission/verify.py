"""Re-checking a submission package from the zip or its unpacked folder alone. No code in it is ever run."""

import hashlib
import io
import json
import math
import os
import re
import stat
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from jsonschema import Draft202012Validator

from cvcheck.api import Workspace
from cvcheck.base import limits, resources
from cvcheck.base.files import MAIN_SHEET, Files, Source, has_workbook_name, sheet_names, sheets_named
from cvcheck.base.language import Phrase, Text, say, sentences
from cvcheck.base.problems import InputError, Location, Problem, UnreadableError, fault, quote
from cvcheck.engine.evaluate import Policy
from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Result
from cvcheck.parsing import yaml_tree
from cvcheck.parsing.fields import Tree
from cvcheck.rendering.json import joint_data
from cvcheck.rulesets.load import load_rule_set, looser_than_released
from cvcheck.rulesets.names import RELEASED
from cvcheck.specifications.discovery import is_specification
from cvcheck.specifications.reader import SpecificationReader

FORMAT = 1
MANIFEST, SEAL, RESULT, INPUTS = "manifest.json", "manifest.sha256", "result.json", "inputs/"
AUTHORSHIP = say(
    "Hashes show integrity, not authorship: they show that the files agree with the manifest, not who made them. "
    "Anyone can build a package."
)
_ASK_AGAIN = say("Ask for the package again.")
_UNPACK_AGAIN = say("Unpack the package again into an empty folder, or verify the zip file.")
_IS_IT_A_PACKAGE = say("Check that this is a cvcheck package.")
_MOST_FAULTS = 50
_LITTER = re.compile(
    r"""
    (.*/)? ( Thumbs\.db | desktop\.ini | \.DS_Store
           | \._[^/]*          # a file's attributes, where macOS cannot keep them with it
           | ~\$[^/]*\.xlsx )  # there while Excel has the workbook open
    | __MACOSX/.*
    """,
    re.IGNORECASE | re.VERBOSE,
)


class Verification(NamedTuple):
    """The number of files, the recomputed result, and a remark if the package is of an earlier version.

    If a plugin is absent, the result has the joints that need none, and its problems name what is lacking.
    """

    files: int
    result: Result
    predates: Text
    litter: tuple[str, ...] = ()
    """What a file manager added to an unpacked folder. It takes no part in the result."""


def examine(package: bytes, name: str, plugins: Iterable[object] = ()) -> Verification:
    """Verify a zip file. Raises `InputError` with all that is amiss."""
    here, members = Location(name), read_zip(package, name)
    return _examine(members, _manifest(members, here), plugins, here)


def examine_folder(folder: str, plugins: Iterable[object] = ()) -> Verification:
    """As `examine`, for a package that was unpacked."""
    here, files = Location(folder), _read_folder(folder)
    manifest = _manifest(files, here)
    members, litter = sort_out(files, manifest["files"])
    return _examine(members, manifest, plugins, here)._replace(litter=tuple(litter))


def seal(manifest: bytes) -> bytes:
    """The manifest's own hash, as sha256sum writes it."""
    return f"{hashlib.sha256(manifest).hexdigest()}  {MANIFEST}\n".encode()


def _examine(
    members: Mapping[str, bytes], manifest: Mapping[str, Any], plugins: Iterable[object], here: Location
) -> Verification:
    _refuse_any(_integrity(members, manifest), here, _ASK_AGAIN)
    result = _recompute(members, manifest, plugins, here)
    assert result.registry is not None
    loaded = {plugin.name for plugin in result.registry.plugins}
    absent = [
        Problem(here, fault("package.needs-plugin", plugin=quote(each["name"]), version=each["version"]))
        for each in manifest["plugins"]
        if each["name"] not in loaded
    ]
    if result.verdict == "error" and not absent:
        raise InputError(*_why_no_verdict(result, here))
    try:
        recorded = json.loads(members[RESULT])
        if result.verdict == "error":
            result, recorded = _as_far_as_possible(result, recorded, absent, here)
        faults = list(_differences(recorded, manifest, result))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        faults = [fault("package.invalid-result", file=RESULT)]
    if faults:
        remedy = sentences(say("The package was made by cvcheck {version}.", version=manifest["version"]), _ASK_AGAIN)
        raise InputError(*absent, *(Problem(here, cause, remedy) for cause in faults))
    predates = say(
        "The package says that cvcheck {version} made it, so it predates later safeguards. "
        "Its rules are compared with the built-in rules of that version.",
        version=manifest["version"],
    )
    return Verification(len(members), result, predates if manifest["version"] in RELEASED else "")


def _as_far_as_possible(
    result: Result, recorded: dict[str, Any], absent: list[Problem], here: Location
) -> tuple[Result, dict[str, Any]]:
    """Both results without the joints that need an absent plugin. The first's problems name what is lacking."""
    specifications = tuple(
        each._replace(joints=tuple(joint for joint in each.joints if joint.verdict != "error"))
        for each in result.specifications
    )
    result = result._replace(specifications=specifications)
    checked = {(joint.joint.location.file, joint.id) for joint in result.joints}
    others = [str(joint["id"]) for joint in recorded["joints"] if (joint["file"], joint["id"]) not in checked]
    listed = ", ".join(others[:_MOST_FAULTS] + ["..."] * (len(others) > _MOST_FAULTS))
    unchecked = Problem(here, fault("package.joints-unchecked", count=len(others), joints=listed))
    joints = [joint for joint in recorded["joints"] if (joint["file"], joint["id"]) in checked]
    return result._replace(problems=(*absent, unchecked)), {**recorded, "joints": joints}


def _refuse_any(faults: Iterable[Text], here: Location, remedy: Text) -> None:
    if problems := [Problem(here, cause, remedy) for cause in faults]:
        raise InputError(*problems)


def _manifest(members: Mapping[str, bytes], here: Location) -> dict[str, Any]:
    if MANIFEST not in members:
        raise InputError.at(here, fault("package.missing-file", file=MANIFEST), _IS_IT_A_PACKAGE)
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
    raise InputError.at(here, fault("package.invalid-manifest", file=MANIFEST))


def _integrity(members: Mapping[str, bytes], manifest: Mapping[str, Any]) -> Iterator[Text]:
    if SEAL not in members:
        yield fault("package.missing-file", file=SEAL)
    elif members[SEAL] != seal(members[MANIFEST]):
        yield fault("package.broken-seal", manifest=MANIFEST, seal=SEAL)
    needed = [
        RESULT,
        "report.pdf",
        *(name for entry in manifest["specifications"] for name in (entry["file"], entry["rules"])),
    ]
    for name in dict.fromkeys([*manifest["files"], *needed]):
        if name not in members:
            yield fault("package.missing-file", file=name)
        elif hashlib.sha256(members[name]).hexdigest() != manifest["files"].get(name):
            yield fault("package.wrong-hash", file=name)
    yield from (
        fault("package.extra-file", file=name) for name in members if name not in (MANIFEST, SEAL, *manifest["files"])
    )


def _recompute(
    members: Mapping[str, bytes], manifest: Mapping[str, Any], plugins: Iterable[object], here: Location
) -> Result:
    version = manifest["version"]
    recorded_rules = frozenset(re.findall(r'"rule": "([^"]*)"', members[RESULT].decode(errors="replace")))
    day, flags = date.fromisoformat(manifest["date"]), manifest["policy"]
    problems: list[Problem] = []
    specifications = []
    with TemporaryDirectory() as temporary:
        scratch = os.path.realpath(temporary)  # on macOS it is behind a link, and names start from the real folder
        _unpack(members, scratch, here)
        root = os.path.join(scratch, INPUTS)
        workspace = Workspace(plugins=plugins, base=root)
        files, registry = workspace.files, workspace.registry
        has_all = {each["name"] for each in manifest["plugins"]} <= {each.name for each in registry.plugins}
        readers: dict[str, SpecificationReader] = {}
        try:
            # Only the enclosed rules count: no project configuration is looked for.
            for entry in manifest["specifications"]:
                if (rules := entry["rules"]) not in readers:
                    rule_set = _enclosed_rules(files.source(os.path.join(scratch, rules)), registry, files, has_all)
                    if version in RELEASED:
                        rule_set = rule_set._replace(looser=looser_than_released(rule_set, registry, version))
                    readers[rules] = SpecificationReader(rule_set, registry, files)
                source = files.source(os.path.join(scratch, entry["file"]), root)
                policy = Policy(
                    day,
                    waivers=flags["waivers"],
                    fail_on_warning=flags["fail_on_warning"] or entry.get("fail_on_warning", False),
                    fail_on_open=flags["fail_on_open"] or entry.get("fail_on_open", False),
                    input_warnings=version != "0.1.0",
                    only_warnings=recorded_rules if version in RELEASED else None,
                )
                specifications.append(workspace.check_file(source, readers[rules], policy, problems))
        except InputError as error:
            problems.extend(error.problems)
        read = {INPUTS + file.name for file in files.used.values()}
    hidden = [name for name in members if name not in read and _is_specification(name, members[name])]
    if hidden and not problems:
        raise InputError.at(here, fault("package.unchecked-specification", file=hidden[0]))
    # These rest on folders and rule files as they lay at the maker's, so they are taken as recorded.
    warnings, failures = (tuple(map(_recorded, manifest.get(key, ()))) for key in ("warnings", "failures"))
    return Result(tuple(specifications), tuple(problems), day, registry=registry, warnings=warnings, failures=failures)


def _enclosed_rules(source: Source, registry: Registry, files: Files, has_all_plugins: bool) -> RuleSet:
    """Without a plugin, the scratch copy is cut down to the classes whose rules can be loaded all the same."""
    try:
        return load_rule_set([source], registry, files)
    except InputError:
        if has_all_plugins:
            raise
    whole = yaml_tree.read_tree(files, source, "rules", limits.RULE_FILE_BYTES, [])

    def loaded_for(classes: list[str]) -> RuleSet:
        Path(source.path).write_text(json.dumps(_only_for(whole, classes), ensure_ascii=False), "utf-8")
        return load_rule_set([source], registry, Files(files.base))

    sound = []
    for name in registry.classes:
        with suppress(InputError):
            loaded_for([name])
            sound.append(name)
    return loaded_for(sound)


def _only_for(tree: Tree, classes: list[str]) -> object:
    """A resolved rule file, or a part of one, with only the entries for these classes. None if it is for others."""
    if isinstance(tree, list):
        return [kept for each in tree if (kept := _only_for(each, classes)) is not None]
    if not isinstance(tree, dict):
        return tree
    if isinstance(named := tree.get("applies_to"), list):
        shared = [name for name in named if name in classes]
        return {**tree, "applies_to": shared} if shared else None
    return {key: kept for key, each in tree.items() if (kept := _only_for(each, classes)) is not None}


def _unpack(members: Mapping[str, bytes], scratch: str, here: Location) -> None:
    try:
        name = MANIFEST
        Path(scratch, name).touch()  # marks the rule sets below it as a package's own
        for name, data in members.items():
            if name.startswith((INPUTS, "rules/")):
                (path := Path(scratch, name)).parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
    except OSError as error:
        cause = fault("package.cannot-unpack", file=name, reason=error.strerror)
        raise InputError.at(here, cause) from None


def _is_specification(name: str, data: bytes) -> bool:
    if not name.startswith(INPUTS):
        return False
    if not has_workbook_name(name):
        return name.lower().endswith((".yaml", ".yml")) and is_specification(data)
    try:
        return bool(sheets_named(sheet_names(io.BytesIO(data)), MAIN_SHEET))
    except UnreadableError:
        return False


def _recorded(finding: Mapping[str, Any]) -> Problem:
    location = Location(finding["file"], finding["line"] or 1, finding["column"] or 1) if finding["file"] else None
    return Problem(location, Phrase("{message}", {"message": finding["message"]}, finding["code"]))


def _why_no_verdict(result: Result, here: Location) -> list[Problem]:
    errors = list(result.problems)
    for joint, check in result.findings("error"):
        message = sentences(check.finding, check.remedy)
        errors.append(Problem(check.location, fault("package.no-verdict", joint=joint.id, message=message)))
    return errors or [Problem(here, fault("package.no-joints"))]


def _differences(recorded: Mapping[str, Any], manifest: Mapping[str, Any], result: Result) -> Iterator[Text]:
    for name, claimed in ((MANIFEST, manifest), (RESULT, recorded)):
        if claimed["verdict"] != result.verdict and not result.problems:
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


# A zip file, read without trust.


def read_zip(data: bytes, file: str) -> dict[str, bytes]:
    """Every member, once none is found to escape, repeat, link or be oversized."""
    here = Location(file)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [each for each in archive.infolist() if not (each.is_dir() and stays_inside(each.filename[:-1]))]
            if len(members) > limits.PACKAGE_MEMBERS or sum(each.file_size for each in members) > limits.PACKAGE_BYTES:
                raise InputError.at(here, _too_large(), say("Ask for it again."))
            seen: set[str] = set()
            faults = [found for each in members if (found := _member_fault(each, seen))]
            _refuse_any(faults[:_MOST_FAULTS], here, _ASK_AGAIN)
            return {each.filename: _unzip(archive, each, here) for each in members}
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError, EOFError):
        raise InputError.at(here, fault("package.not-zip")) from None


def _member_fault(member: zipfile.ZipInfo, seen: set[str]) -> Text | None:
    if cause := _name_or_size_fault(member.filename, member.file_size):
        return cause
    name = quote(member.filename)
    if member.filename.casefold() in seen:
        return fault("package.repeated-file", file=name)
    seen.add(member.filename.casefold())
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # only these unpack in bounded steps
        return fault("package.compression", file=name)
    if stat.S_ISLNK(member.external_attr >> 16):
        return fault("package.link", file=name)
    return None


def _unzip(archive: zipfile.ZipFile, member: zipfile.ZipInfo, here: Location) -> bytes:
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except Exception:  # a bad checksum, bad compressed data, or a password
        raise InputError.at(here, fault("package.damaged-file", file=member.filename)) from None


def _name_or_size_fault(name: str, size: int) -> Text | None:
    if not stays_inside(name):
        return fault("package.unsafe-path", file=quote(name))
    if size > limits.PACKAGE_MEMBER_BYTES:
        most = limits.PACKAGE_MEMBER_BYTES // limits.MEGABYTE
        return fault("file.too-large", file=quote(name), megabytes=most)
    return None


def stays_inside(name: str) -> bool:
    """Whether a member's path stays inside the folder that it is unpacked to, on any system."""
    return not re.search(r"[\\:\x00-\x1f]", name) and all(part.strip(". ") for part in name.split("/"))


def _too_large() -> Text:
    return fault(
        "package.too-large", files=f"{limits.PACKAGE_MEMBERS:,}", megabytes=limits.PACKAGE_BYTES // limits.MEGABYTE
    )


# A folder, read with as little trust.


def _read_folder(folder: str) -> dict[str, bytes]:
    """Every file by its name in the package, once none is found to be a link or oversized."""
    here, root = Location(folder), Path(os.path.realpath(folder))
    try:
        _expect_manifest(root, folder)
        found: dict[str, Path] = {}
        faults, total = [], 0
        for count, path in enumerate(_entries(root), 1):
            name, status = path.relative_to(root).as_posix(), path.lstat()
            if cause := _file_fault(name, path, status):
                faults.append(cause)
            elif stat.S_ISREG(status.st_mode):
                found[name] = path
                total += status.st_size
            if count > limits.PACKAGE_MEMBERS or total > limits.PACKAGE_BYTES:
                raise InputError.at(here, _too_large(), _UNPACK_AGAIN)
        _refuse_any(faults[:_MOST_FAULTS], here, _UNPACK_AGAIN)
        return {name: path.read_bytes() for name, path in found.items()}
    except OSError as error:
        name = os.path.relpath(error.filename or root, root)
        cause = fault("package.unreadable", file=quote(name), reason=error.strerror)
        raise InputError.at(here, cause, _UNPACK_AGAIN) from None


def sort_out(files: Mapping[str, bytes], listed: Iterable[str]) -> tuple[dict[str, bytes], list[str]]:
    """The members, and what a file manager added. Listed names get back the accents that macOS stores separately."""
    as_listed = {unicodedata.normalize("NFC", name): name for name in listed}
    members: dict[str, bytes] = {}
    litter = []
    for name, data in files.items():
        own = as_listed.get(unicodedata.normalize("NFC", name))
        if own is None and _LITTER.fullmatch(name):
            litter.append(name)
        elif own is None or own in files or own in members:
            members[name] = data
        else:
            members[own] = data
    return members, litter


def _expect_manifest(root: Path, folder: str) -> None:
    """Before anything is read, since a wrong folder may be a very large one."""
    if os.path.lexists(root / MANIFEST):
        return
    inner = [each.name for each in sorted(root.iterdir()) if os.path.isfile(each / MANIFEST)]
    if inner:
        raise InputError.at(Location(folder), fault("package.wrapped", folder=os.path.join(folder, inner[0])))
    raise InputError.at(Location(folder), fault("package.missing-file", file=MANIFEST), _IS_IT_A_PACKAGE)


def _entries(root: Path) -> Iterator[Path]:
    """All that is under a folder. No link is followed."""
    waiting = [root]
    while waiting:
        for path in sorted(waiting.pop().iterdir()):
            yield path
            if not _is_link(path) and path.is_dir():
                waiting.append(path)


def _is_link(path: Path) -> bool:
    """A junction on Windows is no symbolic link, but leads elsewhere all the same."""
    return path.is_symlink() or Path(os.path.realpath(path)) != path


def _file_fault(name: str, path: Path, status: os.stat_result) -> Text | None:
    if _is_link(path):
        return fault("package.link", file=quote(name))
    if not (stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode)):
        return fault("file.not-regular", file=quote(name))
    return _name_or_size_fault(name, status.st_size)
