"""Exchanging names with their internal forms, throughout the definitions. Doing it twice changes nothing."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TypeVar

from cvcheck.formulas.syntax import GAP, INTERNAL
from cvcheck.model.rules import Definition, Definitions, Note, Parameter, QuantityDefinition, RuleDefinition, Wording

Moves = Mapping[str, frozenset[str]]
"""Each built-in name that gives way, and the material classes in which it does. A function is written `name(`."""

_QUOTED_OR_NAME = re.compile(r""""[^"]*"|'[^']*'|\b([A-Za-z_]\w*)(\s*\()?""")
Defined = TypeVar("Defined", bound=Definition)


def exchanged(definitions: Definitions, moves: Moves) -> Definitions:
    def each(definition: Defined) -> Defined:
        names = [name for name, classes in moves.items() if not classes.isdisjoint(definition.classes)]
        return _Exchange(names).definition(definition) if names else definition

    return definitions._replace(
        parameters={parameter.name: parameter for parameter in map(each, definitions.parameters.values())},
        quantities=[each(quantity) for quantity in definitions.quantities],
        rules={name: each(rule) for name, rule in definitions.rules.items()},
        notes=[each(note) for note in definitions.notes],
    )


class _Exchange:
    def __init__(self, names: Collection[str]) -> None:
        self._other = {name: INTERNAL + name for name in names} | {INTERNAL + name: name for name in names}

    def definition(self, old: Defined) -> Defined:
        if isinstance(old, Parameter):
            return replace(old, name=self._name(old.name))
        if isinstance(old, QuantityDefinition):
            return replace(
                old, name=self._name(old.name), formula=self._optional(old.formula), when=self._optional(old.when)
            )
        if isinstance(old, Note):
            return replace(old, text=self._message(old.text), when=self._optional(old.when))
        assert isinstance(old, RuleDefinition)
        remedies = tuple(
            replace(each, text=self._message(each.text), when=self._optional(each.when)) for each in old.remedies
        )
        examples = tuple(
            replace(each, given={self._name(name): value for name, value in each.given.items()})
            for each in old.examples
        )
        return replace(
            old,
            require=self._optional(old.require),
            when=self._optional(old.when),
            remedy=remedies if isinstance(old.remedy, tuple) else remedies[0].text,
            shown_at=self._optional(old.shown_at),
            source_of=self._optional(old.source_of),
            examples=examples,
        )

    def _name(self, name: str) -> str:
        return self._other.get(name, name)

    def _formula(self, formula: str) -> str:
        def written(found: re.Match[str]) -> str:
            name, bracket = found.groups()
            if name is None:
                return found[0]
            return self._name(f"{name}(").removesuffix("(") + bracket if bracket else self._name(name)

        return _QUOTED_OR_NAME.sub(written, formula)

    def _optional(self, formula: str | None) -> str | None:
        return None if formula is None else self._formula(formula)

    def _message(self, wording: Wording) -> Wording:
        def with_gaps(text: str) -> str:
            return GAP.sub(lambda gap: gap[0].replace(gap[1], self._formula(gap[1]), 1), text)

        if isinstance(wording, str):
            return with_gaps(wording)
        return {language: with_gaps(text) for language, text in wording.items()}
