"""The JSON result. Numbers are unrounded, in N, mm and MPa; one that is not finite is null."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from cvcheck.base.language import localise
from cvcheck.base.output import emit
from cvcheck.base.problems import CellLocation, Location, Problem
from cvcheck.model.joints import Joint
from cvcheck.model.results import Check, JointResult
from cvcheck.model.rules import Loosening
from cvcheck.model.runs import Result
from cvcheck.rendering.text import message_of
from cvcheck.specifications.provenance import JOINT_LABELS, origin_label, stated
from cvcheck.tables.account import reading_data
from cvcheck.version import __version__


def render(result: Result, *, language: str = "en") -> Iterator[str]:
    head = document(
        verdict=result.verdict,
        version=__version__,
        date=result.date.isoformat(),
        plugins=[plugin._asdict() for plugin in result.registry.plugins] if result.registry else [],
        looser=loosening_data(result.looser, language),
        waivers=result.waivers_used,
        open_items=result.open_items,
        open_questions=result.open_questions,
        passed_over=result.passed_over,
        problems=problem_data(result.problems, language),
        warnings=problem_data(result.warnings, language),
        failures=problem_data(result.failures, language),
    )
    # One joint to a line: indenting would take the slow encoder, and several times the memory.
    encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode
    yield head.removesuffix("\n}\n") + ',\n  "joints": ['
    for index, joint in enumerate(result.joints):
        yield (",\n    " if index else "\n    ") + encode(joint_data(joint, language))
    yield "\n  ]\n}\n"


def document(**content: Any) -> str:
    """The JSON output of any command."""
    return json.dumps(_plain({"cvcheck": 1, **content}), indent=2, allow_nan=False) + "\n"


def print_json(**content: Any) -> None:
    """Print one JSON document, with the keys that every command's has."""
    emit(document(**{**content, "problems": content.get("problems", [])}), sys.stdout)


def _plain(value: Any) -> Any:
    """Data with nothing in it that JSON lacks."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def problem_data(problems: Iterable[Problem], language: str = "en") -> list[dict[str, Any]]:
    return [
        {**_place_data(each.location), "code": each.code, "message": each.message_in(language)} for each in problems
    ]


def _place_data(location: Location | None) -> dict[str, object]:
    if location is None:
        return {"file": None, "line": None, "column": None}
    return {"file": location.file, "line": location.line, "column": location.column, **_cell_data(location)}


def _cell_data(location: Location) -> dict[str, object]:
    if isinstance(location, CellLocation):
        return {"sheet": location.sheet, "cell": location.cell}
    return {}


def loosening_data(loosenings: Iterable[Loosening], language: str = "en") -> list[dict[str, Any]]:
    return [
        {"name": each.name, "change": localise(each.change, language), "reason": each.reason} for each in loosenings
    ]


def joint_data(result: JointResult, language: str = "en") -> dict[str, Any]:
    joint, governing = result.joint, result.governing
    data: dict[str, Any] = {
        "id": joint.id,
        "title": joint.title,
        "file": joint.location.file,
        "line": joint.location.line,
        **_cell_data(joint.location),
        "material_class": joint.material_class,
        "verdict": result.verdict,
        "governing": governing
        and {"rule": governing.rule, "load": governing.load, "utilisation": _plain(governing.ranked_utilisation)},
        "values": _single_values(result.scope),
        "measured": joint.inputs.measured,
        "parts": {
            kind: [{"name": part.name, "values": _single_values(part.values)} for part in result.parts(kind)]
            for kind in joint.inputs.parts
        },
        "checks": [_check(check, language) for check in result.checks],
        "notes": [localise(note, language) for note in (*result.notes, *result.statements)],
    }
    if joint.provenance:
        _add_provenance(data, joint)
    if joint.inputs.readings:
        data["tables"] = [reading_data(reading, language) for reading in joint.inputs.readings]
    return {**data, "details": _plain(result.details)} if result.details else data


def _add_provenance(data: dict[str, Any], joint: Joint) -> None:
    for key, label in JOINT_LABELS.items():
        if value := stated(joint, label):
            data[key] = value
    for load in data["parts"].get("load", ()):
        if origin := stated(joint, origin_label(load["name"])):
            load["origin"] = origin


def _single_values(values: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: value if not isinstance(value, float) or math.isfinite(value) else None
        for name, value in values.items()
        if isinstance(value, float | int | str) and name[0] != "@"
    }


def _check(check: Check, language: str) -> dict[str, Any]:
    rule, part, value, limit, waiver = check.definition, check.part, check.value, check.limit, check.waiver
    utilisation = check.utilisation
    data: dict[str, Any] = {
        "rule": rule.id,
        "load": part if rule.per == "load" else None,
        "status": check.status,
        "file": check.location.file,
        "line": check.location.line,
        "column": check.location.column,
        "value": value if value is None or math.isfinite(value) else None,
        "limit": limit if limit is None or math.isfinite(limit) else None,
        "relation": check.relation,
        "unit": "" if rule.unit == "%" else rule.unit,
        "utilisation": utilisation,
        "source": localise(rule.source, language),
        "message": message_of(check, language),
    }
    if isinstance(check.location, CellLocation):
        data.update(_cell_data(check.location))
    if rule.per not in ("", "load"):
        data["part"] = part
    if waiver:
        data["waiver"] = {"reason": waiver.reason, "approved_by": waiver.approved_by, "expires": waiver.expires}
        if waiver.up_to is not None:
            data["waiver"]["up_to"] = waiver.up_to
    return data
