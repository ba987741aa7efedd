"""Files that joints share, on which a company's fields can sit."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from cvcheck.base.language import Text
from cvcheck.parsing.fields import Fields


class Holder(NamedTuple):
    """A YAML file that a joint names under `key`. A field with `per: KEY` is read from it, as a value of the joint."""

    key: str
    schema: Callable[[], Mapping[str, Any]]
    """Gives the JSON Schema of the file's own keys."""
    inputs: Mapping[str, str] = {}
    """Inputs of the joint, and the key of the file that gives each. One is supplied only if the rules declare it."""
    title: Text = ""
    """What the report calls such a file, in the heading of the section that it has for all its joints."""


class JointWithFiles(Fields):
    """A joint, with each holder that it names already read."""

    __slots__ = ("held",)
    held: Mapping[str, Fields]


def held_file(joint: Fields, key: str) -> Fields | None:
    """The holder that the joint names under `key`, validated and without the company's fields."""
    return joint.held.get(key) if isinstance(joint, JointWithFiles) else None
