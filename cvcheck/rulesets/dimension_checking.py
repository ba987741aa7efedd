"""Checking the dimensions in every formula of a compiled program."""

from collections.abc import Callable, Iterable

from cvcheck.base.problems import Problem
from cvcheck.formulas.dimensions import FREE, Measure, Measurer, agree
from cvcheck.formulas.syntax import GAP, excerpt, parse
from cvcheck.model.rules import Definition, Note, Parameter, Program, Quantity, QuantityDefinition, Remedy, Rule
from cvcheck.rulesets.declared_measures import declared_measure, measure_of_unit, typed_measure
from cvcheck.rulesets.dimension_messages import doubt_problem, unit_problem
from cvcheck.rulesets.dimensions import typed_values

_DOUBTS_PER_FORMULA = 3


def check_program(program: Program, notes: Iterable[Note], is_suspect: Callable[[Definition], bool]) -> list[Problem]:
    """Warnings about the suspect definitions, and about others whose formulas use what those define."""
    checker = _Checker(program, is_suspect)
    for quantity in program.quantities.values():
        checker.declare(quantity)
    for quantity in program.derived:
        checker.derive(quantity)
    for rule in program.rules:
        checker.rule(rule)
    for note in notes:
        checker.message(note, "text", note)
    return list(dict.fromkeys(checker.problems))


class _Checker:
    def __init__(self, program: Program, is_suspect: Callable[[Definition], bool]) -> None:
        self.namespace, self.is_suspect = program.namespace, is_suspect
        self.measures: dict[str, Measure] = {}
        self.suspect_names: set[str] = set()
        """The names whose dimension comes, in the end, from a suspect formula."""
        self.problems: list[Problem] = []

    def is_wanted(self, definition: Definition, formula: str) -> bool:
        return self.is_suspect(definition) or not self.suspect_names.isdisjoint(parse(formula).names())

    def measure(self, definition: Definition, key: str, formula: str) -> Measure:
        measurer = Measurer(self.namespace, self.measures)
        found = measurer.measure(parse(formula))
        if measurer.doubts and self.is_wanted(definition, formula):
            for doubt in measurer.doubts[:_DOUBTS_PER_FORMULA]:
                self.problems.append(doubt_problem(doubt, formula, definition.at(key)))
        return found

    def check(self, definition: Definition, key: str, formula: str | None) -> None:
        if formula is not None and self.is_wanted(definition, formula):
            self.measure(definition, key, formula)

    def declare(self, quantity: Quantity) -> None:
        declared, definition = declared_measure(quantity), quantity.definition
        if declared is None:
            return
        self.measures[quantity.name] = declared
        if isinstance(definition, Parameter) and self.is_suspect(definition):
            typed = typed_measure(definition)
            if not agree(declared, typed):
                written = ", ".join(typed_values(definition.layers[0]))
                self.problems.append(unit_problem(quantity.name, quantity.unit, written, typed, definition.at("unit")))

    def derive(self, quantity: Quantity) -> None:
        definition = quantity.definition
        assert isinstance(definition, QuantityDefinition)
        assert definition.formula is not None
        formula = definition.formula
        self.check(definition, "when", definition.when)
        if quantity.name not in self.measures:
            is_number = self.namespace.names[quantity.name].type == "number"
            found = self.measure(definition, "formula", formula)
            self.measures[quantity.name] = found if is_number else FREE
            if self.is_wanted(definition, formula):
                self.suspect_names.add(quantity.name)
        elif self.is_wanted(definition, formula):
            found = self.measure(definition, "formula", formula)
            if not agree(self.measures[quantity.name], found):
                unit = quantity.unit or "-"
                self.problems.append(unit_problem(quantity.name, unit, formula, found, definition.at("formula")))

    def rule(self, rule: Rule) -> None:
        definition = rule.definition
        if definition is None:
            return
        self.check(definition, "when", definition.when)
        self.check(definition, "require", definition.require)
        if definition.require is None:
            return
        for remedy in definition.remedies:
            self.message(definition, "remedy", remedy)
        can_mend_unit = definition.layer_of("require") is definition.layer_of("unit")  # no override can change it
        if definition.unit and rule.comparison and can_mend_unit and self.is_suspect(definition):
            value = rule.comparison.value.node
            found = Measurer(self.namespace, self.measures).measure(value)
            if not agree(measure_of_unit(definition.unit), found):
                written = excerpt(definition.require, value).text
                self.problems.append(unit_problem(rule.id, definition.unit, written, found, definition.at("unit")))

    def message(self, definition: Definition, key: str, entry: Note | Remedy) -> None:
        self.check(definition, key, entry.when)
        for version in [entry.text] if isinstance(entry.text, str) else entry.text.values():
            for gap in GAP.finditer(version):
                self.check(definition, key, gap[1])
