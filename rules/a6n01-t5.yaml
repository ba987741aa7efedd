# Hagisawa and Okura's design S-N curves for A6N01-T5 base metal and friction stir welds. Stresses are in MPa.
cvcheck_rules: 1
name: a6n01-t5
extends: []
applies_to: [a6n01-t5]

parameters:
  slope_at_zero:
    value: 7.25
    symbol: m_0
    title: {en: Slope at R = 0, ja: R = 0 での傾き}
    source: "[HO] eq. 5.5"
  slope_per_ratio:
    value: 2.16
    symbol: m_R
    title: {en: Fall of the slope with R, ja: R による傾きの減少}
    source: "[HO] eq. 5.5"
  log_ca_low:
    table: {base: 21.447, fsw: 20.486}
    symbol: a_1
    title: {en: "log c_a at R = 0, lower branch", ja: R = 0 での log c_a (低応力比側)}
    source: "[HO] Table 5.1"
    stricter: lower
  log_ca_low_per_ratio:
    table: {base: 6.15, fsw: 6.38}
    symbol: b_1
    title: {en: "Fall of log c_a with R, lower branch", ja: R による log c_a の減少 (低応力比側)}
    source: "[HO] Table 5.1"
  log_ca_high:
    table: {base: 21.685, fsw: 20.692}
    symbol: a_2
    title: {en: "log c_a at R = 0, upper branch", ja: R = 0 での log c_a (高応力比側)}
    source: "[HO] Table 5.1"
    stricter: lower
  log_ca_high_per_ratio:
    table: {base: 8.54, fsw: 8.44}
    symbol: b_2
    title: {en: "Fall of log c_a with R, upper branch", ja: R による log c_a の減少 (高応力比側)}
    source: "[HO] Table 5.1"
    stricter: higher
  ratio_lowest:
    value: -1
    symbol: R_min
    title: {en: Lowest tested stress ratio, ja: 試験した応力比の下限}
    source: "[HO] §2.5"
  ratio_branch:
    value: 0.1
    symbol: R_b
    title: {en: Stress ratio between the branches, ja: 式が切り替わる応力比}
    source: "[HO] Table 5.1"
  ratio_highest:
    value: 0.5
    symbol: R_max
    title: {en: Highest tested stress ratio, ja: 試験した応力比の上限}
    source: "[HO] §2.5"
  reversed_limit:
    table: {base: 146, fsw: 133}
    symbol: Δσ_w0a
    unit: MPa
    title: {en: Fatigue limit at R = −1, ja: R = −1 での疲労限度}
    source: "[HO] Table 5.2"
    # Neither way is safe: a lower value raises the extrapolated line.
  proof_stress:
    table: {base: 175, fsw: 98}
    symbol: σ_0.2
    unit: MPa
    title: {en: 0.2 % proof stress, ja: 0.2 % 耐力}
    source: "[HO] Table 5.2"
    stricter: lower
  corroded_factor:
    table: {base: 0.716, fsw: 0.872}
    symbol: α_c
    title: {en: Strength factor when corroding, ja: 腐食がある場合の疲労強度の低下率}
    source: "[HO] ch. 5"
    stricter: lower
  few_cycles:
    value: 10
    symbol: n_few
    title: {en: Most cycles of a load that may be a dead load, ja: 死荷重の可能性がある荷重の繰返し数の上限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: higher
  negligible_share:
    value: 0.1 %
    unit: "%"
    symbol: s_neg
    title: {en: Negligible share of the damage, ja: 無視できる損傷度の割合}
    source: *ours
    stricter: lower

quantities:
  - {name: zone, choices: [base, fsw], title: {en: Zone, ja: 部位}}
  - {name: corrosion, design_condition: true, type: flag, title: {en: Corroding, ja: 腐食}}
  - {name: extrapolate, design_condition: true, type: flag, title: {en: Extrapolation accepted, ja: 外挿を認める}}
  - name: stress_direction
    design_condition: true
    applies_to: [a6n01-t5-fsw]
    choices: [transverse, longitudinal]
    title: {en: Stress direction to the weld line, ja: 接合線に対する応力の方向}
  - name: kissing_bond_free
    design_condition: true
    applies_to: [a6n01-t5-fsw]
    type: flag
    title: {en: Free of kissing bonds, ja: キッシングボンドなし}
  - name: corrosion_factor
    symbol: α
    title: {en: Corrosion factor, ja: 疲労強度の低下率}
    formula: corroded_factor[zone] if corrosion else 1
    source: "[HO] ch. 5"
  - name: curve_ratio
    symbol: R_c
    title: {en: Stress ratio of the curve, ja: 曲線に用いる応力比}
    # A wholly compressive cycle has R > 1. Comparing with zero leaves no tolerance at that edge.
    formula: ratio_lowest if stress_ratio < ratio_lowest or stress_ratio - 1 > 0 else stress_ratio
    source: *ours
  - name: fatigue_limit
    symbol: Δσ_caf
    unit: MPa
    title: {en: Design fatigue limit, ja: 設計疲労限度}
    formula: >-
      corrosion_factor * ((1 - curve_ratio) * proof_stress[zone] * reversed_limit[zone]
      / ((1 - curve_ratio) * proof_stress[zone] + (1 + curve_ratio) / 2 * reversed_limit[zone]))
    source: "[HO] eq. 5.6"
  - name: highest_ratio_limit
    symbol: Δσ_caf,max
    unit: MPa
    title: {en: Fatigue limit at the highest tested ratio, ja: 試験した最大の応力比での疲労限度}
    when: curve_ratio > ratio_highest and extrapolate and stress_range > 0
    formula: >-
      corrosion_factor * ((1 - ratio_highest) * proof_stress[zone] * reversed_limit[zone]
      / ((1 - ratio_highest) * proof_stress[zone] + (1 + ratio_highest) / 2 * reversed_limit[zone]))
    source: "[HO] eq. 5.6"
  - name: slope
    symbol: m
    title: {en: Slope of the S-N line, ja: S-N 曲線の傾き}
    when: curve_ratio <= ratio_highest or given(highest_ratio_limit)
    formula: slope_at_zero - slope_per_ratio * (ratio_highest if given(highest_ratio_limit) else curve_ratio)
    source: "[HO] eq. 5.5"
  - name: log_ca
    symbol: log c_a
    title: {en: Constant of the S-N line, ja: S-N 曲線の定数}
    when: given(slope)
    formula: >-
      log_ca_low[zone] - log_ca_low_per_ratio[zone] * curve_ratio if curve_ratio <= ratio_branch else
      log_ca_high[zone] - log_ca_high_per_ratio[zone] * (ratio_highest if given(highest_ratio_limit) else curve_ratio)
    source: "[HO] Table 5.1"
  - name: log_c
    symbol: log c_d
    title: {en: Constant of the design line, ja: 設計 S-N 曲線の定数}
    when: given(slope)
    formula: >-
      log_ca + slope * log10(corrosion_factor * fatigue_limit / highest_ratio_limit) if given(highest_ratio_limit) else
      log_ca + slope * log10(corrosion_factor)
    source: "[HO] eq. 5.1"
  - name: line_range
    symbol: Δσ_N
    unit: MPa
    title: {en: Range on the sloped line, ja: 傾斜部の応力範囲}
    when: not variable and given(slope) and cycles < inf
    formula: 10 ** ((log_c - log10(cycles)) / slope)
    source: "[HO] eq. 5.1"
  - name: design_range
    symbol: Δσ_d
    unit: MPa
    title: {en: Design stress range, ja: 設計応力範囲}
    when: not variable
    formula: max(line_range, fatigue_limit) if given(line_range) else fatigue_limit
    source: "[HO] eq. 5.1, 5.6"
  - name: life
    symbol: N
    title: {en: Cycles to failure, ja: 破断繰返し数}
    when: damage_counts and cycles > 0 and given(slope)
    formula: 10 ** (log_c - slope * log10(stress_range))
    source: "[HO] eq. 5.1"
  - name: extrapolated_cycles
    symbol: n_ext
    title: {en: Cycles on an extrapolated curve, ja: 外挿した曲線による繰返し数}
    when: extrapolate
    formula: sum(load_extrapolated_cycles)
    unbounded: true
    source: *ours
  - name: load_extrapolated_cycles
    symbol: n_ext,i
    title: {en: "Of this load, the extrapolated cycles", ja: この荷重のうち外挿による繰返し数}
    when: extrapolate
    formula: cycles if given(highest_ratio_limit) and given(life) else 0
    unbounded: true
    source: *ours
  # Untested cycles are taken together, since each one of a history is negligible. A greater damage than its limit hides none.
  - name: high_ratio_share
    symbol: s_high
    unit: "%"
    title: {en: Share of the damage from above the tested ratios, ja: 試験範囲を上回る応力比による損傷度の割合}
    when: damage > 0 and any(variable and curve_ratio > ratio_highest)
    formula: sum(load_damage if curve_ratio > ratio_highest else 0) / min(damage, damage_max)
    unbounded: true
    source: *ours
  - name: low_ratio_share
    symbol: s_low
    unit: "%"
    title: {en: Share of the damage from below the tested ratios, ja: 試験範囲を下回る応力比による損傷度の割合}
    when: damage > 0 and any(variable and curve_ratio != stress_ratio)
    formula: sum(load_damage if curve_ratio != stress_ratio else 0) / min(damage, damage_max)
    unbounded: true
    source: *ours
  # The base metal beside a weld, by the equations above.
  - name: parent_limit
    applies_to: &weld [a6n01-t5-fsw]
    symbol: Δσ_caf,b
    unit: MPa
    title: {en: Fatigue limit of the base metal, ja: 母材の設計疲労限度}
    formula: >-
      (corroded_factor["base"] if corrosion else 1) * ((1 - curve_ratio) * proof_stress["base"] * reversed_limit["base"]
      / ((1 - curve_ratio) * proof_stress["base"] + (1 + curve_ratio) / 2 * reversed_limit["base"]))
    source: "[HO] eq. 5.6"
  - name: parent_damage_counts
    applies_to: *weld
    title: {en: Some load is above the base metal's fatigue limit, ja: 母材の疲労限度を超える荷重がある}
    formula: any(stress_range > parent_limit and cycles > 0 and not in_tail)
    source: *ours
  - name: parent_highest_limit
    applies_to: *weld
    symbol: Δσ_caf,max,b
    unit: MPa
    title: {en: "The base metal's fatigue limit at the highest tested ratio, without corrosion", ja: 試験した最大の応力比での母材の疲労限度 (腐食なし)}
    when: parent_damage_counts and extrapolate
    formula: >-
      (1 - ratio_highest) * proof_stress["base"] * reversed_limit["base"]
      / ((1 - ratio_highest) * proof_stress["base"] + (1 + ratio_highest) / 2 * reversed_limit["base"])
    source: "[HO] eq. 5.6"
  - name: parent_log_c
    applies_to: *weld
    symbol: log c_d,b
    title: {en: Constant of the base metal's design line, ja: 母材の設計 S-N 曲線の定数}
    when: parent_damage_counts and given(slope)
    formula: >-
      log_ca_high["base"] - log_ca_high_per_ratio["base"] * ratio_highest + slope * log10(parent_limit / parent_highest_limit)
      if given(highest_ratio_limit) else
      (log_ca_low["base"] - log_ca_low_per_ratio["base"] * curve_ratio if curve_ratio <= ratio_branch else
      log_ca_high["base"] - log_ca_high_per_ratio["base"] * curve_ratio)
      + slope * log10(corroded_factor["base"] if corrosion else 1)
    source: "[HO] eq. 5.1, Table 5.1"
  - name: parent_load_damage
    applies_to: *weld
    symbol: D_i,b
    title: {en: Damage to the base metal from this load, ja: この荷重による母材の損傷度}
    when: parent_damage_counts
    formula: >-
      cycles * stress_range ** slope / 10 ** parent_log_c if given(parent_log_c) and cycles < inf else
      inf if cycles > 0 else 0
    unbounded: true
    source: *ours
  - name: parent_damage
    applies_to: *weld
    symbol: D_base
    title: {en: Miner's sum of the base metal, ja: 母材の累積損傷度}
    when: parent_damage_counts
    formula: sum(parent_load_damage)
    unbounded: true
    source: *ours
  - name: cyclic_peak
    symbol: σ_cyc
    unit: MPa
    title: {en: Largest stress of the cyclic loads, ja: 繰返し荷重による最大応力 (絶対値)}
    when: any(not variable and cycles <= few_cycles and not (given(carries_loads) and carries_loads)) and any(cycles > (0 if variable else few_cycles))
    formula: max(peak_stress if not in_tail and cycles > (0 if variable else few_cycles) else 0)
    source: *ours
  - name: dead_peak
    symbol: σ_few
    unit: MPa
    title: {en: "Largest stress of a load of few cycles, alone", ja: 繰返し数の少ない荷重単独の最大応力 (絶対値)}
    when: given(cyclic_peak) and not variable and cycles <= few_cycles and not (given(carries_loads) and carries_loads)
    # The cyclic peak has the static stress in it already, and any load that names its riders.
    formula: >-
      (stress_concentration if given(stress_concentration) else 1) * max(abs(nominal_stress_max), abs(nominal_stress_min))
      if given(nominal_stress_max) else
      max(abs(own_stress_max), abs(own_stress_min)) if given(own_stress_max) else
      abs(own_mean_stress) + stress_range / 2 if given(own_mean_stress) else
      peak_stress
    source: *ours
  - name: combined_peak
    symbol: σ_sum
    unit: MPa
    title: {en: Largest stress if the loads act together, ja: 荷重が同時に作用する場合の最大応力 (絶対値)}
    when: given(cyclic_peak)
    formula: cyclic_peak + sum(dead_peak if given(dead_peak) else 0)
    source: *ours

rules:
  - id: fatigue.proof-stress
    title: {en: Largest absolute stress, ja: 最大応力 (絶対値)}
    when: not in_tail
    require: peak_stress <= proof_stress[zone]
    capacity: true
    source: *ours
    remedy:
      en: The stress must stay within the proof stress, ±{proof_stress[zone]} MPa.
      ja: 応力を 0.2 % 耐力 (±{proof_stress[zone]} MPa) 以内にする必要があります。
    examples:
      - {given: {in_tail: false, zone: base, stress_max: 175, stress_min: 0}, expect: pass}
      - {given: {in_tail: false, zone: base, stress_max: 0, stress_min: -176}, expect: fail}
      - {given: {in_tail: false, zone: fsw, stress_range: 49, stress_ratio: 0.5}, expect: pass}
      - {given: {in_tail: false, zone: fsw, stress_range: 50, stress_ratio: 0.5}, expect: fail}

  - id: fatigue.dead-load
    title: {en: Largest stress if the loads act together, ja: 荷重が同時に作用する場合の最大応力 (絶対値)}
    when: given(combined_peak) and combined_peak > proof_stress[zone]
    require: combined_peak <= proof_stress[zone]
    level: warning
    source: *ours
    remedy:
      en: >-
        A load of {few_cycles} cycles or fewer may be a dead load, which is still there when the other loads act. If so,
        give it as 'static_stress' on the joint instead. If the loads never act together, waive this rule.
      ja: "繰返し数が {few_cycles} 回以下の荷重は、他の荷重と同時に作用する死荷重の可能性があります。その場合は、荷重ではなく継手の 'static_stress' として指定してください。同時に作用しない場合は、この規則の特認を登録してください。"
    examples:
      - {given: {zone: fsw, combined_peak: 98}, expect: not_applicable}
      - {given: {zone: fsw, combined_peak: 98.1}, expect: warn}

  - id: fatigue.stress-ratio
    title: {en: Stress ratio, ja: 応力比}
    # A constant load always warns, since its own design range rests on the untested curve too.
    when: >-
      cycles > 0 and not in_tail
      and not (given(high_ratio_share) and high_ratio_share <= negligible_share and variable and curve_ratio > ratio_highest)
      and not (given(low_ratio_share) and low_ratio_share <= negligible_share and variable and curve_ratio != stress_ratio)
    require: ratio_lowest <= stress_ratio <= ratio_highest
    level: warning
    source: "[HO] §2.5"
    remedy:
      - when: given(highest_ratio_limit)
        text: {en: "This is outside the tests, and the curve is extrapolated.", ja: 試験の範囲外のため、曲線を外挿しています。}
      - when: curve_ratio > ratio_highest
        text: {en: "This is outside the tests, so only the fatigue limit is known.", ja: 試験の範囲外のため、疲労限度のみを用います。}
      - text:
          en: This is outside the tests, so the R = {ratio_lowest} curve is used on the full range.
          ja: 試験の範囲外のため、全応力範囲に R = {ratio_lowest} の曲線を用います。
    examples:
      - {given: {cycles: 1, in_tail: false, stress_ratio: -1.01}, expect: warn}
      - {given: {cycles: 1, in_tail: false, stress_ratio: -1}, expect: pass}
      - {given: {cycles: 1, in_tail: false, stress_ratio: 0.5}, expect: pass}
      - {given: {cycles: 1, in_tail: false, stress_ratio: 0.51}, expect: warn}
      - {given: {cycles: 1, in_tail: false, variable: true, stress_ratio: 0.51, high_ratio_share: 0.1 %}, expect: not_applicable}
      - {given: {cycles: 1, in_tail: false, variable: true, stress_ratio: 0.51, high_ratio_share: 0.1005 %}, expect: warn}
      - {given: {cycles: 1, in_tail: false, variable: true, stress_ratio: -1.01, low_ratio_share: 0.1 %}, expect: not_applicable}
      - {given: {cycles: 1, in_tail: false, variable: true, stress_ratio: -1.01, low_ratio_share: 0.1005 %}, expect: warn}

  - id: fatigue.extrapolation
    title: {en: Cycles on an extrapolated curve, ja: 外挿した曲線による繰返し数}
    when: extrapolate and not (given(high_ratio_share) and high_ratio_share <= negligible_share)
    require: extrapolated_cycles <= 0
    level: warning
    at: extrapolate
    source: *ours
    remedy:
      en: These cycles are above R = {ratio_highest}, so their damage rests on no test.
      ja: これらの繰返しは R = {ratio_highest} を超えており、損傷度は試験に基づいていません。
    examples:
      - {given: {extrapolate: true, zone: base, corrosion: false, variable: false, cycles: 1, stress_range: 80, stress_ratio: 0.5}, expect: pass}
      - {given: {extrapolate: true, zone: base, corrosion: false, variable: false, cycles: 1, stress_range: 80, stress_ratio: 0.51}, expect: warn}

  - id: fatigue.parent-metal
    title: {en: Miner's sum of the base metal beside the weld, ja: 接合部に隣接する母材の累積損傷度}
    applies_to: *weld
    # A constant load that is over the base metal's curve does a damage of more than 1 by itself.
    when: given(parent_damage) and parent_damage > damage_max
    require: parent_damage <= damage_max
    level: warning
    source: *ours
    remedy:
      en: >-
        The base metal would fail under the same stresses. It stays within its fatigue limit with every stress at
        {min(parent_limit / stress_range if stress_range > parent_limit and cycles > 0 and not in_tail else 1):down} times its
        size. If it is thicker than the weld, check it as a joint of the class a6n01-t5-base, and waive this rule.
      ja: 同じ応力では母材が不合格となります。すべての応力を {min(parent_limit / stress_range if stress_range > parent_limit and cycles > 0 and not in_tail else 1):down} 倍以下にすると、母材の疲労限度以下になります。母材が接合部より厚い場合は、材料クラス a6n01-t5-base の継手として照査し、この規則の特認を登録してください。
    examples:
      - {given: {corrosion: true, in_tail: false, stress_ratio: -1, cycles: 1e8, stress_range: 104.5}, expect: not_applicable}
      - {given: {corrosion: true, in_tail: false, stress_ratio: -1, cycles: 1e8, stress_range: 104.6}, expect: warn}

  - id: fatigue.fsw-direction
    title: {en: Stress transverse to the weld line, ja: 応力が接合線に直角である}
    applies_to: [a6n01-t5-fsw]
    require: stress_direction == "transverse"
    source: "[HO] ch. 1"
    remedy:
      en: The curves do not cover longitudinal stress. Turn the weld, or use a curve from tests in that direction.
      ja: 接合線方向の応力は曲線の対象外です。接合線の向きを変えるか、その方向の試験による曲線を用いてください。
    examples:
      - {given: {stress_direction: transverse}, expect: pass}
      - {given: {stress_direction: longitudinal}, expect: fail}

  - id: fatigue.kissing-bond
    title: {en: Weld free of kissing bonds, ja: キッシングボンドがない}
    applies_to: [a6n01-t5-fsw]
    require: kissing_bond_free
    source: "[HO] §2.6"
    remedy:
      en: Specimens with kissing bonds were left out of the curves. Show by procedure and inspection that the weld has none.
      ja: キッシングボンドのある試験片は曲線から除かれています。施工要領と検査により、ないことを示してください。
    examples:
      - {given: {kissing_bond_free: true}, expect: pass}
      - {given: {kissing_bond_free: false}, expect: fail}

notes:
  - when: damage_counts
    text:
      en: In the damage sum, the sloped line continues below the fatigue limit with no cut-off (cvcheck safeguard).
      ja: 累積損傷度の計算では、傾斜部を疲労限度以下へ打切りなしで延長する (cvcheck 独自の規定)。
  - when: given(high_ratio_share) and high_ratio_share <= negligible_share
    text:
      en: Cycles above R = {ratio_highest} do no more than {negligible_share:%} of the damage, so those of variable loads draw no warning (cvcheck safeguard).
      ja: R が {ratio_highest} を超える繰返しによる損傷度は全体の {negligible_share:%} 以下であるため、変動荷重については警告の対象としない (cvcheck 独自の規定)。
  - when: given(low_ratio_share) and low_ratio_share <= negligible_share
    text:
      en: Cycles below R = {ratio_lowest}, or wholly in compression, do no more than {negligible_share:%} of the damage, so those of variable loads draw no warning (cvcheck safeguard).
      ja: R が {ratio_lowest} 未満または全圧縮の繰返しによる損傷度は全体の {negligible_share:%} 以下であるため、変動荷重については警告の対象としない (cvcheck 独自の規定)。
  - when: curve_ratio != stress_ratio
    text:
      en: A cycle with R below {ratio_lowest}, or wholly in compression, uses the R = {ratio_lowest} curve on its full range (cvcheck safeguard).
      ja: R が {ratio_lowest} 未満または全圧縮の繰返しには、全応力範囲に R = {ratio_lowest} の曲線を用いる (cvcheck 独自の規定)。
  - when: curve_ratio > ratio_highest and not extrapolate
    text:
      en: Above R = {ratio_highest} only the fatigue limit is known. It is the design stress range, and a damage sum that needs such a life fails (cvcheck safeguard).
      ja: R が {ratio_highest} を超える範囲では疲労限度のみが得られる。これを設計応力範囲とし、寿命を要する累積損傷度は不合格とする (cvcheck 独自の規定)。
  - when: given(highest_ratio_limit)
    text:
      en: "Extrapolated beyond the tests: above R = {ratio_highest}, the R = {ratio_highest} line is scaled by the ratio of the fatigue limits. This is cvcheck's extension, not the paper's."
      ja: 試験の範囲外への外挿：R が {ratio_highest} を超える範囲では、R = {ratio_highest} の直線を疲労限度の比で縮小して用いる。これは cvcheck 独自の拡張であり、論文によるものではない。

basis:
  - title: {en: Method, ja: 設計法}
    text:
      en: >-
        The design S-N curves of [HO] chapter 5, which lie two standard deviations under the mean of the tests and allow
        for stress ratio and atmospheric corrosion. The design stress range is the larger of the sloped line and the
        fatigue limit. The fatigue limit follows eq. 5.6, which differs by up to 1 MPa from the paper's Table 5.3.
      ja: "[HO] 第 5 章の設計 S-N 曲線による。この曲線は試験の平均から標準偏差の 2 倍だけ安全側にあり、応力比と大気暴露による腐食を考慮している。設計応力範囲は、傾斜部と疲労限度の大きい方とする。疲労限度は式 5.6 に従う (論文の表 5.3 とは最大 1 MPa 異なる)。"
  - title: {en: Scope, ja: 適用範囲}
    text:
      en: >-
        A6N01-T5 base metal, and friction stir welds that are free of kissing bonds and stressed across the weld line,
        tested at stress ratios from −1 to 0.5. Notches, holes and fusion welds are not covered. The sloped line alone
        would allow stresses above the alloy's strength at few cycles, so a cvcheck safeguard holds the largest stress
        to the proof stress.
      ja: A6N01-T5 の母材と、キッシングボンドがなく接合線に直角な応力を受ける摩擦攪拌接合部を対象とする。試験の応力比は −1 から 0.5 である。切欠き、孔、溶融溶接部は対象外とする。傾斜部だけでは低サイクルで材料の強度を超える応力を許すため、cvcheck 独自の規定として最大応力を 0.2 % 耐力以下に制限する。

references:
  - id: HO
    text:
      en: >-
        Hagisawa and Okura, Effects of stress ratio and corrosion on the fatigue strength of A6N01-T5 aluminium alloy
        base metal and friction stir welds, ALST research report 2, 2007 (in Japanese).
      ja: 萩澤亘保、大倉一郎、アルミニウム合金 A6N01-T5 の母材および摩擦攪拌接合部の疲労強度に応力比と腐食が与える影響、ALST 研究レポート 2、2007。
