# Retention at the end of the service life, from oven tests at several temperatures. Part of the set `adhesive`.
cvcheck_rules: 1
name: adhesive-oven
extends: []
applies_to: [adhesive]

quantities:
  - {name: oven_retention, symbol: "η_y,oven", title: {en: Retention from the oven tests, ja: 熱老化試験による強度保持率}}
  - {name: oven_cv_growth, symbol: k_oven, title: {en: Growth of Cv in the oven tests, ja: 熱老化試験での変動係数の増加率}}
