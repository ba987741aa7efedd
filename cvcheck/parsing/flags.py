"""Command-line flags, read and checked as the fields of a specification are."""

from collections.abc import Mapping
from typing import Any

from cvcheck.base.files import Source
from cvcheck.base.problems import InputError
from cvcheck.parsing.schema import Schema
from cvcheck.parsing.tree import Map


def read_flags(schemas: Mapping[str, Mapping[str, Any]], typed: Mapping[str, str | None]) -> dict[str, Any]:
    """The value of each flag that was given, in N, mm and MPa. Both mappings are by flag, such as '--force'.

    Raises `InputError` with every fault. Each names its flag, and has no location.
    """
    given = Map.of({flag: text for flag, text in typed.items() if text is not None})
    schema = Schema({"properties": schemas, "additionalProperties": False})
    try:
        return dict(schema.read(given, Source("", "", "")).data)
    except InputError as error:
        raise InputError(*(problem.at(None) for problem in error.problems)) from None
