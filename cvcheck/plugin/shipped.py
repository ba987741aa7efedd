"""The schemas and rule files that come with cvcheck."""

from pathlib import Path
from typing import Any

from cvcheck.base import resources


def shipped_schema(name: str) -> dict[str, Any]:
    """The content of `schemas/NAME.schema.json`. It is shared: do not change it."""
    return resources.schema(name)


def shipped_rules(*names: str) -> dict[str, Path]:
    """The path of each `rules/NAME.yaml`, as `cvcheck_rule_sets` returns them."""
    return {name: resources.RULES / f"{name}.yaml" for name in names}
