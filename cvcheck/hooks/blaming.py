"""Holding a plugin to account for what it raises."""

import importlib.metadata
import os
import site
from pathlib import Path
from types import TracebackType
from typing import NamedTuple

from cvcheck.base.language import Text, coded, say
from cvcheck.base.problems import InputError, Location, Problem, quote

_CVCHECK = Path(__file__).resolve().parents[1]


class _Line(NamedTuple):
    file: Path
    number: int


class blame:
    """Turn whatever a plugin raises into an input error that names it, and its own line.

    `location` is the input that was being worked on. Without one, the error is placed in the plugin.
    """

    def __init__(self, plugin: str, doing: Text, location: Location | None = None) -> None:
        self.plugin, self.doing, self.location = plugin, doing, location

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        # SystemExit too: a plugin that calls sys.exit(0) must not end the run with a pass.
        if isinstance(error, Exception | SystemExit) and not isinstance(error, InputError):
            raise InputError(self._problem(error, _own_line(self.plugin, _lines(error, trace)))) from error

    def _problem(self, error: BaseException, line: _Line | None) -> Problem:
        gaps = {"plugin": quote(self.plugin), "doing": self.doing, "error": f"{type(error).__name__}: {error}"}
        remedy = say("Repair or remove the plugin.")
        if line is None:
            fault = coded("plugin.failed", "The plugin {plugin} failed while {doing}: {error}.", **gaps)
            return Problem(self.location, fault, remedy)
        fault = coded(
            "plugin.failed",
            "The plugin {plugin} failed while {doing}: {error} ({file}:{line}).",
            file=_short_name(line.file),
            line=line.number,
            **gaps,
        )
        return Problem(self.location or Location(_shown(line.file), line.number), fault, remedy)


def _lines(error: BaseException, trace: TracebackType | None) -> list[_Line]:
    """The lines of files that led to an error, the deepest first."""
    import traceback

    lines = [_Line(Path(frame.f_code.co_filename), number) for frame, number in traceback.walk_tb(trace)]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:  # code that never ran has no frame
        lines.append(_Line(Path(error.filename), error.lineno))
    return [_Line(line.file.resolve(), line.number) for line in reversed(lines) if os.path.isfile(line.file)]


def _own_line(plugin: str, lines: list[_Line]) -> _Line | None:
    """The deepest line of a plugin's own. Other plugins use built-in materials as a library, so those come last."""
    modules = [plugin, *(point.module for point in importlib.metadata.entry_points(group="cvcheck"))]
    packages = {module.partition(".")[0] for module in modules}
    for line in lines:
        if not line.file.is_relative_to(_CVCHECK) and not _is_library(line.file, packages):
            return line
    return next((line for line in lines if line.file.is_relative_to(_CVCHECK / "materials")), None)


def _is_library(file: Path, plugin_packages: set[str]) -> bool:
    """Whether a file is Python's own, or is installed and not in a plugin's package."""
    import sysconfig

    for name in (*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib")):
        folder = Path(name).resolve()
        if file.is_relative_to(folder):
            package = file.relative_to(folder).parts[0].removesuffix(".py")
            if package not in ("lib", "Lib"):  # on Windows, Python's whole folder is listed too
                return package not in plugin_packages
    return False


def _short_name(file: Path) -> str:
    return f"{file.parent.name}/{file.name}" if file.name == "__init__.py" else file.name


def _shown(file: Path) -> str:
    here = Path.cwd().resolve()
    return (file.relative_to(here) if file.is_relative_to(here) else file).as_posix()
