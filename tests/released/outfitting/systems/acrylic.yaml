# Made-up test results. The unaged and aged coupons are in Shift-JIS, as a testing machine writes them.
cvcheck_system: 1
name: Acrylic on aluminium (made up)
adhesive: Acrylic SGA-8
adherends: A5052, 2 mm
surface_treatment: Degrease, abrade
strength:
  tests:
    file: ../data/acrylic-coupons.csv
    column: 最大点_試験力
    area: 312.5 mm2
    standard: JIS K 6850
    laboratory: Adhesive maker's laboratory
    report: M-0873
    conditions: 23 °C, 50 % RH
  cohesive_failure: 90 %
  lap:
    overlap: 12.5 mm
    adherends: [{thickness: 2 mm, modulus: 70 GPa}, {thickness: 2 mm, modulus: 70 GPa}]
    bond_line: 0.5 mm
    shear_modulus: 350 MPa
ageing:
  tests:
    file: ../data/acrylic-aged.csv
    column: 最大点_試験力
    area: 312.5 mm2
    report: M-0874
    conditions: 2000 h at 60 °C and 90 % RH
temperature:
  tests: {file: ../data/acrylic-temperatures.csv, column: Fmax, area: 312.5 mm2, by: Temperature, report: M-0875}
