"""`cvcheck init`, `schema` and `plugins`, and the commands that plugins bring."""

import json
import os
import sys
import textwrap
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import nullcontext, redirect_stdout

from cvcheck.api import Workspace
from cvcheck.base.language import join, localise, say
from cvcheck.base.output import add_argument, emit, expect_suffix, print_lines, replace_file, terminal_language
from cvcheck.base.problems import InputError, fault, quote, suggest
from cvcheck.cli.common import machine_language, project_language, workspace, write_output
from cvcheck.cli.parser import (
    CORE,
    add_evaluation_options,
    add_format_option,
    add_plugin_option,
    add_rule_options,
    build_parser,
    core_commands,
)
from cvcheck.hooks.registry import BUILT_IN, NOUNS, Registry, blame
from cvcheck.model.extension import Command, MaterialClass, starter_in
from cvcheck.model.runs import Plugin
from cvcheck.parsing.keywords import in_language
from cvcheck.rendering.json import print_json
from cvcheck.rendering.starters import starter_from, starter_workbook
from cvcheck.specifications.joint_schemas import editor_schema
from cvcheck.tables.vocabulary import with_words
from cvcheck.version import __version__

_YAML_HEAD = {
    "en": """\
# {advice}
cvcheck: 1
project:                          # optional: fills the report's title block
  name: Project name
  document: CALC-0001
  revision: A
joints:
  - id: J-01                      # unique in this file
    title: What the joint is
    material_class: {name}
""",
    "ja": """\
# {advice}
cvcheck: 1
project:                          # 省略できます。計算書の表題欄に入ります
  name: 工事名
  document: CALC-0001             # 図書番号
  revision: A                     # 改訂
joints:
  - id: J-01                      # 継手番号。このファイルの中で重複しないようにします
    title: 継手の名称
    material_class: {name}
""",
}
_WORKBOOK = ".xlsx"
_OTHER_TABLES = (".xlsm", ".xls", ".ods", ".csv", ".tsv")


def _add_init_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_argument(
        parser,
        "words",
        nargs="*",
        metavar="CLASS|FILE",
        help=say("a material class (default: adhesive), a file, or both"),
    )
    add_argument(
        parser, "-o", "--output", metavar="FILE", help=say("the .yaml or .xlsx file to create (default: joints.yaml)")
    )
    add_argument(parser, "--material-class", metavar="CLASS", help=say("the material class"))
    about_rules = say("a rule file or set, whose fields a workbook gets as columns")
    add_argument(parser, "--rules", action="append", default=[], metavar="FILE", help=about_rules)
    add_plugin_option(parser)


def _run_init(options: Namespace) -> int:
    place = Workspace(rules=options.rules, plugins=options.plugin)
    classes = place.registry.classes
    suffixes = (".yaml", ".yml", _WORKBOOK, *_OTHER_TABLES)
    paths = [word for word in options.words if word.lower().endswith(suffixes)] + [options.output]
    names = [word for word in options.words if word not in paths] + [options.material_class]
    if len(set(paths) - {None}) > 1 or len(set(names) - {None}) > 1:
        raise InputError.at(None, fault("init.too-many"))
    name, path = names[0] or "adhesive", paths[0] or "joints.yaml"
    if name not in classes:
        raise InputError.at(None, fault("init.unknown-class", name=quote(name)), suggest(name, classes))
    if os.path.lexists(path):
        raise InputError.at(None, fault("init.file-exists", file=path))
    if path.lower().endswith(_OTHER_TABLES):
        expect_suffix(path, _WORKBOOK, ".yaml")
    language = options.lang or project_language([path]) or terminal_language()
    unfilled: list[str] = []
    with blame(place.registry.owner_of_class(name), say("giving the schema of {name}", name=name)):
        if path.lower().endswith(_WORKBOOK):
            unfilled = write_starter_workbook(path, classes[name], place, language)
        else:
            replace_file(path, _yaml_starter(classes[name], language))
    if options.format == "json":
        print_json(file=path, material_class=name)
        return 0
    lines = [say("Wrote {file}. Put in your own numbers, then run: cvcheck check {file}", file=path)]
    if unfilled:
        lines.append(say("These have no example, and must be filled in: {keys}.", keys=join(say(", "), unfilled)))
    print_lines(localise(line, language) for line in lines)
    return 0


def write_starter_workbook(path: str, material: MaterialClass, place: Workspace, language: str) -> list[str]:
    """Write a starter for the rules of its own folder, and return the headings that it leaves to the user."""
    rule_set = place.rule_set_of(os.path.dirname(os.path.abspath(path)))
    workbook, unfilled = starter_workbook(material, rule_set.programs[material.name], language)
    replace_file(path, workbook)
    return unfilled


def _yaml_starter(material: MaterialClass, language: str) -> str:
    if material.starter:
        advice = say("Every number here is made up. Replace each with your own, then run 'cvcheck check' on this file.")
        keys = starter_in(material.starter, language)
    else:
        advice = say(
            "Give each key its value, then run 'cvcheck check' on this file. To use a key after a #, remove the #."
        )
        keys = starter_from(material.schema, language)
    head = localise(_YAML_HEAD, language).format(advice=localise(advice, language), name=material.name)
    return head + textwrap.indent(keys, "    ")


def _add_schema_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_argument(parser, "-o", "--output", metavar="FILE", help=say("write to a file"))
    add_rule_options(parser)


def _run_schema(options: Namespace) -> int:
    place = workspace(options)
    schema = in_language(editor_schema(place.rule_set(), place.registry), machine_language(options))
    text = json.dumps(schema, indent=2) + "\n"
    if options.output:
        write_output(options.output, text, place.files.used)
    else:
        emit(text, sys.stdout)
    return 0


def _add_plugins_arguments(parser: ArgumentParser) -> None:
    add_format_option(parser)
    add_plugin_option(parser)


def _run_plugins(options: Namespace) -> int:
    registry = Registry(options.plugin)
    plugins = (Plugin(BUILT_IN, __version__), *registry.plugins)
    if options.format == "json":
        print_json(plugins=[{**plugin._asdict(), "brings": _brings(plugin, registry, "en")} for plugin in plugins])
        return 0
    for plugin in plugins:
        print_lines([" ".join(plugin), *(f"  {each}" for each in _brings(plugin, registry, terminal_language()))])
    return 0


def _brings(plugin: Plugin, registry: Registry, language: str) -> list[str]:
    return [
        f"{localise(NOUNS.get(noun, noun), language)} {name}"
        for (noun, name), owner in registry.owners.items()
        if owner == plugin.name and (owner, noun) != (BUILT_IN, "function")
    ]


COMMANDS = (
    Command("init", say("write a commented starter specification"), _add_init_arguments, _run_init),
    Command(
        "schema", say("print the JSON Schema of specifications, for an editor"), _add_schema_arguments, _run_schema
    ),
    Command("plugins", say("list the plugins that are loaded"), _add_plugins_arguments, _run_plugins),
)


# The commands that plugins bring, those of the built-in materials among them.


def parse_with_plugins(words: Sequence[str], chosen: str, plugins: Sequence[str]) -> Namespace:
    """Parse a command line that does not start with a command of the core."""
    try:
        with redirect_stdout(sys.stderr):
            registry = Registry(plugins)
    except InputError:
        if chosen in ("-h", "--help"):
            build_parser(core_commands(CORE), chosen).print_help()
        raise
    names = [name for name in CORE if name not in registry.commands]
    core = [] if chosen in registry.commands else core_commands(names)  # they show only in the general help
    parser = build_parser([*core, *(_guarded(each, registry) for each in registry.commands.values())], chosen)
    try:
        return parser.parse_args(words)
    except Exception:  # from an argument's own type or action; argparse itself only exits
        with blame(registry.owners.get(("command", chosen), BUILT_IN), say("running the command {name}", name=chosen)):
            raise


def _guarded(command: Command, registry: Registry) -> Command:
    """The command with the options that every plugin's has, and with its plugin held to account."""
    name, owner = command.name, registry.owners["command", command.name]

    def add_arguments(parser: ArgumentParser) -> None:
        with blame(owner, say("declaring the command {name}", name=name)):
            add_format_option(parser)
            command.add_arguments(parser)
            if command.uses_rules:
                add_evaluation_options(parser)
            else:
                add_plugin_option(parser)

    def run(options: Namespace) -> int:
        blamed = nullcontext() if owner == BUILT_IN else blame(owner, say("running the command {name}", name=name))
        with blamed, with_words(registry.words):
            status = command.run(options)
            if type(status) is not int or status not in (0, 1, 2):
                raise TypeError(f"it returned {status!r}, not the exit status 0, 1 or 2")
        return status

    return command._replace(add_arguments=add_arguments, run=run)
