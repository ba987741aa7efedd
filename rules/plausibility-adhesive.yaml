# Safeguards against slips of units in adhesive joints. An impossible value fails, and an unlikely one warns.
# Each rule applies only where its limit is broken, so a sound joint gains no check: none of these can govern it,
# or give a verdict to a joint that no other rule has checked.
cvcheck_rules: 1
name: plausibility-adhesive
extends: [adhesive, adhesive-weights]
applies_to: [adhesive]

parameters:
  plausible_strength_max:
    value: 150
    unit: MPa
    symbol: μ_max
    title: {en: Greatest possible adhesive strength, ja: あり得る接着強度の上限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: lower
  plausible_strength_usual:
    value: 80
    unit: MPa
    symbol: μ_usual
    title: {en: Greatest likely adhesive strength, ja: 通常の接着強度の上限}
    source: *ours
    stricter: lower
  plausible_series_ratio_max:
    value: 5
    symbol: r_max
    title: {en: Greatest likely strength of a series over the initial mean, ja: 系列の強度と初期平均強度の比の通常の上限}
    source: *ours
    stricter: lower
  plausible_cv_min:
    value: 0.005
    symbol: Cv_min
    title: {en: Least likely coefficient of variation, ja: 通常の変動係数の下限}
    source: *ours
    stricter: higher
  plausible_cv_growth_min:
    value: 0.05
    symbol: k_min
    title: {en: Least likely growth of Cv, ja: 通常の変動係数の増加率の下限}
    source: *ours
    stricter: higher
  plausible_retention_min:
    value: 0.02
    symbol: η_min
    title: {en: Least likely retention, ja: 通常の強度保持率の下限}
    source: *ours
    stricter: higher
  plausible_retention_max:
    value: 2
    symbol: η_max
    title: {en: Greatest likely retention, ja: 通常の強度保持率の上限}
    source: *ours
    stricter: lower
  plausible_reliability_min:
    value: 1
    symbol: "R_rel,min"
    title: {en: Least likely reliability index, ja: 通常の信頼性指数の下限}
    source: *ours
    stricter: higher
  plausible_utilisation_min:
    value: 0.005
    symbol: U_min
    title: {en: Least likely utilisation under the governing load, ja: 決定荷重による検定比の通常の下限}
    source: *ours
    stricter: higher
  plausible_mass_min:  # A fitting may be as light as it likes, unless a company says otherwise.
    value: 0
    unit: kg
    symbol: m_min
    title: {en: "Least likely mass", ja: 通常の質量の下限}
    source: *ours
    stricter: higher
  plausible_acceleration_min:
    value: 0.1
    unit: m/s²
    symbol: a_min
    title: {en: "Least likely acceleration", ja: 通常の加速度の下限}
    source: *ours
    stricter: higher
  plausible_ship_motion_min:
    value: 0.98
    unit: m/s²
    symbol: a_ship,min
    title: {en: "Least likely acceleration of a ship", ja: 通常の船体動揺の加速度の下限}
    source: *ours
    stricter: higher
  plausible_length_min:
    value: 2
    unit: mm
    symbol: l_min
    title: {en: "Least likely side, overlap or lever arm", ja: 通常の辺長・重ね長さ・腕の長さの下限}
    source: *ours
    stricter: higher
  plausible_length_max:
    value: 5000
    unit: mm
    symbol: l_max
    title: {en: "Greatest likely side, overlap or lever arm", ja: 通常の辺長・重ね長さ・腕の長さの上限}
    source: *ours
    stricter: lower
  plausible_coupon_overlap_max:
    value: 100
    unit: mm
    symbol: L_c,max
    title: {en: "Greatest likely overlap of a coupon", ja: 通常の試験片の重ね長さの上限}
    source: *ours
    stricter: lower
  plausible_adherend_min:
    value: 0.1
    unit: mm
    symbol: t_min
    title: {en: "Least likely thickness of an adherend", ja: 通常の被着材の板厚の下限}
    source: *ours
    stricter: higher
  plausible_adherend_max:
    value: 200
    unit: mm
    symbol: t_max
    title: {en: "Greatest likely thickness of an adherend", ja: 通常の被着材の板厚の上限}
    source: *ours
    stricter: lower
  plausible_modulus_min:
    value: 500
    unit: MPa
    symbol: E_min
    title: {en: "Least likely modulus of an adherend", ja: 通常の被着材の縦弾性係数の下限}
    source: *ours
    stricter: higher
  plausible_modulus_max:
    value: 700000
    unit: MPa
    symbol: E_max
    title: {en: "Greatest likely modulus of an adherend", ja: 通常の被着材の縦弾性係数の上限}
    source: *ours
    stricter: lower
  plausible_bond_line_min:
    value: 0.02
    unit: mm
    symbol: t_a,min
    title: {en: "Least likely bond-line thickness", ja: 通常の接着層厚さの下限}
    source: *ours
    stricter: higher
  plausible_bond_line_max:
    value: 20
    unit: mm
    symbol: t_a,max
    title: {en: "Greatest likely bond-line thickness", ja: 通常の接着層厚さの上限}
    source: *ours
    stricter: lower
  plausible_shear_modulus_min:
    value: 0.2
    unit: MPa
    symbol: G_min
    title: {en: "Least likely shear modulus of an adhesive", ja: 通常の接着剤のせん断弾性係数の下限}
    source: *ours
    stricter: higher
  plausible_shear_modulus_max:
    value: 10000
    unit: MPa
    symbol: G_max
    title: {en: "Greatest likely shear modulus of an adhesive", ja: 通常の接着剤のせん断弾性係数の上限}
    source: *ours
    stricter: lower
  plausible_shear_strain_max:
    value: 10
    symbol: γ_max
    title: {en: "Greatest likely ratio of strength to shear modulus", ja: 強度とせん断弾性係数の比の通常の上限}
    source: *ours
    stricter: lower
  plausible_shear_modulus_ratio_max:
    value: 2
    symbol: r_G,max
    title: {en: "Greatest likely ratio of the two shear moduli", ja: 継手と試験片のせん断弾性係数の比の通常の上限}
    source: *ours
    stricter: lower

rules:
  - id: plausibility.strength
    title: {en: Initial mean strength, ja: 初期室温平均破断強度}
    when: mean_strength > plausible_strength_max
    require: mean_strength <= plausible_strength_max
    source: *ours
    remedy:
      en: >-
        No adhesive is so strong. Correct the unit of the strength, or the coupons' forces and area. If it is right,
        change plausible_strength_max in a rule file, or waive this rule.
      ja: "これほど強い接着剤はありません。強度の単位、または試験片の荷重と面積を修正してください。値が正しい場合は、規則ファイルで plausible_strength_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {mean_strength: 150}, expect: not_applicable}
      - {given: {mean_strength: 151}, expect: fail}

  - id: plausibility.high-strength
    title: {en: Initial mean strength, ja: 初期室温平均破断強度}
    when: plausible_strength_usual < mean_strength <= plausible_strength_max
    require: mean_strength <= plausible_strength_usual
    level: warning
    source: *ours
    remedy:
      en: >-
        Few adhesives are so strong. Check the unit of the strength, and the coupons' area. If it is right, change
        plausible_strength_usual in a rule file, or waive this rule.
      ja: "これほど強い接着剤はまれです。強度の単位と試験片の面積を確認してください。値が正しい場合は、規則ファイルで plausible_strength_usual を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {mean_strength: 80}, expect: not_applicable}
      - {given: {mean_strength: 81}, expect: warn}

  - id: plausibility.series-strength
    title: {en: Mean strength of the series, ja: 系列の平均強度}
    when: series_kind != "unaged" and series_mean > plausible_strength_max
    require: series_mean <= plausible_strength_max
    source: *ours
    remedy:
      en: >-
        No adhesive is so strong. Correct the unit or the area of these coupons. If it is right, change
        plausible_strength_max in a rule file, or waive this rule.
      ja: "これほど強い接着剤はありません。この試験片の単位または面積を修正してください。値が正しい場合は、規則ファイルで plausible_strength_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {series_kind: aged, series_mean: 150}, expect: not_applicable}
      - {given: {series_kind: aged, series_mean: 151}, expect: fail}

  - id: plausibility.series-ratio
    title: {en: Strength of the series over the initial mean, ja: 系列の強度と初期平均強度の比}
    when: series_kind in ["temperature", "part"] and series_mean > plausible_series_ratio_max * mean_strength
    require: series_mean / mean_strength <= plausible_series_ratio_max
    level: warning
    source: *ours
    remedy:
      en: >-
        Check that these coupons have the right unit and area. If it is right, change plausible_series_ratio_max in a
        rule file, or waive this rule.
      ja: "この試験片の単位と面積が正しいか確認してください。値が正しい場合は、規則ファイルで plausible_series_ratio_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {series_kind: temperature, series_mean: 50, mean_strength: 10}, expect: not_applicable}
      - {given: {series_kind: temperature, series_mean: 51, mean_strength: 10}, expect: warn}
      - {given: {series_kind: part, series_mean: 51, mean_strength: 10}, expect: warn}

  - id: plausibility.cv
    title: {en: Coefficient of variation, ja: 変動係数}
    when: cv < plausible_cv_min
    require: cv >= plausible_cv_min
    level: warning
    source: *ours
    remedy:
      en: >-
        Bonds scatter more than this. A Cv of 12 % is written 0.12 or 12 %, not 0.12 %; coupons must be single
        results, not means. If it is right, change plausible_cv_min in a rule file, or waive this rule.
      ja: "接着強度のばらつきとしては小さすぎます。変動係数 12 % は 0.12 % ではなく、0.12 または 12 % と書きます。試験片には平均値ではなく個々の結果を用いてください。値が正しい場合は、規則ファイルで plausible_cv_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {cv: 0.005}, expect: not_applicable}
      - {given: {cv: 0.0049}, expect: warn}

  - id: plausibility.cv-growth
    title: {en: Growth of Cv with ageing, ja: 変動係数の増加率}
    when: cv_growth < plausible_cv_growth_min
    require: cv_growth >= plausible_cv_growth_min
    level: warning
    source: *ours
    remedy:
      en: >-
        This is the aged Cv over the unaged, so a growth of 20 % is written 1.2. Correct the value or the aged
        coupons. If it is right, change plausible_cv_growth_min in a rule file, or waive this rule.
      ja: "劣化後の変動係数を初期の値で除した比です。20 % の増加は 1.2 と書きます。値または劣化後の試験片を修正してください。値が正しい場合は、規則ファイルで plausible_cv_growth_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {cv_growth: 0.05}, expect: not_applicable}
      - {given: {cv_growth: 0.049}, expect: warn}

  - id: plausibility.retention
    title: {en: Strength retained after ageing, ja: 劣化後の強度保持率}
    when: not plausible_retention_min <= retention <= plausible_retention_max
    require: plausible_retention_min <= retention <= plausible_retention_max
    level: warning
    source: *ours
    remedy:
      en: >-
        A retention of 70 % is written 0.7 or 70 %. Correct the value, or the unit and area of the aged coupons. If it
        is right, change plausible_retention_min or plausible_retention_max in a rule file, or waive this rule.
      ja: "保持率 70 % は 0.7 または 70 % と書きます。値、または劣化後の試験片の単位と面積を修正してください。値が正しい場合は、規則ファイルで plausible_retention_min または plausible_retention_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {retention: 0.02}, expect: not_applicable}
      - {given: {retention: 2}, expect: not_applicable}
      - {given: {retention: 0.019}, expect: warn}
      - {given: {retention: 2.1}, expect: warn}

  - id: plausibility.temperature-retention
    title: {en: Strength retained at service temperature, ja: 温度係数}
    when: not plausible_retention_min <= temperature_retention <= plausible_retention_max
    require: plausible_retention_min <= temperature_retention <= plausible_retention_max
    level: warning
    source: *ours
    remedy:
      en: >-
        A retention of 70 % is written 0.7 or 70 %. Correct the value, or the unit and area of the coupons at
        temperature. If it is right, change plausible_retention_min or plausible_retention_max in a rule file, or
        waive this rule.
      ja: "保持率 70 % は 0.7 または 70 % と書きます。値、または温度試験の試験片の単位と面積を修正してください。値が正しい場合は、規則ファイルで plausible_retention_min または plausible_retention_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {temperature_retention: 0.02}, expect: not_applicable}
      - {given: {temperature_retention: 2}, expect: not_applicable}
      - {given: {temperature_retention: 0.019}, expect: warn}
      - {given: {temperature_retention: 2.1}, expect: warn}

  - id: plausibility.reliability-index
    title: {en: Reliability index, ja: 信頼性指数}
    at: allowable_defect_rate
    when: reliability_index < plausible_reliability_min
    require: reliability_index >= plausible_reliability_min
    level: warning
    source: *ours
    remedy:
      en: >-
        This allows {normal_cdf(-3 * reliability_index):%} of the joints to be defective. Raise reliability_index, or
        lower allowable_defect_rate. If it is right, change plausible_reliability_min in a rule file, or waive this
        rule.
      ja: "継手の {normal_cdf(-3 * reliability_index):%} が不良でもよいことになります。reliability_index を大きくするか、allowable_defect_rate を小さくしてください。値が正しい場合は、規則ファイルで plausible_reliability_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {reliability_index: 1}, expect: not_applicable}
      - {given: {allowable_defect_rate: 0.001}, expect: not_applicable}
      - {given: {reliability_index: 0.99}, expect: warn}
      - {given: {allowable_defect_rate: 0.002}, expect: warn}

  - id: plausibility.utilisation
    title: {en: Utilisation under the governing load, ja: 決定荷重による検定比}
    at: bond_area
    # Loads that are all given by their masses may be as small as they like, on a bond of a believable size.
    when: >-
      all(given(applied_stress) and applied_stress < plausible_utilisation_min * allowable_strength)
      and (all(applied_stress == 0) or any(not given(load_mass) and applied_stress != 0)
      or given(bond_area) and sqrt(bond_area) > plausible_length_max)
    require: max(applied_stress / allowable_strength) >= plausible_utilisation_min
    level: warning
    source: *ours
    remedy:
      en: >-
        The bond carries almost nothing. Check the units of the bond area and the forces. If it is right, change
        plausible_utilisation_min in a rule file, or waive this rule.
      ja: "接着部にほとんど荷重が作用していません。接着面積と荷重の単位を確認してください。値が正しい場合は、規則ファイルで plausible_utilisation_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {applied_stress: 0.01, allowable_strength: 2}, expect: not_applicable}
      - {given: {applied_stress: 0.0099, allowable_strength: 2}, expect: warn}
      - {given: {applied_stress: 0.0099, allowable_strength: 2, load_mass: 0.2, bond_area: 25e6}, expect: not_applicable}
      - {given: {applied_stress: 0.0099, allowable_strength: 2, load_mass: 0.2, bond_area: 25.1e6}, expect: warn}
      - {given: {applied_stress: 0, allowable_strength: 2, load_mass: 0.2}, expect: warn}

  - id: plausibility.mass
    title: {en: Mass, ja: 質量}
    when: given(load_mass) and not (load_mass >= plausible_mass_min)
    require: load_mass >= plausible_mass_min
    level: warning
    source: *ours
    remedy:
      en: >-
        Check the unit: a mass of 12 kg is not 12 g. If it is right, change plausible_mass_min in a rule file, or waive
        this rule.
      ja: "単位を確認してください。質量 12 kg は 12 g ではありません。値が正しい場合は、規則ファイルで plausible_mass_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {load_mass: 0.001}, expect: not_applicable}
      - {given: {load_mass: -0.001}, expect: warn}

  - id: plausibility.acceleration
    title: {en: Acceleration, ja: 加速度}
    when: given(load_mass) and not given(item_load) and force != 0 and not (force / load_mass >= plausible_acceleration_min)
    require: force / load_mass >= plausible_acceleration_min
    unit: m/s²
    level: warning
    source: *ours
    remedy:
      en: >-
        Check the unit. The acceleration of a weight is 1 g, which is 9.81 m/s². If it is right, change
        plausible_acceleration_min in a rule file, or waive this rule.
      ja: "単位を確認してください。自重の加速度は 1 g (9.81 m/s²) です。値が正しい場合は、規則ファイルで plausible_acceleration_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {load_mass: 2, load_acceleration: 0.1}, expect: not_applicable}
      - {given: {load_mass: 2, load_acceleration: 0}, expect: not_applicable}
      - {given: {load_mass: 2, load_acceleration: 0.099}, expect: warn}

  - id: plausibility.lever-arm
    title: {en: Length of the lever arm, ja: 腕の長さ}
    when: >-
      given(arm_x) and not given(item_load) and abs(arm_x) + abs(arm_y) + abs(arm_z) > 0
      and not (plausible_length_min <= sqrt(arm_x ** 2 + arm_y ** 2 + arm_z ** 2) <= plausible_length_max)
    require: plausible_length_min <= sqrt(arm_x ** 2 + arm_y ** 2 + arm_z ** 2) <= plausible_length_max
    unit: mm
    level: warning
    source: *ours
    remedy:
      en: >-
        Check for metres in place of millimetres, or the reverse. If it is right, change plausible_length_min or
        plausible_length_max in a rule file, or waive this rule.
      ja: "m と mm を取り違えていないか確認してください。値が正しい場合は、規則ファイルで plausible_length_min または plausible_length_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {arm_x: 0, arm_y: 0, arm_z: 0}, expect: not_applicable}
      - {given: {arm_x: 0, arm_y: 0, arm_z: 1.9}, expect: warn}
      - {given: {arm_x: 0, arm_y: -5001, arm_z: 0}, expect: warn}

  - id: plausibility.item-arm
    title: {en: Likely centre of gravity, ja: 重心位置の妥当性}
    at: item_z
    when: >-
      given(item_z) and not (plausible_length_min <= item_z and max(abs(item_x), abs(item_y), item_z) <= plausible_length_max)
    require: plausible_length_min <= item_z and max(abs(item_x), abs(item_y), item_z) <= plausible_length_max
    level: warning
    source: *ours
    remedy:
      en: >-
        It is at x = {item_x}, y = {item_y} and z = {item_z} mm. Check for metres in place of millimetres, or the reverse.
        If it is right, change plausible_length_min or plausible_length_max in a rule file, or waive this rule.
      ja: "重心は x = {item_x}、y = {item_y}、z = {item_z} mm です。m と mm を取り違えていないか確認してください。値が正しい場合は、規則ファイルで plausible_length_min または plausible_length_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {item_x: -5000, item_y: 0, item_z: 2}, expect: not_applicable}
      - {given: {item_x: 10, item_y: 0, item_z: 1.99}, expect: warn}
      - {given: {item_x: 0, item_y: -5001, item_z: 80}, expect: warn}

  - id: plausibility.ship-motion
    title: {en: Likely accelerations of the ship, ja: 船体動揺の加速度の妥当性}
    at: vertical_acceleration
    when: >-
      given(item_mass)
      and (0 < vertical_acceleration < plausible_ship_motion_min or 0 < horizontal_acceleration < plausible_ship_motion_min)
    require: not (0 < vertical_acceleration < plausible_ship_motion_min or 0 < horizontal_acceleration < plausible_ship_motion_min)
    level: warning
    source: *ours
    remedy:
      en: >-
        They are {vertical_acceleration} m/s² vertically and {horizontal_acceleration} m/s² horizontally. Check for m/s² in
        place of g. If they are right, change plausible_ship_motion_min in a rule file, or waive this rule.
      ja: "上下加速度は {vertical_acceleration} m/s²、水平加速度は {horizontal_acceleration} m/s² です。g と m/s² を取り違えていないか確認してください。値が正しい場合は、規則ファイルで plausible_ship_motion_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {item_mass: 5, vertical_acceleration: 0.98, horizontal_acceleration: 0}, expect: not_applicable}
      - {given: {item_mass: 5, vertical_acceleration: 0, horizontal_acceleration: 0.98}, expect: not_applicable}
      - {given: {item_mass: 5, vertical_acceleration: 0.979, horizontal_acceleration: 6}, expect: warn}
      - {given: {item_mass: 5, vertical_acceleration: 7, horizontal_acceleration: 0.005}, expect: warn}
      - {given: {item_mass: 5, vertical_acceleration: 0.005, horizontal_acceleration: 6}, expect: warn}

  - id: plausibility.bond-sides
    title: {en: Likely sides of the bond, ja: 接着部の辺長の妥当性}
    at: bond_width
    when: >-
      given(bond_width) and not (plausible_length_min <= min(bond_width, bond_length) and max(bond_width, bond_length)
      <= plausible_length_max)
    require: >-
      plausible_length_min <= min(bond_width, bond_length) and max(bond_width, bond_length) <= plausible_length_max
    level: warning
    source: *ours
    remedy:
      en: >-
        The bond is {bond_width} mm × {bond_length} mm. Check for metres in place of millimetres, or the reverse. If it
        is right, change plausible_length_min or plausible_length_max in a rule file, or waive this rule.
      ja: "接着部は {bond_width} mm × {bond_length} mm です。m と mm を取り違えていないか確認してください。値が正しい場合は、規則ファイルで plausible_length_min または plausible_length_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {bond_width: 2, bond_length: 5000}, expect: not_applicable}
      - {given: {bond_width: 1.9, bond_length: 40}, expect: warn}
      - {given: {bond_width: 60, bond_length: 5001}, expect: warn}

  - id: plausibility.bond-diameter
    title: {en: Bond diameter, ja: 接着部の直径}
    when: given(bond_diameter) and not (plausible_length_min <= bond_diameter <= plausible_length_max)
    require: plausible_length_min <= bond_diameter <= plausible_length_max
    level: warning
    source: *ours
    remedy:
      en: >-
        Check for metres in place of millimetres, or the reverse. If it is right, change plausible_length_min or
        plausible_length_max in a rule file, or waive this rule.
      ja: "m と mm を取り違えていないか確認してください。値が正しい場合は、規則ファイルで plausible_length_min または plausible_length_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {bond_diameter: 2}, expect: not_applicable}
      - {given: {bond_diameter: 1.9}, expect: warn}
      - {given: {bond_diameter: 5001}, expect: warn}

  - id: plausibility.overlap
    title: {en: Overlap, ja: 重ね長さ}
    when: given(joint_lap_overlap) and not (plausible_length_min <= joint_lap_overlap <= plausible_length_max)
    require: plausible_length_min <= joint_lap_overlap <= plausible_length_max
    level: warning
    source: *ours
    remedy:
      en: >-
        Check for metres in place of millimetres, or the reverse. If it is right, change plausible_length_min or
        plausible_length_max in a rule file, or waive this rule.
      ja: "m と mm を取り違えていないか確認してください。値が正しい場合は、規則ファイルで plausible_length_min または plausible_length_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {joint_lap_overlap: 2}, expect: not_applicable}
      - {given: {joint_lap_overlap: 1.9}, expect: warn}
      - {given: {joint_lap_overlap: 5001}, expect: warn}

  - id: plausibility.coupon-overlap
    title: {en: Overlap of the coupons, ja: 試験片の重ね長さ}
    when: >-
      given(coupon_lap_overlap) and not (plausible_length_min <= coupon_lap_overlap <= plausible_coupon_overlap_max)
    require: plausible_length_min <= coupon_lap_overlap <= plausible_coupon_overlap_max
    level: warning
    source: *ours
    remedy:
      en: >-
        Give the coupons' own overlap, and check its unit. If it is right, change plausible_length_min or
        plausible_coupon_overlap_max in a rule file, or waive this rule.
      ja: "試験片自体の重ね長さを指定し、単位を確認してください。値が正しい場合は、規則ファイルで plausible_length_min または plausible_coupon_overlap_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {coupon_lap_overlap: 100}, expect: not_applicable}
      - {given: {coupon_lap_overlap: 101}, expect: warn}
      - {given: {coupon_lap_overlap: 1.9}, expect: warn}

  - id: plausibility.adherend-thickness
    title: {en: Likely thickness of the adherends, ja: 被着材の板厚の妥当性}
    when: >-
      given(joint_lap_thickness_1) and not (plausible_adherend_min <= min(joint_lap_thickness_1, joint_lap_thickness_2,
      coupon_lap_thickness_1, coupon_lap_thickness_2) and max(joint_lap_thickness_1, joint_lap_thickness_2,
      coupon_lap_thickness_1, coupon_lap_thickness_2) <= plausible_adherend_max)
    require: >-
      plausible_adherend_min <= min(joint_lap_thickness_1, joint_lap_thickness_2, coupon_lap_thickness_1,
      coupon_lap_thickness_2) and max(joint_lap_thickness_1, joint_lap_thickness_2, coupon_lap_thickness_1,
      coupon_lap_thickness_2) <= plausible_adherend_max
    level: warning
    source: *ours
    remedy:
      en: >-
        In the joint and its coupons, the values run from {min(joint_lap_thickness_1, joint_lap_thickness_2,
        coupon_lap_thickness_1, coupon_lap_thickness_2)} to {max(joint_lap_thickness_1, joint_lap_thickness_2,
        coupon_lap_thickness_1, coupon_lap_thickness_2)} mm. Check their units. If it is right, change
        plausible_adherend_min or plausible_adherend_max in a rule file, or waive this rule.
      ja: "継手と試験片の値は {min(joint_lap_thickness_1, joint_lap_thickness_2, coupon_lap_thickness_1, coupon_lap_thickness_2)}～{max(joint_lap_thickness_1, joint_lap_thickness_2, coupon_lap_thickness_1, coupon_lap_thickness_2)} mm です。単位を確認してください。値が正しい場合は、規則ファイルで plausible_adherend_min または plausible_adherend_max を変更するか、この規則の特認を登録してください。"
    examples:
      - given: {joint_lap_thickness_1: 0.1, joint_lap_thickness_2: 2, coupon_lap_thickness_1: 2, coupon_lap_thickness_2: 200}
        expect: not_applicable
      - given: {joint_lap_thickness_1: 0.099, joint_lap_thickness_2: 2, coupon_lap_thickness_1: 2, coupon_lap_thickness_2: 2}
        expect: warn
      - given: {joint_lap_thickness_1: 2, joint_lap_thickness_2: 2, coupon_lap_thickness_1: 2, coupon_lap_thickness_2: 202.0}
        expect: warn

  - id: plausibility.adherend-modulus
    title: {en: Likely modulus of the adherends, ja: 被着材の縦弾性係数の妥当性}
    when: >-
      given(joint_lap_modulus_1) and not (plausible_modulus_min <= min(joint_lap_modulus_1, joint_lap_modulus_2,
      coupon_lap_modulus_1, coupon_lap_modulus_2) and max(joint_lap_modulus_1, joint_lap_modulus_2,
      coupon_lap_modulus_1, coupon_lap_modulus_2) <= plausible_modulus_max)
    require: >-
      plausible_modulus_min <= min(joint_lap_modulus_1, joint_lap_modulus_2, coupon_lap_modulus_1, coupon_lap_modulus_2)
      and max(joint_lap_modulus_1, joint_lap_modulus_2, coupon_lap_modulus_1, coupon_lap_modulus_2) <=
      plausible_modulus_max
    level: warning
    source: *ours
    remedy:
      en: >-
        In the joint and its coupons, the values run from {min(joint_lap_modulus_1, joint_lap_modulus_2,
        coupon_lap_modulus_1, coupon_lap_modulus_2)} to {max(joint_lap_modulus_1, joint_lap_modulus_2,
        coupon_lap_modulus_1, coupon_lap_modulus_2)} MPa. Check their units. If it is right, change
        plausible_modulus_min or plausible_modulus_max in a rule file, or waive this rule.
      ja: "継手と試験片の値は {min(joint_lap_modulus_1, joint_lap_modulus_2, coupon_lap_modulus_1, coupon_lap_modulus_2)}～{max(joint_lap_modulus_1, joint_lap_modulus_2, coupon_lap_modulus_1, coupon_lap_modulus_2)} MPa です。単位を確認してください。値が正しい場合は、規則ファイルで plausible_modulus_min または plausible_modulus_max を変更するか、この規則の特認を登録してください。"
    examples:
      - given: {joint_lap_modulus_1: 500, joint_lap_modulus_2: 7e4, coupon_lap_modulus_1: 7e4, coupon_lap_modulus_2: 700000}
        expect: not_applicable
      - given: {joint_lap_modulus_1: 495.0, joint_lap_modulus_2: 7e4, coupon_lap_modulus_1: 7e4, coupon_lap_modulus_2: 7e4}
        expect: warn
      - given: {joint_lap_modulus_1: 7e4, joint_lap_modulus_2: 7e4, coupon_lap_modulus_1: 7e4, coupon_lap_modulus_2: 707000.0}
        expect: warn

  - id: plausibility.bond-line
    title: {en: Likely bond-line thickness, ja: 接着層厚さの妥当性}
    when: >-
      given(joint_lap_bond_line) and not (plausible_bond_line_min <= min(joint_lap_bond_line, coupon_lap_bond_line) and
      max(joint_lap_bond_line, coupon_lap_bond_line) <= plausible_bond_line_max)
    require: >-
      plausible_bond_line_min <= min(joint_lap_bond_line, coupon_lap_bond_line) and max(joint_lap_bond_line,
      coupon_lap_bond_line) <= plausible_bond_line_max
    level: warning
    source: *ours
    remedy:
      en: >-
        In the joint and its coupons, the values run from {min(joint_lap_bond_line, coupon_lap_bond_line)} to
        {max(joint_lap_bond_line, coupon_lap_bond_line)} mm. Check their units. If it is right, change
        plausible_bond_line_min or plausible_bond_line_max in a rule file, or waive this rule.
      ja: "継手と試験片の値は {min(joint_lap_bond_line, coupon_lap_bond_line)}～{max(joint_lap_bond_line, coupon_lap_bond_line)} mm です。単位を確認してください。値が正しい場合は、規則ファイルで plausible_bond_line_min または plausible_bond_line_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {joint_lap_bond_line: 0.02, coupon_lap_bond_line: 20}, expect: not_applicable}
      - {given: {joint_lap_bond_line: 0.0198, coupon_lap_bond_line: 1}, expect: warn}
      - {given: {joint_lap_bond_line: 1, coupon_lap_bond_line: 20.2}, expect: warn}

  - id: plausibility.shear-modulus
    title: {en: Likely shear modulus of the adhesive, ja: 接着剤のせん断弾性係数の妥当性}
    when: >-
      given(joint_lap_shear_modulus) and not (plausible_shear_modulus_min <= min(joint_lap_shear_modulus,
      coupon_lap_shear_modulus) and max(joint_lap_shear_modulus, coupon_lap_shear_modulus) <=
      plausible_shear_modulus_max)
    require: >-
      plausible_shear_modulus_min <= min(joint_lap_shear_modulus, coupon_lap_shear_modulus) and
      max(joint_lap_shear_modulus, coupon_lap_shear_modulus) <= plausible_shear_modulus_max
    level: warning
    source: *ours
    remedy:
      en: >-
        In the joint and its coupons, the values run from {min(joint_lap_shear_modulus, coupon_lap_shear_modulus)} to
        {max(joint_lap_shear_modulus, coupon_lap_shear_modulus)} MPa. Check their units. If it is right, change
        plausible_shear_modulus_min or plausible_shear_modulus_max in a rule file, or waive this rule.
      ja: "継手と試験片の値は {min(joint_lap_shear_modulus, coupon_lap_shear_modulus)}～{max(joint_lap_shear_modulus, coupon_lap_shear_modulus)} MPa です。単位を確認してください。値が正しい場合は、規則ファイルで plausible_shear_modulus_min または plausible_shear_modulus_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {joint_lap_shear_modulus: 0.2, coupon_lap_shear_modulus: 10000}, expect: not_applicable}
      - {given: {joint_lap_shear_modulus: 0.198, coupon_lap_shear_modulus: 550}, expect: warn}
      - {given: {joint_lap_shear_modulus: 550, coupon_lap_shear_modulus: 10100.0}, expect: warn}

  - id: plausibility.foot
    title: {en: Likely thickness and modulus of the foot, ja: 取付脚の板厚と縦弾性係数の妥当性}
    when: >-
      given(foot_thickness) and not (plausible_adherend_min <= foot_thickness <= plausible_adherend_max
      and plausible_modulus_min <= foot_modulus <= plausible_modulus_max)
    require: >-
      plausible_adherend_min <= foot_thickness <= plausible_adherend_max
      and plausible_modulus_min <= foot_modulus <= plausible_modulus_max
    level: warning
    source: *ours
    remedy:
      en: The foot is {foot_thickness} mm thick, with a modulus of {foot_modulus} MPa. Check their units. If they are right, waive this rule.
      ja: 取付脚の板厚は {foot_thickness} mm、縦弾性係数は {foot_modulus} MPa です。単位を確認してください。値が正しい場合は、この規則の特認を登録してください。
    examples:
      - {given: {foot_thickness: 200, foot_modulus: 700000}, expect: not_applicable}
      - {given: {foot_thickness: 201, foot_modulus: 70000}, expect: warn}
      - {given: {foot_thickness: 6, foot_modulus: 701000}, expect: warn}

  - id: plausibility.adhesive-layer
    title: {en: Likely thickness and modulus of the adhesive layer, ja: 接着層の厚さとせん断弾性係数の妥当性}
    when: >-
      given(layer_thickness) and not (plausible_bond_line_min <= layer_thickness <= plausible_bond_line_max
      and plausible_shear_modulus_min <= layer_shear_modulus <= plausible_shear_modulus_max)
    require: >-
      plausible_bond_line_min <= layer_thickness <= plausible_bond_line_max
      and plausible_shear_modulus_min <= layer_shear_modulus <= plausible_shear_modulus_max
    level: warning
    source: *ours
    remedy:
      en: >-
        The layer is {layer_thickness} mm thick, with a shear modulus of {layer_shear_modulus} MPa. Check their units. If
        they are right, waive this rule.
      ja: 接着層の厚さは {layer_thickness} mm、せん断弾性係数は {layer_shear_modulus} MPa です。単位を確認してください。値が正しい場合は、この規則の特認を登録してください。
    examples:
      - {given: {layer_thickness: 20, layer_shear_modulus: 0.2}, expect: not_applicable}
      - {given: {layer_thickness: 20.1, layer_shear_modulus: 1}, expect: warn}
      - {given: {layer_thickness: 3, layer_shear_modulus: 0.199}, expect: warn}

  - id: plausibility.same-adhesive
    title: {en: Ratio of the shear moduli of joint and coupons, ja: 継手と試験片のせん断弾性係数の比}
    when: >-
      given(joint_lap_shear_modulus) and not (max(joint_lap_shear_modulus, coupon_lap_shear_modulus) /
      min(joint_lap_shear_modulus, coupon_lap_shear_modulus) <= plausible_shear_modulus_ratio_max)
    require: >-
      max(joint_lap_shear_modulus, coupon_lap_shear_modulus) / min(joint_lap_shear_modulus, coupon_lap_shear_modulus) <=
      plausible_shear_modulus_ratio_max
    level: warning
    source: *ours
    remedy:
      en: >-
        The coupons must be of the joint's adhesive. Check both values and their units. If it is right, change
        plausible_shear_modulus_ratio_max in a rule file, or waive this rule.
      ja: "試験片は継手と同じ接着剤でなければなりません。両方の値と単位を確認してください。値が正しい場合は、規則ファイルで plausible_shear_modulus_ratio_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {joint_lap_shear_modulus: 200, coupon_lap_shear_modulus: 400}, expect: not_applicable}
      - {given: {joint_lap_shear_modulus: 199, coupon_lap_shear_modulus: 400}, expect: warn}

  - id: plausibility.shear-strain
    title: {en: Ratio of the coupons' strength to their shear modulus, ja: 試験片の強度とせん断弾性係数の比}
    when: given(coupon_lap_shear_modulus) and mean_strength / coupon_lap_shear_modulus > plausible_shear_strain_max
    require: mean_strength / coupon_lap_shear_modulus <= plausible_shear_strain_max
    level: warning
    source: *ours
    remedy:
      en: >-
        An adhesive so soft is not so strong, and a modulus that is too low hides the loss in a long overlap. Check
        whether it is in GPa. If it is right, change plausible_shear_strain_max in a rule file, or waive this rule.
      ja: "これほど軟らかい接着剤に、これほどの強度はありません。弾性係数が低すぎると、長い重ね部での強度低下が隠れます。単位が GPa でないか確認してください。値が正しい場合は、規則ファイルで plausible_shear_strain_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {mean_strength: 20, coupon_lap_shear_modulus: 2}, expect: not_applicable}
      - {given: {mean_strength: 20, coupon_lap_shear_modulus: 1.98}, expect: warn}
