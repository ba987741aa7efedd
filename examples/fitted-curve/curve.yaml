# A design S-N curve, fitted by cvcheck: log N = log_c_design - slope * log(stress range in MPa).
# A load outside 'validity' fails.
cvcheck_curve: 1
name: a6n01-fatigue-tests.csv (extrusion=deck, zone=fsw, stress_ratio=0.1)
source: 9 failures in a6n01-fatigue-tests.csv (extrusion=deck, zone=fsw, stress_ratio=0.1), SHA-256 d748598bab32ce98; mean
  minus two deviations
slope: 6.84391570808113
log_c_design: 19.807200578677648
fatigue_limit: 91.4518139895 MPa
validity:
  stress_range_max: 180 MPa
  stress_ratio_min: 0.1
  stress_ratio_max: 0.1
  cycles_max: 13000000
