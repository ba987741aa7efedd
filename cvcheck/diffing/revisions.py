"""The two sides of a comparison: files, folders or git revisions."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from cvcheck.api import check
from cvcheck.base.language import say, sentences
from cvcheck.base.problems import InputError, fault, quote
from cvcheck.model.runs import Result
from cvcheck.specifications.projects import repository_root

_SUBMODULE_MODE = "160000"


class Side(NamedTuple):
    """`path` is what to check. For a revision it lies in `copy`, a scratch copy of `repository`."""

    label: str
    path: str
    repository: str | None = None
    copy: str | None = None

    @property
    def base(self) -> str:
        return self.path if os.path.isdir(self.path) else os.path.dirname(self.path)

    def own(self, path: str) -> str:
        """This side's version of a file of the work tree, if it has one."""
        if self.repository and self.copy and os.path.isfile(path):
            inside = _within(self.repository, path)
            if inside is not None and os.path.exists(os.path.join(self.copy, inside)):
                return os.path.join(self.copy, inside)
        return path

    def ignored(self) -> list[str]:
        """What git ignores in this side, if it is a folder of a work tree."""
        repository = None if self.copy or not os.path.isdir(self.path) else repository_root(self.path)
        return list(_ignored(repository)) if repository else []


def check_sides(old: str, new: str, arguments: Mapping[str, Any]) -> tuple[Result, Result]:
    """Check both sides, with these keyword arguments of `check`."""
    with TemporaryDirectory() as temporary:
        scratch = os.path.realpath(temporary)  # on macOS it is behind a link
        sides = open_side(old, new, os.path.join(scratch, "old")), open_side(new, old, os.path.join(scratch, "new"))
        if any(side.copy for side in sides):  # what git ignores is in no revision, and so is no change
            arguments = {**arguments, "leave_out": [path for side in sides for path in side.ignored()]}
        return _check(sides[0], arguments, may_be_empty=True), _check(sides[1], arguments, may_be_empty=False)


def _check(side: Side, arguments: Mapping[str, Any], *, may_be_empty: bool) -> Result:
    """The old side may be empty: then every joint is new."""
    arguments = {**arguments, "rules": [side.own(path) for path in arguments["rules"]]}
    if may_be_empty and not os.path.exists(side.path):
        return Result((), (), arguments["date"])
    result = check(side.path, base=side.base, **arguments)
    problems = [each for each in result.problems if not (may_be_empty and each.code == "run.no-joints")]
    subject = say("In {side}", side=side.label)
    return result._replace(problems=tuple(each.about(subject) for each in problems))


def open_side(name: str, other: str, scratch: str) -> Side:
    """`name` is a path, a revision, or REVISION:PATH. A bare revision covers `other` if that is a path."""
    if os.path.exists(name):
        _refuse_if_revision(name)
        return Side(name, os.path.abspath(name))
    revision, colon, inside = name.partition(":")
    scope = os.path.abspath(other if os.path.exists(other) else ".")
    repository = repository_root(scope)
    tree = _tree(repository, revision) if repository else None
    if repository is None or tree is None:
        raise InputError.at(None, fault("diff.unknown-side", name=quote(name)))
    copy = os.path.join(scratch, "tree")
    _unpack(repository, tree, copy, revision)
    if colon:  # as in git, the path starts from the top unless it starts with a dot
        scope = os.path.join("." if inside.startswith(("./", "../")) else repository, inside)
    relative = _within(repository, scope)
    path = os.path.normpath(os.path.join(copy, relative or "."))
    if relative is None or _within(os.path.realpath(copy), os.path.realpath(path)) is None:
        raise InputError.at(None, fault("diff.outside-repository", name=quote(name)))
    if colon and not os.path.exists(path):
        raise InputError.at(None, fault("diff.not-in-revision", revision=quote(revision), path=quote(inside)))
    return Side(name, path, repository, copy)


def _within(folder: str, path: str) -> str | None:
    """The way down from a folder to a path, or None if the path is not under it."""
    try:
        relative = os.path.relpath(path, folder)
    except ValueError:  # on Windows, another drive has no relative path
        return None
    return None if relative.split(os.sep)[0] == os.pardir else relative


# Asking git.


def _refuse_if_revision(path: str) -> None:
    """Two paths can be compared where git is absent, or refuses the repository."""
    repository = repository_root(os.getcwd())
    if repository and shutil.which("git") and _resolve(repository, path).returncode == 0:
        cause = fault("diff.ambiguous-side", name=quote(path), path=quote(f"./{path}"), revision=quote(f"{path}~0"))
        raise InputError.at(None, cause)


def _resolve(repository: str, revision: str) -> "subprocess.CompletedProcess[str]":
    """It exits with 1 if there is no such revision, and with more if git refuses."""
    return _git(repository, "rev-parse", "--quiet", "--verify", "--end-of-options", f"{revision}^{{tree}}")


def _tree(repository: str, revision: str) -> str | None:
    """The name of a revision's files, or None if the repository lacks it."""
    found = _resolve(repository, revision)
    if found.returncode > 1:
        raise InputError.at(None, fault("diff.git-refused", reason=_complaint(found)))
    name = re.split(r"[~^@]", revision)[0]
    spelt_out = {f"refs/{kind}/{name}" for kind in ("heads", "tags", "remotes")}
    references = _git(repository, "for-each-ref", "--format=%(refname)", *spelt_out).stdout.splitlines()
    if len(spelt_out.intersection(references)) > 1:
        raise InputError.at(None, fault("diff.ambiguous-revision", name=quote(name)))
    return found.stdout.strip() if found.returncode == 0 else None


def _unpack(repository: str, tree: str, copy: str, revision: str) -> None:
    """Write out a revision, with its submodules. One that the work tree lacks stays empty, for the check to refuse."""
    os.makedirs(marker := os.path.join(copy, ".git"))  # it marks the project root, as in the work tree
    index = os.path.join(marker, "index")  # one of our own leaves the user's index and work tree alone
    for command in (["read-tree", tree], ["checkout-index", "--all", f"--prefix={copy}/"]):
        done = _git(repository, "-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false", *command, index=index)
        if done.returncode:
            remedy = sentences(say("Fetch it in full."), _complaint(done))
            raise InputError.at(None, fault("diff.unreadable-revision", revision=quote(revision)), remedy)
    for path, commit in _submodules(repository, index):
        if (inner := _tree(os.path.join(repository, path), commit)) is not None:
            _unpack(os.path.join(repository, path), inner, os.path.join(copy, path), revision)


def _submodules(repository: str, index: str | None = None) -> Iterator[tuple[str, str]]:
    """The path and the commit of each that is fetched."""
    for entry in _git(repository, "ls-files", "--stage", "-z", index=index).stdout.split("\0"):
        about, _, path = entry.partition("\t")
        if about.startswith(_SUBMODULE_MODE) and os.path.exists(os.path.join(repository, path, ".git")):
            yield path, about.split()[1]


def _ignored(repository: str) -> Iterator[str]:
    listed = _git(repository, "ls-files", "--others", "--ignored", "--exclude-standard", "--directory", "-z").stdout
    yield from (os.path.join(repository, path) for path in listed.split("\0") if path)
    for path, _ in _submodules(repository):
        yield from _ignored(os.path.join(repository, path))


def _complaint(done: "subprocess.CompletedProcess[str]") -> str:
    return " ".join(done.stderr.split())[:1000]


def _git(repository: str, *arguments: str, index: str | None = None) -> "subprocess.CompletedProcess[str]":
    environment = {**os.environ, "GIT_INDEX_FILE": index} if index else None
    command = ["git", "-C", repository, *arguments]
    try:
        return subprocess.run(command, capture_output=True, encoding="utf-8", errors="surrogateescape", env=environment)
    except OSError:
        raise InputError.at(None, fault("diff.no-git")) from None
