"""Typed access to what a class kept while it read a joint."""

from typing import TypeVar

from cvcheck.model.joints import Inputs

Evidence = TypeVar("Evidence")


def evidence_of(inputs: Inputs, kind: type[Evidence]) -> Evidence:
    """The record that the class stored as `inputs.evidence`. Raises `TypeError` if it is of another kind."""
    if not isinstance(inputs.evidence, kind):
        raise TypeError(f"the evidence of {inputs.name} is {type(inputs.evidence).__name__}, not {kind.__name__}")
    return inputs.evidence
