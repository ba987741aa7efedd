# Every number in this project is made up.
cvcheck: 1
project:
  name: Ferry outfitting (made-up example)
  hull_number: S-1042
  company: Hull design office
  document: CALC-0412
  revision: B
  revisions:
    - {revision: A, date: 2026-09-01, description: First issue, by: Outfitting section}
    - {revision: B, date: 2026-11-16, description: Coupon tests replace catalogue values, by: Outfitting section}
attachments:
  - {file: drawings/bracket.svg, title: Drawing of the cable-tray bracket}

x-epoxy: &epoxy
  material_class: adhesive
  bonding_system: systems/epoxy.yaml
  reliability_index: 1.5
  safety_factor: 1.5
x-catalogue: &catalogue
  material_class: adhesive
  strength: {mean: 18 MPa, cv: 0.06, cohesive_failure: 80 %}
  ageing: {retention: 0.7, cv_growth: 1.2}
  temperature: {retention: 0.7}
  allowable_defect_rate: 1e-6
  safety_factor: 2

joints:
  - <<: *epoxy
    id: BR-01
    title: Cable-tray bracket
    exposure: indoors
    bond: {width: 70 mm, length: 90 mm, stiff_foot: true}
    loads:
      - {name: Weight, type: static, mass: 90 kg, acceleration: {y: -1 g}, at: {z: 80 mm}, permanent: true}
      - {name: Vibration, type: high_cycle, force: {y: 0.8 kN}, at: {z: 80 mm}}
    review:
      - {item: surface-treatment, result: ok, by: Quality section, date: 2026-11-10, comment: Procedure WP-21}
      - {item: edge-seal, result: not_applicable, by: Quality section, date: 2026-11-10, comment: Dry space}

  - <<: *epoxy
    id: BR-02
    title: Handrail foot on the open passenger deck, port side aft, beside the muster station and its life-raft cradle
    exposure: outdoors
    bond_area: 56 cm2
    loads:
      - {name: Crowd, type: static, force: 450 kgf, with: [Wind, Rolling, Sun and night]}
      - {name: Wind, type: high_cycle, force: 600 N}
      - {name: Rolling, type: high_cycle, force: 1.1 kN, with: [Wind]}
      - {name: Sun and night, type: thermal_cycle, force: 2.4 kN}

  - id: BR-03
    title: 照明器具の取付台
    material_class: adhesive
    bonding_system: systems/acrylic.yaml
    exposure: indoors
    bond_area: ６００ ㎟
    reliability_index: 5/3
    safety_factor: 1.5
    loads:
      - {name: 自重, type: static, force: 300 N, permanent: true}
      - {name: 振動, type: high_cycle, force: 250 N}

  - <<: *catalogue
    id: BR-04
    title: Sign plate
    exposure: outdoors
    bond_area: 500 mm2
    loads:
      - {name: Wind, type: high_cycle, force: 120 N}
    waivers:
      - rule: yard.outdoor-area
        reason: The plate has no room for more, and is also tethered
        approved_by: Hull design office
        expires: 2035-03-31

  - <<: *catalogue
    id: BR-05
    title: Insulation pin base
    exposure: indoors
    bond_area: 750 mm2
    loads:
      - {name: Weight, type: static, force: 60 N, permanent: true}
      - {name: Vibration, type: high_cycle, force: 45 N}

  - <<: *catalogue
    id: BR-06
    title: Pipe clamp pad
    exposure: indoors
    bond_area: 1 in2
    loads:
      - {name: Expansion, type: thermal_cycle, force: 140 lbf}
