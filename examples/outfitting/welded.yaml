# Every number in this project is made up.
cvcheck: 1
x-seam: &seam
  material_class: a6n01-t5-fsw
  stress_direction: transverse
  kissing_bond_free: true

joints:
  - <<: *seam
    id: DK-01
    title: Car-deck panel seam
    corrosion: false
    loads:
      - {name: Car, stress_range: 42 MPa, stress_ratio: 0.1, cycles: 8e6}
      - {name: Van, stress_range: 58 MPa, stress_ratio: 0.1, cycles: 1.5e6}
      - {name: Bus, stress_range: 76 MPa, stress_ratio: 0.1, cycles: 2e5}
      - {name: Lorry, stress_range: 84 MPa, stress_ratio: 0.1, cycles: 3e5}
      - {name: Fork-lift, stress_amplitude: 35 MPa, mean_stress: 45 MPa, cycles: 1e5}
      - {name: Wave, stress_max: 30 MPa, stress_min: -30 MPa, cycles: 1e8}
    review:
      - {item: weld-inspection, result: ok, by: Quality section, date: 2026-11-12, comment: Root bend tests}

  - <<: *seam
    id: DK-02
    title: Stern ramp seam
    corrosion: true
    extrapolate: true
    loads:
      - {name: Crossing, history: {file: data/ramp-gauge.csv, column: Strain, modulus: 70 GPa}, repeats: 9e5}

  - <<: *seam
    id: DK-03
    title: Hatch cover seam
    corrosion: true
    loads:
      - {name: Service, spectrum: {file: data/hatch-spectrum.csv}, repeats: 25}

  - id: DK-04
    title: Wheelhouse side stiffener
    material_class: a6n01-t5-base
    corrosion: true
    loads:
      - name: Waves
        weibull: {shape: 1.0, reference_range: 230 MPa, reference_cycles: 1e8}
        stress_ratio: -1
        cycles: 1e8

  - id: DK-05
    title: Mast stay lug
    material_class: a6n01-t5-base
    corrosion: true
    loads:
      - {name: Wind, stress_range: 38 MPa, stress_ratio: 0.5, cycles: unlimited}

  - <<: *seam
    id: DK-06
    title: 客室床パネルの接合部
    corrosion: false
    loads:
      - {name: 歩行, stress_range: 35 MPa, stress_ratio: 0, cycles: 2×10⁷}
