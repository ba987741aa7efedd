"""YAML to a tree of text with positions.

The tree is built from the parser's events, without recursion, so that depth and alias expansion are
limited before they cost anything. Every scalar stays as typed; an empty value is None.
"""

from collections.abc import Callable
from sys import intern
from typing import Any

import yaml
from yaml.events import (
    AliasEvent,
    DocumentEndEvent,
    MappingEndEvent,
    MappingStartEvent,
    ScalarEvent,
    SequenceEndEvent,
    SequenceStartEvent,
    StreamEndEvent,
)

from cvcheck.base import limits
from cvcheck.base.files import Files, Source, text_of
from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Location, Problem, fault, quote
from cvcheck.parsing.fields import Items, Map, Position, Tree, locate

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_PLAIN_TAGS = ("str", "int", "float", "bool", "timestamp", "map", "seq")


def read_tree(files: Files, source: Source, role: str, limit: int, problems: list[Problem]) -> Map:
    """Read a YAML file whose top level is a mapping."""
    raw = parse(text_of(source, files.read(source, role, limit)), source.name, problems)
    if not isinstance(raw, Map):
        cause = fault("file.empty") if raw is None else fault("file.not-a-mapping")
        if role == "specification":
            remedy = say("Run 'cvcheck init' for a starter.")
        else:
            remedy = say("Check that it is the right file.")
        raise InputError.at(Location(source.name), cause, remedy)
    return raw


def parse(text: str, file: str, problems: list[Problem]) -> Tree:
    """Parse one document. Repeated keys are added to `problems`; worse faults raise `InputError`."""
    # Each entry needs one of these marks, and counting them takes no time.
    if len(text) > limits.YAML_ENTRIES and sum(map(text.count, ":,-?[{")) > limits.YAML_ENTRIES:
        raise InputError.at(Location(file), fault("yaml.too-many-entries", limit=f"{limits.YAML_ENTRIES:,}"))
    try:
        return _build(_Loader(text).get_event, file, problems)
    except yaml.MarkedYAMLError as error:
        raise InputError(_syntax_problem(error, text, file)) from None
    except yaml.reader.ReaderError as error:
        line = text.encode()[: error.position].count(b"\n") + 1
        raise InputError.at(Location(file, line), fault("yaml.control-character")) from None
    except ValueError:  # an escape that names no character
        raise InputError.at(Location(file), fault("yaml.bad-escape")) from None


def _build(next_event: Callable[[], Any], file: str, problems: list[Problem]) -> Tree:
    # One flat loop with its state in locals: this is the hottest code in a check.
    documents = Items.of([])
    parent: Any = documents
    marks: Any = documents.marks
    in_map, key = False, None
    stack: list[tuple[Map | Items, bool, str | None, int]] = []
    anchors: dict[str, tuple[Tree, int]] = {}
    written = expanded = 0
    longest = limits.VALUE_CHARACTERS
    value: Any
    while True:
        event = next_event()
        kind = type(event)
        if kind is ScalarEvent:
            value = intern(event.value)  # one copy of each text, however often it recurs
            written += 1
            if event.anchor or event.tag or len(value) > longest:
                _inspect(event, file)
                if event.anchor:
                    anchors[event.anchor] = value, 1 + len(value) // 100
            if in_map and key is None:
                if value in marks:
                    problems.append(_repeated(value, marks[value], locate(event.start_mark, file, len(value))))
                key = value
                marks[key] = event.start_mark
                continue
            value = value or None
        elif kind is MappingStartEvent or kind is SequenceStartEvent:
            value = Map() if kind is MappingStartEvent else Items()
            value.marks = {} if kind is MappingStartEvent else []
            written += 1
            if event.tag:
                _inspect(event, file)
            if len(stack) >= limits.YAML_DEPTH:
                raise _refuse(file, event, fault("yaml.too-deep", limit=limits.YAML_DEPTH))
        elif kind is MappingEndEvent or kind is SequenceEndEvent:
            if in_map and "<<" in parent:
                _merge(parent, file)
            finished = parent
            parent, in_map, anchor, before = stack.pop()
            marks = parent.marks
            if anchor:
                anchors[anchor] = finished, written + expanded - before + 1
            continue
        elif kind is AliasEvent:
            if event.anchor not in anchors:
                raise _refuse(file, event, fault("yaml.undefined-alias", anchor=event.anchor))
            value, size = anchors[event.anchor]
            expanded += size
            if expanded > limits.ALIAS_VALUES:
                raise _refuse(file, event, fault("yaml.too-many-aliases", limit=f"{limits.ALIAS_VALUES:,}"))
        elif kind is DocumentEndEvent:
            if documents[-1] is None:
                del documents[-1], marks[-1]
            elif len(documents) > 1:
                raise InputError.at(locate(marks[1], file), fault("yaml.second-document"))
            continue
        elif kind is StreamEndEvent:
            return documents[0] if documents else None
        else:
            continue

        if not in_map:
            parent.append(value)
            marks.append(event.start_mark)
        elif key is None:
            raise _refuse(file, event, fault("yaml.complex-key"))
        else:
            parent[key] = value
            key = None
        if kind is MappingStartEvent or kind is SequenceStartEvent:
            if event.anchor:
                anchors.pop(event.anchor, None)
            stack.append((parent, in_map, event.anchor, written + expanded))
            parent, marks, in_map = value, value.marks, kind is MappingStartEvent


def _inspect(event: Any, file: str) -> None:
    if len(getattr(event, "value", "")) > limits.VALUE_CHARACTERS:
        raise _refuse(file, event, fault("yaml.value-too-long", limit=f"{limits.VALUE_CHARACTERS:,}"))
    if event.tag and event.tag.removeprefix("tag:yaml.org,2002:") not in _PLAIN_TAGS:
        raise _refuse(file, event, fault("yaml.unsupported-tag", tag=quote(event.tag)))


def _merge(mapping: Map, file: str) -> None:
    merged, mark = mapping.pop("<<"), mapping.marks.pop("<<")
    listed = merged if isinstance(merged, Items) else [merged]
    sources = [source for source in listed if isinstance(source, Map)]
    if len(sources) < len(listed):
        raise InputError.at(locate(mark, file), fault("yaml.bad-merge"))
    for key in ("name", "id"):  # whole loads or joints, of which a merge would keep the first alone
        if sum(key in source for source in sources) > 1:
            raise InputError.at(locate(mark, file), fault("yaml.merged-list", key=quote(key)))
    for source in sources:
        for key, value in source.items():
            if key not in mapping:
                mapping[key], mapping.marks[key] = value, source.marks[key]


def _refuse(file: str, event: Any, fault: Text) -> InputError:
    return InputError.at(locate(event.start_mark, file), fault)


def _repeated(key: str, first: Position, location: Location) -> Problem:
    if key == "<<":
        remedy = say("Merge them all with one key, as in '<<: [*first, *second]'.")
    elif key.isdigit():
        remedy = say("Inside {{ }}, put quotes around a number that has commas.")
    else:
        remedy = say("Keep only one.")
    return Problem(location, fault("yaml.repeated-key", key=quote(key), line=first.line + 1), remedy)


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, file: str) -> Problem:
    marks = [mark for mark in (error.problem_mark, error.context_mark) if mark]
    if "simple key" in str(error.context):  # the parser notices a missing colon only on the next line
        marks = marks[-1:]
    lines = text.splitlines() or [""]
    last = min(marks[0].line if marks else 0, len(lines) - 1)
    nearby = [line[:500] for line in lines[max(last - 1, 0) : last + 1]]
    if "nesting depth" in str(error.problem):  # newer parsers look ahead, and stop before we do
        return Problem(Location(file, last + 1), fault("yaml.too-deep", limit=limits.YAML_DEPTH))
    if any("\t" in line for line in nearby):
        remedy = say("Indent with spaces, not tabs.")
    elif any(wide in line for line in nearby for wide in "\u3000：，\xa0"):
        remedy = say("Replace the full-width or no-break spaces, colons and commas with ordinary ones.")
    elif str(error.context).endswith(("an anchor", "an alias")):
        remedy = say("A name after & or * can have only A to Z, digits, '-' and '_'. Put quotes around other text.")
    else:
        remedy = say("Check the indentation and brackets, and put quotes around text that has ':' or '#'.")
    if error.context and len(marks) > 1:
        cause = fault("yaml.syntax/context-line", reason=error.problem, context=error.context, line=marks[-1].line + 1)
    else:
        cause = fault("yaml.syntax", reason=error.problem)
    return Problem(Location(file, last + 1, marks[0].column + 1 if marks else 1), cause, remedy)
