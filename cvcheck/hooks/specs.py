"""The pluggy hooks. Mark each implementation with `hookimpl`."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import pluggy

from cvcheck.formulas.functions import Function
from cvcheck.model.exhibits import Section
from cvcheck.model.extension import Command, MaterialClass, PythonCheck, ValidationCase
from cvcheck.model.rules import RuleSet
from cvcheck.model.runs import Result

hookspec = pluggy.HookspecMarker("cvcheck")
hookimpl = pluggy.HookimplMarker("cvcheck")


@hookspec
def cvcheck_material_classes() -> Iterable[MaterialClass]:
    """Return material classes. No two plugins may use one name."""
    raise NotImplementedError


@hookspec
def cvcheck_rule_sets() -> Mapping[str, Path]:
    """Return rule files, by the name that `extends`, `--rules` and `MaterialClass.rule_sets` use."""
    raise NotImplementedError


@hookspec
def cvcheck_functions() -> Iterable[Function]:
    """Return functions that formulas can call."""
    raise NotImplementedError


@hookspec
def cvcheck_checks() -> Iterable[PythonCheck]:
    """Return checks written in Python."""
    raise NotImplementedError


@hookspec
def cvcheck_report_sections(result: Result) -> Iterable[Section]:
    """Return chapters for the report. They follow the joints."""
    raise NotImplementedError


@hookspec
def cvcheck_template_folders() -> Iterable[Path]:
    """Return folders whose templates replace those of the same name in `report_templates/`."""
    raise NotImplementedError


@hookspec
def cvcheck_commands() -> Iterable[Command]:
    """Return commands for the command line. No two may use one name."""
    raise NotImplementedError


@hookspec
def cvcheck_validation_cases(rules: RuleSet) -> Iterable[ValidationCase]:
    """Return rows for a package's validation annex. `rules` are the default ones, without the project's own."""
    raise NotImplementedError


@hookspec
def cvcheck_catalogues() -> Iterable[Path]:
    """Return folders of gettext catalogues, which translate the plugin's `say` and `coded` phrases."""
    raise NotImplementedError


@hookspec
def cvcheck_vocabulary() -> Mapping[str, Iterable[str]]:
    """Return more words for the terms of any `vocabulary.yaml`, such as a laboratory's heading for a strength."""
    raise NotImplementedError
