# Made-up test results.
cvcheck_system: 1
name: Toughened epoxy on aluminium (made up)
adhesive: Two-part toughened epoxy
adherends: A5083, 3 mm
surface_treatment: Degrease, abrade, silane primer
strength:
  tests: {file: ../data/epoxy-coupons.csv, column: Fmax, area: 312.5 mm2, where: {Hours aged: 0}, cohesive_column: CF}
ageing:
  tests: {file: ../data/epoxy-coupons.csv, column: Fmax, area: 312.5 mm2, where: {Hours aged: 1000}}
temperature:
  tests: {file: ../data/epoxy-temperatures.csv, column: Strength, by: Temperature}
