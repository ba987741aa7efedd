"""Check bonded and welded joints against declarative rules.

    result = cvcheck.check("joints/")
    result.verdict                      # 'pass', 'fail' or 'error'
    cvcheck.write_report(result, "report.pdf")

The names here are the public API. Each loads on first use, which keeps the command quick to start.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cvcheck.version import __version__

if TYPE_CHECKING:
    from cvcheck.checking import check
    from cvcheck.exhibits import Bars, Chart, Section, Table, Trace
    from cvcheck.extension import JointValues, MaterialClass, Outcome, PythonCheck, Summary
    from cvcheck.formulas.functions import Function
    from cvcheck.hooks import hookimpl
    from cvcheck.joints import Inputs
    from cvcheck.materials.fatigue import fatigue_class
    from cvcheck.output import render
    from cvcheck.problems import InputError, Location, Problem
    from cvcheck.reading.fields import Fields
    from cvcheck.reading.files import Files
    from cvcheck.reading.schema import field_schema
    from cvcheck.report import write_report
    from cvcheck.results import Check, JointResult, Result

__all__ = [
    "Bars", "Chart", "Check", "Fields", "Files", "Function", "InputError", "Inputs", "JointResult", "JointValues",
    "Location", "MaterialClass", "Outcome", "Problem", "PythonCheck", "Result", "Section", "Summary", "Table", "Trace",
    "__version__", "check", "fatigue_class", "field_schema", "hookimpl", "render", "write_report",
]  # fmt: skip

_HOMES = {
    "checking": ("check",),
    "exhibits": ("Bars", "Chart", "Section", "Table", "Trace"),
    "extension": ("JointValues", "MaterialClass", "Outcome", "PythonCheck", "Summary"),
    "formulas.functions": ("Function",),
    "hooks": ("hookimpl",),
    "joints": ("Inputs",),
    "materials.fatigue": ("fatigue_class",),
    "output": ("render",),
    "problems": ("InputError", "Location", "Problem"),
    "reading.fields": ("Fields",),
    "reading.files": ("Files",),
    "reading.schema": ("field_schema",),
    "report": ("write_report",),
    "results": ("Check", "JointResult", "Result"),
}

if not TYPE_CHECKING:  # a type checker must still see a misspelt name as missing

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"cvcheck.{module}"), name)
        raise AttributeError(f"module 'cvcheck' has no attribute {name!r}")
