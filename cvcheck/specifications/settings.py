"""What the project files of a folder say, taken together."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from cvcheck.base.language import coded, say
from cvcheck.base.problems import Problem
from cvcheck.model.runs import Strictness
from cvcheck.parsing.fields import Fields
from cvcheck.specifications.projects import Projects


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
        rules, title_block, language, strictness, warning, fails, tuple(file for file in chain if "review_file" in file)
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
        fault = coded("project.nothing-to-inherit", "There is no project file above this one to inherit from.")
        remedy = say("Check the folder in its place under the outer project, or write 'inherit: false'.")
        return Problem(outermost.at("inherit"), fault, remedy)
    if above is not None and "inherit" not in outermost:
        name = os.path.relpath(above, os.path.dirname(outermost.source.path)).replace(os.sep, "/")
        fault = coded(
            "project.inherit-unsaid",
            "This project file is under {file}, whose rules and settings are not applied here.",
            file=name,
        )
        remedy = say("Add 'inherit: true' to apply them too, or 'inherit: false' to stand alone.")
        return Problem(outermost.at("cvcheck_project"), fault, remedy)
    return None
