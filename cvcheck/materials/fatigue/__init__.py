"""What all fatigue classes share: loads of any kind, the damage summary and the S-N figures."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from cvcheck.base.files import Files
from cvcheck.base.language import Text
from cvcheck.materials.fatigue.loads import read_loads
from cvcheck.materials.fatigue.summary import summarise
from cvcheck.model.exhibits import Exhibit
from cvcheck.model.extension import MaterialClass
from cvcheck.model.joints import Inputs
from cvcheck.parsing.fields import Fields

if TYPE_CHECKING:
    from cvcheck.model.results import JointResult

_LOADS = {"$ref": "fatigue.schema.json#/$defs/loads"}
_STARTER_LOADS = """\
loads:                        # the whole service life; cycles is a number, or unlimited
  - {name: Wheel, stress_range: 45 MPa, stress_ratio: 0.1, cycles: 2e6}
  # - {name: Wave, stress_max: 30 MPa, stress_min: -30 MPa, cycles: 1e7}
  # - {name: Crossing, history: {file: gauge.csv, column: stress, unit: MPa}, repeats: 1e5}
"""


def fatigue_class(
    name: str,
    title: Text,
    schema: Mapping[str, Any],
    read: Callable[[Fields, Inputs, Files], None],
    rule_set: str,
    *,
    families: Sequence[str] = (),
    starter: str = "",
    words: Mapping[str, Text] | None = None,
) -> MaterialClass:
    """A class of the family `fatigue`, which gets `loads`, Miner's sum and the figures.

    `schema`, `read` and `starter` cover only the class's other keys. Its rule set defines `fatigue_limit`,
    `design_range` and `life`, as the head of `rules/fatigue.yaml` describes.
    """

    def read_all(joint: Fields, inputs: Inputs, files: Files) -> None:
        read(joint, inputs, files)
        read_loads(joint, inputs, files)

    properties = {"loads": _LOADS, **schema.get("properties", {})}
    whole = {
        **schema,
        "properties": properties,
        "required": list(dict.fromkeys([*schema.get("required", ()), "loads"])),
    }
    return MaterialClass(
        name,
        title,
        whole,
        read_all,
        ["fatigue", rule_set, "plausibility-fatigue"],
        ["fatigue", *families],
        _exhibits,
        summarise,
        starter + _STARTER_LOADS,
        words or {},
    )


def _exhibits(result: "JointResult") -> Iterable[Exhibit]:
    from cvcheck.materials.fatigue.exhibits import exhibits  # it needs NumPy

    return exhibits(result)
