"""Which definitions have their dimensions checked when rules load."""

from collections.abc import Iterable

from cvcheck.base.problems import Problem
from cvcheck.model.rules import Definition, Note, Program
from cvcheck.rulesets.giving_way import is_shipped
from cvcheck.rulesets.percentages import is_exported


def dimension_warnings(program: Program, all_notes: Iterable[Note]) -> list[Problem]:
    """The built-in files are checked by the tests, and a package's rules were checked when it was made."""
    notes = [note for note in all_notes if program.material_class in note.classes]
    definitions: list[Definition] = [
        *(quantity.definition for quantity in program.quantities.values()),
        *(rule.definition for rule in program.rules if rule.definition),
        *notes,
    ]
    if not any(map(_is_authored, definitions)):
        return []
    from cvcheck.rulesets.dimension_checking import check_program  # a run on the built-in rules need not load it

    return check_program(program, notes, _is_authored)


def _is_authored(definition: Definition) -> bool:
    """Whether a company or plugin wrote any of it."""
    return not all(is_shipped(layer.source) or is_exported(layer.source) for layer in definition.layers)
