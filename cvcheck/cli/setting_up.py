"""`cvcheck init`, `schema` and `plugins`."""

import json
import os
import sys
import textwrap
from argparse import Namespace

from cvcheck.base.language import coded, localise, say
from cvcheck.base.problems import InputError, quote, suggest
from cvcheck.base.writing import emit, replace_file
from cvcheck.cli.common import print_json, print_lines, workspace, write_output
from cvcheck.hooks.blaming import blame
from cvcheck.hooks.registry import BUILT_IN, Registry
from cvcheck.model.runs import Plugin
from cvcheck.specifications.editor_schema import editor_schema
from cvcheck.specifications.starters import starter_from
from cvcheck.version import __version__

_STARTER = """\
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
"""


def run_init(options: Namespace) -> int:
    registry = Registry(options.plugin)
    classes = registry.classes
    paths = [word for word in options.words if word.lower().endswith((".yaml", ".yml"))] + [options.output]
    names = [word for word in options.words if word not in paths] + [options.material_class]
    if len(set(paths) - {None}) > 1 or len(set(names) - {None}) > 1:
        raise InputError.at(
            None,
            coded("init.too-many", "init writes one file, for one material class."),
            say("Name at most one of each."),
        )
    name, path = names[0] or "adhesive", paths[0] or "joints.yaml"
    if name not in classes:
        raise InputError.at(
            None,
            coded("init.unknown-class", "Unknown material class {name}.", name=quote(name)),
            suggest(name, classes),
        )
    if os.path.lexists(path):
        raise InputError.at(
            None,
            coded("init.file-exists", "{file} already exists, and is left as it is.", file=path),
            say("Name another file with -o."),
        )
    replace_file(path, _starter(name, registry))
    if options.format == "json":
        print_json(file=path, material_class=name)
    else:
        print_lines([localise(say("Wrote {file}. Put in your own numbers, then run: cvcheck check {file}", file=path))])
    return 0


def _starter(name: str, registry: Registry) -> str:
    material = registry.classes[name]
    if material.starter:
        advice = say("Every number here is made up. Replace each with your own, then run 'cvcheck check' on this file.")
        keys = material.starter
    else:
        advice = say(
            "Give each key its value, then run 'cvcheck check' on this file. To use a key after a #, remove the #."
        )
        with blame(registry.owner_of_class(name), say("giving the schema of {name}", name=name)):
            keys = starter_from(material.schema)
    return _STARTER.format(advice=localise(advice), name=name) + textwrap.indent(keys, "    ")


def run_schema(options: Namespace) -> int:
    place = workspace(options)
    text = json.dumps(editor_schema(place.rule_set(), place.registry), indent=2) + "\n"
    if options.output:
        write_output(options.output, text, place.files.used)
    else:
        emit(text, sys.stdout)
    return 0


def run_plugins(options: Namespace) -> int:
    registry = Registry(options.plugin)
    plugins = []
    for plugin in (Plugin(BUILT_IN, __version__), *registry.plugins):
        brings = [f"{noun} {name}" for (noun, name), owner in registry.owners.items() if owner == plugin.name]
        plugins.append(
            (plugin, [each for each in brings if plugin.name != BUILT_IN or not each.startswith("function")])
        )
    if options.format == "json":
        print_json(plugins=[{**plugin._asdict(), "brings": brings} for plugin, brings in plugins])
    else:
        print_lines(
            line for plugin, brings in plugins for line in (" ".join(plugin), *(f"  {each}" for each in brings))
        )
    return 0
