"""The program of each material class, compiled when it is first asked for."""

from collections.abc import Iterator, Mapping

from cvcheck.hooks.registry import Registry
from cvcheck.model.rules import Definitions, Program
from cvcheck.rulesets.compiling import compile_program
from cvcheck.rulesets.dimension_warnings import dimension_warnings
from cvcheck.rulesets.percentages import doubtful_bounds


class Programs(Mapping[str, Program]):
    """Looking one up raises `InputError` if its rules are broken."""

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
        dimensions = dimension_warnings(program, self._definitions.notes)
        return program._replace(warnings=(*program.warnings, *bounds, *dimensions))

    def __iter__(self) -> Iterator[str]:
        return iter(self._registry.classes)

    def __len__(self) -> int:
        return len(self._registry.classes)
