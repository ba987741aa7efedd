"""A git repository inside another, such as a submodule, ends the search for a project file. That must not be silent."""

import os
from typing import NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import coded, say
from cvcheck.base.problems import Location, Problem
from cvcheck.specifications.projects import Projects, repository_root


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
    fault = coded(
        "project.nested-repository",
        "{folder} is a git repository of its own, so the rules and settings of {file} are not applied in it.",
        folder=os.path.basename(top),
        file=files.name(outer),
    )
    remedy = say(
        "Give that repository a cvcheck-project.yaml with 'inherit: false'. "
        "Name the rules that it needs there, or with --rules."
    )
    return CutOff(outer, Problem(Location(files.name(outer)), fault, remedy))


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
