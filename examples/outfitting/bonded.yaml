# The bonded joints. Every number is made up.
cvcheck: 1
attachments:
  - {file: drawings/bracket.svg, title: Typical bonded bracket}

x-epoxy: &epoxy
  material_class: adhesive
  bonding_system: systems/epoxy.yaml
  reliability_index: 5/3
  safety_factor: 2
x-acrylic: &acrylic
  material_class: adhesive
  bonding_system: systems/acrylic.yaml
  reliability_index: 5/3
  safety_factor: 2

environments: {file: brackets.xlsx, sheet: Environments}

# The brackets come from the office's own list, which has two sheets and one row for each item.
schedule:
  - file: brackets.xlsx
    sheet: Deck
    defaults: &bracket
      <<: *epoxy
      drawing.file: drawings/bracket.svg
    columns: &columns
      id: Mark
      title: Item
      drawing.number: Dwg No.
      item.at.z: Arm
      bond.width: Foot b
      bond.length: Foot l
  - {file: brackets.xlsx, sheet: Accommodation, defaults: *bracket, columns: *columns}

# Joints that the list has no columns for.
joints:
  # A foot that bends, so whole brackets were pulled off in both directions.
  - <<: *epoxy
    id: BR-117
    title: Hose box
    drawing: OF-117
    location: Sun deck, fr. 31
    environment: Open deck
    item: {mass: 12 kg, mounted_on: wall, at: {z: 120 mm}}
    bond: {width: 70 mm, length: 90 mm, foot_thickness: 6 mm, foot_modulus: 70 GPa}
    part_tests:
      - {along: y, at: {z: 120 mm}, cohesive_failure: 80 %, values: [6.9 kN, 7.2 kN, 6.7 kN, 7.0 kN, 7.1 kN, 6.8 kN]}
      - {along: x, at: {z: 120 mm}, cohesive_failure: 75 %, values: [5.6 kN, 5.3 kN, 5.5 kN, 5.7 kN, 5.4 kN, 5.5 kN]}

  - <<: *acrylic
    id: LP-01
    title: Tie strap of the awning frame
    drawing: {number: OF-301, file: drawings/strap.svg}
    location: Sun deck, fr. 26
    environment: Under the awning
    bond: {width: 190 mm, length: 40 mm}
    lap:
      overlap: 40 mm
      adherends: [{thickness: 4 mm, modulus: 70 GPa}, {thickness: 4 mm, modulus: 70 GPa}]
      bond_line: 0.5 mm
      shear_modulus: 350 MPa
    loads:
      - {name: Pretension, type: static, force: 120 kgf, permanent: true, origin: Awning calculation CALC-0395}
      - {name: Wind, type: high_cycle, force: 450 kgf, origin: Awning calculation CALC-0395}

  - <<: *acrylic
    id: LP-02
    title: Splice of the saloon ceiling rail
    drawing: OF-302
    location: Saloon, fr. 36
    environment: Inside
    bond: {width: 40 mm, length: 50 mm}
    lap:
      overlap: 50 mm
      adherends: [{thickness: 3 mm, modulus: 70 GPa}, {thickness: 2 mm, modulus: 70 GPa}]
      bond_line: 0.5 mm
      shear_modulus: 350 MPa
    loads:
      - {name: Heating and cooling, type: thermal_cycle, force: 1.4 kN, origin: Ceiling calculation CALC-0397}

  - <<: *epoxy
    id: PD-01
    title: Pad of the wind sensor's cable clip
    drawing: OF-303
    location: Mast, upper platform
    environment: Open deck
    bond_area: 750 mm2
    loads:
      - {name: Weight, type: static, mass: 1.5 kg, acceleration: 1 g, permanent: true, origin: Weight list WL-07}
      - {name: Wind, type: high_cycle, force: 320 N, origin: Mast calculation CALC-0391}
    waivers:
      - rule: yard.outdoor-area
        up_to: 125 %
        reason: The mast tube has no room for a larger pad, and the cable is also tied. For the life of the ship
        approved_by: Hull design office
        expires: 2052-03-31
