"""The pluggy hooks. Mark each implementation with `cvcheck.hookimpl`."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import pluggy

from cvcheck.formulas.functions import Function
from cvcheck.model.exhibits import Section
from cvcheck.model.extension import MaterialClass, PythonCheck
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
