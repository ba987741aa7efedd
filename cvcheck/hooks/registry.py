"""The plugins of a run, what they bring, and who is to blame when one fails.

Python is loaded from two places only: installed entry points, and files that the caller names.
"""

import hashlib
import os
import re
import site
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from pathlib import Path
from types import ModuleType, TracebackType
from typing import Any, NamedTuple, TypeVar

import pluggy

from cvcheck.base.language import Text, add_catalogues, add_words, say
from cvcheck.base.problems import InputError, Location, Problem, fault, quote, suggest
from cvcheck.formulas.functions import HYPOT, PI, STANDARD, TANH, Function
from cvcheck.formulas.syntax import GATHERERS, INTERNAL, TOGETHER_GATHERERS
from cvcheck.hooks import specs
from cvcheck.hooks.installed import EntryPoint, entry_points
from cvcheck.model.extension import RESERVED, Command, MaterialClass, PythonCheck
from cvcheck.model.results import JointResult, as_built_in
from cvcheck.model.runs import Brought, Plugin
from cvcheck.tables.vocabulary import AddedWords, Vocabulary, checked_words

BUILT_IN = "cvcheck"
_HOOKS = [name for name in vars(specs) if name.startswith("cvcheck_")]
_REPLACEABLE = (HYPOT, TANH, PI)  # a plugin may bring functions of these names
NOUNS = {
    "material class": say("material class"),
    "check": say("check"),
    "function": say("function"),
    "rule set": say("rule set"),
    "command": say("command"),
}
_CVCHECK = Path(__file__).resolve().parents[1]
_Answer = TypeVar("_Answer")


class Registry:
    """Loads the built-in classes, the installed plugins and `extra`: Python files, modules or objects with hooks.

    Raises `InputError`, naming the plugin, if one is broken.
    """

    def __init__(self, extra: Iterable[object] = ()) -> None:
        self._manager = pluggy.PluginManager("cvcheck")
        self._manager.add_hookspecs(specs)
        self.plugins: list[Plugin] = []
        self._built_in: set[str] = set()
        for point in entry_points():
            self._register_installed(point)
        given = _without_repeats(extra)
        names = Counter(map(_name_of, given))
        for plugin in given:
            self._register_extra(plugin, self._unused(_name_of(plugin, with_folder=names[_name_of(plugin)] > 1)))
        for owner, folder in self.gather("catalogues", Path):
            with blame(owner, say("loading its catalogues")):
                add_catalogues(folder)

        self.owners: dict[tuple[str, str], str] = {("rule set", "default"): BUILT_IN}
        reserved = [each.name for each in STANDARD if each not in _REPLACEABLE]
        reserved += [INTERNAL + name for name in (*(each.name for each in _REPLACEABLE), *TOGETHER_GATHERERS)]
        self.owners |= {("function", name): BUILT_IN for name in (*GATHERERS, "given", *reserved)}
        self.classes: dict[str, MaterialClass] = {
            name: each._replace(
                exhibits=_seeing_built_in_names(each.exhibits), summarise=_seeing_built_in_names(each.summarise)
            )
            for name, each in self._collect("material_classes", "material class", MaterialClass).items()
        }
        self.checks: dict[str, PythonCheck] = self._collect("checks", "check", PythonCheck)
        self.functions: dict[str, Function] = {function.name: function for function in STANDARD}
        self.functions |= {INTERNAL + function.name: function for function in _REPLACEABLE}
        brought = self._collect("functions", "function", Function)
        self.replaced_functions = [name for name in brought if name in self.functions or name in TOGETHER_GATHERERS]
        """The built-in functions whose names a plugin has taken."""
        for name, function in brought.items():
            self.functions[name] = function._replace(plugin=self.owners["function", name])
        self.rule_sets: dict[str, Path] = {}
        for owner, named in self._answers("rule_sets"):
            with blame(owner, say("listing its rule sets")):
                for name, path in named.items():
                    self._claim("rule set", name, owner)
                    self.rule_sets[name] = Path(path)
        self.commands: dict[str, Command] = self._collect("commands", "command", Command)
        self.words = self._added_words()
        self._check_references()

    def gather(self, hook: str, kind: type[Brought], **arguments: object) -> list[tuple[str, Brought]]:
        """Call a hook that returns several things of one kind. Each comes with the name of its plugin."""
        gathered = []
        for owner, things in self._answers(hook, **arguments):
            with blame(owner, say("running {hook}", hook=f"cvcheck_{hook}")):
                for thing in things:
                    if not isinstance(thing, kind):
                        raise TypeError(f"it returned {type(thing).__name__}, not {kind.__name__}")
                    gathered.append((owner, thing))
        return gathered

    def template_folders(self) -> list[tuple[str, Path]]:
        """In the order in which to search them: a later plugin's come first, unless `tryfirst` or `trylast` decides."""
        hook = self._manager.hook.cvcheck_template_folders
        order = [each.plugin_name for each in reversed(hook.get_hookimpls())]
        last_first = self.gather("template_folders", Path)[::-1]
        return sorted(last_first, key=lambda each: order.index(each[0]))

    def owner_of_class(self, name: str) -> str:
        return self.owners["material class", name]

    def is_built_in(self, material_class: str) -> bool:
        return self.owner_of_class(material_class) == BUILT_IN

    def _answers(self, hook: str, **arguments: object) -> Iterator[tuple[str, Any]]:
        # One plugin at a time, so that a failure has an owner.
        implementations = getattr(self._manager.hook, f"cvcheck_{hook}").get_hookimpls()
        for implementation in sorted(implementations, key=lambda each: each.trylast - each.tryfirst):
            owner = BUILT_IN if implementation.plugin_name in self._built_in else implementation.plugin_name
            with blame(owner, say("running {hook}", hook=f"cvcheck_{hook}")):
                answer = implementation.function(*(arguments[name] for name in implementation.argnames))
            if answer is not None:
                yield owner, answer

    def _collect(self, hook: str, noun: str, kind: type[Any]) -> dict[str, Any]:
        collected = {}
        for owner, thing in self.gather(hook, kind):
            name = thing.id if isinstance(thing, PythonCheck) else thing.name
            self._claim(noun, name, owner)
            collected[name] = thing
        return collected

    def _added_words(self) -> AddedWords:
        added: dict[str, tuple[str, ...]] = {}
        for owner, terms in self._answers("vocabulary"):
            with blame(owner, say("running {hook}", hook="cvcheck_vocabulary")):
                known = Vocabulary.all_terms()
                for term, listed in terms.items():
                    if term not in known:
                        cause = fault("plugin.unknown-term", plugin=quote(owner), term=quote(term))
                        raise InputError.at(None, cause, suggest(term, known))
                    added[term] = added.get(term, ()) + checked_words(listed)
        return added

    def _claim(self, noun: str, name: str, owner: str) -> None:
        is_reserved = noun == "command" and name in RESERVED
        other = BUILT_IN if is_reserved else self.owners.get((noun, name))
        if other is not None:
            cause = fault(
                "plugin.name-clash", plugin=quote(owner), kind=NOUNS[noun], name=quote(name), other=quote(other)
            )
            raise InputError.at(None, cause)
        self.owners[noun, name] = owner

    def _check_references(self) -> None:
        for name, each in self.classes.items():
            with blame(self.owner_of_class(name), say("declaring the class {name}", name=name)):
                if not all(isinstance(names, list | tuple) for names in (each.rule_sets, each.families)):
                    raise TypeError("rule_sets and families must be lists of names")
                add_words(each.words)
        for name in self.commands:
            with blame(self.owners["command", name], say("declaring the command {name}", name=name)):
                if not re.fullmatch(r"\w[\w-]*", name):
                    raise ValueError("its name must be one word")
        cited = [("material class", name, used) for name, each in self.classes.items() for used in each.rule_sets]
        cited += [("check", name, one.rule_set) for name, one in self.checks.items() if one.rule_set != "default"]
        for noun, name, rule_set in cited:
            if rule_set not in self.rule_sets:
                cause = fault("plugin.unknown-rule-set", plugin=quote(self.owners[noun, name]), name=quote(rule_set))
                raise InputError.at(None, cause, suggest(rule_set, self.rule_sets))

    def _register_installed(self, point: EntryPoint) -> None:
        with blame(point.name, say("loading")):
            if point.is_built_in:
                self._manager.register(point.load(), point.target)  # the tests vouch for its hooks
                self._built_in.add(point.target)
            else:
                self._register(point.load(), self._unused(point.name), point.version())

    def _register_extra(self, plugin: object, name: str) -> None:
        if not isinstance(plugin, str | os.PathLike):
            self._register(plugin, name, getattr(plugin, "__version__", "unknown"))
            return
        path, module_name = Path(plugin), "cvcheck_plugin_" + re.sub(r"\W", "_", name.removesuffix(".py"))
        with blame(name, say("loading")):
            code = path.read_bytes()
            module = sys.modules[module_name] = ModuleType(module_name)
            module.__file__ = str(path.resolve())
            exec(compile(code, path, "exec"), vars(module))
        version = getattr(module, "__version__", f"sha256:{hashlib.sha256(code).hexdigest()[:12]}")
        self._register(module, name, version)

    def _unused(self, name: str) -> str:
        """The name, numbered if another plugin has it."""
        numbered = (f"{name} ({number})" if number > 1 else name for number in count(1))
        return next(each for each in numbered if not self._manager.has_plugin(each))

    def _register(self, plugin: object, name: str, version: object) -> None:
        if name == BUILT_IN:
            raise InputError.at(None, fault("plugin.reserved-name", name=quote(name)))
        self._add_hooks(plugin, name)
        self.plugins.append(Plugin(name, str(version)))

    def _add_hooks(self, plugin: object, name: str) -> None:
        with blame(name, say("registering its hooks")):
            marked = {
                key: options for key in dir(plugin) if (options := self._manager.parse_hookimpl_opts(plugin, key))
            }
            for key, options in marked.items():
                hook = options.get("specname") or key
                if hook not in _HOOKS and not options.get("optionalhook"):
                    cause = fault("plugin.unknown-hook", plugin=quote(name), hook=quote(hook))
                    raise InputError.at(None, cause, suggest(hook, _HOOKS))
                if options.get("wrapper") or options.get("hookwrapper"):
                    raise TypeError(f"{key} is a wrapper, and no plugin may change what another brings")
            for key in dir(plugin):
                if key.startswith("cvch") and key not in marked and callable(getattr(plugin, key)):
                    raise InputError.at(None, fault("plugin.unmarked-hook", plugin=quote(name), hook=key))
            if not marked:
                raise InputError.at(None, fault("plugin.no-hooks", plugin=quote(name)))
            self._manager.register(plugin, name)


def _without_repeats(plugins: Iterable[object]) -> list[object]:
    distinct = {os.path.realpath(each) if isinstance(each, str | os.PathLike) else id(each): each for each in plugins}
    return list(distinct.values())


def _name_of(plugin: object, *, with_folder: bool = False) -> str:
    if not isinstance(plugin, str | os.PathLike):
        return getattr(plugin, "__name__", type(plugin).__name__)
    path = Path(os.path.abspath(plugin))
    return f"{path.parent.name}/{path.name}" if with_folder else path.name


def _seeing_built_in_names(
    function: Callable[[JointResult], _Answer] | None,
) -> Callable[[JointResult], _Answer] | None:
    """Built-in code, even in a plugin's class, must not take another file's value for a built-in one of its name."""
    if function is None or not str(getattr(function, "__module__", "")).startswith("cvcheck."):
        return function
    return lambda result: function(as_built_in(result))


# Holding a plugin to account for what it raises.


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
        # Not only an Exception: sys.exit(0) would end the run with a pass, and a cancelled task with a failure.
        if error is not None and not isinstance(error, InputError | KeyboardInterrupt):
            raise InputError(self._problem(error, _own_line(self.plugin, _lines(error, trace)))) from error

    def _problem(self, error: BaseException, line: _Line | None) -> Problem:
        gaps = {"plugin": quote(self.plugin), "doing": self.doing, "error": f"{type(error).__name__}: {error}"}
        if line is None:
            return Problem(self.location, fault("plugin.failed", **gaps))
        cause = fault("plugin.failed/file-line", file=_short_name(line.file), line=line.number, **gaps)
        return Problem(self.location or Location(_shown(line.file), line.number), cause)


def _lines(error: BaseException, trace: TracebackType | None) -> list[_Line]:
    """The lines of files that led to an error, the deepest first."""
    import traceback

    lines = [_Line(Path(frame.f_code.co_filename), number) for frame, number in traceback.walk_tb(trace)]
    if isinstance(error, SyntaxError) and error.filename and error.lineno:  # code that never ran has no frame
        lines.append(_Line(Path(error.filename), error.lineno))
    return [_Line(line.file.resolve(), line.number) for line in reversed(lines) if os.path.isfile(line.file)]


def _own_line(plugin: str, lines: list[_Line]) -> _Line | None:
    """The deepest line of a plugin's own. Other plugins use built-in materials as a library, so those come last."""
    modules = [plugin, *(point.module for point in entry_points())]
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
