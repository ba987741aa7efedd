# The foot of a bonded fitting: whether it is stiff, and tests of the whole part.
cvcheck_rules: 1
name: adhesive-foot
extends: []
applies_to: [adhesive]

quantities:
  - {name: part_mean, symbol: μ_P, unit: MPa, title: {en: Least mean strength of the parts, ja: 実部品の平均強度の最小値}}
  - {name: part_cv, symbol: Cv_P, title: {en: Greatest Cv of the parts, ja: 実部品の変動係数の最大値}}
  - {name: part_cohesive_failure, symbol: CF_P, unit: "%", title: {en: Least cohesive failure of the parts, ja: 実部品の凝集破壊率の最小値}}
