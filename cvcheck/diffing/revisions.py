"""The two sides of a comparison: files, folders or git revisions."""

import os
import subprocess
from typing import NamedTuple

from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, quote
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


def open_side(name: str, other: str, scratch: str) -> Side:
    """`name` is a path, a revision, or REVISION:PATH. A bare revision covers `other` if that is a path."""
    if os.path.exists(name):
        return Side(name, os.path.abspath(name))
    revision, colon, inside = name.partition(":")
    scope = os.path.abspath(other if os.path.exists(other) else ".")
    repository = repository_root(scope)
    tree = _git(repository, "rev-parse", "--verify", "--end-of-options", f"{revision}^{{tree}}") if repository else None
    if repository is None or tree is None:
        raise InputError.at(
            None,
            coded("diff.unknown-side", "{name} is not a file, a folder or a git revision.", name=quote(name)),
            say("Check the name; in CI, fetch the revision first."),
        )
    # An index of our own leaves the user's index and work tree alone.
    copy, index = os.path.join(scratch, "tree"), os.path.join(scratch, "index")
    os.makedirs(os.path.join(copy, ".git"))  # marks the project root, as in the work tree
    for command in (["read-tree", tree], ["checkout-index", "--all", f"--prefix={copy}/"]):
        if (
            _git(repository, "-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false", *command, index=index)
            is None
        ):
            fault = coded(
                "diff.unreadable-revision", "git could not read the revision {revision}.", revision=quote(revision)
            )
            raise InputError.at(None, fault, say("Fetch it in full."))
    if colon:  # as in git, the path starts from the top unless it starts with a dot
        scope = os.path.join("." if inside.startswith(("./", "../")) else repository, inside)
    relative = _within(repository, scope)
    path = os.path.normpath(os.path.join(copy, relative or "."))
    if relative is None or _within(os.path.realpath(copy), os.path.realpath(path)) is None:
        fault = coded("diff.outside-repository", "{name} leads outside the repository.", name=quote(name))
        raise InputError.at(None, fault, say("Name a path inside it."))
    if colon and not os.path.exists(path):
        fault = coded(
            "diff.not-in-revision",
            "The revision {revision} has no {path}.",
            revision=quote(revision),
            path=quote(inside),
        )
        raise InputError.at(None, fault, say("Check the path."))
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
        fault = coded("diff.no-git", "git is needed to read a revision.")
        raise InputError.at(None, fault, say("Install it, or compare two folders.")) from None
    return done.stdout.decode().strip() if done.returncode == 0 else None
