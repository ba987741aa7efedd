"""The record of a released version's built-in rules. To write it, run this module with their folder and the version."""

import json
import sys
from pathlib import Path

import yaml

from cvcheck.parsing.keywords import READERS
from cvcheck.rulesets.names import RELEASED

KEYS = {
    "parameters": ("value", "table", "stricter"),
    "quantities": ("formula", "when", "per", "type", "input"),
    "rules": ("require", "when", "level"),
    "checklist": (),
}


def value_of(key, typed):
    if key == "table":
        return {name: READERS["constant"](each) for name, each in typed.items()}
    if key == "value":
        return READERS["constant"](typed)
    return typed == "true" if key == "input" else " ".join(typed.split())


def released_data(texts):
    sections = {section: [] for section in KEYS}
    for file in (yaml.load(text, yaml.CBaseLoader) for text in texts):
        file["parameters"] = [{"name": name, **entry} for name, entry in file.get("parameters", {}).items()]
        for section, keys in KEYS.items():
            sections[section] += [
                {
                    "name": entry.get("name") or entry["id"],
                    "applies_to": entry.get("applies_to", file.get("applies_to", [])),
                }
                | {key: value_of(key, entry[key]) for key in keys if key in entry}
                for entry in file.get(section, [])
            ]
    return sections


if __name__ == "__main__":
    texts = [path.read_bytes() for path in sorted(Path(sys.argv[1]).glob("*.yaml"))]
    lists = (
        f'"{section}": [\n' + ",\n".join(map(json.dumps, entries)) + "\n]"
        for section, entries in released_data(texts).items()
    )
    RELEASED[sys.argv[2]].write_text("{\n" + ",\n".join(lists) + "\n}\n")
