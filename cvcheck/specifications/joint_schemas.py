"""The schema of a joint of one material class, under one rule set."""

from typing import Any

from cvcheck.base import resources
from cvcheck.base.language import coded, localise, say
from cvcheck.base.problems import quote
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
            raise program.quantities[name].definition.error("name", fault, say("Choose another name."))
        keywords = {
            **_USUAL_RANGES.get(field["type"], {}),
            **{key: field[key] for key in ("minimum", "maximum") if key in field},
        }
        if "choices" in field:
            keywords["enum"] = field["choices"]
        properties[name] = inline(field_schema(field["type"], localise(field["title"]).rstrip(".") + ".", **keywords))
        if field.get("required", True):
            required.append(name)
    own = {key: value for key, value in own.items() if not key.startswith("$")}
    return closed(
        {**own, "type": "object", "properties": properties, "required": required, "additionalProperties": False}
    )
