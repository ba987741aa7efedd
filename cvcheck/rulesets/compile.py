"""From definitions to the program of one material class. Every name and type is checked here."""

import heapq
import keyword
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple, TypeVar

from cvcheck.base import limits
from cvcheck.base.language import Text, join, say
from cvcheck.base.problems import InputError, Problem, UnreadableError, fault, quote, suggest
from cvcheck.formulas.evaluate import Formula
from cvcheck.formulas.functions import Axis, LookupTable, Mode, Row, equal
from cvcheck.formulas.namespace import Meaning, Namespace, each_kind
from cvcheck.formulas.syntax import CONSTANTS, GAP, INTERNAL, Node, parse
from cvcheck.hooks.registry import Registry
from cvcheck.model.extension import MaterialClass
from cvcheck.model.rules import (
    Bound,
    CompanyField,
    Comparison,
    Definition,
    Definitions,
    Message,
    Note,
    Parameter,
    Program,
    Quantity,
    QuantityDefinition,
    Remedy,
    ReviewItem,
    Rule,
    RuleDefinition,
    Search,
    WrittenTable,
    reached,
)
from cvcheck.parsing.keywords import read_ratio
from cvcheck.parsing.numbers import split_number
from cvcheck.parsing.units import HELD_UNITS, SERVICE_UNITS, UNITS, find_conversion, read_either, read_quantity
from cvcheck.rulesets.compare import blind_spots
from cvcheck.rulesets.entries import doubtful_bounds
from cvcheck.rulesets.names import is_authored

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_OPEN_ENDS = {"inf": math.inf, "-inf": -math.inf}
_Declaration = Parameter | QuantityDefinition
_Defined = TypeVar("_Defined", bound=Definition)
_Built = TypeVar("_Built")


class Programs(Mapping[str, Program]):
    """The program of each material class, compiled when it is first asked for. That may raise `InputError`."""

    def __init__(self, definitions: Definitions, registry: Registry) -> None:
        self._definitions, self._registry = definitions, registry
        self._compiled: dict[str, Program] = {}

    def __getitem__(self, material_class: str) -> Program:
        if material_class not in self._compiled:
            if material_class not in self._registry.classes:
                raise KeyError(material_class)
            self._compiled[material_class] = self._checked(material_class)
        return self._compiled[material_class]

    def _checked(self, material_class: str) -> Program:
        program = compile_program(self._definitions, material_class, self._registry)
        bounds = [doubt for field in program.fields.values() for doubt in doubtful_bounds(field)]
        warnings = (*bounds, *_dimension_warnings(program, self._definitions.notes))
        return program._replace(warnings=warnings, blind_spots=tuple(blind_spots(program)))

    def __iter__(self) -> Iterator[str]:
        return iter(self._registry.classes)

    def __len__(self) -> int:
        return len(self._registry.classes)


def _dimension_warnings(program: Program, all_notes: Iterable[Note]) -> list[Problem]:
    """The built-in files are checked by the tests, and a package's rules were checked when it was made."""
    notes = [note for note in all_notes if program.material_class in note.classes]
    definitions: list[Definition] = [
        *(quantity.definition for quantity in program.quantities.values()),
        *(rule.definition for rule in program.rules if rule.definition),
        *notes,
    ]
    if not any(map(is_authored, definitions)):
        return []
    from cvcheck.rulesets.dimensions import check_program  # a run on the built-in rules need not load it

    return check_program(program, notes, is_authored)


def compile_program(definitions: Definitions, material_class: str, registry: Registry) -> Program:
    """Raises `InputError` with every fault that it finds.

    If built-in names have given way, it is compiled once more with each under its usual name, for built-in code.
    """
    program = _Compiler(definitions, material_class, registry, {}).program()
    internal = [name for name in program.quantities if name.startswith(INTERNAL) and name not in program.fields]
    if not internal:
        return program
    renamed = {name.removeprefix(INTERNAL): name for name in internal}
    exchanged = renamed | {internal: name for name, internal in renamed.items()}
    return program._replace(
        renamed=renamed,
        built_in_view=_Compiler(definitions, material_class, registry, exchanged).program(),
        inputs={  # a class supplies a built-in input under its usual name
            kind: names | {name for name in renamed if renamed[name] in names} for kind, names in program.inputs.items()
        },
    )


class _Compiler:
    """`aliases` are what the program calls some of the names in the definitions."""

    def __init__(
        self, definitions: Definitions, material_class: str, registry: Registry, aliases: Mapping[str, str]
    ) -> None:
        self.aliases = aliases
        self.definitions, self.material_class, self.registry = definitions, material_class, registry
        self.meanings: dict[str, Meaning] = {}
        self.namespace = Namespace(self.meanings, registry.functions)
        self.declared: dict[str, _Declaration] = {}
        self.quantities: dict[str, Quantity] = {}
        self.cost = 0
        self.together: set[str] = set()

    def program(self) -> Program:
        definitions = self.definitions
        self.each(self.declare, definitions.declared())
        needs = self.each(self.needs, self.declared.values())
        ordered = self.each(self.quantity, _in_order(self.declared, needs))
        enabled = [rule for rule in definitions.rules.values() if rule.enabled]
        rules = tuple(self.each(self.rule, enabled))
        self.each(lambda definition: self.add_search(definition, rules, ordered), self.declared.values())
        ordered = [self.quantities[quantity.name] for quantity in ordered]
        margins = {each.search.rule.id: each.name for each in ordered if each.search and not each.per}
        rules = tuple(rule._replace(margin=margins[rule.id]) if rule.id in margins else rule for rule in rules)
        is_switched_off = any(
            rule.capacity and not rule.enabled and self.material_class in rule.classes
            for rule in definitions.rules.values()
        )
        kinds = {"", *(quantity.per for quantity in ordered)}
        return Program(
            material_class=self.material_class,
            namespace=self.namespace,
            quantities={name: self.quantities[name] for name in self.declared},
            derived=tuple(quantity for quantity in ordered if quantity.formula),
            inputs={kind: frozenset(q.name for q in ordered if q.is_input and q.per == kind) for kind in kinds},
            fields={name: each for name, each in self.declared.items() if isinstance(each, CompanyField)},
            rules=rules,
            notes=tuple(self.each(lambda note: self.message(note, "text", note), definitions.notes)),
            checklist={
                name: item for name, item in definitions.checklist.items() if self.material_class in item.classes
            },
            words=self.registry.classes[self.material_class].words,
            is_built_in=self.registry.is_built_in(self.material_class),
            together=frozenset(self.together),
            plans={},
            judges_loads=not is_switched_off and any(rule.per == "load" and rule.judges_joint for rule in rules),
            waiver_policies=tuple(definitions.waiver_policies),
            asked_when=dict(self.each(self.asked_when, definitions.checklist.values())),
            steps=tuple(quantity for quantity in ordered if quantity.formula or quantity.search),
        )

    def asked_when(self, item: ReviewItem) -> tuple[str, Formula | None]:
        when = self.condition(item, "when", item.when)
        if self.per(item, "when", [when]):
            raise item.error("when", fault("rules.item-per-part"))
        return item.name, when

    def each(self, build: Callable[[_Defined], _Built], definitions: Iterable[_Defined]) -> list[_Built]:
        """Build each definition that applies to this class, and report their faults together."""
        built: list[_Built] = []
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

    def alias(self, name: str) -> str:
        return self.aliases.get(name, name)

    def declare(self, definition: _Declaration) -> None:
        name = self.alias(definition.name)
        if name != definition.name:
            definition = definition.respelled({"name": name})
        if name in self.declared:
            place = str(self.declared[name].at("name"))
            raise definition.error("name", fault("rules.name-taken", name=quote(name), place=place))
        if name in CONSTANTS or keyword.iskeyword(name) or not name.isidentifier():
            raise definition.error("name", fault("rules.bad-name", name=quote(name)))
        if isinstance(definition, CompanyField):
            _check_place(definition, self.registry.classes[self.material_class])
        self.declared[name] = definition
        self.meanings[name] = _declared_meaning(definition)

    def needs(self, definition: _Declaration) -> list[str]:
        if isinstance(definition, Parameter):
            return []
        texts = {"formula": definition.formula, "when": definition.when}
        trees = [self.tree(definition, key, text) for key, text in texts.items() if text is not None]
        if rule := self.definitions.rules.get(definition.margin_of or ""):
            texts = {"require": rule.require, "when": rule.when}
            trees += [self.tree(rule, key, text) for key, text in texts.items() if text is not None]
        return [name for tree in trees for name in tree.names() if name in self.declared]

    def add_search(self, definition: _Declaration, rules: Iterable[Rule], ordered: Sequence[Quantity]) -> None:
        """A margin has no value where its rule is switched off, or is no formula for the whole joint."""
        if isinstance(definition, Parameter) or definition.margin_of is None or definition.formula:
            return
        if definition.margin_of not in self.definitions.rules:
            cause = fault("formula.unknown-name", name=quote(definition.margin_of))
            raise definition.error("margin_of", cause, suggest(definition.margin_of, self.definitions.rules))
        scale, hold = tuple(map(self.alias, definition.scale)), tuple(map(self.alias, definition.hold))
        for key, name in (*(("scale", name) for name in scale), *(("hold", name) for name in hold)):
            if name not in self.quantities:
                cause = fault("formula.unknown-name", name=quote(name))
                raise definition.error(key, cause, suggest(name, self.quantities))
        rule = next((each for each in rules if each.id == definition.margin_of), None)
        if rule is None or rule.require is None or rule.per:
            return
        reads = {each.name: _sizes_read(scale, each.formula, each.when) for each in ordered}
        reads |= {name: set() for name in (*scale, *hold)}
        needed = reached(_sizes_read(scale, rule.require, rule.when), reads.__getitem__)
        moving = set(scale)
        for quantity in ordered:
            if quantity.name in needed and reads[quantity.name] & moving:
                moving.add(quantity.name)
        used = tuple(name for name in scale if name in needed)
        again = frozenset(moving.difference(scale))
        terms = tuple(each.name for each in ordered if each.per and each.name in again)[-1:]
        search = Search(rule._replace(remedies=()), used, again, terms)
        self.quantities[definition.name] = self.quantities[definition.name]._replace(search=search)

    def tree(self, definition: Definition, key: str, text: str) -> Node:
        try:
            return parse(text).renamed(self.aliases) if self.aliases else parse(text)
        except UnreadableError as error:
            raise InputError(error.at(definition.at(key))) from None

    def formula(self, definition: Definition, key: str, text: str, wanted: str | None) -> tuple[Formula, Meaning]:
        tree = self.tree(definition, key, text)
        nodes = list(tree.walk())
        self.cost += len(nodes)
        try:
            if self.cost > limits.FORMULA_COST:
                cause = fault(
                    "rules.too-many-operations", material=self.material_class, limit=f"{limits.FORMULA_COST:,}"
                )
                raise UnreadableError(cause)
            meaning = self.namespace.check(tree, wanted)
            if key in ("formula", "require"):  # what only a message gathers decides nothing
                calls = [node for node in nodes if node.kind == "call"]
                self.together.update(map(self.namespace.per, filter(self.namespace.together, calls)))
            return Formula(tree, self.namespace), meaning
        except UnreadableError as error:
            raise InputError(error.at(definition.at(key))) from None

    def condition(self, definition: Definition, key: str, text: str | None) -> Formula | None:
        return None if text is None else self.formula(definition, key, text, "flag")[0]

    def per(self, definition: Definition, key: str, formulas: Iterable[Formula | None], stated: str = "") -> str:
        """The one kind of part that several formulas are for."""
        kinds = {stated, *(self.namespace.per(formula.node) for formula in formulas if formula)} - {""}
        if len(kinds) > 1:
            raise definition.error(key, fault("rules.mixed-parts", kinds=each_kind(kinds)))
        return kinds.pop() if kinds else ""

    def quantity(self, definition: _Declaration) -> Quantity:
        name, unit = definition.name, definition.unit
        formula = when = None
        is_input = unbounded = False
        note: Text = ""
        if isinstance(definition, QuantityDefinition):
            when = self.condition(definition, "when", definition.when)
            formula = self.derivation(definition, when)
            unit = unit or HELD_UNITS.get(definition.type, "")
            is_input, unbounded, note = definition.is_input, definition.unbounded, definition.note
        self.quantities[name] = Quantity(
            name=name,
            symbol=definition.symbol,
            unit=unit,
            title=definition.title or name,
            source=definition.source,
            per=self.meanings[name].per,
            is_input=is_input,
            formula=formula,
            when=when,
            unbounded=unbounded,
            definition=definition,
            note=note,
        )
        return self.quantities[name]

    def derivation(self, definition: QuantityDefinition, when: Formula | None) -> Formula | None:
        """A quantity's formula, from which its name takes its type and kind of part. An input must keep its own."""
        if definition.formula is None:
            return None
        name, declared = definition.name, self.meanings[definition.name]
        wanted = declared.type if definition.is_input else None
        formula, found = self.formula(definition, "formula", definition.formula, wanted)
        per = self.per(definition, "formula", [formula, when], declared.per)
        if definition.is_input and per != declared.per:
            raise definition.error("formula", fault("rules.not-per-part", name=name, part=per))
        self.meanings[name] = declared._replace(
            type=found.type, per=per, unit=self.namespace.unit(formula.node) or declared.unit
        )
        return formula

    def message(self, definition: Definition, key: str, entry: Note | Remedy) -> Message:
        text = {"en": entry.text} if isinstance(entry.text, str) else entry.text
        written = {gap[1] for version in text.values() for gap in GAP.finditer(version)}
        gaps = {gap: self.formula(definition, key, gap, None)[0] for gap in sorted(written)}
        when = self.condition(definition, key, entry.when)
        return Message(when, text, gaps, self.per(definition, key, [when, *gaps.values()]))

    def credit(self, source: Text, rule: RuleDefinition, require: Node) -> Text:
        """A limit that a later file changed is that file's. The rule's own source stays if it backs anything else."""
        read = [self.quantities[name].definition for name in require.values_read()]
        bounds = [each for each in read if isinstance(each, Parameter)]
        changed = [each.source for each in bounds if len(each.layers) > 1]
        if not changed or rule.layer_of("source") is not rule.layers[0]:
            return source
        is_superseded = all(len(each.layers) > 1 and each.layers[0].get("source") == source for each in bounds)
        first, *others = {repr(each): each for each in (changed if is_superseded else [source, *changed])}.values()
        return join("; ", [first, *others]) if others else first

    def rule(self, definition: RuleDefinition) -> Rule:
        when = self.condition(definition, "when", definition.when)
        for key, name in (("at", definition.shown_at), ("source_of", definition.source_of)):
            if name is not None and self.alias(name) not in self.quantities:
                cause = fault("formula.unknown-name", name=quote(name))
                raise definition.error(key, cause, suggest(name, self.quantities))
        shared_source = self.quantities[self.alias(definition.source_of)].source if definition.source_of else ""
        rule = Rule(
            id=definition.name,
            title=definition.title,
            source=definition.source or shared_source,
            level=definition.level,
            unit=definition.unit,
            when=when,
            capacity=definition.capacity,
            definition=definition,
        )
        if definition.require is None:
            return self.python_rule(rule, definition)
        require = self.formula(definition, "require", definition.require, "flag")[0]
        per = self.per(definition, "require", [require, when])
        comparison = self.comparison(require.node)
        keys = {name for node in require.node.walk() if node.kind == "lookup" for name in node.names()}
        compared = sorted(require.node.names(), key=keys.__contains__)  # what only chooses a limit comes last
        named = [name for name in (self.alias(definition.shown_at or ""), *compared) if name]
        return rule._replace(
            source=self.credit(rule.source, definition, require.node),
            per=per,
            unit=rule.unit or self.unit_of(comparison),
            require=require,
            comparison=comparison,
            remedies=self.remedies(definition, per),
            at=tuple(name for name in named if self.quantities[name].is_input),
        )

    def remedies(self, definition: RuleDefinition, per: str) -> tuple[Message, ...]:
        remedies = tuple(self.message(definition, "remedy", remedy) for remedy in definition.remedies)
        for remedy in remedies:
            if remedy.per and remedy.per != per:
                raise definition.error("remedy", fault("rules.remedy-per-part", part=remedy.per))
        return remedies

    def python_rule(self, rule: Rule, definition: RuleDefinition) -> Rule:
        name = definition.check
        if name not in self.registry.checks:
            raise definition.error("check", fault("rules.unknown-check", name=quote(name)))
        if self.per(definition, "when", [rule.when]):
            raise definition.error("when", fault("rules.check-per-part"))
        return rule._replace(python=self.registry.checks[name].run, plugin=self.registry.owners["check", name])

    def comparison(self, node: Node) -> Comparison | None:
        """Tell the value from its limits, if the requirement is one comparison of numbers or a range."""
        if node.kind != "compare" or len(node.value) > 2 or not self.namespace.is_numeric(node.arguments[0]):
            return None
        relations, sides = node.value, [Formula(side, self.namespace) for side in node.arguments]
        if len(sides) == 3:
            first, middle, last = sides
            return Comparison(middle, (Bound(_MIRRORED[relations[0]], first), Bound(relations[1], last)))
        (relation,), (left, right) = relations, sides
        left_is_limit = all(self.meanings[name].constant is not None for name in left.node.names())
        if left_is_limit:
            return Comparison(right, (Bound(_MIRRORED[relation], left),))
        return Comparison(left, (Bound(relation, right),))

    def unit_of(self, comparison: Comparison | None) -> str:
        """The unit of the first side that is just a name, and has one."""
        if comparison is None:
            return ""
        for side in (comparison.value, *(bound.limit for bound in comparison.bounds)):
            if side.node.kind in ("name", "lookup") and self.quantities[side.node.value].unit:
                return self.quantities[side.node.value].unit
        return ""


def _sizes_read(scale: Sequence[str], *formulas: Formula | None) -> set[str]:
    """The names in some formulas, but for those of `scale` that are only compared with 0: no factor changes that."""

    def names(node: Node) -> set[str]:
        if node.kind == "compare" and all(each.value in (0, *scale) for each in node.arguments):
            return set()
        return set().union(*map(names, node.arguments)) if node.arguments else set(node.names())

    return set().union(*(names(formula.node) for formula in formulas if formula))


def _check_place(field: CompanyField, material: MaterialClass) -> None:
    """A field sits on the joint, on its loads, or on a holder that the class offers."""
    places = ["load", *(holder.key for holder in material.holders)]
    if field.per and field.per not in places:
        cause = fault("rules.field-place", material_class=material.name, place=quote(field.per))
        raise field.error("per", cause, suggest(field.per, places))


def _declared_meaning(definition: _Declaration) -> Meaning:
    if isinstance(definition, Parameter):
        if definition.table is None:
            return Meaning("number", constant=definition.constant, unit=definition.unit)
        return Meaning("table", constant=definition.constant, table=_lookup_table(definition), unit=definition.unit)
    if definition.choices:
        return Meaning("text", definition.part, definition.choices)
    if definition.type in ("flag", "text", "date"):
        return Meaning(definition.type, definition.part)
    unit = definition.unit or HELD_UNITS.get(definition.type, "")
    return Meaning("number", definition.part, unit=unit)  # a force, a length and so on


def _in_order(declared: Mapping[str, _Declaration], needs: Sequence[Sequence[str]]) -> list[_Declaration]:
    """The definitions, each after all the names that it `needs`, and otherwise as they were written."""
    definitions = list(declared.values())
    rank = {name: index for index, name in enumerate(declared)}
    sorter = TopologicalSorter({index: [rank[name] for name in needed] for index, needed in enumerate(needs)})
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = [definitions[index] for index in reversed(error.args[1])]
        latest = max(cycle, key=lambda each: (len(each.layers), rank[each.name]))
        chain = join(say(" needs "), [each.name for each in cycle[:20]])
        raise latest.error("formula", fault("rules.quantity-cycle", chain=chain)) from None
    ready: list[int] = []
    ordered = []
    while sorter.is_active():
        for index in sorter.get_ready():
            heapq.heappush(ready, index)
        earliest = heapq.heappop(ready)
        sorter.done(earliest)
        ordered.append(definitions[earliest])
    return ordered


# From a parameter's `table` and `lookup`, as written, to the table that formulas use.


class _Point(NamedTuple):
    value: float
    unit: str = ""


def _lookup_table(parameter: Parameter) -> LookupTable:
    """Raises `InputError` for a table that could be read in two ways, or not at all."""
    written = parameter.table
    assert written is not None
    inner = [row for row in written.values() if isinstance(row, Mapping)]
    labels = [list(written), [label for row in inner for label in row]] if inner else [list(written)]
    modes = [Mode(each) for each in parameter.lookup] or [Mode.TEXT] * len(labels)
    if len(inner) not in (0, len(written)) or len(modes) != len(labels):
        remedy = say("Give every entry one key, or every entry two. 'lookup' needs one word for each key.")
        raise parameter.error("table", fault("rules.table-shape", name=parameter.name), remedy)
    try:
        return _table(parameter.name, written, tuple(map(_axis, modes, labels)))
    except UnreadableError as error:
        raise InputError(error.at(parameter.at("table"), parameter.name)) from None


def _axis(mode: Mode, labels: list[str]) -> Axis:
    if mode is Mode.TEXT:
        return Axis(mode)
    points = [_point(label, mode) for label in labels]
    units = {point.unit for point in points if point.unit or 0 < abs(point.value) < math.inf}
    if len(units) > 1:
        raise UnreadableError(fault("rules.table-key-units"))
    return Axis(mode, units.pop() if units else "")


def _point(label: str, mode: Mode) -> _Point:
    if label in _OPEN_ENDS and mode is not Mode.LINEAR:
        return _Point(_OPEN_ENDS[label])
    _, unit = split_number(label)
    if unit in ("", "%", "ppm"):
        return _Point(read_ratio(label))
    kinds = [kind for kind in SERVICE_UNITS if find_conversion(unit, kind)]
    if len(kinds) > 1:
        raise UnreadableError(fault("rules.table-key-g", text=quote(label)))
    if kinds:
        return _Point(read_quantity(label, kinds[0]), SERVICE_UNITS[kinds[0]])
    value, dimension = read_either(label, tuple(UNITS))
    return _Point(value, UNITS[dimension])


def _table(name: str, written: WrittenTable, axes: tuple[Axis, ...]) -> LookupTable:
    mode = axes[0].mode
    rows = [
        Row(
            label,
            0.0 if mode is Mode.TEXT else _point(label, mode).value,
            _table(f"{name}[{label}]", value, axes[1:]) if isinstance(value, Mapping) else value,
        )
        for label, value in written.items()
    ]
    if mode is not Mode.TEXT:
        _check_order(rows)
    return LookupTable(name, axes, tuple(rows))


def _check_order(rows: list[Row]) -> None:
    """A key out of order is more likely mistyped than misplaced, so the rows are not sorted."""
    for below, above in pairwise(rows):
        if above.point < below.point or equal(above.point, below.point):
            raise UnreadableError(fault("rules.table-order", key=quote(above.label), before=quote(below.label)))
