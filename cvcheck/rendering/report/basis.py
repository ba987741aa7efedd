"""The design basis: the method, rules and coefficients that the report's joints use, and no others."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from cvcheck.base.language import Text, join, localise, say
from cvcheck.engine.trace import Tracer, Value, subjects
from cvcheck.engine.working import abridged, names_used
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import LookupTable
from cvcheck.formulas.runtime import FAILURES, PARTS, Values
from cvcheck.formulas.syntax import Node
from cvcheck.model.results import JointResult
from cvcheck.model.rules import BasisParagraph, CitedWork, Program, Quantity, Rule, RuleSet
from cvcheck.model.runs import Extensions, Result
from cvcheck.rendering.report.notation import ParameterRow, RuleRow, Writer

_SUBJECT = re.compile(r"\((?P<symbol>[^()]+)\)$")
_SYMBOL = re.compile(r"<i>[^<]*</i>(?:<sub>[^<]*</sub>)?")
_SYMBOL_ENTRY = re.compile(r'<span class="symbol-entry"><b>(.*?)</b>.*')


class SymbolRow(NamedTuple):
    symbol: str
    meaning: Text
    unit: str
    classes: list[Text]
    """Where the meaning holds, if the symbol has another elsewhere in the report."""


class Topic(NamedTuple):
    """The paragraphs of the design basis that some material classes share."""

    title: Text
    paragraphs: list[BasisParagraph]


class UsedBasis(NamedTuple):
    name: Text
    topics: list[Topic]
    rules: list[RuleRow]
    has_quiet_safeguards: bool
    """Whether there are plausibility safeguards that found nothing."""
    parameters: list[ParameterRow]
    symbols: list[SymbolRow]
    references: list[CitedWork]


class Usage:
    """What the joints of one program use. Where that cannot be told, as for the rows of a spectrum, all may be used."""

    def __init__(self, program: Program, results: Iterable[JointResult], *, brief: bool = False) -> None:
        self.program = program
        self.rules: set[str] = set()
        self.names: set[str] = set()
        self._entries: dict[str, set[str]] = {}
        """For each table, the labels of the rows that were read."""
        self._tracer = Tracer(program.namespace)
        self._parameters = {name for name, meaning in program.namespace.names.items() if meaning.constant is not None}
        self._shapes: set[object] = set()
        self._results = list(results)
        self._derived = [(each, self._with_parameters(each.formula, each.when)) for each in program.derived]
        self._rules = [(each, self._with_parameters(each.require, each.when)) for each in program.rules]
        for result in self._results:
            self._add_printed(result)
        if brief:  # not the coefficients of a safeguard that found nothing
            applied = _names_in(*(formula for rule in _rules_used(self) for formula in (rule.require, rule.when)))
            sought = applied | (self.names - names_used(program))
            needed = program.needs(sought, lambda quantity: _names_in(quantity.formula, quantity.when))
            self._derived = [each for each in self._derived if each[0].name in needed]
        for result in self._results:
            self._add_parameters(result)

    def labels_read(self, table: LookupTable) -> set[str]:
        """Those of the table's rows that some joint read."""
        return self._entries.get(table.name) or {row.label for row in table.rows}

    def forms(self, rule: Rule) -> list[Node]:
        """The requirement in each form that it took, without the cases that did not apply."""
        if rule.require is None or not any(each.kind in ("if", "given") for each in rule.require.node.walk()):
            return [rule.require.node] if rule.require else []
        taken = [
            self._taken(rule.require.node, result.scope, values)
            for result in self._results
            for parts in [{check.part for check in result.checks if check.rule == rule.id}]
            for inputs, values in subjects(result, rule.per)
            if (inputs.name if rule.per else None) in parts
        ]
        return list(dict.fromkeys(taken)) or [rule.require.node]

    def condition(self, rule: Rule) -> Node | None:
        """Those parts of a rule's condition that keep it from some joint or part."""
        if rule.when is None:
            return None
        left = []
        for part in rule.when.node.arguments if rule.when.node.kind == "and" else [rule.when.node]:
            always = Node("over", "all", (part,)) if self.program.namespace.per(part) else part
            if not all(self._tracer.value(always, each.scope, each.scope) for each in self._results):
                left.append(part)
        return Node("and", None, tuple(left)) if left else None

    def _taken(self, node: Node, joint: Values, part: Values) -> Node:
        if node.kind == "if" and (held := self._tracer.value(node.arguments[0], joint, part)) is not None:
            return self._taken(node.arguments[1 if held else 2], joint, part)
        operands = node.arguments
        if node.kind in ("and", "or"):  # one that a missing value settles, or that only asks for a value, says nothing
            operands = tuple(each for each in operands if not self._is_idle(each, node.kind, joint, part)) or operands
            if len(operands) == 1:
                return self._taken(operands[0], joint, part)
        return node._replace(arguments=tuple(self._taken(each, joint, part) for each in operands))

    def _is_idle(self, operand: Node, within: str, joint: Values, part: Values) -> bool:
        """Whether it is the guard in 'not given(x) or ...' where x is given, or the whole of that where x is not."""
        guard = operand.arguments[0] if (within, operand.kind) == ("and", "or") else operand
        is_guard = guard.kind == "not" and guard.arguments[0].kind == "given"
        return is_guard and self._tracer.value(guard, joint, part) == (within == "and")

    def _with_parameters(self, *formulas: Formula | None) -> list[Node]:
        return [each.node for each in formulas if each and not self._parameters.isdisjoint(each.node.values_read())]

    def _add_printed(self, result: JointResult) -> None:
        """The rules, the inputs and the steps. Joints that have the same values and outcomes share one working."""
        everyone = [each for kind in ("", *result.joint.inputs.parts) for each in subjects(result, kind)]
        present = frozenset((frozenset(inputs.values), frozenset(values)) for inputs, values in everyone)
        shape = present, frozenset((check.rule, check.status) for check in result.checks)
        if shape not in self._shapes:
            self._shapes.add(shape)
            self.rules.update(check.rule for check in result.checks)
            self.names.update(name for inputs, _ in everyone for name in inputs.values)
            self.names.update(step.quantity.name for passage in abridged(result) for step in passage.steps)

    def _add_parameters(self, result: JointResult) -> None:
        """Those of each quantity that was derived, and of each rule that applied."""
        for quantity, formulas in self._derived:
            for inputs, values in subjects(result, quantity.per) if formulas else ():
                if quantity.name in values and quantity.name not in inputs.values:
                    self._read(formulas, result.scope, values)
        applied = {check.rule for check in result.checks}
        for rule, formulas in self._rules:
            for _, values in subjects(result, rule.per) if formulas and rule.id in applied else ():
                self._read(formulas, result.scope, values)

    def _read(self, formulas: Iterable[Node], joint: Values, part: Values) -> None:
        for formula in formulas:
            for piece in self._tracer.trace(formula, joint, part).pieces():
                kind, name, arguments = piece.node
                if kind == "name" and name in self._parameters:
                    self.names.add(name)
                elif kind == "lookup":
                    self._read_table(self.program.namespace.table(name), self._tracer.value(arguments[0], joint, part))
                elif kind in ("and", "or"):  # a rule is printed with the operands that were not reached, too
                    self._read(arguments[len(piece.operands) :], joint, part)
                elif piece.gathers:
                    for each in joint[PARTS].get(piece.gathers, ()):
                        self._read(arguments, joint, each)

    def _read_table(self, table: LookupTable, key: Value | None) -> None:
        try:
            rows = table.rows if key is None else table.rows_around(key)
        except FAILURES:
            rows = table.rows
        self.names.add(table.name)
        self._entries.setdefault(table.name, set()).update(row.label for row in rows)


class BasisView(NamedTuple):
    """One rule set, and the material classes that the report checks under it."""

    rule_set: RuleSet
    classes: list[str]
    registry: Extensions
    language: str

    def used_in(self, result: Result, *, brief: bool = False) -> UsedBasis:
        """The part of the rule set that this result rests on."""
        joints = [joint for each in result.specifications if each.rule_set is self.rule_set for joint in each.joints]
        usages = [
            Usage(
                self.rule_set.programs[name],
                (each for each in joints if each.joint.material_class == name),
                brief=brief,
            )
            for name in self.classes
        ]
        titles = {name: self.registry.classes[name].title for name in self.classes}
        topics = self._topics(usages)
        return UsedBasis(
            join(" + ", [say("default") if each == "default" else each for each in self.rule_set.name.split(" + ")]),
            [Topic(join(say(", "), [titles[name] for name in shared]), found) for shared, found in topics.items()],
            self._rules(usages),
            any(_is_quiet_safeguard(rule, usage) for usage in usages for rule in usage.program.rules),
            self._parameters(usages),
            symbol_rows(usages, titles),
            self._references(usages, [paragraph for found in topics.values() for paragraph in found]),
        )

    def _topics(self, usages: list[Usage]) -> dict[tuple[str, ...], list[BasisParagraph]]:
        topics: dict[tuple[str, ...], list[BasisParagraph]] = {}
        paragraphs = self.rule_set.definitions.basis  # those on one feature follow those on the whole method
        for paragraph in sorted(paragraphs, key=lambda each: bool(_SUBJECT.search(localise(each.title)))):
            if shared := tuple(usage.program.material_class for usage in usages if _concerns(paragraph, usage)):
                topics.setdefault(shared, []).append(paragraph)
        return topics

    def _rules(self, usages: list[Usage]) -> list[RuleRow]:
        rows = {}
        for usage in usages:
            writer = Writer(usage.program, self.language)
            rows.update(
                {
                    (rule.id, localise(rule.source)): writer.rule(rule, usage.forms(rule), usage.condition(rule))
                    for rule in _rules_used(usage)
                }
            )
        return list(rows.values())

    def _parameters(self, usages: list[Usage]) -> list[ParameterRow]:
        """A table that classes share has one row, with the entries that any of them reads."""
        rows: dict[tuple[str, str], ParameterRow] = {}
        labels_read: dict[tuple[str, str], set[str]] = {}
        for usage in usages:
            writer = Writer(usage.program, self.language)
            for quantity in _quantities_used(usage):
                meaning = usage.program.namespace.names[quantity.name]
                if meaning.constant is None:
                    continue
                key = quantity.name, writer.parameter(quantity, meaning).value
                if (table := meaning.table) is not None:
                    read = labels_read.setdefault(key, set())
                    read |= usage.labels_read(table)
                    table = table._replace(rows=tuple(row for row in table.rows if row.label in read))
                rows[key] = writer.parameter(quantity, meaning._replace(table=table))
        order = {name: place for place, name in enumerate(self.rule_set.definitions.parameters)}
        return sorted(rows.values(), key=lambda row: order.get(row.quantity.name, len(order)))

    def _references(self, usages: list[Usage], printed: list[BasisParagraph]) -> list[CitedWork]:
        """Those that are cited, and any that the rule set lists without citing it anywhere."""
        definitions = self.rule_set.definitions
        cited = " ".join(_citing(_quantities_used(each), _rules_used(each), printed) for each in usages)
        citable = " ".join(
            _citing(each.program.quantities.values(), each.program.rules, definitions.basis) for each in usages
        )
        return [
            work
            for work in definitions.references
            if any(name in work.classes for name in self.classes)
            and (f"[{work.name}]" in cited or f"[{work.name}]" not in citable)
        ]


def symbol_rows(usages: Iterable[Usage], class_titles: Mapping[str, Text]) -> list[SymbolRow]:
    """The symbols in use, Latin before Greek. Parameters have their own table, and come here only if they clash."""
    meanings: dict[str, dict[str, SymbolRow]] = {}
    variables = set()
    for usage in usages:
        program = usage.program
        for name, quantity in program.quantities.items():
            if name in usage.names and quantity.symbol:
                row = SymbolRow(quantity.symbol, quantity.title, quantity.unit, [])
                row = meanings.setdefault(quantity.symbol, {}).setdefault(localise(quantity.title), row)
                if class_titles[program.material_class] not in row.classes:
                    row.classes.append(class_titles[program.material_class])
                if program.namespace.names[name].constant is None:
                    variables.add(quantity.symbol)
    rows: list[SymbolRow] = []
    for symbol in sorted(meanings, key=lambda symbol: (symbol.casefold(), symbol)):
        if len(meanings[symbol]) > 1:
            rows += meanings[symbol].values()
        elif symbol in variables:
            rows += [row._replace(classes=[]) for row in meanings[symbol].values()]
    return rows


def without_unused_symbols(page: str) -> str:
    """The list of symbols keeps those that the rest of the page prints."""
    rest = _SYMBOL_ENTRY.sub("", page)
    printed = set(_SYMBOL.findall(rest))
    return _SYMBOL_ENTRY.sub(lambda entry: entry[0] if printed.issuperset(_SYMBOL.findall(entry[1])) else "", page)


def _names_in(*formulas: Formula | None) -> set[str]:
    return {name for formula in formulas if formula for name in formula.node.values_read()}


def _concerns(paragraph: BasisParagraph, usage: Usage) -> bool:
    """A paragraph whose title ends with a symbol in brackets is for the joints that use that symbol."""
    if usage.program.material_class not in paragraph.classes:
        return False
    subject = _SUBJECT.search(localise(paragraph.title))
    if subject is None:
        return True
    names = {each.name for each in usage.program.quantities.values() if each.symbol == subject["symbol"]}
    return not names or not names.isdisjoint(usage.names)


def _is_quiet_safeguard(rule: Rule, usage: Usage) -> bool:
    return rule.judges_input and rule.id not in usage.rules


def _rules_used(usage: Usage) -> Iterator[Rule]:
    return (rule for rule in usage.program.rules if rule.id in usage.rules)


def _quantities_used(usage: Usage) -> Iterator[Quantity]:
    return (quantity for quantity in usage.program.quantities.values() if quantity.name in usage.names)


def _citing(quantities: Iterable[Quantity], rules: Iterable[Rule], paragraphs: Iterable[BasisParagraph]) -> str:
    """All the text in which these could cite a work."""
    texts = [text for quantity in quantities for text in (quantity.source, quantity.note)]
    texts += [rule.source for rule in rules]
    texts += [paragraph.text for paragraph in paragraphs]
    return " ".join(map(localise, texts))
