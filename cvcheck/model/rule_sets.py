"""The rules in force, and where they depart from the built-in ones."""

from collections.abc import Mapping
from typing import NamedTuple

from cvcheck.base.language import Text
from cvcheck.base.problems import Location
from cvcheck.model.definitions import Definitions
from cvcheck.model.rules import Program


class Loosening(NamedTuple):
    """One departure. `location` is None if a built-in rule is simply not there."""

    name: str
    change: Text
    reason: str
    classes: tuple[str, ...]
    location: Location | None


class RuleSet(NamedTuple):
    """Merged rule files, with a program for each material class."""

    name: str
    definitions: Definitions
    programs: Mapping[str, Program]
    looser: tuple[Loosening, ...]
    stages: tuple[Definitions, ...]
    paths: tuple[str, ...]
    looser_than_enforced: tuple[Loosening, ...] = ()
    """The departures from the built-in rules with the `--rules` files. What those files loosen is not among them."""
