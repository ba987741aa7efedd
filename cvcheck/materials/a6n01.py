"""A6N01-T5 aluminium: base metal and friction stir welds."""

from functools import partial

from cvcheck.base import resources
from cvcheck.base.files import Files
from cvcheck.base.language import Text, say
from cvcheck.materials.fatigue import fatigue_class
from cvcheck.model.joints import Inputs
from cvcheck.parsing.fields import Fields

WORDS: dict[str, Text] = {
    "base": say("base metal"),
    "fsw": say("friction stir weld"),
    "transverse": say("transverse"),
    "longitudinal": say("longitudinal"),
}
_STARTER = "corrosion: true               # whether it corrodes in the atmosphere\n"
_WELD_STARTER = """\
stress_direction: transverse  # to the weld line; longitudinal is not covered
kissing_bond_free: true       # by procedure and inspection
"""


def _read(zone: str, joint: Fields, inputs: Inputs, files: Files) -> None:
    inputs.values.update(zone=zone, extrapolate=False)
    inputs.take(joint, "corrosion", "extrapolate", "stress_direction", "kissing_bond_free")


BASE_METAL = fatigue_class(
    "a6n01-t5-base",
    say("A6N01-T5 base metal"),
    resources.schema("a6n01-t5-base"),
    partial(_read, "base"),
    "a6n01-t5",
    families=["a6n01-t5"],
    starter=_STARTER,
    words=WORDS,
)
FRICTION_STIR_WELD = fatigue_class(
    "a6n01-t5-fsw",
    say("A6N01-T5 friction stir weld"),
    resources.schema("a6n01-t5-fsw"),
    partial(_read, "fsw"),
    "a6n01-t5",
    families=["a6n01-t5"],
    starter=_STARTER + _WELD_STARTER,
    words=WORDS,
)
