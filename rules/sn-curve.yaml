# A design S-N curve of one or two slopes that the specification supplies, typed in or written by `cvcheck fit`.
cvcheck_rules: 1
name: sn-curve
extends: []
applies_to: [sn-curve]

quantities:
  - {name: curve_name, design_condition: true, type: text, title: {en: Curve, ja: S-N 曲線}}
  - {name: curve_source, design_condition: true, type: text, title: {en: Source of the curve, ja: 曲線の出典}}
  - {name: slope, symbol: m, title: {en: Slope of the S-N line, ja: S-N 曲線の傾き}}
  - {name: curve_category, design_condition: true, symbol: Δσ_C, unit: MPa, title: {en: Detail category, ja: 継手等級}}
  - name: log_c
    input: true
    symbol: log c_a
    title: {en: Constant of the S-N line, ja: 設計 S-N 曲線の定数}
    when: given(curve_category)
    # After an early knee, the category lies on the second slope.
    formula: >-
      log10(knee_cycles) + slope * log10(curve_category * (2e6 / knee_cycles) ** (1 / knee_slope))
      if given(knee_cycles) and knee_cycles < 2e6 else
      log10(2e6) + slope * log10(curve_category)
    source: &curve {en: the supplied curve, ja: 指定した曲線}
  - {name: limit_at_knee, type: flag, title: {en: Fatigue limit at the knee, ja: 折れ点を疲労限度とする}}
  - name: fatigue_limit
    input: true
    symbol: Δσ_caf
    unit: MPa
    title: {en: Design fatigue limit, ja: 設計疲労限度}
    when: given(limit_at_knee)
    formula: knee_range
    source: *curve
  - {name: any_stress_ratio, type: flag, title: {en: Valid at any stress ratio, ja: すべての応力比に適用できる}}
  - {name: stress_range_max, symbol: Δσ_max, unit: MPa, title: {en: Largest valid stress range, ja: 適用できる応力範囲の上限}}
  - {name: stress_ratio_min, symbol: "R_val,min", title: {en: Lowest valid stress ratio, ja: 適用できる応力比の下限}}
  - {name: stress_ratio_max, symbol: "R_val,max", title: {en: Highest valid stress ratio, ja: 適用できる応力比の上限}}
  - {name: cycles_max, symbol: N_max, title: {en: Most valid cycles, ja: 適用できる繰返し数の上限}}
  - {name: knee_cycles, symbol: N_k, title: {en: Cycles at the knee, ja: 折れ点の繰返し数}}
  - {name: knee_slope, symbol: m_2, title: {en: Slope beyond the knee, ja: 折れ点以降の傾き}}
  - {name: cut_off_cycles, symbol: N_L, title: {en: Cycles at the cut-off, ja: 打切り限界の繰返し数}}
  - name: knee_range
    symbol: Δσ_k
    unit: MPa
    title: {en: Stress range at the knee, ja: 折れ点の応力範囲}
    when: given(knee_cycles)
    formula: 10 ** ((log_c - log10(knee_cycles)) / slope)
    source: *curve
  - name: cut_off_range
    symbol: Δσ_L
    unit: MPa
    title: {en: Stress range at the cut-off, ja: 打切り限界の応力範囲}
    when: given(cut_off_cycles)
    formula: >-
      knee_range * (knee_cycles / cut_off_cycles) ** (1 / knee_slope) if given(knee_cycles) else
      10 ** ((log_c - log10(cut_off_cycles)) / slope)
    source: *curve
  - name: design_range
    symbol: Δσ_d
    unit: MPa
    title: {en: Design stress range, ja: 設計応力範囲}
    when: not variable
    formula: >-
      max(cut_off_range, fatigue_limit)
      if given(cut_off_cycles) and cycles > cut_off_cycles else
      max(knee_range * (knee_cycles / cycles) ** (1 / knee_slope), fatigue_limit)
      if given(knee_cycles) and knee_cycles < cycles < inf else
      max(10 ** ((log_c - log10(cycles)) / slope), fatigue_limit) if cycles < inf else fatigue_limit
    source: *curve
  - name: life
    symbol: N
    title: {en: Cycles to failure, ja: 破断繰返し数}
    when: damage_counts and cycles > 0
    # The cap keeps the life of a vanishing range, such as rounding noise in a history, a finite number.
    formula: >-
      inf
      if given(cut_off_cycles) and stress_range < cut_off_range else
      10 ** min(log10(knee_cycles) + knee_slope * log10(knee_range / stress_range), 300)
      if given(knee_cycles) and stress_range < knee_range else
      10 ** min(log_c - slope * log10(stress_range), 300)
    unbounded: true
    source: *curve
  - name: cycles_above_limit
    symbol: n_above
    title: {en: Cycles above the fatigue limit, ja: 疲労限度を超える繰返し数}
    formula: sum(cycles if above_limit else 0)
    unbounded: true
    source: *curve

rules:
  - id: curve.stress-range
    title: {en: Stress range within the curve's validity, ja: 曲線の適用範囲 (応力範囲)}
    when: not in_tail
    require: stress_range <= stress_range_max
    source: *curve
    remedy: {en: "Lower the stress, or test at higher stress.", ja: 応力を下げるか、より高い応力で試験してください。}
    examples:
      - {given: {in_tail: false, stress_range: 200, stress_range_max: 200}, expect: pass}
      - {given: {in_tail: false, stress_range: 201, stress_range_max: 200}, expect: fail}

  - id: curve.stress-ratio
    title: {en: Stress ratio within the curve's validity, ja: 曲線の適用範囲 (応力比)}
    when: not in_tail and not given(any_stress_ratio)
    require: stress_ratio_min <= stress_ratio <= stress_ratio_max
    source: *curve
    remedy: {en: Use a curve from tests that cover this stress ratio., ja: この応力比を含む試験による曲線を用いてください。}
    examples:
      - {given: {in_tail: false, stress_ratio: -1.1, stress_ratio_min: -1, stress_ratio_max: 0.1}, expect: fail}
      - {given: {in_tail: false, stress_ratio: 0.1, stress_ratio_min: -1, stress_ratio_max: 0.1}, expect: pass}
      - {given: {in_tail: false, stress_ratio: 0.2, stress_ratio_min: -1, stress_ratio_max: 0.1}, expect: fail}
      - {given: {in_tail: false, stress_max: 0, stress_min: -30, any_stress_ratio: true}, expect: not_applicable}

  - id: curve.cycles
    title: {en: Cycles above the fatigue limit, ja: 曲線の適用範囲 (繰返し数)}
    require: cycles_above_limit <= cycles_max
    source: *curve
    remedy: {en: "Stay under the fatigue limit, or run longer tests.", ja: 疲労限度以下とするか、より長寿命の試験を行ってください。}
    examples:
      - {given: {above_limit: true, cycles: 1e7, cycles_max: 1e7}, expect: pass}
      - {given: {above_limit: true, cycles: 1.1e7, cycles_max: 1e7}, expect: fail}

notes:
  - when: given(any_stress_ratio)
    text:
      en: The curve is stated to hold at any stress ratio, so it is used on the full range of every cycle.
      ja: 曲線はすべての応力比に適用できると指定されているため、すべての繰返しの全応力範囲に用いる。
  - when: given(knee_cycles)
    text:
      en: The curve has a knee at {knee_cycles} cycles and {knee_range} MPa. Below that range its slope is {knee_slope}.
      ja: 曲線は繰返し数 {knee_cycles}、応力範囲 {knee_range} MPa に折れ点をもつ。これより小さい応力範囲での傾きは {knee_slope} である。
  - when: given(cut_off_cycles)
    text:
      en: Ranges under {cut_off_range} MPa have a life past the cut-off at {cut_off_cycles} cycles, and do no damage.
      ja: "{cut_off_range} MPa 未満の応力範囲は、寿命が打切り限界の繰返し数 {cut_off_cycles} を超えるため、損傷を生じないものとする。"

basis:
  - title: {en: Method, ja: 設計法}
    text:
      en: >-
        The design line log N = log c_a − m · log Δσ and its fatigue limit are the designer's own, from the source that
        each joint names. A load outside the curve's stated validity fails. In the damage sum, the line continues below
        the fatigue limit. If the curve states a knee, it goes on from that point as N = N_k · (Δσ_k / Δσ)^m_2. There is
        no cut-off unless the curve states one; then a range whose life is past it does no damage.
      ja: 設計直線 log N = log c_a − m · log Δσ と疲労限度は、各継手に示す出典に基づき設計者が指定したものである。曲線の適用範囲を外れる荷重は不合格とする。累積損傷度の計算では、直線を疲労限度以下へ延長する。折れ点の指定がある場合は、その点から N = N_k · (Δσ_k / Δσ)^m_2 で続ける。打切り限界は指定がある場合に限り設け、寿命がこれを超える応力範囲は損傷を生じないものとする。
