# A joint on the curve that this command fits. Its loads are made up.
#   cvcheck fit a6n01-fatigue-tests.csv --where extrusion=deck --where zone=fsw --where stress_ratio=0.1 --curve curve.yaml
cvcheck: 1
joints:
  - id: DK-10
    title: Deck seam on a fitted curve
    material_class: sn-curve
    curve: curve.yaml
    loads:
      - {name: Wheel, stress_range: 95 MPa, stress_ratio: 0.1, cycles: 1e6}
