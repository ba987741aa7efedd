"""The made-up loads that `cvcheck init` writes for every fatigue class."""

from cvcheck.plugin import Text
from cvcheck.plugin.starters import Starter, starter_in

_STATIC_STRESS = {
    "en": "static_stress: 10 MPa         # always there, as from dead weight; added to every cycle\n",
    "ja": "static_stress: 10 MPa         # 静的応力。自重などで常に生じ、すべてのサイクルに加算します\n",
}
_LOADS = {
    "en": """\
loads:                        # the whole service life; cycles is a number, or unlimited
  - {name: Wheel, stress_range: 45 MPa, stress_ratio: 0.1, cycles: 2e6}
  - {name: Engine, stress_range: 12 MPa, stress_ratio: 0.1, cycles: 1e6}
  # - {name: Wave, stress_max: 30 MPa, stress_min: -30 MPa, cycles: 1e7}
  # - {name: Crossing, history: {file: gauge.csv, column: stress, unit: MPa}, repeats: 1e5}
""",
    "ja": """\
loads:                        # 供用期間中のすべての荷重。cycles (繰返し数) は数値または「無制限」
  - {name: 輪荷重, stress_range: 45 MPa, stress_ratio: 0.1, cycles: 2e6}   # 応力範囲と応力比
  - {name: 機関振動, stress_range: 12 MPa, stress_ratio: 0.1, cycles: 1e6}
  # - {name: 波浪, stress_max: 30 MPa, stress_min: -30 MPa, cycles: 1e7}
  # - {name: 航海, history: {file: 計測.csv, column: 応力, unit: MPa}, repeats: 1e5}
""",
}


def with_loads(own: Text, *, adds_static_stress: bool) -> Starter:
    """A class's own keys, and then those that all fatigue classes share."""
    parts = (own, _STATIC_STRESS if adds_static_stress else "", _LOADS)
    english, japanese = ("".join(starter_in(part, language) for part in parts) for language in ("en", "ja"))
    return Starter(english, ja=japanese)
