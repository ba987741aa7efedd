"""Structural adhesive joints, by Haraga's Cv design method."""

from cvcheck.base import resources
from cvcheck.base.language import say
from cvcheck.materials.adhesive.exhibits import exhibits
from cvcheck.materials.adhesive.joint import read_joint
from cvcheck.materials.adhesive.words import WORDS
from cvcheck.model.extension import MaterialClass

_STARTER = """\
bond_area: 400 mm2
strength:                     # at room temperature, before ageing
  mean: 20 MPa                # or, for these two, tests: {file: coupons.csv, column: strength}
  cv: 0.06                    # standard deviation over mean
  cohesive_failure: 85 %      # of the worst coupon
ageing:
  retention: 0.7              # aged mean strength over unaged
  cv_growth: 1.2              # aged Cv over unaged
temperature:
  retention: 0.7              # at the worst service temperature
reliability_index: 1.5        # or allowable_defect_rate: 1e-6
safety_factor: 1.5            # from 1.5 to 2.0
loads:                        # type: static, high_cycle or thermal_cycle
  - {name: Weight, type: static, force: 200 N}
"""

ADHESIVE = MaterialClass(
    name="adhesive",
    title=say("Adhesive joint"),
    schema=resources.schema("adhesive"),
    read=read_joint,
    rule_sets=["adhesive", "plausibility-adhesive"],
    exhibits=exhibits,
    starter=_STARTER,
    words=WORDS,
)
