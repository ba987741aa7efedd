"""From definitions to the program of one material class. Every name and type is checked here."""

import heapq
import keyword
import re
from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeVar

from cvcheck.base import limits
from cvcheck.base.problems import InputError, Problem, UnreadableError, quote, suggest
from cvcheck.formulas.checking import Meaning, Namespace
from cvcheck.formulas.compiled import Formula
from cvcheck.formulas.syntax import CONSTANTS, Node, parse
from cvcheck.hooks.registry import Registry
from cvcheck.model.definitions import Definition, Definitions
from cvcheck.model.rules import Bound, Comparison, Message, Program, Quantity, Rule
from cvcheck.parsing.units import UNITS

GAP = re.compile(r"\{([^{}:]+)(?::(up|down|%))?\}")
"""A formula inside a message, and how to round it."""

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
Built = TypeVar("Built")


def compile_program(definitions: Definitions, material_class: str, registry: Registry) -> Program:
    """Raises `InputError` with every fault that it finds."""
    return _Compiler(definitions, material_class, registry).program()


class _Compiler:
    def __init__(self, definitions: Definitions, material_class: str, registry: Registry) -> None:
        self.definitions, self.material_class, self.registry = definitions, material_class, registry
        self.meanings: dict[str, Meaning] = {}
        self.namespace = Namespace(self.meanings, registry.functions)
        self.declared: dict[str, Definition] = {}
        self.quantities: dict[str, Quantity] = {}
        self.cost = 0

    def program(self) -> Program:
        definitions = self.definitions
        self.each(self.declare, [*definitions.parameters.values(), *definitions.quantities])
        ordered = self.each(self.quantity, self.in_order())
        enabled = [rule for rule in definitions.rules.values() if rule.data.get("enabled", True)]
        kinds = {"", *(quantity.per for quantity in ordered)}
        return Program(
            material_class=self.material_class,
            namespace=self.namespace,
            quantities={name: self.quantities[name] for name in self.declared},
            derived=tuple(quantity for quantity in ordered if quantity.formula),
            inputs={kind: frozenset(q.name for q in ordered if q.is_input and q.per == kind) for kind in kinds},
            fields={name: each.data for name, each in self.declared.items() if each.data.get("field")},
            rules=tuple(self.each(self.rule, enabled)),
            notes=tuple(self.each(lambda note: self.message(note, "text", note.data), definitions.notes)),
            checklist={
                name: item for name, item in definitions.checklist.items() if self.material_class in item.classes
            },
        )

    def each(self, build: Callable[[Definition], Built], definitions: Iterable[Definition]) -> list[Built]:
        """Build each definition that applies to this class, and report their faults together."""
        built: list[Built] = []
        problems: list[Problem] = []
        for definition in definitions:
            if self.material_class in definition.classes:
                try:
                    built.append(build(definition))
                except InputError as error:
                    problems.extend(error.problems)
                    if self.cost > limits.FORMULA_COST or len(problems) >= limits.PROBLEMS_PER_FILE:
                        break
        if problems:
            raise InputError(*problems)
        return built

    def declare(self, definition: Definition) -> None:
        name, data = definition.name, definition.data
        if name in self.declared:
            fault = f"The name {quote(name)} is already used at {self.declared[name].at('name')}."
            raise definition.error("name", fault, "Choose another name, or change that one under 'overrides'.")
        if name in CONSTANTS or keyword.iskeyword(name) or not name.isidentifier():
            raise definition.error("name", f"{quote(name)} cannot be a name in a formula.", "Choose another name.")
        self.declared[name] = definition
        choices = tuple(data.get("choices", ()))
        kind = "text" if choices else data.get("type", "number")
        constant = data.get("table", data.get("value"))
        kind = "table" if "table" in data else kind if kind in ("flag", "text") else "number"
        self.meanings[name] = Meaning(kind, data.get("per", ""), choices, constant)

    def in_order(self) -> list[Definition]:
        """The definitions, each after all that it names, and otherwise as they were written."""
        names = list(self.declared)
        rank = {name: index for index, name in enumerate(names)}
        needs = self.each(self.needs, self.declared.values())
        sorter = TopologicalSorter({index: [rank[name] for name in needed] for index, needed in enumerate(needs)})
        try:
            sorter.prepare()
        except CycleError as error:
            cycle = [names[index] for index in reversed(error.args[1])]
            latest = max((self.declared[name] for name in cycle), key=lambda each: (len(each.layers), rank[each.name]))
            fault = f"There is a cycle of quantities: {' needs '.join(cycle[:20])}."
            raise latest.error("formula", fault, "Define one of them without the others.") from None
        ready: list[int] = []
        ordered = []
        while sorter.is_active():
            for index in sorter.get_ready():
                heapq.heappush(ready, index)
            sorter.done(index := heapq.heappop(ready))
            ordered.append(self.declared[names[index]])
        return ordered

    def needs(self, definition: Definition) -> list[str]:
        trees = [
            self.tree(definition, key, definition.data[key]) for key in ("formula", "when") if key in definition.data
        ]
        return [name for tree in trees for name in tree.names() if name in self.declared]

    def tree(self, definition: Definition, key: str, text: str) -> Node:
        try:
            return parse(text)
        except UnreadableError as error:
            raise InputError(error.at(definition.at(key))) from None

    def formula(self, definition: Definition, key: str, text: str, wanted: str | None) -> tuple[Formula, Meaning]:
        tree = self.tree(definition, key, text)
        self.cost += sum(1 for _ in tree.walk())
        try:
            if self.cost > limits.FORMULA_COST:
                fault = f"The formulas of {self.material_class} exceed the limit of {limits.FORMULA_COST:,} operations."
                raise UnreadableError(fault, "Use fewer or shorter formulas.")
            return Formula(tree, self.namespace), self.namespace.check(tree, wanted)
        except UnreadableError as error:
            raise InputError(error.at(definition.at(key))) from None

    def condition(self, definition: Definition, key: str, data: Mapping[str, Any]) -> Formula | None:
        return self.formula(definition, key, data["when"], "flag")[0] if "when" in data else None

    def per(self, definition: Definition, key: str, formulas: Iterable[Formula | None], stated: str = "") -> str:
        """The one kind of part that several formulas are for."""
        kinds = {stated, *(self.namespace.per(formula.node) for formula in formulas if formula)} - {""}
        if len(kinds) > 1:
            fault = f"This mixes values of each {' and each '.join(sorted(kinds))}."
            raise definition.error(key, fault, "Gather one of them first, with min(), max() or sum(), as a quantity.")
        return kinds.pop() if kinds else ""

    def quantity(self, definition: Definition) -> Quantity:
        name, data, meaning = definition.name, definition.data, self.meanings[definition.name]
        is_input = meaning.constant is None and definition.is_input
        formula, when = None, self.condition(definition, "when", data)
        if "formula" in data:
            formula, found = self.formula(definition, "formula", data["formula"], meaning.type if is_input else None)
            per = self.per(definition, "formula", [formula, when], meaning.per)
            if is_input and per != meaning.per:
                raise definition.error("formula", f"{name} is not a value of each {per}.", "Correct the formula.")
            meaning = self.meanings[name] = meaning._replace(type=found.type, per=per)
        unit = data.get("unit", UNITS.get(data.get("type", ""), ""))
        self.quantities[name] = Quantity(
            name,
            data.get("symbol", ""),
            unit,
            data.get("title", name),
            data.get("source", ""),
            meaning.per,
            is_input,
            formula,
            when,
            data.get("unbounded", False),
            definition,
        )
        return self.quantities[name]

    def message(self, definition: Definition, key: str, data: Mapping[str, Any]) -> Message:
        text = {"en": data["text"]} if isinstance(data["text"], str) else data["text"]
        written = {gap[1] for version in text.values() for gap in GAP.finditer(version)}
        gaps = {gap: self.formula(definition, key, gap, None)[0] for gap in sorted(written)}
        when = self.condition(definition, key, data)
        return Message(when, text, gaps, self.per(definition, key, [when, *gaps.values()]))

    def rule(self, definition: Definition) -> Rule:
        data = definition.data
        when = self.condition(definition, "when", data)
        for key in ("at", "source_of"):
            if key in data and data[key] not in self.quantities:
                raise definition.error(key, f"Unknown name {quote(data[key])}.", suggest(data[key], self.quantities))
        source = data.get("source") or self.quantities[data["source_of"]].source
        rule = Rule(definition.name, data["title"], source, data.get("level", "error"), when=when)
        rule = rule._replace(unit=data.get("unit", ""), capacity=data.get("capacity", False), definition=definition)
        if "require" not in data:
            return self.python_rule(rule, definition)
        require = self.formula(definition, "require", data["require"], "flag")[0]
        per = self.per(definition, "require", [require, when])
        written = data.get("remedy", [])
        alternatives = written if isinstance(written, list) else [{"text": written}]
        remedies = tuple(self.message(definition, "remedy", alternative) for alternative in alternatives)
        if stray := next((remedy.per for remedy in remedies if remedy.per not in ("", per)), None):
            fault = f"The remedy names a value of each {stray}, but the rule is not checked for each {stray}."
            raise definition.error("remedy", fault, "Gather it with min(), max() or sum().")
        comparison = self.comparison(require.node)
        compared = [comparison.value, *(limit for _, limit in comparison.bounds)] if comparison else []
        units = [self.quantities[side.node.value].unit for side in compared if side.node.kind in ("name", "lookup")]
        return rule._replace(
            per=per,
            unit=rule.unit or next(filter(None, units), ""),
            require=require,
            comparison=comparison,
            remedies=remedies,
            at=tuple(
                name for name in (data.get("at"), *require.node.names()) if name and self.quantities[name].is_input
            ),
        )

    def python_rule(self, rule: Rule, definition: Definition) -> Rule:
        name = definition.data["check"]
        if name not in self.registry.checks:
            raise definition.error("check", f"No loaded plugin has the check {quote(name)}.", "Install that plugin.")
        if self.per(definition, "when", [rule.when]):
            raise definition.error("when", "A Python check is for the whole joint.", "Gather with any() or all().")
        return rule._replace(python=self.registry.checks[name].run, plugin=self.registry.owners["check", name])

    def comparison(self, node: Node) -> Comparison | None:
        """Tell the value from its limits, if the requirement is one comparison of numbers or a range."""
        if node.kind != "compare" or len(node.value) > 2 or not self.namespace.is_numeric(node.arguments[0]):
            return None
        sides = [Formula(side, self.namespace) for side in node.arguments]
        if len(sides) == 3:
            return Comparison(sides[1], (Bound(_MIRRORED[node.value[0]], sides[0]), Bound(node.value[1], sides[2])))
        if all(self.meanings[name].constant is not None for name in node.arguments[0].names()):
            return Comparison(sides[1], (Bound(_MIRRORED[node.value[0]], sides[0]),))
        return Comparison(sides[0], (Bound(node.value[0], sides[1]),))
