"""What each reader of a variable load gives: rows of cycles, and where they came from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvcheck.plugin import Reading, Text

from .counting import Array

Blocks = dict[str, Array]
"""One array for each key that a constant load could have, such as `stress_range` and `cycles`."""


class LoadRows(NamedTuple):
    """`evidence` says how the rows were found. `in_tail` marks those beyond the largest expected range."""

    blocks: Blocks
    evidence: Text
    reading: Reading | None = None
    in_tail: NDArray[np.bool_] | None = None


class RowsOrigin(NamedTuple):
    """The evidence of a variable load: how its rows were found."""

    account: Text


def ranges_of(blocks: Blocks) -> Array:
    """The stress range of each block, in whichever way its size is given."""
    if "stress_range" in blocks:
        return blocks["stress_range"]
    if "stress_amplitude" in blocks:
        return 2 * blocks["stress_amplitude"]
    return blocks["stress_max"] - blocks["stress_min"]
