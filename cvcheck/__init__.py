"""Check bonded and welded joints against declarative rules.

    result = cvcheck.check("joints/")
    result.verdict                      # 'pass', 'fail' or 'error'
    cvcheck.write_report(result, "report.pdf")

The names here are the public API; plugins have more in `cvcheck.plugin`.
Each loads on first use, which keeps the command quick to start.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cvcheck.version import __version__

if TYPE_CHECKING:
    from cvcheck.api import check
    from cvcheck.base.files import Files
    from cvcheck.base.problems import InputError, Location, Problem
    from cvcheck.formulas.functions import Function
    from cvcheck.hooks.specs import hookimpl
    from cvcheck.materials.fatigue import fatigue_class
    from cvcheck.model.exhibits import Bars, Chart, Section, Table, Trace
    from cvcheck.model.extension import MaterialClass, PythonCheck, Summary
    from cvcheck.model.joints import Inputs
    from cvcheck.model.results import Check, JointResult
    from cvcheck.model.rules import JointValues, Outcome
    from cvcheck.model.runs import Result
    from cvcheck.parsing.fields import Fields
    from cvcheck.parsing.schema import field_schema
    from cvcheck.rendering import render
    from cvcheck.rendering.report import write_report

__all__ = [
    "Bars", "Chart", "Check", "Fields", "Files", "Function", "InputError", "Inputs", "JointResult", "JointValues",
    "Location", "MaterialClass", "Outcome", "Problem", "PythonCheck", "Result", "Section", "Summary", "Table", "Trace",
    "__version__", "check", "fatigue_class", "field_schema", "hookimpl", "render", "write_report",
]  # fmt: skip

_HOMES = {
    "api": ("check",),
    "base.files": ("Files",),
    "base.problems": ("InputError", "Location", "Problem"),
    "formulas.functions": ("Function",),
    "hooks.specs": ("hookimpl",),
    "materials.fatigue": ("fatigue_class",),
    "model.exhibits": ("Bars", "Chart", "Section", "Table", "Trace"),
    "model.extension": ("MaterialClass", "PythonCheck", "Summary"),
    "model.joints": ("Inputs",),
    "model.results": ("Check", "JointResult"),
    "model.rules": ("JointValues", "Outcome"),
    "model.runs": ("Result",),
    "parsing.fields": ("Fields",),
    "parsing.schema": ("field_schema",),
    "rendering": ("render",),
    "rendering.report": ("write_report",),
}

if not TYPE_CHECKING:  # a type checker must still see a misspelt name as missing

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"cvcheck.{module}"), name)
        raise AttributeError(f"module 'cvcheck' has no attribute {name!r}")
