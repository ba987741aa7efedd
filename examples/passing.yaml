# A design that passes. The numbers are made up.
cvcheck: 1
project:
  name: Deckhouse outfitting (made-up example)
  hull_number: S-1042
  document: CALC-0412
  revision: B
joints:
  - id: BR-01
    title: Cable-tray bracket
    material_class: adhesive
    bond_area: 500 mm2
    strength: {mean: 20 MPa, cv: 0.06, cohesive_failure: 85 %}
    ageing: {retention: 0.7, cv_growth: 1.2}
    temperature: {retention: 0.7}
    reliability_index: 1.5
    safety_factor: 1.5
    loads:
      - {name: Weight, type: static, force: 200 N, permanent: true}
      - {name: Vibration, type: high_cycle, force: 0.26 kN}

  - id: DK-01
    title: Deck panel seam
    material_class: a6n01-t5-fsw
    corrosion: true
    stress_direction: transverse
    kissing_bond_free: true
    loads:
      - {name: Wheel, stress_range: 68 MPa, stress_ratio: 0.1, cycles: 2e6}
      - {name: Wave, stress_max: 30 MPa, stress_min: -30 MPa, cycles: 1e7}
