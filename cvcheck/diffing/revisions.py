"""The two sides of a comparison: files, folders or git revisions."""

import os
import subprocess
from collections.abc import Mapping
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from cvcheck.api import check
from cvcheck.base.language import say
from cvcheck.base.problems import InputError, fault, quote
from cvcheck.model.runs import Result
from cvcheck.specifications.projects import repository_root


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


def check_sides(old: str, new: str, arguments: Mapping[str, Any]) -> tuple[Result, Result]:
    """Check both sides, with these keyword arguments of `check`."""
    with TemporaryDirectory() as temporary:
        scratch = os.path.realpath(temporary)  # on macOS it is behind a link
        before = _check(open_side(old, new, os.path.join(scratch, "old")), arguments, may_be_empty=True)
        after = _check(open_side(new, old, os.path.join(scratch, "new")), arguments, may_be_empty=False)
    return before, after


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
        return Side(name, os.path.abspath(name))
    revision, colon, inside = name.partition(":")
    scope = os.path.abspath(other if os.path.exists(other) else ".")
    repository = repository_root(scope)
    tree = _git(repository, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{tree}}") if repository else None
    if repository is None or tree is None:
        raise InputError.at(None, fault("diff.unknown-side", name=quote(name)))
    # An index of our own leaves the user's index and work tree alone.
    copy, index = os.path.join(scratch, "tree"), os.path.join(scratch, "index")
    os.makedirs(os.path.join(copy, ".git"))  # marks the project root, as in the work tree
    for command in (["read-tree", tree], ["checkout-index", "--all", f"--prefix={copy}/"]):
        if (
            _git(repository, "-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false", *command, index=index)
            is None
        ):
            raise InputError.at(None, fault("diff.unreadable-revision", revision=quote(revision)))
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


def _git(repository: str, *arguments: str, index: str | None = None) -> str | None:
    environment = {**os.environ, "GIT_INDEX_FILE": index} if index else None
    try:
        done = subprocess.run(["git", "-C", repository, *arguments], capture_output=True, env=environment, check=False)
    except OSError:
        raise InputError.at(None, fault("diff.no-git")) from None
    return done.stdout.decode().strip() if done.returncode == 0 else None
