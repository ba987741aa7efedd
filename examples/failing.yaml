# A design that fails. BR-02 is Haraga's worked example with the area rounded down, as the paper prints it.
# Its cohesive failure and all of DK-02 are made up.
cvcheck: 1
project: {name: Deckhouse outfitting (made-up example), document: CALC-0413, revision: A}
joints:
  - id: BR-02
    title: Lamp bracket
    material_class: adhesive
    bond_area: 133 mm2
    strength: {mean: 20 MPa, cv: 0.10, cohesive_failure: 85 %}
    ageing: {retention: 0.7, cv_growth: 1.2}
    temperature: {retention: 0.7}
    reliability_index: 1.5
    safety_factor: 1.5
    loads:
      - {name: Weight, type: static, force: 200 N, permanent: true}

  - id: DK-02
    title: Ramp stiffener, where each load passes alone
    material_class: a6n01-t5-base
    corrosion: false
    loads:
      - {name: Lorry, stress_range: 110 MPa, stress_ratio: 0.1, cycles: 2e6}
      - {name: Slamming, stress_range: 175 MPa, stress_ratio: -1, cycles: 2e6}
