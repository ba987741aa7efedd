# What every class of the family `fatigue` shares: loads, the S-N check and Miner's sum.
# A class's own rule file defines three quantities of each load:
#   fatigue_limit   the constant range that does no damage; 0 if there is none
#   design_range    the design stress range at `cycles`, where the load is not `variable`
#   life            the cycles to failure, where `damage_counts and cycles > 0`; absent if the curve gives none
cvcheck_rules: 1
name: fatigue
extends: []
applies_to: [fatigue]

parameters:
  damage_max:
    value: 1
    symbol: D_max
    title: {en: Greatest damage sum, ja: 累積損傷度の上限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: lower

quantities:
  # On a joint with a static stress, a load's own level arrives as own_*. The plain names are always the whole stress.
  - {name: static_stress, symbol: σ_st, unit: MPa, title: {en: Static stress, ja: 静的応力}}
  - {name: own_stress_max, per: load, symbol: "σ_max,0", unit: MPa, title: {en: Greatest stress of the load alone, ja: 荷重単独の最大応力}}
  - {name: own_stress_min, per: load, symbol: "σ_min,0", unit: MPa, title: {en: Least stress of the load alone, ja: 荷重単独の最小応力}}
  - {name: own_stress_ratio, per: load, symbol: R_0, title: {en: Stress ratio of the load alone, ja: 荷重単独の応力比}}
  - name: own_mean_stress
    input: true
    per: load
    symbol: σ_m,0
    unit: MPa
    title: {en: Mean stress of the load alone, ja: 荷重単独の平均応力}
    when: given(own_stress_ratio) and not given(nominal_stress_range)
    formula: stress_range / 2 * (1 + own_stress_ratio) / (1 - own_stress_ratio)
    source: &definition {en: definition, ja: 定義}
  # On a joint with a factor, or with loads that ride on others, a load's stresses arrive as nominal_* instead.
  - {name: stress_concentration, design_condition: true, symbol: K_t, title: {en: Stress concentration factor, ja: 応力集中係数}}
  - {name: range_factor, design_condition: true, symbol: γ_f, title: {en: Partial factor on stress ranges, ja: 応力範囲の部分安全係数}}
  - {name: carries_loads, per: load, type: flag, title: {en: Other loads ride on it, ja: 他の荷重が重なる}}
  - {name: joined_loads, per: load, type: text, title: {en: Acts together with, ja: 同時に作用する荷重}}
  - {name: nominal_stress_amplitude, per: load, symbol: "σ_a,n", unit: MPa, title: {en: Nominal stress amplitude, ja: 公称応力振幅}}
  - name: nominal_stress_range
    input: true
    per: load
    symbol: Δσ_n
    unit: MPa
    title: {en: Nominal stress range, ja: 公称応力範囲}
    when: given(nominal_stress_amplitude)
    formula: 2 * nominal_stress_amplitude
    source: *definition
  - name: nominal_mean_stress
    input: true
    per: load
    symbol: σ_m,n
    unit: MPa
    title: {en: Nominal mean stress, ja: 公称平均応力}
    when: given(nominal_stress_range)
    formula: nominal_stress_range / 2 * (1 + own_stress_ratio) / (1 - own_stress_ratio)
    source: *definition
  - name: nominal_stress_max
    input: true
    per: load
    symbol: σ_max,n
    unit: MPa
    title: {en: Greatest nominal stress, ja: 最大公称応力}
    when: given(nominal_stress_range)
    formula: nominal_mean_stress + nominal_stress_range / 2
    source: *definition
  - name: nominal_stress_min
    input: true
    per: load
    symbol: σ_min,n
    unit: MPa
    title: {en: Least nominal stress, ja: 最小公称応力}
    when: given(nominal_stress_range)
    formula: nominal_mean_stress - nominal_stress_range / 2
    source: *definition
  - name: joined_stress_max
    symbol: σ_max,w
    unit: MPa
    title: {en: Greatest nominal stress with the other loads, ja: 他の荷重と合わせた最大公称応力}
    when: given(carries_loads)
    formula: >-
      nominal_stress_max + sum_together(0 if carries_loads else max(nominal_stress_max, 0)) if carries_loads else
      nominal_stress_max + sum_together(max(nominal_stress_max, 0) if carries_loads else 0)
    source: *ours
  - name: joined_stress_min
    symbol: σ_min,w
    unit: MPa
    title: {en: Least nominal stress with the other loads, ja: 他の荷重と合わせた最小公称応力}
    when: given(carries_loads)
    formula: >-
      nominal_stress_min + sum_together(0 if carries_loads else min(nominal_stress_min, 0)) if carries_loads else
      nominal_stress_min + sum_together(max(nominal_stress_max, 0) if carries_loads else 0)
    source: *ours
  - name: stress_max
    input: true
    per: load
    symbol: σ_max
    unit: MPa
    title: {en: Greatest stress, ja: 最大応力}
    when: given(own_stress_max) or given(nominal_stress_max)
    formula: >-
      own_stress_max + static_stress if given(own_stress_max) else
      (stress_concentration if given(stress_concentration) else 1)
      * ((joined_stress_max if given(carries_loads) else nominal_stress_max) + (static_stress if given(static_stress) else 0))
    source: *ours
  - name: stress_min
    input: true
    per: load
    symbol: σ_min
    unit: MPa
    title: {en: Least stress, ja: 最小応力}
    when: given(own_stress_min) or given(nominal_stress_min)
    formula: >-
      own_stress_min + static_stress if given(own_stress_min) else
      (stress_concentration if given(stress_concentration) else 1)
      * ((joined_stress_min if given(carries_loads) else nominal_stress_min) + (static_stress if given(static_stress) else 0))
    source: *ours
  - name: stress_amplitude
    input: true
    per: load
    symbol: σ_a
    unit: MPa
    title: {en: Stress amplitude, ja: 応力振幅}
    when: given(nominal_stress_amplitude)
    formula: (stress_max - stress_min) / 2
    source: *definition
  - name: mean_stress
    input: true
    per: load
    symbol: σ_m
    unit: MPa
    title: {en: Mean stress, ja: 平均応力}
    when: given(own_mean_stress) or given(nominal_mean_stress)
    formula: own_mean_stress + static_stress if given(own_mean_stress) else (stress_max + stress_min) / 2
    source: *ours
  # This is the range that meets the curve. R and the largest stress come from σ_max and σ_min, and so lack γ_f.
  - name: stress_range
    input: true
    per: load
    symbol: Δσ
    unit: MPa
    title: {en: Stress range, ja: 応力範囲}
    formula: >-
      (range_factor if given(range_factor) else 1) * (stress_concentration if given(stress_concentration) else 1) * (
      joined_stress_max - joined_stress_min if given(carries_loads) else
      nominal_stress_range if given(nominal_stress_range) else
      nominal_stress_max - nominal_stress_min) if given(nominal_stress_max) else
      2 * stress_amplitude if given(stress_amplitude) else
      own_stress_max - own_stress_min if given(own_stress_max) else
      stress_max - stress_min
    source: *definition
  - name: stress_ratio
    input: true
    per: load
    symbol: R
    title: {en: Stress ratio, ja: 応力比}
    formula: >-
      (stress_min / stress_max if stress_max != 0 else -inf) if given(stress_max) else
      ((2 * mean_stress - stress_range) / (2 * mean_stress + stress_range) if 2 * mean_stress != -stress_range else -inf)
    unbounded: true
    source: *definition
  - {name: cycles, per: load, symbol: n_i, title: {en: Number of cycles, ja: 繰返し数}}
  - {name: repeats, per: load, symbol: n_rep, title: {en: Repeats, ja: 反復回数}}
  - {name: variable, per: load, type: flag, title: {en: Variable amplitude, ja: 変動振幅}}
  - {name: in_tail, per: load, type: flag, title: {en: In the Weibull tail, ja: ワイブル分布の裾}}
  - name: peak_stress
    symbol: σ_peak
    unit: MPa
    title: {en: Largest absolute stress, ja: 最大応力 (絶対値)}
    formula: >-
      max(abs(stress_max), abs(stress_min)) if given(stress_max) else
      abs(mean_stress) + stress_range / 2 if given(mean_stress) else
      stress_range * max(1, abs(stress_ratio)) / abs(1 - stress_ratio)
    source: *definition
  - name: above_limit
    title: {en: Above the fatigue limit, ja: 疲労限度を超える}
    formula: (stress_range > fatigue_limit if cycles > 0 and not in_tail else false) if variable else stress_range > fatigue_limit
    source: *ours
  - name: damage_counts
    title: {en: Some load is above its fatigue limit, ja: 疲労限度を超える荷重がある}
    formula: any(above_limit)
    source: *ours
    note:
      en: If every load is at or below its own fatigue limit, the damage is 0. Otherwise every load counts.
      ja: すべての荷重が各々の疲労限度以下であれば損傷度は 0 とする。そうでなければ、すべての荷重を算入する。
  - name: load_damage
    symbol: D_i
    title: {en: Damage from this load, ja: この荷重による損傷度}
    formula: (cycles / life if life < inf else 0) if given(life) else (inf if damage_counts and cycles > 0 else 0)
    unbounded: true
    source: *ours
  - name: damage
    symbol: D
    title: {en: Miner's sum, ja: 累積損傷度}
    formula: sum(load_damage)
    unbounded: true
    source: *ours
  - name: life_multiple
    symbol: f_life
    title: {en: Life as a multiple of the stated service, ja: 供用期間に対する寿命の倍率}
    formula: damage_max / damage if damage > 0 else inf
    unbounded: true
    source: *ours
  - name: range_multiple
    symbol: λ
    title: {en: Greatest factor on all the ranges, ja: 全応力範囲に掛けられる最大の倍率}
    margin_of: fatigue.damage
    scale: &stresses [stress_range, stress_amplitude, stress_max, stress_min, mean_stress, peak_stress]
    hold: [stress_ratio]
    unbounded: true
    source: *ours
    note:
      en: Found by trial. Every range is multiplied by λ, with its R held. The sum jumps where a range passes its fatigue limit or a cut-off.
      ja: 試算により求める。各荷重の R を保ったまま、すべての応力範囲を λ 倍する。応力範囲が疲労限度または打切り限界を超える点で、累積損傷度は不連続に増える。
  - name: stress_utilisation
    symbol: U_σ
    title: {en: Utilisation of Miner's sum in terms of stress, ja: 応力で見た累積損傷度の検定比}
    when: given(range_multiple)
    formula: 1 / range_multiple if range_multiple > 0 else inf
    unbounded: true
    source: *ours
  # For the remedies. One load can mend the sum alone only if no other is over its design range.
  - name: loads_over
    symbol: n_over
    title: {en: Loads above their design stress range, ja: 設計応力範囲を超える荷重の数}
    when: given(range_multiple) and any(given(design_range) and stress_range > design_range)
    formula: sum(1 if given(design_range) and stress_range > design_range else 0)
    source: *ours
  - name: load_range_multiple
    per: load
    symbol: λ_i
    title: {en: Greatest factor on this range alone, ja: この応力範囲だけに掛けられる最大の倍率}
    when: given(loads_over) and loads_over == 1 and stress_range > design_range
    margin_of: fatigue.damage
    scale: *stresses
    hold: [stress_ratio]
    unbounded: true
    source: *ours
  - name: passing_multiple
    symbol: λ_pass
    title: {en: Factor on all the ranges that meets the curve too, ja: 設計曲線も満たす全応力範囲の倍率}
    when: given(range_multiple) and 0 < range_multiple < 1
    formula: min(range_multiple, min(design_range / stress_range if given(design_range) and stress_range > design_range else inf))
    source: *ours

rules:
  - id: fatigue.sn-curve
    title: {en: Stress range, ja: 応力範囲}
    when: not variable
    require: stress_range <= design_range
    capacity: true
    source_of: design_range
    remedy:
      - when: given(nominal_stress_max) and given(passing_multiple)
        text:
          en: >-
            This range includes the joint's factors and any riding loads. Lower every stress that you typed, any static
            one too, to {passing_multiple:down} times its size.
          ja: この応力範囲は、継手の係数と重なる荷重を含んでいます。入力したすべての応力 (静的応力を含む) を {passing_multiple:down} 倍以下にしてください。
      - when: given(load_range_multiple) and load_range_multiple > 0
        text:
          en: The load needs a stress range of {min(design_range, load_range_multiple * stress_range):down} MPa or less.
          ja: 応力範囲を {min(design_range, load_range_multiple * stress_range):down} MPa 以下にする必要があります。
      - when: given(passing_multiple)
        text:
          en: >-
            The load needs a stress range of {passing_multiple * stress_range:down} MPa or less, with every other range
            lowered to {passing_multiple:down} times its size too, to pass Miner's sum.
          ja: 累積損傷度も満たすには、応力範囲を {passing_multiple * stress_range:down} MPa 以下にし、ほかの応力範囲もすべて {passing_multiple:down} 倍以下にする必要があります。
      - text:
          en: The load needs a stress range of {design_range:down} MPa or less.
          ja: 応力範囲を {design_range:down} MPa 以下にする必要があります。
    examples:
      - {given: {variable: false, stress_range: 84, design_range: 84}, expect: pass}
      - {given: {variable: false, stress_range: 84.1, design_range: 84}, expect: fail}
      - material_class: a6n01-t5-fsw
        given: {variable: false, zone: fsw, corrosion: false, stress_ratio: 0.1, cycles: 2e6, stress_range: 84.3}
        expect: pass
      - material_class: a6n01-t5-fsw
        given: {variable: false, zone: fsw, corrosion: false, stress_ratio: 0.1, cycles: 2e6, stress_range: 84.4}
        expect: fail

  - id: fatigue.damage
    title: {en: Miner's sum, ja: 累積損傷度}
    require: damage <= damage_max
    capacity: true
    source: *ours
    remedy:
      - when: any(cycles > 0 and not given(life))
        text:
          en: >-
            {sum(0 if given(life) else cycles)} cycles are outside the curve: above a stress ratio of 0.5 the tests give a
            fatigue limit but no life. Bring every load under its fatigue limit, lower the mean stress, or accept an
            extrapolation with 'extrapolate: true' on the joint.
          ja: "{sum(0 if given(life) else cycles)} 回の繰返しが曲線の範囲外です。応力比が 0.5 を超えると、疲労限度はありますが寿命は求まりません。すべての荷重を疲労限度以下にするか、平均応力を下げるか、継手に 'extrapolate: true' を指定して外挿を認めてください。"
      - when: any(cycles == inf and load_damage == inf)
        text:
          en: A load has unlimited cycles, so every load must stay at or below its fatigue limit.
          ja: 繰返し数が無制限の荷重があるため、すべての荷重を疲労限度以下にする必要があります。
      - when: given(passing_multiple)
        text:
          en: >-
            The life is {life_multiple:down} times the stated service. Lower the cycles by that factor, or every stress
            range to {passing_multiple:down} times its size, at the same stress ratio.
          ja: 寿命は供用期間の {life_multiple:down} 倍です。繰返し数をこの倍率まで減らすか、応力比を変えずにすべての応力範囲を {passing_multiple:down} 倍以下にしてください。
      - text:
          en: The life is {life_multiple:down} times the stated service. Lower the stress ranges, or the cycles by that factor.
          ja: 寿命は供用期間の {life_multiple:down} 倍です。応力範囲を下げるか、繰返し数をこの倍率まで減らしてください。
    examples:
      - {given: {cycles: 1e6, life: 1e6}, expect: pass}
      - {given: {cycles: 1.01e6, life: 1e6}, expect: fail}

  - id: fatigue.has-cycles
    title: {en: The load has cycles, ja: 荷重に繰返しがある}
    when: variable
    require: not stress_range == 0
    level: warning
    source: *ours
    remedy:
      en: The history is constant, so it has no cycles. Check the column and the gauge.
      ja: 時刻歴が一定で、繰返しがありません。列の指定とゲージを確認してください。
    examples:
      - {given: {variable: true, stress_range: 0.1}, expect: pass}
      - {given: {variable: true, stress_range: 0}, expect: warn}

notes:
  - when: given(stress_concentration)
    text:
      en: Every stress of the joint, any static one too, is multiplied by the stress concentration factor of {stress_concentration}.
      ja: 継手のすべての応力 (静的応力を含む) に応力集中係数 {stress_concentration} を乗じる。
  - when: given(range_factor)
    text:
      en: Each stress range Δσ includes the partial factor of {range_factor}. R and the largest stress do not.
      ja: 各応力範囲 Δσ は部分安全係数 {range_factor} を含む。R と最大応力 (絶対値) はこれを含まない。
  - when: given(joined_loads)
    text:
      en: >-
        {joined_loads} act together. The range of the first is widened by the others, which ride on it and are raised by
        its maximum, if that is tensile. Every load keeps its own cycles (cvcheck safeguard).
      ja: "{joined_loads} は同時に作用する。最初の荷重の応力範囲は、その上に重なる荷重の分だけ広げる。重なる側の荷重には、最初の荷重の最大応力 (引張の場合) を加える。繰返し数は各荷重のものを用いる (cvcheck 独自の規定)。"
  - when: given(static_stress) and (given(own_stress_max) or given(own_mean_stress) or given(nominal_stress_max))
    text:
      en: The static stress of {static_stress} MPa is added to the maximum and the minimum of every cycle. R and the largest stress include it (cvcheck safeguard).
      ja: 静的応力 {static_stress} MPa をすべての繰返しの最大応力と最小応力に加える。R と最大応力 (絶対値) はこれを含む (cvcheck 独自の規定)。

checklist:
  - id: fatigue-loads
    title:
      en: The loads cover the whole service life, and the stresses are those that the curve is defined for.
      ja: 荷重は供用期間の全体を包含し、応力は S-N 曲線の定義と整合している。
  - id: weld-inspection
    scope: project
    title:
      en: Any welds are inspected, and the workmanship matches that of the tested specimens.
      ja: 溶接部は検査されており、施工品質は試験体と同等である。

basis:
  - title: {en: Damage, ja: 累積損傷}
    text:
      en: >-
        Δσ is the stress range, R = σ_min / σ_max, and logarithms are to base 10. A load of constant amplitude is checked
        against the design curve, and all the loads of a joint together by Miner's sum.
      ja: Δσ は応力範囲、R = σ_min / σ_max とし、対数は常用対数とする。一定振幅の荷重は設計曲線で照査し、継手のすべての荷重をマイナー則で合わせて照査する。
