# A made-up yard standard.
cvcheck_rules: 1
name: example-yard
extends: [default]
applies_to: [adhesive]

parameters:
  cv_max: 0.08

fields:
  - {name: overlap, type: length, required: false, symbol: l, title: {en: Overlap length, ja: 重ね長さ}}

rules:
  - id: yard.min-bond-area
    title: {en: Minimum bond area, ja: 最小接着面積}
    require: bond_area >= 200
    source: Made-up yard standard, section 4
    examples:
      - {given: {bond_area: 199}, expect: fail}
      - {given: {bond_area: 200}, expect: pass}
