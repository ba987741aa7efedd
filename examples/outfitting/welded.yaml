# The welded joints. Every number is made up.
cvcheck: 1
x-seam: &seam
  material_class: a6n01-t5-fsw
  stress_direction: transverse
  kissing_bond_free: true

joints:
  - <<: *seam
    id: DK-01
    title: Car-deck panel seam
    drawing: HS-401
    location: Car deck, fr. 10 to 44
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
    drawing: HS-402
    location: Stern ramp, mid-span
    corrosion: true
    extrapolate: true
    static_stress: 10 MPa    # the ramp's own weight, which the zeroed gauge does not see
    loads:
      - name: Crossing
        history: {file: data/ramp-gauge.csv, column: Strain, modulus: 70 GPa}
        repeats: 9e5
        origin: Gauge trial on the sister ship

  - <<: *seam
    id: DK-03
    title: Hatch cover seam
    drawing: HS-403
    location: Foredeck, fr. 56
    corrosion: true
    loads:
      - {name: Service, spectrum: {file: data/hatch-spectrum.csv}, repeats: 25, origin: Motion study CALC-0388}

  - id: DK-04
    title: Wheelhouse side stiffener
    drawing: HS-404
    location: Wheelhouse P and S, fr. 50
    material_class: a6n01-t5-base
    corrosion: true
    loads:
      - name: Waves
        weibull: {shape: 1.0, reference_range: 230 MPa, reference_cycles: 1e8}
        stress_ratio: -1
        cycles: 1e8

  - id: DK-05
    title: Mast stay lug
    drawing: HS-405
    location: Wheelhouse top, fr. 49
    material_class: a6n01-t5-base
    corrosion: true
    loads:
      - {name: Wind, stress_range: 38 MPa, stress_ratio: 0.5, cycles: unlimited}

  - id: DK-06
    title: Fillet weld of a saloon floor stiffener
    drawing: HS-406
    location: Saloon, fr. 24 to 48
    material_class: sn-curve
    curve:
      name: Made-up fillet weld
      source: Made-up figures, typed as a standard prints them
      category: 25 MPa
      slope: 3.4
      knee: {cycles: 5e6, slope: 5.4}
      fatigue_limit: knee
      validity: {stress_range_max: 150 MPa, stress_ratio: any, cycles_max: 1e9}
    stress_concentration: 1.2
    range_factor: 1.1
    loads:
      - {name: Passengers, stress_range: 12 MPa, stress_ratio: 0, cycles: 2×10⁷}
