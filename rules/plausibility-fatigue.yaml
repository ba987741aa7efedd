# Safeguards against slips of units in every fatigue class. An impossible value fails, and an unlikely one warns.
# Each rule applies only where its limit is broken, so a sound joint gains no check: none of these can govern it,
# or give a verdict to a joint that no other rule has checked.
cvcheck_rules: 1
name: plausibility-fatigue
extends: [fatigue]
applies_to: [fatigue]

parameters:
  plausible_largest_range_min:
    value: 1
    unit: MPa
    symbol: Δσ_top,min
    title: {en: Least likely value of the largest stress range, ja: 最大の応力範囲の通常の下限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: higher
  plausible_range_min:
    value: 0.01
    unit: MPa
    symbol: Δσ_min
    title: {en: Least likely constant stress range, ja: 一定振幅の応力範囲の通常の下限}
    source: *ours
    stricter: higher
  plausible_ratio_max:
    value: 1
    symbol: R_typed,max
    title: {en: Greatest likely typed stress ratio, ja: 入力する応力比の通常の上限}
    source: *ours
    stricter: lower
  plausible_ratio_size_min:
    value: 0.01
    symbol: R_typed,min
    title: {en: Least likely size of a typed stress ratio other than 0, ja: 入力する応力比 (0 以外) の絶対値の通常の下限}
    source: *ours
    stricter: higher
  plausible_cycles_min:
    value: 0.5
    symbol: "n_i,min"
    title: {en: Fewest likely cycles of a load, ja: 荷重の繰返し数の通常の下限}
    source: *ours
    stricter: higher
  plausible_fatigue_strength_max:
    value: 2000
    unit: MPa
    applies_to: [sn-curve]
    symbol: Δσ_f,max
    title: {en: Greatest possible fatigue strength, ja: あり得る疲労強度の上限}
    source: *ours
    stricter: lower
  plausible_curve_range_max:
    value: 10000
    unit: MPa
    applies_to: [sn-curve]
    symbol: Δσ_top,max
    title: {en: Largest stress range for which a curve is likely to be valid, ja: 曲線を適用できる応力範囲の通常の上限}
    source: *ours
    stricter: lower
  plausible_curve_strength_max:
    value: 500
    unit: MPa
    applies_to: [sn-curve]
    symbol: Δσ_C,max
    title: {en: Greatest likely design range at two million cycles, ja: 200 万回での設計応力範囲の通常の上限}
    source: *ours
    stricter: lower
  plausible_bend_cycles_min:
    value: 1e6
    applies_to: [sn-curve]
    symbol: N_k,min
    title: {en: Fewest likely cycles at a knee or a cut-off, ja: 折れ点と打切り限界の繰返し数の通常の下限}
    source: *ours
    stricter: higher
  plausible_limit_rounding:
    value: 0.03
    applies_to: [sn-curve]
    symbol: δ_caf
    title: {en: Allowance for a rounded fatigue limit, ja: 疲労限度の丸めに対する許容差}
    source: *ours
    stricter: lower

rules:
  - id: plausibility.largest-range
    title: {en: Largest stress range of the joint, ja: 継手の最大の応力範囲}
    unit: MPa
    when: 0 < max(0 if in_tail else stress_range) < plausible_largest_range_min
    require: max(0 if in_tail else stress_range) >= plausible_largest_range_min
    level: warning
    source: *ours
    remedy:
      en: >-
        The joint carries almost nothing. Check the units of stress and strain: MPa is N/mm², not N/m². If it is
        right, change plausible_largest_range_min in a rule file, or waive this rule.
      ja: "継手にほとんど応力が作用していません。応力とひずみの単位を確認してください。MPa は N/m² ではなく N/mm² です。値が正しい場合は、規則ファイルで plausible_largest_range_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {in_tail: false, stress_range: 1}, expect: not_applicable}
      - {given: {in_tail: false, stress_range: 0.99}, expect: warn}

  - id: plausibility.stress-range
    title: {en: Stress range, ja: 応力範囲}
    when: not variable and stress_range < plausible_range_min
    require: stress_range >= plausible_range_min
    level: warning
    source: *ours
    remedy:
      en: >-
        Check the unit of this load: MPa is N/mm², not N/m². If it is right, change plausible_range_min in a rule
        file, or waive this rule.
      ja: "この荷重の単位を確認してください。MPa は N/m² ではなく N/mm² です。値が正しい場合は、規則ファイルで plausible_range_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {variable: false, stress_range: 0.01}, expect: not_applicable}
      - {given: {variable: false, stress_range: 0.0099}, expect: warn}

  - id: plausibility.stress-ratio
    title: {en: Stress ratio, ja: 応力比}
    when: >-
      own_stress_ratio > plausible_ratio_max if given(own_stress_ratio) else
      not given(stress_max) and not given(mean_stress) and stress_ratio > plausible_ratio_max
    require: (own_stress_ratio if given(own_stress_ratio) else stress_ratio) <= plausible_ratio_max
    level: warning
    source: *ours
    remedy:
      en: >-
        A ratio above 1 is wholly compressive; one of 10 % is written 0.1 or 10 %. To state compression, give
        mean_stress, or stress_max and stress_min. If it is right, change plausible_ratio_max in a rule file, or waive
        this rule.
      ja: "1 を超える応力比は完全な圧縮を意味します。10 % は 0.1 または 10 % と書きます。圧縮の場合は、mean_stress、または stress_max と stress_min で指定してください。値が正しい場合は、規則ファイルで plausible_ratio_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {stress_ratio: 0.99}, expect: not_applicable}
      - {given: {stress_max: -10, stress_min: -100}, expect: not_applicable}
      - {given: {stress_ratio: 1.01}, expect: warn}
      - {given: {static_stress: 60, stress_range: 10, own_stress_ratio: 10}, expect: warn}
      - {given: {static_stress: -60, stress_range: 10, own_stress_ratio: 0.1}, expect: not_applicable}

  - id: plausibility.small-stress-ratio
    title: {en: Size of the stress ratio, ja: 応力比の絶対値}
    when: >-
      not variable and (0 < abs(own_stress_ratio) < plausible_ratio_size_min if given(own_stress_ratio) else
      not given(stress_max) and not given(mean_stress) and 0 < abs(stress_ratio) < plausible_ratio_size_min)
    require: abs(own_stress_ratio if given(own_stress_ratio) else stress_ratio) >= plausible_ratio_size_min
    level: warning
    source: *ours
    remedy:
      en: >-
        A ratio of 0.5 is written 0.5 or 50 %, not 0.5 %. Correct it, or give stress_max and stress_min. If it is
        right, change plausible_ratio_size_min in a rule file, or waive this rule.
      ja: "応力比 0.5 は 0.5 % ではなく、0.5 または 50 % と書きます。値を修正するか、stress_max と stress_min で指定してください。値が正しい場合は、規則ファイルで plausible_ratio_size_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {variable: false, stress_ratio: 0}, expect: not_applicable}
      - {given: {variable: false, stress_ratio: 0.01}, expect: not_applicable}
      - {given: {variable: false, stress_ratio: 0.0099}, expect: warn}
      - {given: {variable: false, static_stress: 60, stress_range: 10, own_stress_ratio: 0.005}, expect: warn}

  - id: plausibility.cycles
    title: {en: Number of cycles, ja: 繰返し数}
    when: not variable and cycles < plausible_cycles_min
    require: cycles >= plausible_cycles_min
    level: warning
    source: *ours
    remedy:
      en: >-
        Give the cycles of the whole service life, and check the sign of the exponent. If it is right, change
        plausible_cycles_min in a rule file, or waive this rule.
      ja: "供用期間全体の繰返し数を指定し、指数の符号を確認してください。値が正しい場合は、規則ファイルで plausible_cycles_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {variable: false, cycles: 0.5}, expect: not_applicable}
      - {given: {variable: false, cycles: 0.49}, expect: warn}

  - id: plausibility.fatigue-limit
    title: {en: Design fatigue limit, ja: 設計疲労限度}
    applies_to: [sn-curve]
    when: fatigue_limit > plausible_fatigue_strength_max
    require: fatigue_limit <= plausible_fatigue_strength_max
    source: *ours
    remedy:
      en: >-
        No joint is so strong. Correct the unit of the curve's fatigue limit. If it is right, change
        plausible_fatigue_strength_max in a rule file, or waive this rule.
      ja: "これほど強い継手はありません。曲線の疲労限度の単位を修正してください。値が正しい場合は、規則ファイルで plausible_fatigue_strength_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {fatigue_limit: 2000}, expect: not_applicable}
      - {given: {fatigue_limit: 2001}, expect: fail}

  - id: plausibility.curve
    title: {en: Constant of the design line, ja: 設計 S-N 曲線の定数}
    applies_to: [sn-curve]
    when: log_c > 6 + slope * log10(plausible_fatigue_strength_max)
    require: log_c <= 6 + slope * log10(plausible_fatigue_strength_max)
    source: *ours
    remedy:
      en: >-
        The line gives more than a million cycles at {plausible_fatigue_strength_max} MPa, which no joint survives.
        Correct the slope and the constant, which is for ranges in MPa. If it is right, change
        plausible_fatigue_strength_max in a rule file, or waive this rule.
      ja: "この直線では {plausible_fatigue_strength_max} MPa で 100 万回を超える寿命となり、あり得ません。傾きと定数 (応力範囲の単位は MPa) を修正してください。値が正しい場合は、規則ファイルで plausible_fatigue_strength_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {slope: 3, log_c: 15.9}, expect: not_applicable}
      - {given: {slope: 3, log_c: 15.91}, expect: fail}

  - id: plausibility.valid-range
    title: {en: Largest valid stress range, ja: 適用できる応力範囲の上限}
    applies_to: [sn-curve]
    when: stress_range_max > plausible_curve_range_max
    require: stress_range_max <= plausible_curve_range_max
    level: warning
    source: *ours
    remedy:
      en: >-
        No test reaches such a stress. Check the unit of the curve's stress_range_max.
        If it is right, change plausible_curve_range_max in a rule file, or waive this rule.
      ja: "これほど高い応力の試験はありません。曲線の stress_range_max の単位を確認してください。値が正しい場合は、規則ファイルで plausible_curve_range_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {stress_range_max: 10000}, expect: not_applicable}
      - {given: {stress_range_max: 10001}, expect: warn}

  - id: plausibility.valid-ratio
    title: {en: Highest valid stress ratio, ja: 適用できる応力比の上限}
    applies_to: [sn-curve]
    # A percentage is under 100. A greater number is a way of saying that there is no limit.
    when: given(stress_ratio_max) and stress_ratio_min <= plausible_ratio_max < stress_ratio_max < 100
    require: stress_ratio_max <= plausible_ratio_max
    level: warning
    source: *ours
    remedy:
      en: >-
        A ratio of 10 % is written 0.1 or 10 %. Check the curve's stress_ratio_max.
        If it is right, change plausible_ratio_max in a rule file, or waive this rule.
      ja: "応力比 10 % は 0.1 または 10 % と書きます。曲線の stress_ratio_max を確認してください。値が正しい場合は、規則ファイルで plausible_ratio_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {stress_ratio_min: -1, stress_ratio_max: 1}, expect: not_applicable}
      - {given: {stress_ratio_min: -1, stress_ratio_max: 10}, expect: warn}
      - {given: {stress_ratio_min: -1, stress_ratio_max: 1e9}, expect: not_applicable}

  - id: plausibility.limit-above-validity
    title: {en: Design fatigue limit, ja: 設計疲労限度}
    applies_to: [sn-curve]
    when: stress_range_max < fatigue_limit <= plausible_fatigue_strength_max
    require: fatigue_limit <= stress_range_max
    level: warning
    source: *ours
    remedy:
      en: >-
        The fatigue limit is above every stress range for which the curve is valid, so no load could do damage.
        Check the units of both. If they are right, waive this rule.
      ja: "疲労限度が曲線の適用できる応力範囲の上限を超えているため、どの荷重でも損傷が生じません。両方の単位を確認してください。値が正しい場合は、この規則の特認を登録してください。"
    examples:
      - {given: {fatigue_limit: 150, stress_range_max: 150}, expect: not_applicable}
      - {given: {fatigue_limit: 151, stress_range_max: 150}, expect: warn}

  - id: plausibility.strong-curve
    title: {en: Range on the design line at two million cycles, ja: 設計直線の 200 万回での応力範囲}
    applies_to: [sn-curve]
    unit: MPa
    when: >-
      log10(2e6) + slope * log10(plausible_curve_strength_max) < log_c
      <= 6 + slope * log10(plausible_fatigue_strength_max)
    require: 10 ** ((log_c - log10(2e6)) / slope) <= plausible_curve_strength_max
    level: warning
    source: *ours
    remedy:
      en: >-
        Few joints are so strong. Check that the slope and the constant belong to the same line, for ranges in MPa.
        If they are right, change plausible_curve_strength_max in a rule file, or waive this rule.
      ja: "これほど強い継手はまれです。傾きと定数が同じ直線のもの (応力範囲の単位は MPa) か確認してください。値が正しい場合は、規則ファイルで plausible_curve_strength_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {slope: 3, log_c: 14.39}, expect: not_applicable}
      - {given: {slope: 3, log_c: 14.4}, expect: warn}
      - {given: {slope: 3, curve_category: 499.9}, expect: not_applicable}
      - {given: {slope: 3, curve_category: 500.1}, expect: warn}

  - id: plausibility.knee-slope
    title: {en: Slope beyond the knee, ja: 折れ点以降の傾き}
    applies_to: [sn-curve]
    when: given(knee_slope) and knee_slope < slope
    require: knee_slope >= slope
    level: warning
    source: *ours
    remedy:
      en: >-
        A curve is usually flatter beyond its knee, with a greater m. Check whether the two slopes are swapped.
        If they are right, waive this rule.
      ja: "通常、折れ点以降の曲線は緩やかになり、m は大きくなります。2 つの傾きが逆でないか確認してください。値が正しい場合は、この規則の特認を登録してください。"
    examples:
      - {given: {slope: 3, knee_slope: 3}, expect: not_applicable}
      - {given: {slope: 5, knee_slope: 3}, expect: warn}

  - id: plausibility.early-knee
    title: {en: Cycles at the knee, ja: 折れ点の繰返し数}
    applies_to: [sn-curve]
    when: given(knee_cycles) and knee_cycles < plausible_bend_cycles_min
    require: knee_cycles >= plausible_bend_cycles_min
    level: warning
    source: *ours
    remedy:
      en: >-
        An early knee lengthens the life at every range below it. Check the exponent of the knee's cycles.
        If it is right, waive this rule.
      ja: "折れ点が早いと、それより小さいすべての応力範囲で寿命が長くなります。折れ点の繰返し数の指数を確認してください。値が正しい場合は、この規則の特認を登録してください。"
    examples:
      - {given: {knee_cycles: 1e6}, expect: not_applicable}
      - {given: {knee_cycles: 5e5}, expect: warn}

  - id: plausibility.early-cut-off
    title: {en: Cycles at the cut-off, ja: 打切り限界の繰返し数}
    applies_to: [sn-curve]
    when: given(cut_off_cycles) and cut_off_cycles < plausible_bend_cycles_min
    require: cut_off_cycles >= plausible_bend_cycles_min
    level: warning
    source: *ours
    remedy:
      en: >-
        An early cut-off leaves large ranges out of the damage. Check the exponent of cut_off_cycles.
        If it is right, waive this rule.
      ja: "打切り限界が早いと、大きな応力範囲が損傷度から除かれます。cut_off_cycles の指数を確認してください。値が正しい場合は、この規則の特認を登録してください。"
    examples:
      - {given: {cut_off_cycles: 1e6}, expect: not_applicable}
      - {given: {cut_off_cycles: 1e5}, expect: warn}

  - id: plausibility.limit-above-knee
    title: {en: Design fatigue limit, ja: 設計疲労限度}
    applies_to: [sn-curve]
    when: given(knee_range) and fatigue_limit > knee_range * (1 + plausible_limit_rounding)
    require: fatigue_limit <= knee_range
    level: warning
    source: *ours
    remedy:
      en: >-
        The fatigue limit is usually the range at the knee, here {knee_range} MPa. A higher one lets damaging loads pass.
        Check the limit, the knee and the constant. If they are right, waive this rule.
      ja: "通常、疲労限度は折れ点の応力範囲 (ここでは {knee_range} MPa) です。これより高いと、損傷を生じる荷重が合格します。疲労限度、折れ点、定数を確認してください。値が正しい場合は、この規則の特認を登録してください。"
    examples:
      - {given: {knee_range: 50, fatigue_limit: 51.5}, expect: not_applicable}
      - {given: {knee_range: 50, fatigue_limit: 51.6}, expect: warn}
      # The knee is at 50 × 2^(1/5) = 57.435 MPa, and then at 50 × (2 / 1.99)^(1/50) and 50 × (2 / 2.01)^(1/3).
      - {given: {curve_category: 50, slope: 3, knee_cycles: 1e6, knee_slope: 5, fatigue_limit: 59.15}, expect: not_applicable}
      - {given: {curve_category: 50, slope: 3, knee_cycles: 1e6, knee_slope: 5, fatigue_limit: 59.17}, expect: warn}
      - {given: {curve_category: 50, slope: 3, knee_cycles: 1.99e6, knee_slope: 50, fatigue_limit: 51.52}, expect: warn}
      - {given: {curve_category: 50, slope: 3, knee_cycles: 2.01e6, knee_slope: 50, fatigue_limit: 51.45}, expect: warn}

  - id: plausibility.limit-under-cut-off
    title: {en: Design fatigue limit, ja: 設計疲労限度}
    applies_to: [sn-curve]
    when: given(cut_off_range) and 0 < fatigue_limit < cut_off_range * (1 - plausible_limit_rounding)
    require: fatigue_limit >= cut_off_range
    level: warning
    source: *ours
    remedy:
      en: >-
        The cut-off leaves out ranges up to {cut_off_range} MPa, though the fatigue limit says that some do damage.
        Check the limit, cut_off_cycles and the constant. If they are right, waive this rule.
      ja: "打切り限界により {cut_off_range} MPa までの応力範囲が除かれますが、疲労限度によればその一部は損傷を生じます。疲労限度、cut_off_cycles、定数を確認してください。値が正しい場合は、この規則の特認を登録してください。"
    examples:
      - {given: {cut_off_range: 50, fatigue_limit: 48.5}, expect: not_applicable}
      - {given: {cut_off_range: 50, fatigue_limit: 48.4}, expect: warn}
