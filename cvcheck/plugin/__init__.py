"""All that a plugin may import. The built-in material classes use nothing else.

This module has what a class needs to read a joint, to calculate and to speak. Two more load only when imported:
`cvcheck.plugin.tables` reads CSV and xlsx files, and `cvcheck.plugin.commands` serves a command as it runs.
"""

from cvcheck.base import limits
from cvcheck.base.display import show, show_rounded
from cvcheck.base.files import Files, Source
from cvcheck.base.language import Text, coded, join, localise, say, say_count, sentences
from cvcheck.base.output import add_argument, track
from cvcheck.base.problems import Faults, InputError, Location, Problem, UnreadableError, quote
from cvcheck.formulas.functions import Function
from cvcheck.hooks.specs import hookimpl
from cvcheck.model.exhibits import (
    Arrow,
    Bars,
    Cell,
    Chart,
    Circle,
    Dimension,
    Drawing,
    Exhibit,
    Label,
    Line,
    Point,
    Rectangle,
    Section,
    Shape,
    Table,
    Trace,
    View,
)
from cvcheck.model.extension import Command, MaterialClass, PythonCheck, Summary, ValidationCase
from cvcheck.model.joints import Holder, Inputs, JobTable, held_file, held_rows
from cvcheck.model.results import Check, JointResult, PartResult
from cvcheck.model.rules import JointValues, Outcome, RuleSet
from cvcheck.model.runs import Result
from cvcheck.parsing.fields import Fields
from cvcheck.parsing.numbers import fold, read_number
from cvcheck.parsing.schema import field_schema
from cvcheck.parsing.units import doubtful_points
from cvcheck.plugin.calculator import Calculator, Solution
from cvcheck.plugin.evidence import evidence_of
from cvcheck.plugin.shipped import deferred, shipped_rules, shipped_schema
from cvcheck.specifications.joint_schemas import DataSchema as Schema
from cvcheck.tables.account import Reading
from cvcheck.tables.vocabulary import Term, Vocabulary

__all__ = [  # noqa: RUF022
    # What the hooks return
    "hookimpl", "Command", "Function", "MaterialClass", "PythonCheck", "Section", "ValidationCase", "add_argument",
    "deferred",
    # Schemas and rule files
    "Schema", "field_schema", "shipped_rules", "shipped_schema",
    # Reading a joint
    "Fields", "Files", "Inputs", "Reading", "Source", "doubtful_points", "fold", "limits", "read_number", "track",
    # The words of tables
    "Term", "Vocabulary",
    # Files that joints share
    "Holder", "JobTable", "held_file", "held_rows",
    # Faults
    "Faults", "InputError", "Location", "Problem", "UnreadableError",
    # Words and numbers
    "Text", "coded", "join", "localise", "quote", "say", "say_count", "sentences", "show", "show_rounded",
    # Evaluating formulas
    "Calculator", "RuleSet", "Solution",
    # Results
    "Check", "JointResult", "JointValues", "Outcome", "PartResult", "Result", "Summary", "evidence_of",
    # Exhibits
    "Bars", "Cell", "Chart", "Exhibit", "Table", "Trace",
    # Drawings
    "Arrow", "Circle", "Dimension", "Drawing", "Label", "Line", "Point", "Rectangle", "Shape", "View",
]  # fmt: skip
