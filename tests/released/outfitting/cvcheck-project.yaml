# A made-up job: the outfitting of an aluminium ferry. No number in this folder comes from a real test or ship.
# ../make_outfitting.py writes brackets.xlsx and the coupon results.
cvcheck_project: 1
rules: [yard.rules.yaml]
project:
  name: Ferry outfitting (made-up example)
  hull_number: S-1042
  client: Ferry operator
  company: Hull design office
  document: CALC-0412
  revision: B
  revisions:
    - {revision: A, date: 2026-09-01, description: First issue, by: Outfitting section}
    - {revision: B, date: 2026-11-16, description: Coupon and oven tests replace catalogue values, by: Outfitting section}
