# The worked examples of the papers; docs/adhesive.md has the references.
# The papers give no cohesive failure, so 85 % is made up. So are the loads of the last three joints.
cvcheck: 1
project: {name: Worked examples of the source papers, document: EXAMPLE-1, revision: A}
joints:
  - &revised
    id: HR-1
    title: "Haraga, revised method, §1.4.3 and §1.5: allowable 1.5 MPa, 2662 N, 133.1 mm²"
    material_class: adhesive
    bond_area: 134 mm2
    strength: {mean: 20 MPa, cv: 0.10, cohesive_failure: 85 %}
    ageing: {retention: 0.7, cv_growth: 1.2}
    temperature: {retention: 0.7}
    reliability_index: 1.5
    safety_factor: 1.5
    loads:
      - {name: Peak force, type: static, force: 200 N}

  - <<: *revised
    id: HR-2
    title: "Haraga, revised method, §1.5 with d = 0.60: 2355 N, 118 mm²"
    bond_area: 118 mm2
    strength: {mean: 20 MPa, cv: 0.4/4.5, cohesive_failure: 85 %}    # eq. 3: (1 - d) / (3 R)

  - <<: *revised
    id: H15-1
    title: "Haraga 2015, §7.3: strength ratios 10.91, 21.82 and 12.12"
    bond_area: 250 mm2
    strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}       # d = 0.70
    ageing: {retention: 0.5, cv_growth: 1.5}
    temperature: {retention: 1}
    reliability_index: 5/3
    loads:
      - {name: Static, type: static, force: 200 N, permanent: false}    # the paper takes each alone
      - {name: High-cycle, type: high_cycle, force: 200 N}
      - {name: Thermal cycling, type: thermal_cycle, force: 200 N}

  - id: HO-1
    title: "Hagisawa and Okura, eq. 5.6, base metal: fatigue limits 146, 96.7 and 64.8 MPa"
    material_class: a6n01-t5-base
    corrosion: false
    loads:
      - {name: Reversed, stress_range: 120 MPa, stress_ratio: -1, cycles: unlimited}
      - {name: Pulsating, stress_range: 80 MPa, stress_ratio: 0.1, cycles: unlimited}
      - {name: High mean, stress_range: 50 MPa, stress_ratio: 0.5, cycles: unlimited}

  - id: HO-2
    title: "Hagisawa and Okura, eq. 5.1, friction stir weld: 84.3 MPa at 2×10⁶ cycles"
    material_class: a6n01-t5-fsw
    corrosion: false
    stress_direction: transverse
    kissing_bond_free: true
    loads:
      - {name: Pulsating, stress_range: 80 MPa, stress_ratio: 0.1, cycles: 2e6}
