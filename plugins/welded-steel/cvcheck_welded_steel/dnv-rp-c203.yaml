cvcheck_rules: 1
name: dnv-rp-c203
extends: [welded-steel]
applies_to: [dnv-rp-c203]

parameters:
  dnv_reference_thickness:
    {value: 25, unit: mm, symbol: t_ref, source: &dnv "[DNV]", stricter: lower, title: {en: Reference thickness, ja: 基準板厚}}
  dnv_lower_slope: {value: 5, symbol: m_2, source: *dnv, title: {en: Slope below the knee, ja: 折れ点より下の傾き}}
  dnv_corroding_slope: {value: 3, symbol: m_free, source: *dnv, title: {en: Slope in free corrosion, ja: 自由腐食での傾き}}
  dnv_knee_cycles:
    {table: {air: 1e7, cathodic_protection: 1e6}, symbol: N_k, source: *dnv, title: {en: Cycles at the knee, ja: 折れ点の繰返し数}}
  dnv_upper_slope:
    table: {B1: 4, B2: 4, C: 3, C1: 3, C2: 3, D: 3, E: 3,
            F: 3, F1: 3, F3: 3, G: 3, W1: 3, W2: 3, W3: 3}
    symbol: m_tab
    title: {en: "Slope above the knee", ja: 折れ点より上の傾き}
    source: *dnv
  dnv_log_a_air:
    table: {B1: 15.117, B2: 14.885, C: 12.592, C1: 12.449, C2: 12.301, D: 12.164, E: 12.010,
            F: 11.855, F1: 11.699, F3: 11.546, G: 11.398, W1: 11.261, W2: 11.107, W3: 10.970}
    symbol: log a_air
    title: {en: "Upper line, in air", ja: 上側の直線 (大気中)}
    source: *dnv
    stricter: lower
  dnv_log_a_protected:
    table: {B1: 14.917, B2: 14.685, C: 12.192, C1: 12.049, C2: 11.901, D: 11.764, E: 11.610,
            F: 11.455, F1: 11.299, F3: 11.146, G: 10.998, W1: 10.861, W2: 10.707, W3: 10.570}
    symbol: log a_CP
    title: {en: "Upper line, with cathodic protection", ja: 上側の直線 (電気防食)}
    source: *dnv
    stricter: lower
  dnv_log_a_lower:
    table: {B1: 17.146, B2: 16.856, C: 16.320, C1: 16.081, C2: 15.835, D: 15.606, E: 15.350,
            F: 15.091, F1: 14.832, F3: 14.576, G: 14.330, W1: 14.101, W2: 13.845, W3: 13.617}
    symbol: log a_2
    title: {en: "Lower line", ja: 下側の直線}
    source: *dnv
    stricter: lower
  dnv_exponent:
    table: {B1: 0, B2: 0, C: 0.05, C1: 0.10, C2: 0.15, D: 0.20, E: 0.20,
            F: 0.25, F1: 0.25, F3: 0.25, G: 0.25, W1: 0.25, W2: 0.25, W3: 0.25}
    symbol: k_tab
    title: {en: "Thickness exponent", ja: 板厚指数}
    source: *dnv
    stricter: higher
  dnv_log_a_corroding:
    table: {B1: 12.436, B2: 12.262, C: 12.115, C1: 11.972, C2: 11.824, D: 11.687, E: 11.533,
            F: 11.378, F1: 11.222, F3: 11.068, G: 10.921, W1: 10.784, W2: 10.630, W3: 10.493}
    symbol: log a_free
    title: {en: "The one line in free corrosion", ja: 直線 (自由腐食)}
    source: *dnv
    stricter: lower
  dnv_exponent_corroding:
    table: {B1: 0, B2: 0, C: 0.15, C1: 0.15, C2: 0.15, D: 0.20, E: 0.20,
            F: 0.25, F1: 0.25, F3: 0.25, G: 0.25, W1: 0.25, W2: 0.25, W3: 0.25}
    symbol: k_free
    title: {en: "Thickness exponent in free corrosion", ja: 板厚指数 (自由腐食)}
    source: *dnv
    stricter: higher

quantities:
  - {name: curve, choices: [B1, B2, C, C1, C2, D, E, F, F1, F3, G, W1, W2, W3], title: {en: S-N curve, ja: S-N 曲線}}
  - {name: environment, choices: [air, cathodic_protection, free_corrosion], title: {en: Environment, ja: 環境}}
  - {name: thickness, symbol: t, unit: mm, title: {en: Thickness, ja: 板厚}}
  - {name: design_fatigue_factor, symbol: DFF, title: {en: Design fatigue factor, ja: 疲労安全係数}}
  - name: thickness_factor
    symbol: f_t
    title: {en: Thickness effect, ja: 板厚効果}
    formula: >-
      (max(thickness, dnv_reference_thickness) / dnv_reference_thickness)
      ** (dnv_exponent_corroding[curve] if environment == "free_corrosion" else dnv_exponent[curve])
    source: *dnv
  - name: slope
    symbol: m_1
    title: {en: Slope of the upper line, ja: 上側の直線の傾き}
    formula: dnv_corroding_slope if environment == "free_corrosion" else dnv_upper_slope[curve]
    source: *dnv
  - name: log_a
    symbol: log a_1
    title: {en: Constant of the upper line, ja: 上側の直線の定数}
    formula: >-
      dnv_log_a_air[curve] if environment == "air" else
      dnv_log_a_protected[curve] if environment == "cathodic_protection" else dnv_log_a_corroding[curve]
    source: *dnv
  - name: knee_range
    symbol: Δσ_k
    unit: MPa
    title: {en: Stress range at the knee, ja: 折れ点の応力範囲}
    when: environment != "free_corrosion"
    formula: 10 ** ((log_a - log10(dnv_knee_cycles[environment])) / slope) / thickness_factor
    source: *dnv
  - name: fatigue_limit
    symbol: Δσ_caf
    unit: MPa
    title: {en: "Fatigue limit: none, as the curves have no cut-off", ja: 疲労限度 (打切りがないため、なし)}
    formula: "0"
    source: *dnv
  - name: design_range
    symbol: Δσ_d
    unit: MPa
    title: {en: "Design stress range, with the design fatigue factor", ja: 設計応力範囲 (疲労安全係数を含む)}
    when: not variable
    formula: >-
      (10 ** ((dnv_log_a_lower[curve] - log10(design_fatigue_factor * cycles)) / dnv_lower_slope)
      if given(knee_range) and design_fatigue_factor * cycles > dnv_knee_cycles[environment] else
      10 ** ((log_a - log10(design_fatigue_factor * cycles)) / slope)) / thickness_factor
    source: *dnv
  - name: life
    symbol: N
    title: {en: Cycles to failure, ja: 破断繰返し数}
    when: damage_counts and cycles > 0
    formula: >-
      10 ** (dnv_log_a_lower[curve] - dnv_lower_slope * log10(thickness_factor * stress_range))
      if given(knee_range) and stress_range < knee_range else
      10 ** (log_a - slope * log10(thickness_factor * stress_range))
    source: *dnv
  - name: factored_damage
    symbol: D_d
    title: {en: Damage times the design fatigue factor, ja: 疲労安全係数を乗じた累積損傷度}
    formula: design_fatigue_factor * damage
    unbounded: true
    source: *dnv
  - name: factored_range_multiple
    symbol: λ_d
    title: {en: Greatest factor on all the ranges under the design fatigue factor, ja: 疲労安全係数を考慮した全応力範囲の最大の倍率}
    margin_of: dnv.factored-damage
    scale: [stress_range]
    hold: [stress_ratio]
    unbounded: true
    source: {en: cvcheck safeguard, ja: cvcheck 独自}

rules:
  - id: dnv.factored-damage
    title: {en: Damage times the design fatigue factor, ja: 疲労安全係数を乗じた累積損傷度}
    require: factored_damage <= damage_max
    capacity: true
    at: design_fatigue_factor
    source: *dnv
    remedy:
      en: The damage must be {damage_max / design_fatigue_factor:down} or less. Lower the stress ranges, or improve the detail.
      ja: 累積損傷度を {damage_max / design_fatigue_factor:down} 以下にする必要があります。応力範囲を下げるか、継手の形式を改善してください。
    examples:
      - {given: {damage: 0.5, design_fatigue_factor: 2}, expect: pass}
      - {given: {damage: 0.51, design_fatigue_factor: 2}, expect: fail}

basis:
  - title: {en: Method, ja: 設計法}
    text:
      en: >-
        The S-N curves of DNV-RP-C203, April 2016, with the thickness effect and no cut-off. The thickness exponents have
        one source only, which is for the 2014 edition. The 2024 edition changed curves B1 to C2.
      ja: DNV-RP-C203 (2016 年 4 月版) の S-N 曲線により、板厚効果を考慮し、打切りは設けない。板厚指数の出所は 2014 年版に基づく 1 件のみである。2024 年版では曲線 B1 から C2 が変更されている。

references:
  - {id: DNV, text: "DNV-RP-C203, Fatigue design of offshore steel structures, April 2016."}
