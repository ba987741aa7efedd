"""The project that a folder belongs to, and what its project files say."""

import os
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from cvcheck.base import limits, resources
from cvcheck.base.files import Files, Source
from cvcheck.base.problems import InputError, Location, Problem, fault
from cvcheck.model.runs import Strictness
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.schema import Schema

CONFIGURATION = "cvcheck-project.yaml"
_NAMES = (CONFIGURATION, "cvcheck-project.yml")


class Project(NamedTuple):
    """`configuration` is the nearest project file.

    `root` is the folder of the outermost one that applies, or else of the git repository, or else None.
    """

    root: str | None
    configuration: str | None


class Projects:
    """Looks upward from a folder for its project, and never past the top of a git repository."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._found: dict[str, Project] = {}
        self._unrecorded = Files()

    def of(self, folder: str) -> Project:
        if folder not in self._found:
            self._found[folder] = self._search(folder)
        return self._found[folder]

    def _search(self, folder: str) -> Project:
        for name in _NAMES:
            if os.path.lexists(path := os.path.join(folder, name)):
                outer = self.above(path)
                inherits = outer.configuration is not None and self.says(path, "inherit")
                return Project(outer.root if inherits else folder, path)
        if parent := parent_in_repository(folder):
            return self.of(parent)
        return Project(repository_root(folder), None)

    def above(self, configuration: str) -> Project:
        """The project that a project file lies under."""
        parent = parent_in_repository(os.path.dirname(configuration))
        return self.of(parent) if parent else Project(None, None)

    def says(self, configuration: str, key: str) -> bool | None:
        """A true-or-false setting, read without making the file an input. A faulty file says nothing."""
        files = self._unrecorded
        try:
            fields = files.once(configuration, lambda: _read(files, files.source(configuration)))
        except InputError:
            return None
        value: bool | None = fields.get(key)
        return value

    def source(self, path: str | os.PathLike[str]) -> Source:
        """A file that the user named, where it really is: a link must not take it out of its project's rules."""
        return self.source_at(os.path.realpath(path) if os.path.isfile(path) else os.path.abspath(path))

    def source_at(self, path: str) -> Source:
        """A file at an absolute path, which is taken as it is, with the root of its project."""
        return self._files.source(path, self.of(os.path.dirname(path)).root)

    def chain(self, configuration: str | None) -> list[Fields]:
        """A project file and those that it inherits, outermost first. Raises `InputError`."""
        if configuration is None:
            return []
        source = self.source_at(configuration)
        self._files.refer(source, os.path.basename(configuration), Location(source.name))  # it may be a link
        fields = _read(self._files, source)
        inherited = self.chain(self.above(configuration).configuration) if fields.get("inherit") else []
        return [*inherited, fields]


def _read(files: Files, source: Source) -> Fields:
    return _schema().read_file(files, source, "rules", limits.RULE_FILE_BYTES)


@cache
def _schema() -> Schema:
    return Schema(resources.schema("project"))


def parent_in_repository(folder: str) -> str | None:
    """The folder above, unless this is the top of a git repository or of the drive."""
    parent = os.path.dirname(folder)
    return None if parent == folder or os.path.exists(os.path.join(folder, ".git")) else parent


def repository_root(folder: str) -> str | None:
    """The top of the git repository that holds a folder, if one does."""
    while not os.path.exists(os.path.join(folder, ".git")):
        folder, last = os.path.dirname(folder), folder
        if folder == last:
            return None
    return folder


# What the project files of a folder say, taken together.


class Settings(NamedTuple):
    """`rules` has each file's list of rule files, outermost first."""

    rules: tuple[Fields, ...]
    title_block: Mapping[str, Any]
    language: str | None
    strictness: Strictness
    warning: Problem | None
    """A doubt about which project files apply."""
    warning_fails: bool
    naming_reviews: tuple[Fields, ...] = ()
    """The files that have a `review_file`."""
    required_rules: tuple[Fields, ...] = ()
    skip_unreadable: tuple[str, ...] = ()
    """Absolute paths."""


def read_settings(projects: Projects, configuration: str | None) -> Settings:
    """An inner file's title block and language win. Strictness only adds up. Raises `InputError`."""
    chain = projects.chain(configuration)
    title_block: dict[str, Any] = {}
    language, strictness = None, Strictness()
    for file in chain:
        title_block.update(file.get("project", {}))
        language = file.get("language", language)
        strictness = strictness.plus(Strictness(*(file.get(key, False) for key in Strictness._fields)))
    rules = tuple(file.child("rules") for file in chain if "rules" in file)
    outer = projects.above(chain[0].source.path).configuration if chain else None
    warning = _doubt_about_inheriting(chain[0], outer) if chain else None
    # A file that drops the one above without a word must not also drop that one's wish to fail on such a warning.
    fails = strictness.fail_on_warning or (warning is not None and fails_on_warning(projects, outer))
    return Settings(
        rules,
        title_block,
        language,
        strictness,
        warning,
        fails,
        naming_reviews=tuple(file for file in chain if "review_file" in file),
        required_rules=tuple(file.child("requires_rules") for file in chain if "requires_rules" in file),
        skip_unreadable=tuple(
            os.path.normpath(os.path.join(os.path.dirname(file.source.path), name.replace("\\", "/")))
            for file in chain
            for name in file.get("skip_unreadable", ())
        ),
    )


def fails_on_warning(projects: Projects, configuration: str | None) -> bool:
    """Whether this project file, or one above that it does not disown, makes warnings fail."""
    while configuration is not None:
        if projects.says(configuration, "fail_on_warning"):
            return True
        if projects.says(configuration, "inherit") is False:
            return False
        configuration = projects.above(configuration).configuration
    return False


def _doubt_about_inheriting(outermost: Fields, above: str | None) -> Problem | None:
    if above is None and outermost.get("inherit"):
        return Problem(outermost.at("inherit"), fault("project.nothing-to-inherit"))
    if above is not None and "inherit" not in outermost:
        name = os.path.relpath(above, os.path.dirname(outermost.source.path)).replace(os.sep, "/")
        return Problem(outermost.at("cvcheck_project"), fault("project.inherit-unsaid", file=name))
    return None


# A git repository inside another, such as a submodule, ends the search for a project file. That must not be silent.


class CutOff(NamedTuple):
    """`configuration` is the enclosing repository's project file, which is not applied."""

    configuration: str
    warning: Problem


def project_cut_off(folder: str, files: Files, projects: Projects) -> CutOff | None:
    """The project file that would apply to a folder, were it not for the top of its own repository."""
    top = repository_root(folder)
    outer = _enclosing_configuration(top, projects) if top else None
    if top is None or outer is None or _says_inherit(folder, projects):
        return None
    cause = fault("project.nested-repository", folder=os.path.basename(top), file=files.name(outer))
    return CutOff(outer, Problem(Location(files.name(outer)), cause))


def _enclosing_configuration(top: str, projects: Projects) -> str | None:
    """The nearest project file above a repository, within the repositories that hold it."""
    parent = os.path.dirname(top)
    enclosing = repository_root(parent) if parent != top else None
    if enclosing is None:
        return None
    return projects.of(parent).configuration or _enclosing_configuration(enclosing, projects)


def _says_inherit(folder: str, projects: Projects) -> bool:
    """Whether the outermost project file in force has spoken. A vain 'inherit: true' has a warning of its own."""
    configuration = projects.of(folder).configuration
    while configuration is not None:
        inherits, outer = projects.says(configuration, "inherit"), projects.above(configuration).configuration
        if not inherits or outer is None:
            return inherits is not None
        configuration = outer
    return False
