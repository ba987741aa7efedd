cvcheck_rules: 1
name: en1993-1-9
extends: [welded-steel]
applies_to: [en1993-1-9]

parameters:
  en_reference_cycles:
    {value: 2e6, symbol: N_C, source: &en "[EN]", stricter: lower, title: {en: Cycles of the detail category, ja: 継手等級の基準繰返し数}}
  en_knee_cycles:
    {value: 5e6, symbol: N_D, source: *en, stricter: higher, title: {en: Cycles at the constant-amplitude limit, ja: 一定振幅疲労限度の繰返し数}}
  en_cutoff_cycles:
    {value: 1e8, symbol: N_L, source: *en, stricter: higher, title: {en: Cycles at the cut-off, ja: 打切り限界の繰返し数}}
  en_upper_slope: {value: 3, symbol: m_1, source: *en, title: {en: Slope above the knee, ja: 折れ点より上の傾き}}
  en_lower_slope: {value: 5, symbol: m_2, source: *en, title: {en: Slope below the knee, ja: 折れ点より下の傾き}}
  en_damage_tolerant:
    table: {low: 1.00, high: 1.15}
    symbol: γ_dt
    title: {en: "Partial factor, damage tolerant, by consequence", ja: 部分係数 (損傷許容、影響度別)}
    source: *en
    stricter: higher
  en_safe_life:
    table: {low: 1.15, high: 1.35}
    symbol: γ_sl
    title: {en: "Partial factor, safe life, by consequence", ja: 部分係数 (安全寿命、影響度別)}
    source: *en
    stricter: higher

quantities:
  - {name: detail_category, symbol: Δσ_C, unit: MPa, title: {en: Detail category, ja: 継手等級}}
  - {name: assessment, choices: [damage_tolerant, safe_life], title: {en: Assessment method, ja: 評価方法}}
  - {name: consequence, choices: [low, high], title: {en: Consequence of failure, ja: 破壊の影響度}}
  - {name: size_factor, symbol: k_s, title: {en: Thickness factor, ja: 板厚係数}}
  - name: partial_factor
    symbol: γ_Mf
    title: {en: Partial factor on strength, ja: 疲労強度の部分係数}
    formula: en_safe_life[consequence] if assessment == "safe_life" else en_damage_tolerant[consequence]
    source: *en
  - name: design_category
    symbol: Δσ_C,d
    unit: MPa
    title: {en: Design strength of the detail, ja: 継手の設計疲労強度}
    formula: size_factor * detail_category / partial_factor
    source: *en
  - name: fatigue_limit
    symbol: Δσ_D
    unit: MPa
    title: {en: Constant-amplitude limit, ja: 一定振幅疲労限度}
    formula: design_category * (en_reference_cycles / en_knee_cycles) ** (1 / en_upper_slope)
    source: *en
  - name: cutoff
    symbol: Δσ_L
    unit: MPa
    title: {en: Cut-off limit, ja: 打切り限界}
    formula: fatigue_limit * (en_knee_cycles / en_cutoff_cycles) ** (1 / en_lower_slope)
    source: *en
  - name: design_range
    symbol: Δσ_d
    unit: MPa
    title: {en: Design stress range, ja: 設計応力範囲}
    when: not variable
    formula: design_category * (en_reference_cycles / cycles) ** (1 / en_upper_slope) if cycles < en_knee_cycles else fatigue_limit
    source: *en
  - name: life
    symbol: N
    title: {en: Cycles to failure, ja: 破断繰返し数}
    when: damage_counts and cycles > 0
    formula: >-
      en_reference_cycles * (design_category / stress_range) ** en_upper_slope if stress_range >= fatigue_limit else
      en_knee_cycles * (fatigue_limit / stress_range) ** en_lower_slope if stress_range >= cutoff else inf
    unbounded: true
    source: *en

basis:
  - title: {en: Method, ja: 設計法}
    text:
      en: >-
        The curves for direct stress of EN 1993-1-9:2005, with the strength divided by γ_Mf. The figure shows the curve
        for constant amplitude. The damage sum goes on below its limit at the second slope, down to the cut-off.
        Shear stress is not covered.
      ja: EN 1993-1-9:2005 の直応力に対する曲線により、強度を γ_Mf で除す。図は一定振幅の曲線を示す。累積損傷度では、疲労限度以下を第 2 の傾きで打切り限界まで算入する。せん断応力は対象外とする。

references:
  - {id: EN, text: "EN 1993-1-9:2005, Eurocode 3: Design of steel structures, Part 1-9: Fatigue."}
