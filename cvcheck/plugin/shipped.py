"""The parts of a class that are loaded only on demand: its schemas, its rule files and its heavier modules."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from cvcheck.base import resources


def shipped_schema(name: str) -> dict[str, Any]:
    """The content of `schemas/NAME.schema.json`. It is shared: do not change it."""
    return resources.schema(name)


def shipped_rules(*names: str) -> dict[str, Path]:
    """The path of each `rules/NAME.yaml`, as `cvcheck_rule_sets` returns them."""
    return {name: resources.RULES / f"{name}.yaml" for name in names}


def deferred(module: str, name: str) -> Callable[..., Any]:
    """A function of a module that is imported at the first call. A plain check needs no figures and no commands."""
    return lambda *arguments: getattr(import_module(module), name)(*arguments)
