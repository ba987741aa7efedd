"""Where the built-in rules, schemas and templates are."""

import json
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the three folders inside the package; a checkout has them beside it.
_DATA = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent

RULES = _DATA / "rules"
SCHEMAS = _DATA / "schemas"
TEMPLATES = _DATA / "report_templates"
LOCALES = PACKAGE / "locales"


@cache
def schema(name: str) -> dict[str, Any]:
    """Return `schemas/NAME.schema.json`. The result is shared: do not change it."""
    loaded: dict[str, Any] = json.loads((SCHEMAS / f"{name}.schema.json").read_bytes())
    return loaded


def shipped_yaml(path: Path) -> dict[str, Any]:
    """The mapping in a data file that comes with cvcheck or a plugin. Its values stay text, whatever they look like."""
    import yaml

    loaded: dict[str, Any] = yaml.load(path.read_bytes(), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return loaded
