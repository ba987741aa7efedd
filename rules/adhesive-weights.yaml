# A mass that is shaken also has a weight, at the same point. This file tries the mend where the loads say otherwise.
# The class pairs each shaken mass with its weight, and gives these inputs only where the two disagree.
cvcheck_rules: 1
name: adhesive-weights
extends: [adhesive]
applies_to: [adhesive]

quantities:
  - {name: unmatched_loads, type: text, title: {en: Loads that no weight matches, ja: 自重と対応しない荷重}}
  - {name: weight_axis, choices: [x, y, z], title: {en: Axis of the other weights, ja: 他の自重の作用軸}}
  - {name: unweighed_mass, per: load, symbol: m_u, unit: kg, title: {en: Mass that has no weight, ja: 自重が未入力の質量}}
  - {name: mended_mass_ratio, per: load, symbol: n_m, title: {en: Matching mass over the stated mass, ja: そろえた質量と入力した質量の比}}
  - {name: mended_arm_x, per: load, symbol: r_mx, unit: mm, title: {en: Matching arm along x, ja: そろえた x 方向の腕の長さ}}
  - {name: mended_arm_y, per: load, symbol: r_my, unit: mm, title: {en: Matching arm along y, ja: そろえた y 方向の腕の長さ}}
  - {name: mended_arm_z, per: load, symbol: r_mz, unit: mm, title: {en: Matching arm along z, ja: そろえた z 方向の腕の長さ}}

  # A force of unknown direction on that arm: the peak stress along each axis, as a multiple of F/A.
  - name: arm_factor_x
    symbol: K_x
    title: {en: Peak over mean stress for a force along x, ja: x 方向の力による最大応力と平均の比}
    when: given(mended_arm_x) and (given(unweighed_mass) or not given(force_x))
    formula: >-
      hypot(6 * mended_arm_z / bond_width, hypot(1 + abs(mended_arm_y) * bond_area * bond_length / (2 * bond_polar_moment),
      mended_arm_y * bond_area * bond_width / (2 * bond_polar_moment))) if given(bond_width)
      else hypot(mended_arm_z * bond_area / bond_section_modulus, 1 + abs(mended_arm_y) * bond_area / (2 * bond_section_modulus))
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
  - name: arm_factor_y
    symbol: K_y
    title: {en: Peak over mean stress for a force along y, ja: y 方向の力による最大応力と平均の比}
    when: given(arm_factor_x)
    formula: >-
      hypot(6 * mended_arm_z / bond_length, hypot(1 + abs(mended_arm_x) * bond_area * bond_width / (2 * bond_polar_moment),
      mended_arm_x * bond_area * bond_length / (2 * bond_polar_moment))) if given(bond_width)
      else hypot(mended_arm_z * bond_area / bond_section_modulus, 1 + abs(mended_arm_x) * bond_area / (2 * bond_section_modulus))
    source: *ours
  - name: arm_factor_z
    symbol: K_z
    title: {en: Peak over mean stress for a force along z, ja: z 方向の力による最大応力と平均の比}
    when: given(arm_factor_x)
    formula: >-
      1 + 6 * abs(mended_arm_y) / bond_length + 6 * abs(mended_arm_x) / bond_width if given(bond_width)
      else 1 + hypot(mended_arm_x, mended_arm_y) * bond_area / bond_section_modulus
    source: *ours
  - name: arm_factor
    symbol: K_r
    title: {en: Peak over mean stress on the matching arm, ja: そろえた腕による最大応力と平均の比}
    when: given(arm_factor_x)
    formula: >-
      (arm_factor_x if weight_axis == "x" else arm_factor_y if weight_axis == "y" else arm_factor_z)
      if given(weight_axis) and (given(unweighed_mass) or load_type == "static")
      else max(arm_factor_x, arm_factor_y, arm_factor_z)
    source: *ours
  - name: missing_weight
    symbol: P_w
    unit: N
    title: {en: Weight that is left out, ja: 未入力の自重}
    when: given(unweighed_mass)
    formula: unweighed_mass * standard_gravity
    source: *ours
  - name: missing_weight_stress
    symbol: τ_w
    unit: MPa
    title: {en: Stress of the weight that is left out, ja: 未入力の自重による応力}
    when: given(missing_weight)
    formula: arm_factor * missing_weight / bond_area if given(arm_factor) else missing_weight / bond_area
    source: *ours

  # A force in components on that arm, as in adhesive-loads.yaml.
  - name: mended_moment_x
    symbol: M_mx
    unit: N·mm
    title: {en: Moment about x on the matching arm, ja: そろえた腕による x 軸まわりのモーメント}
    when: given(mended_arm_x) and not given(arm_factor)
    formula: abs(mended_arm_y * force_z - mended_arm_z * force_y)
    source: *ours
  - name: mended_moment_y
    symbol: M_my
    unit: N·mm
    title: {en: Moment about y on the matching arm, ja: そろえた腕による y 軸まわりのモーメント}
    when: given(mended_moment_x)
    formula: abs(mended_arm_z * force_x - mended_arm_x * force_z)
    source: *ours
  - name: mended_moment_z
    symbol: M_mz
    unit: N·mm
    title: {en: Moment about z on the matching arm, ja: そろえた腕による z 軸まわりのモーメント}
    when: given(mended_moment_x)
    formula: abs(mended_arm_x * force_y - mended_arm_y * force_x)
    source: *ours
  - name: mended_edge_stress
    symbol: p_me
    unit: MPa
    title: {en: Peak stress on the matching arm, ja: そろえた腕による最大応力}
    when: given(mended_arm_x) and given(mended_mass_ratio)
    formula: >-
      arm_factor * force / bond_area if given(arm_factor)
      else hypot(abs(force_z) / bond_area + 6 * mended_moment_x / (bond_area * bond_length)
      + 6 * mended_moment_y / (bond_area * bond_width),
      hypot(abs(force_x) / bond_area + mended_moment_z * bond_length / (2 * bond_polar_moment),
      abs(force_y) / bond_area + mended_moment_z * bond_width / (2 * bond_polar_moment))) if given(bond_width)
      else hypot(abs(force_z) / bond_area + hypot(mended_moment_x, mended_moment_y) / bond_section_modulus,
      hypot(force_x, force_y) / bond_area + mended_moment_z / (2 * bond_section_modulus))
    source: *ours

  # Either row may be the wrong one. So the weights are mended, or else the shaken loads, and the worse counts.
  - name: mended_stress
    symbol: τ_m
    unit: MPa
    title: {en: Stress with the matching mass and arm, ja: 質量と腕をそろえたときの応力}
    when: given(mended_mass_ratio)
    formula: max(applied_stress, mended_mass_ratio * (mended_edge_stress if given(mended_edge_stress) else applied_stress))
    source: *ours
  - name: stress_if_weights_mended
    symbol: τ_mw
    unit: MPa
    title: {en: Stress if the weights are mended, ja: 自重を修正したときの応力}
    when: given(unmatched_loads)
    formula: mended_stress if given(mended_stress) and load_type == "static" else applied_stress
    source: *ours
  - name: stress_if_shaking_mended
    symbol: τ_ms
    unit: MPa
    title: {en: Stress if the shaken loads are mended, ja: 繰返し荷重を修正したときの応力}
    when: given(unmatched_loads)
    formula: mended_stress if given(mended_stress) and load_type != "static" else applied_stress
    source: *ours
  - name: joins_every_case
    title: {en: May be permanent, ja: 常時作用の可能性}
    when: given(unmatched_loads)
    formula: load_type == "static" and not given(load_is_permanent) and not given(load_is_occasional)
    source: *ours
  - name: common_stress
    symbol: τ_c
    unit: MPa
    title: {en: Stress that every case gains from weights that it lacks, ja: 全荷重ケースに加わる自重の応力}
    when: given(unmatched_loads)
    formula: sum(missing_weight_stress if given(missing_weight_stress) else applied_stress if joins_every_case else 0)
    source: *ours
  - name: common_mended_stress
    symbol: τ_cm
    unit: MPa
    title: {en: Stress that every case gains from those weights if mended, ja: 全荷重ケースに加わる修正後の自重の応力}
    when: given(unmatched_loads)
    formula: sum(missing_weight_stress if given(missing_weight_stress) else stress_if_weights_mended if joins_every_case else 0)
    source: *ours
  - name: mended_case_stress
    symbol: τ_case,m
    unit: MPa
    title: {en: Stress of the mended load case, ja: 修正後の荷重ケースの応力}
    when: given(unmatched_loads)
    formula: >-
      max(common_mended_stress + sum_together(0 if joins_every_case else stress_if_weights_mended),
      common_stress + sum_together(0 if joins_every_case else stress_if_shaking_mended))
    source: *ours
  - name: mended_utilisation
    symbol: U_m
    title: {en: Utilisation with a weight that matches each shaken mass, ja: 質量と自重を対応させたときの検定比}
    when: >-
      given(unmatched_loads) and not given(all_loads_stress)
      and all(case_stress <= case_allowable if given(case_stress) else applied_stress <= allowable_strength)
    formula: max(mended_case_stress / (case_allowable if given(case_stress) else allowable_strength))
    source: *ours

rules:
  - id: adhesive.weight
    title: {en: Utilisation with a weight that matches each shaken mass, ja: 質量と自重を対応させたときの検定比}
    at: unmatched_loads
    when: given(mended_utilisation) and mended_utilisation > 1
    require: mended_utilisation <= 1
    level: warning
    source: *ours
    remedy:
      - when: any(given(unweighed_mass))
        text:
          en: >-
            The mass of {unmatched_loads} is shaken, but no weight acts with it. Add a static load with the same 'mass'
            and lever arm, 1 g downward, and 'permanent: true'. If that load is there, check those values in it.
          ja: "{unmatched_loads} の質量には、同時に作用する自重がありません。'mass' と腕の長さが同じで、加速度が下向きに 1 g の静的荷重を追加し、'permanent: true' を指定してください。すでに自重がある場合は、これらの値を確認してください。"
      - text:
          en: >-
            The mass of {unmatched_loads} and its weight differ in size or in where they act. Give both loads the same
            'mass' and 'at', and the weight an acceleration of 1 g. An arm that is left blank is zero.
          ja: "{unmatched_loads} とその自重とで、質量または作用点が異なります。両方の荷重の 'mass' と 'at' をそろえ、自重の加速度は 1 g にしてください。未記入の腕の長さは 0 として扱います。"
    examples:
      - {given: {mended_utilisation: 1}, expect: not_applicable}
      - {given: {mended_utilisation: 1.001, unmatched_loads: Seaway, unweighed_mass: 3, bond_area: 400}, expect: warn}
      - {given: {mended_utilisation: 1.001, unmatched_loads: Seaway, load_type: high_cycle}, expect: warn}
