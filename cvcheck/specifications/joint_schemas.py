"""The schema of a joint of one material class, under one rule set."""

from typing import Any

from cvcheck.base import resources
from cvcheck.base.language import coded, localise, say
from cvcheck.base.problems import quote
from cvcheck.model.definitions import CompanyField
from cvcheck.model.extension import MaterialClass
from cvcheck.model.rules import Program
from cvcheck.parsing.closed_schemas import closed
from cvcheck.parsing.schema import field_schema, inline

_USUAL_RANGES = {"length": {"minimum": 0}, "area": {"minimum": 0}, "ratio": {"minimum": 0, "maximum": 1}}


def joint_schema(material: MaterialClass, program: Program) -> dict[str, Any]:
    """The schema of a whole joint: the common keys, the class's own, and the company's fields."""
    specification = resources.schema("specification")
    common, own = inline(specification["$defs"]["joint"], specification), inline(material.schema)
    properties = {**own.get("properties", {}), **common["properties"]}
    required = [*common["required"], *own.get("required", [])]
    for name, field in program.fields.items():
        if name in properties:
            fault = coded(
                "rules.field-taken",
                "{name} is already a key of {material_class} joints.",
                name=quote(name),
                material_class=material.name,
            )
            raise field.error("name", fault, say("Choose another name."))
        properties[name] = inline(_schema_of(field))
        if field.required:
            required.append(name)
    own = {key: value for key, value in own.items() if not key.startswith("$")}
    return closed(
        {**own, "type": "object", "properties": properties, "required": required, "additionalProperties": False}
    )


def _schema_of(field: CompanyField) -> dict[str, Any]:
    keywords: dict[str, object] = {**_USUAL_RANGES.get(field.type, {})}
    if field.minimum is not None:
        keywords["minimum"] = field.minimum
    if field.maximum is not None:
        keywords["maximum"] = field.maximum
    if field.choices:
        keywords["enum"] = list(field.choices)
    return field_schema(field.type, localise(field.title).rstrip(".") + ".", **keywords)
