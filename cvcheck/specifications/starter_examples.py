"""The example in a starter workbook: the class's own, or else its YAML starter laid out as a schedule."""

from collections.abc import Iterator, Mapping

from cvcheck.base.language import Text, say
from cvcheck.model.extension import ExampleWorkbook, MaterialClass, starter_in
from cvcheck.parsing.yaml_tree import parse
from cvcheck.specifications.keys import LOAD


def example_of(material: MaterialClass, language: str) -> ExampleWorkbook:
    if material.example is not None:
        return material.example
    if not material.starter:
        return ExampleWorkbook(columns=(), rows=[{"id": "J-01"}])
    joint = dict(parse(starter_in(material.starter, language), material.name, []) or {})
    loads = joint.get("loads")
    rows: list[dict[str, Text]] = [{}]
    if isinstance(loads, list) and loads and all(isinstance(load, Mapping) for load in loads):
        rows = [dict(_cells(load, (LOAD,))) for load in joint.pop("loads")]
    rows[0] = {"id": "J-01", "title": say("Made-up example"), **dict(_cells(joint, ())), **rows[0]}
    return ExampleWorkbook(columns=list(dict.fromkeys(path for row in rows for path in row)), rows=rows)


def _cells(value: object, parts: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    """Each single value in a tree, with its dotted path."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _cells(inner, (*parts, key))
    elif isinstance(value, list) and all(isinstance(item, str) for item in value):
        yield ".".join(parts), "\n".join(value)
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _cells(item, (*parts, str(number)))
    else:
        yield ".".join(parts), "" if value is None else str(value)
