"""The built-in rules of version 0.1.0: their names and all that decides a result, without texts."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from cvcheck.model.rules import Definitions, Parameter, QuantityDefinition, ReviewItem, RuleDefinition
from cvcheck.rulesets.applicability import Classes

VERSION = "0.1.0"
DATA = Path(__file__).with_name("released.json")


@cache
def _sections() -> dict[str, list[dict[str, Any]]]:
    sections: dict[str, list[dict[str, Any]]] = json.loads(DATA.read_bytes())
    return sections


def _classes(applies_to: list[str], known: Classes) -> tuple[str, ...]:
    """An entry that names no class is for all."""
    return tuple(name for name, each in known.items() if not applies_to or {name, *each.families} & set(applies_to))


def released_classes(name: str, known: Classes) -> set[str]:
    """The classes in which a parameter or quantity had this name."""
    entries = [each for each in (*_sections()["parameters"], *_sections()["quantities"]) if each["name"] == name]
    return {material for each in entries for material in _classes(each["applies_to"], known)}


@cache
def released_inputs() -> frozenset[str]:
    """The names that a joint of any class could supply."""
    return frozenset(each["name"] for each in _sections()["quantities"] if each.get("input") or not each.get("formula"))


def released_definitions(known: Classes) -> Definitions:
    """They are for comparing with: none has a place in a file."""

    def arguments(section: str) -> list[dict[str, Any]]:
        return [
            {key: value for key, value in entry.items() if key != "applies_to"}
            | {"classes": _classes(entry["applies_to"], known), "layers": (), "title": ""}
            for entry in _sections()[section]
        ]

    return Definitions.empty()._replace(
        parameters={each["name"]: Parameter(**each) for each in arguments("parameters")},
        quantities=[QuantityDefinition(**each) for each in arguments("quantities")],
        rules={each["name"]: RuleDefinition(**each) for each in arguments("rules")},
        checklist={each["name"]: ReviewItem(**each) for each in arguments("checklist")},
    )
