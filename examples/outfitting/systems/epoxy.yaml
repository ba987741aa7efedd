# Made-up test results.
cvcheck_system: 1
name: Toughened epoxy on aluminium (made up)
adhesive: Epoxy EP-21
adherends: A5083, 3 mm
surface_treatment: Degrease, abrade, silane primer
strength:
  tests:
    file: ../data/epoxy-coupons.csv
    column: Fmax
    area: 312.5 mm2
    where: {Hours aged: 0}
    cohesive_column: CF
    standard: JIS K 6850
    laboratory: Yard laboratory
    report: T-2611
    conditions: 23 °C, 50 % RH
ageing:
  tests:
    file: ../data/epoxy-coupons.csv
    column: Fmax
    area: 312.5 mm2
    where: {Hours aged: 1000}
    report: T-2612
    conditions: 1000 h of salt spray at 35 °C
  accelerated:
    file: ../data/epoxy-oven.csv
    column: Fmax
    time_column: Time
    temperature_column: Oven
    report: T-2613
    conditions: Dry heat, tested at 23 °C
temperature:
  tests: {file: ../data/epoxy-temperatures.csv, column: Fmax, area: 312.5 mm2, by: Temperature, report: T-2614}
production:
  tests: {file: ../data/epoxy-production.csv, column: Fmax, area: 312.5 mm2, by: Lot, report: T-2630}
adhesive_layer: {thickness: 0.5 mm, shear_modulus: 350 MPa}
creep_strength: 2.5 MPa
