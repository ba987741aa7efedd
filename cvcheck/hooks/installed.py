"""The entry points of the group `cvcheck`, in the packages that are installed.

`importlib.metadata.entry_points` is not used. It gives up if any package at all has a malformed entry point, and
importing it takes a seventh of a plain check.
"""

import os
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial, reduce
from importlib import import_module
from importlib.machinery import PathFinder
from typing import NamedTuple

_FILE = "entry_points.txt"
_GROUP = re.compile(r"^[ \t]*\[cvcheck\][ \t]*$(.*?)(?=^[ \t]*\[|\Z)", re.MULTILINE | re.DOTALL)


class EntryPoint(NamedTuple):
    """`target` is 'module' or 'module:attribute'. `version` gives that of its package."""

    name: str
    target: str
    version: Callable[[], str]

    @property
    def module(self) -> str:
        return self.target.partition(":")[0].strip()

    @property
    def is_built_in(self) -> bool:
        return self.module.startswith("cvcheck.")

    def load(self) -> object:
        attributes = self.target.partition(":")[2].split()
        return reduce(getattr, attributes[0].split(".") if attributes else (), import_module(self.module))


class _Package(NamedTuple):
    name: str
    declarations: str
    version: Callable[[], str]


def entry_points() -> list[EntryPoint]:
    """The built-in ones first, and each kind in the order of their names."""
    packages: dict[str, _Package] = {}
    for package in _in_folders() if _are_all_in_folders() else _anywhere():
        packages.setdefault(re.sub(r"[-_.]+", "_", package.name).lower(), package)  # an import would find this one
    points = []
    for package in packages.values():
        for line in "".join(_GROUP.findall(package.declarations)).splitlines():
            name, _, target = map(str.strip, line.partition("="))
            if name and not name.startswith("#"):
                points.append(EntryPoint(name, target.partition("[")[0].strip(), package.version))
    return sorted(points, key=lambda point: (not point.is_built_in, point.name))


def _are_all_in_folders() -> bool:
    """False where packages may also be in a zip file or an egg, or be known only to an importer of their own."""
    has_finder = any(each is not PathFinder and hasattr(each, "find_distributions") for each in sys.meta_path)
    return not has_finder and not any(os.path.isfile(path) or str(path).endswith(".egg") for path in sys.path)


def _in_folders() -> Iterator[_Package]:
    for folder in sys.path:
        try:
            names = os.listdir(folder or ".")
        except OSError:
            continue
        for name in names:
            if name.lower().endswith((".dist-info", ".egg-info")):
                path = os.path.join(folder, name)
                yield _Package(name.rpartition(".")[0].partition("-")[0], _declarations(path), partial(_version, path))


def _declarations(folder: str) -> str:
    try:
        with open(os.path.join(folder, _FILE), encoding="utf-8", errors="replace") as stream:
            return stream.read()
    except (FileNotFoundError, NotADirectoryError):
        return ""


def _version(folder: str) -> str:
    from importlib.metadata import Distribution

    return Distribution.at(folder).version


def _anywhere() -> Iterator[_Package]:
    from importlib.metadata import distributions

    for each in distributions():
        yield _Package(str(each.name), each.read_text(_FILE) or "", partial(getattr, each, "version"))
