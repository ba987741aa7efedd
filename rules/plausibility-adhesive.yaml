# Safeguards against slips of units in adhesive joints. An impossible value fails, and an unlikely one warns.
# Each rule applies only where its limit is broken, so a sound joint gains no check: none of these can govern it,
# or give a verdict to a joint that no other rule has checked.
cvcheck_rules: 1
name: plausibility-adhesive
extends: [adhesive]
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
    symbol: R_min
    title: {en: Least likely reliability index, ja: 通常の信頼性指数の下限}
    source: *ours
    stricter: higher
  plausible_utilisation_min:
    value: 0.005
    symbol: U_min
    title: {en: Least likely utilisation under the governing load, ja: 決定荷重による検定比の通常の下限}
    source: *ours
    stricter: higher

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
    when: series_kind == "temperature" and series_mean > plausible_series_ratio_max * mean_strength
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
    when: all(given(applied_stress) and applied_stress < plausible_utilisation_min * allowable_strength)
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
