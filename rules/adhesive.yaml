# Haraga's Cv design method for structural adhesives. Values are in N, mm and MPa.
cvcheck_rules: 1
name: adhesive
extends: [adhesive-loads, adhesive-oven, adhesive-system, adhesive-foot, adhesive-service, adhesive-production]
applies_to: [adhesive]

parameters:
  cohesive_failure_min:
    value: 40 %
    unit: "%"
    symbol: CF_min
    title: {en: Least cohesive failure, ja: 凝集破壊率の下限}
    source: "[HR] §1.1"
    stricter: higher
  cv_max:
    value: 0.10
    symbol: Cv_max
    title: {en: Greatest coefficient of variation, ja: 変動係数の上限}
    source: "[HR] §1.1"
    stricter: lower
  dispersion_min:
    value: 0.5
    symbol: d_min
    title: {en: Least dispersion coefficient, ja: ばらつき係数の下限}
    source: "[HR] §1.3.1"
    stricter: higher
  dispersion_preferred:
    value: 0.7
    symbol: d_pref
    title: {en: Preferred dispersion coefficient, ja: ばらつき係数の推奨値}
    source: "[H15] §4.2.1"
    stricter: higher
  retention_min:
    value: 0.5
    symbol: η_y,min
    title: {en: Least retention after ageing, ja: 劣化後の強度保持率の下限}
    source: "[HR] §1.3.2"
    stricter: higher
  retention_preferred:
    value: 0.7
    symbol: η_y,pref
    title: {en: Preferred retention after ageing, ja: 劣化後の強度保持率の推奨値}
    source: "[H15] §6.1"
    stricter: higher
  cv_growth_max:
    value: 1.5
    symbol: k_max
    title: {en: Greatest growth of Cv, ja: 変動係数の増加率の上限}
    source: "[H15] §6.2"
    stricter: lower
  safety_factor_min:
    value: 1.5
    symbol: S_min
    title: {en: Least safety factor, ja: 安全率の下限}
    source: "[H15] §7.3"
    stricter: higher
  safety_factor_max:
    value: 2.0
    symbol: S_max
    title: {en: Greatest safety factor, ja: 安全率の上限}
    source: "[H15] §7.3"
    stricter: lower
  internal_fracture:
    table: {static: 0.50, high_cycle: 0.25, thermal_cycle: 0.45}
    symbol: h
    title: {en: Internal-fracture coefficient, ja: 内部破壊係数}
    source: "[H15] §5"
    stricter: lower
  coupons_min:
    value: 5
    symbol: n_min
    title: {en: Fewest coupons in a series, ja: 1 系列の試験片数の下限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: higher
  confidence:
    value: 0.95
    symbol: γ
    title: {en: One-sided confidence level, ja: 片側信頼水準}
    source: *ours
    stricter: higher
  significance:
    value: 0.05
    symbol: α_s
    title: {en: Significance level of the statistical tests, ja: 検定の有意水準}
    source: *ours
    stricter: higher

quantities:
  # Inputs. One with a formula is derived when the specification does not give it.
  - {name: mean_strength, symbol: μ_R0, unit: MPa, title: {en: Initial mean strength, ja: 初期室温平均破断強度}}
  - {name: unaged_sd, symbol: s_R0, unit: MPa, title: {en: "Standard deviation, unaged", ja: 初期の標準偏差}}
  - {name: aged_mean, symbol: μ_y, unit: MPa, title: {en: "Mean strength, aged", ja: 劣化後の平均強度}}
  - {name: aged_sd, symbol: s_y, unit: MPa, title: {en: "Standard deviation, aged", ja: 劣化後の標準偏差}}
  - name: worst_temperature_mean
    symbol: μ_T
    unit: MPa
    title: {en: Mean strength at the worst temperature, ja: 最も不利な温度での平均強度}
  - {name: cohesive_failure, symbol: CF, unit: "%", title: {en: Cohesive failure, ja: 凝集破壊率}}
  - {name: allowable_defect_rate, symbol: F, title: {en: Allowable defect rate, ja: 許容不良率}}
  - {name: target_dispersion, symbol: d_req, title: {en: Required dispersion coefficient, ja: ばらつき係数の要求値}}
  - name: reliability_index
    design_condition: true
    input: true
    symbol: R_rel
    title: {en: Reliability index, ja: 信頼性指数}
    formula: -normal_quantile(allowable_defect_rate) / 3
    source: "[HR] eq. 1"
  - name: cv
    input: true
    symbol: Cv
    title: {en: Coefficient of variation, ja: 変動係数}
    formula: (1 - target_dispersion) / (3 * reliability_index) if given(target_dispersion) else unaged_sd / mean_strength
    source: "[HR] §1.3.1, eq. 3"
  - name: aged_cv
    symbol: Cv_y
    title: {en: "Coefficient of variation, aged", ja: 劣化後の変動係数}
    when: given(aged_sd)
    formula: aged_sd / aged_mean
    source: "[HR] §1.3.2"
  - name: retention
    input: true
    symbol: η_y
    title: {en: Strength retained after ageing, ja: 劣化後の強度保持率}
    formula: >-
      (min(oven_retention, aged_mean / mean_strength) if given(aged_mean) else oven_retention)
      if given(oven_retention) else aged_mean / mean_strength
    source: "[HR] §1.3.2"
  - name: cv_growth
    input: true
    symbol: k
    title: {en: Growth of Cv with ageing, ja: 変動係数の増加率}
    formula: (max(oven_cv_growth, aged_cv / cv) if given(aged_cv) else oven_cv_growth) if given(oven_cv_growth) else aged_cv / cv
    source: "[HR] §1.3.2"
  - name: temperature_retention
    input: true
    symbol: η_T
    title: {en: Strength retained at service temperature, ja: 温度係数}
    formula: worst_temperature_mean / mean_strength
    source: "[HR] §1.3.4"
  - {name: safety_factor, design_condition: true, symbol: S, title: {en: Safety factor, ja: 安全率}}

  # Tests of the part and lots from production take the place of the coupons where they are worse.
  - name: design_mean
    symbol: μ_d
    unit: MPa
    title: {en: Least mean strength of the evidence, ja: 設計に用いる平均強度}
    when: given(part_mean) or given(lot_mean)
    formula: >-
      (min(mean_strength, part_mean, lot_mean) if given(lot_mean) else min(mean_strength, part_mean))
      if given(part_mean) else min(mean_strength, lot_mean)
    source: *ours
  - name: design_cv
    symbol: Cv_d
    title: {en: Greatest Cv of the evidence, ja: 設計に用いる変動係数}
    when: given(part_cv)
    formula: max(cv, part_cv)
    source: *ours
  - name: design_cohesive_failure
    symbol: CF_d
    unit: "%"
    title: {en: Least cohesive failure of the evidence, ja: 設計に用いる凝集破壊率}
    when: given(part_cohesive_failure)
    formula: min(cohesive_failure, part_cohesive_failure)
    source: *ours

  # From the mean strength down to the allowable.
  - name: defect_rate
    symbol: F
    title: {en: Allowable defect rate, ja: 許容不良率}
    when: not given(allowable_defect_rate)
    formula: normal_cdf(-3 * reliability_index)
    source: "[H15] §3"
  - name: d
    symbol: d
    title: {en: Dispersion coefficient, ja: ばらつき係数}
    formula: 1 - 3 * reliability_index * (design_cv if given(design_cv) else cv)
    source: "[HR] eq. 2"
  - name: aged_dispersion
    symbol: d_y
    title: {en: Dispersion coefficient after ageing, ja: 劣化後のばらつき係数}
    formula: 1 - 3 * reliability_index * max(cv_growth, 1) * (design_cv if given(design_cv) else cv)
    source: "[HR] §1.4.2"
  - name: aged_strength
    symbol: μ_y,d
    unit: MPa
    title: {en: Mean strength after ageing, ja: 劣化を考慮した平均強度}
    formula: (design_mean if given(design_mean) else mean_strength) * min(retention, 1)
    source: "[HR] §1.4.2"
  - name: lower_strength
    symbol: p_y
    unit: MPa
    title: {en: Strength at the allowable defect rate, ja: 許容不良率の上限強度}
    formula: aged_strength * aged_dispersion if aged_dispersion > 0 else 0
    source: "[HR] eq. 4"
  - name: service_strength
    symbol: p_yT
    unit: MPa
    title: {en: Strength at service temperature, ja: 温度を考慮した強度}
    formula: lower_strength * min(temperature_retention, 1)
    source: "[HR] eq. 5"
  - name: basis_strength
    symbol: p_yTh
    unit: MPa
    title: {en: Design basis strength, ja: 設計基準強度}
    formula: service_strength * internal_fracture[load_type]
    source: "[HR] eq. 5"
  - name: allowable_strength
    per: load
    symbol: p_yThS
    unit: MPa
    title: {en: Design allowable strength, ja: 設計許容強度}
    formula: basis_strength / safety_factor
    source: "[HR] eq. 6"
  - name: applied_stress
    per: load
    symbol: τ
    unit: MPa
    title: {en: Applied stress, ja: 作用応力}
    when: given(bond_area)
    formula: edge_stress if given(edge_stress) else force / bond_area
    source: "[HR] §1.5"

  # A load's case: itself and the loads that act with it. A joint of centred forces, each alone, needs none of this.
  - name: case_stress
    symbol: τ_case
    unit: MPa
    title: {en: Stress of the load case, ja: 荷重ケースの応力}
    when: given(cases_stated) or given(bond_width) or given(bond_diameter) or given(overlap_factor)
    formula: sum_together(applied_stress)
    source: *ours
  - name: case_allowable
    symbol: p_case
    unit: MPa
    title: {en: Allowable of the load case, ja: 荷重ケースの許容強度}
    when: given(case_stress)
    formula: overlap_factor * min_together(allowable_strength) if given(overlap_factor) else min_together(allowable_strength)
    source: *ours
  - name: case_utilisation
    symbol: U
    title: {en: Utilisation of the load case, ja: 荷重ケースの検定比}
    when: given(case_allowable) and case_allowable > 0
    formula: case_stress / case_allowable
    source: *ours
  - name: arm_utilisation
    symbol: U_M
    title: {en: Part of the utilisation due to lever arms, ja: 検定比のうち腕による分}
    when: given(case_utilisation) and (given(bond_polar_moment) or given(bond_section_modulus))
    formula: sum_together(max(edge_stress - force / bond_area, 0) if given(edge_stress) else 0) / case_allowable
  # A bond s times as large has a utilisation of at most (U − U_M)/s² + U_M/s³. So s = √U passes, and so does the
  # smaller s that one step of s³ = (U − U_M)·s + U_M gives from there. A lap grows in width alone, which relieves
  # the twist of a narrow one less than in proportion, by at most (b² + l²)/(2·A).
  - name: case_area_ratio
    symbol: n_A
    title: {en: Ratio of a sufficient area to the bond area, ja: 十分な面積と接着面積の比}
    when: given(case_utilisation) and not given(part_mean)
    formula: >-
      case_utilisation if not given(arm_utilisation) or arm_utilisation == 0
      else (case_utilisation * (bond_width ** 2 + bond_length ** 2) / (2 * bond_area) if case_utilisation > 1 else 1)
      if given(overlap_factor)
      else ((case_utilisation - arm_utilisation) * sqrt(case_utilisation) + arm_utilisation) ** (2 / 3)
      if case_utilisation > 1 else case_utilisation ** (2 / 3)
    source: *ours

  # These exist only where something is amiss.
  - {name: load_is_occasional, per: load, type: flag, title: {en: Stated to act only in some cases, ja: 一部の荷重ケースにのみ作用}}
  - name: undecided_stress
    symbol: τ_u
    unit: MPa
    title: {en: Stress of the static loads that may be permanent, ja: 常時作用かどうか未記入の静的荷重の応力}
    when: >-
      given(cases_stated) and any(load_type == "static" and not given(load_is_permanent) and not given(load_is_occasional))
      and all(case_stress <= case_allowable)
      and sum(applied_stress if load_type == "static" and not given(load_is_permanent) and not given(load_is_occasional) else 0)
      > min(case_allowable - sum_together(
      0 if load_type == "static" and not given(load_is_permanent) and not given(load_is_occasional) else applied_stress))
    formula: sum(applied_stress if load_type == "static" and not given(load_is_permanent) and not given(load_is_occasional) else 0)
    source: *ours
  - name: case_stress_if_permanent
    symbol: τ_case,u
    unit: MPa
    title: {en: Stress of the load case if they are permanent, ja: 常時作用とした場合の荷重ケースの応力}
    when: given(undecided_stress)
    formula: >-
      undecided_stress
      + sum_together(0 if load_type == "static" and not given(load_is_permanent) and not given(load_is_occasional) else applied_stress)
    source: *ours
  - name: all_loads_stress
    symbol: τ_all
    unit: MPa
    title: {en: Stress under all the loads together, ja: 全荷重が同時に作用するときの応力}
    when: >-
      given(undecided_stress) and any(case_stress_if_permanent > case_allowable)
      or not given(cases_stated)
      and sum(applied_stress) > min(allowable_strength) * (overlap_factor if given(overlap_factor) else 1)
      and all(applied_stress <= (case_allowable if given(case_allowable) else allowable_strength))
    formula: >-
      max(case_stress_if_permanent if case_stress_if_permanent > case_allowable else undecided_stress)
      if given(undecided_stress) else sum(applied_stress)
    source: *ours
  - name: all_loads_allowable
    symbol: p_all
    unit: MPa
    title: {en: Allowable under all the loads together, ja: 全荷重が同時に作用するときの許容強度}
    when: given(all_loads_stress)
    formula: >-
      min(case_allowable if case_stress_if_permanent == all_loads_stress else all_loads_stress) if given(undecided_stress)
      else overlap_factor * min(allowable_strength) if given(overlap_factor) else min(allowable_strength)
    source: *ours
  - name: omitted_arm_stress
    symbol: Δp_e
    unit: MPa
    title: {en: Stress that the rules in force leave out, ja: 適用中の規則が見落とす応力}
    when: given(edge_stress) and applied_stress < edge_stress
    formula: edge_stress - applied_stress
    source: *ours
  - name: omitted_item_stress
    symbol: Δp_item
    unit: MPa
    title: {en: Stress of the item that the rules in force leave out, ja: 適用中の規則が見落とす艤装品の応力}
    when: given(item_stress) and edge_stress < max(item_stress, hypot(edge_normal_stress, edge_shear_stress))
    formula: max(item_stress, hypot(edge_normal_stress, edge_shear_stress)) - edge_stress
    source: *ours
  - name: omitted_moment
    symbol: ΔM
    unit: N·mm
    title: {en: Moment that the rules in force leave out, ja: 適用中の規則が見落とすモーメント}
    when: >-
      given(net_moment_x)
      and (moment_x < abs(net_moment_x) or moment_y < abs(net_moment_y) or moment_z < abs(net_moment_z))
    formula: max(abs(net_moment_x) - moment_x, abs(net_moment_y) - moment_y, abs(net_moment_z) - moment_z)
    source: *ours

  # Sizing: what `cvcheck size` prints, and what a failure advises.
  - name: strength_ratio
    symbol: r
    title: {en: Required ratio of mean strength to force, ja: 必要な強度倍率}
    when: allowable_strength > 0 and not given(case_stress)
    formula: mean_strength / allowable_strength
    source: "[HR] eq. 7, 8"
  - name: required_strength
    symbol: P_req
    unit: N
    title: {en: Required mean breaking force, ja: 必要な初期平均破断荷重}
    when: allowable_strength > 0 and not given(case_stress)
    formula: strength_ratio * force
    source: "[HR] §1.5"
  - name: required_area
    symbol: A_req
    unit: mm²
    title: {en: Required bond area, ja: 必要な接着面積}
    # Tests of the part hold for the size that was tested, so they give no other.
    when: not given(part_mean) and (given(case_area_ratio) if given(case_stress) else allowable_strength > 0)
    formula: case_area_ratio * bond_area if given(case_stress) else required_strength / mean_strength
    source: "[HR] §1.5"
  - name: bond_enlargement
    symbol: n_A,max
    title: {en: Enlargement of the area at which every case passes, ja: 全ケースが合格する面積の拡大率}
    when: >-
      (given(bond_width) or given(bond_diameter) or given(overlap_factor))
      and all(given(case_area_ratio)) and max(case_area_ratio) > 1
    formula: max(case_area_ratio)
    source: *ours

  # Each series of coupons.
  - {name: series_kind, per: series, choices: [unaged, aged, temperature, part], title: {en: Kind of series, ja: 系列の種類}}
  - {name: coupons, per: series, symbol: n, title: {en: Number of coupons, ja: 試験片数}}
  - name: series_mean
    input: true
    per: series
    symbol: μ
    unit: MPa
    title: {en: Mean, ja: 平均}
    when: given(part_force)
    formula: hypot(part_normal_stress, part_shear_stress) if given(part_x) else part_force / bond_area
    source: *ours
  - name: series_sd
    input: true
    per: series
    symbol: s
    unit: MPa
    title: {en: Standard deviation, ja: 標準偏差}
    when: given(part_force)
    formula: series_mean * part_force_sd / part_force
    source: *ours
  - {name: normality_p, per: series, symbol: p, title: {en: Shapiro–Wilk p, ja: Shapiro–Wilk の p 値}}
  - {name: farthest_coupon, per: series, type: text, title: {en: Coupon farthest from the mean, ja: 平均から最も遠い試験片}}
  - name: farthest_strength
    input: true
    per: series
    symbol: x_far
    unit: MPa
    title: {en: Strength of the farthest coupon, ja: 平均から最も遠い試験片の強度}
    when: given(part_force)
    formula: series_mean * part_farthest_force / part_force
    source: *ours
  - name: tested_series
    symbol: n_s
    title: {en: Series tested for normality and outliers, ja: 正規性と外れ値を検定する系列の数}
    when: any(given(series_sd))
    formula: sum(1 if series_sd > 0 else 0)
    source: *ours
  - name: series_significance
    symbol: α_1
    title: {en: Significance level for each series, ja: 1 系列あたりの有意水準}
    when: given(tested_series) and tested_series > 0
    formula: significance / tested_series
    source: *ours
  - name: normed_residual
    symbol: MNR
    title: {en: Maximum normed residual, ja: 最大正規化残差}
    when: series_sd > 0
    formula: abs(farthest_strength - series_mean) / series_sd
    source: *ours
  - name: normed_residual_limit
    symbol: MNR_crit
    title: {en: Critical normed residual, ja: 最大正規化残差の棄却限界値}
    when: series_sd > 0
    formula: mnr_critical(coupons, series_significance)
    source: *ours
  - name: cv_bound
    symbol: Cv_U
    title: {en: Upper confidence bound on Cv, ja: 変動係数の上側信頼限界}
    when: series_kind in ["unaged", "part"]
    formula: cv_upper_bound(part_series_cv if given(part_series_cv) else cv, coupons, confidence)
    unbounded: true
    source: *ours
  - name: b_factor
    symbol: k_B
    title: {en: "Tolerance factor, B-basis", ja: 許容限界係数 (B 値)}
    when: series_kind == "unaged"
    formula: tolerance_factor(coupons, 0.90, 0.95)
    source: *ours
  - name: a_factor
    symbol: k_A
    title: {en: "Tolerance factor, A-basis", ja: 許容限界係数 (A 値)}
    when: series_kind == "unaged"
    formula: tolerance_factor(coupons, 0.99, 0.95)
    source: *ours
  - name: b_basis
    symbol: x_B
    unit: MPa
    title: {en: "B-basis strength, for information", ja: B 値 (参考)}
    when: series_kind == "unaged"
    formula: series_mean - b_factor * series_sd
    source: *ours
  - name: a_basis
    symbol: x_A
    unit: MPa
    title: {en: "A-basis strength, for information", ja: A 値 (参考)}
    when: series_kind == "unaged"
    formula: series_mean - a_factor * series_sd
    source: *ours

  # Whether chance could explain a measured k that fails: a one-sided F test on the two Cv². A declared Cv is exact.
  - name: widest_aged_coupons
    symbol: n_y
    title: {en: Coupons in the aged series of the highest Cv, ja: 変動係数が最大の劣化後系列の試験片数}
    when: >-
      given(aged_cv) and cv_growth > cv_growth_max and cv_growth == aged_cv / cv
      and any(series_kind == "aged" and series_sd / series_mean == aged_cv)
    formula: max(coupons if series_kind == "aged" and series_sd / series_mean == aged_cv else 0)
    source: *ours
  - name: unaged_coupons
    symbol: n_0
    title: {en: Number of unaged coupons, ja: 初期の試験片数}
    when: given(unaged_sd) and (given(widest_aged_coupons) or any(given(lot_coupons)))
    formula: sum(coupons if series_kind == "unaged" else 0)
    source: *ours
  - name: cv_growth_by_chance
    symbol: k_chance
    title: {en: Greatest k that chance explains, ja: 偶然で説明できる k の上限}
    when: given(widest_aged_coupons)
    formula: sqrt(f_critical(widest_aged_coupons - 1, unaged_coupons - 1 if given(unaged_coupons) else inf, significance))
    source: *ours

rules:
  - id: adhesive.cohesive-failure
    title: {en: Cohesive failure, ja: 凝集破壊率}
    require: (design_cohesive_failure if given(design_cohesive_failure) else cohesive_failure) >= cohesive_failure_min
    unit: "%"
    source: "[HR] §1.1"
    remedy:
      en: Improve the surface treatment or the adhesive until cohesive failure is {cohesive_failure_min:%} or more.
      ja: 凝集破壊率が {cohesive_failure_min:%} 以上になるよう、表面処理または接着剤を見直してください。
    examples:
      - {given: {cohesive_failure: 40 %}, expect: pass}
      - {given: {cohesive_failure: 39.9 %}, expect: fail}

  - id: adhesive.cv
    title: {en: Coefficient of variation, ja: 変動係数}
    require: (design_cv if given(design_cv) else cv) <= cv_max
    source: "[HR] §1.1"
    remedy:
      en: Control the bonding process until Cv is {cv_max} or less.
      ja: 変動係数が {cv_max} 以下になるよう、接着工程を作り込んでください。
    examples:
      - {given: {cv: 0.10}, expect: pass}
      - {given: {cv: 0.101}, expect: fail}

  - id: adhesive.dispersion
    title: {en: Dispersion coefficient, ja: ばらつき係数}
    require: d >= dispersion_min
    at: cv
    source: "[HR] §1.3.1"
    remedy:
      - when: 5 / 3 < reliability_index <= 1.67 and 1 - 5 * (design_cv if given(design_cv) else cv) >= dispersion_min
        text:
          en: R_rel = {reliability_index} is taken as typed. The papers write 1.67 for 5/3, and with 5/3 this passes.
          ja: R_rel = {reliability_index} は入力どおりに扱います。論文の 1.67 は 5/3 のことで、5/3 と入力すれば合格します。
      - text:
          en: The joint needs a Cv of {(1 - dispersion_min) / (3 * reliability_index):down} or less.
          ja: 変動係数を {(1 - dispersion_min) / (3 * reliability_index):down} 以下にする必要があります。
    examples:
      - {given: {cv: 0.10, reliability_index: 5/3}, expect: pass}
      - {given: {cv: 0.10, reliability_index: 1.67}, expect: fail}

  - id: adhesive.retention
    title: {en: Strength retained after ageing, ja: 劣化後の強度保持率}
    require: retention >= retention_min
    source: "[HR] §1.3.2"
    remedy:
      en: Choose a bonding system that retains {retention_min} of its strength or more.
      ja: 強度保持率が {retention_min} 以上の接着系を選んでください。
    examples:
      - {given: {retention: 0.5}, expect: pass}
      - {given: {retention: 0.49}, expect: fail}

  - id: adhesive.cv-growth
    title: {en: Growth of Cv with ageing, ja: 変動係数の増加率}
    require: cv_growth <= cv_growth_max
    source: "[H15] §6.2"
    remedy:
      - when: given(cv_growth_by_chance) and cv_growth > cv_growth_by_chance
        text:
          en: >-
            Chance does not explain this growth: with these coupons it gives a k of up to {cv_growth_by_chance} (F test,
            {significance:%}). Choose a bonding system whose Cv grows by a factor of {cv_growth_max} or less.
          ja: この増加は偶然では説明できません。この試験片数で偶然に生じる k は {cv_growth_by_chance} までです (F 検定、{significance:%})。変動係数の増加率が {cv_growth_max} 以下の接着系を選んでください。
      - when: given(cv_growth_by_chance) and coupons_to_settle(cv_growth_max, significance) < inf
        text:
          en: >-
            Chance could explain this: with so few coupons it gives a k of up to {cv_growth_by_chance} (F test,
            {significance:%}). {coupons_to_settle(cv_growth_max, significance)} unaged coupons and as many aged ones would
            settle it. If k is then still above {cv_growth_max}, choose another bonding system.
          ja: 偶然による可能性があります。この試験片数では、偶然でも k は {cv_growth_by_chance} まで大きくなります (F 検定、{significance:%})。初期と劣化後をそれぞれ {coupons_to_settle(cv_growth_max, significance)} 本にすると判別できます。それでも k が {cv_growth_max} を超える場合は、別の接着系を選んでください。
      - text:
          en: Choose a bonding system whose Cv grows by a factor of {cv_growth_max} or less.
          ja: 変動係数の増加率が {cv_growth_max} 以下の接着系を選んでください。
    examples:
      - {given: {cv_growth: 1.5}, expect: pass}
      - {given: {cv_growth: 1.51}, expect: fail}

  - id: adhesive.safety-factor
    title: {en: Safety factor, ja: 安全率}
    require: safety_factor_min <= safety_factor <= safety_factor_max
    source: "[H15] §7.3"
    remedy:
      en: Use a safety factor from {safety_factor_min} to {safety_factor_max}.
      ja: 安全率は {safety_factor_min} 以上 {safety_factor_max} 以下としてください。
    examples:
      - {given: {safety_factor: 1.49}, expect: fail}
      - {given: {safety_factor: 1.5}, expect: pass}
      - {given: {safety_factor: 2.0}, expect: pass}
      - {given: {safety_factor: 2.01}, expect: fail}

  - id: adhesive.strength
    title: {en: Applied stress, ja: 作用応力}
    require: >-
      (case_stress if given(case_stress) else applied_stress)
      <= (case_allowable if given(case_stress) else allowable_strength)
    unit: MPa
    capacity: true
    source: "[HR] §1.5"
    remedy:
      - when: given(part_mean) and allowable_strength > 0
        text:
          en: >-
            The tests hold only for the part that was tested. Test a larger or stiffer one, or reduce every load to
            {min(case_allowable / max(case_stress, case_allowable) if given(case_stress)
            else allowable_strength / max(applied_stress, allowable_strength)):down} times its size.
          ja: 実部品試験は、試験した部品にのみ有効です。より大きいか剛な部品で試験するか、すべての荷重を {min(case_allowable / max(case_stress, case_allowable) if given(case_stress) else allowable_strength / max(applied_stress, allowable_strength)):down} 倍に減らしてください。
      # A longer foot bends more. 1.002 allows for the rounding of the new size.
      - when: given(bond_enlargement) and given(foot_flexibility) and given(foot_ground) and given(overlap_factor)
        text:
          en: >-
            Keep the overlap, and widen the side of {joint_lap_width} mm to {joint_lap_width * bond_enlargement:up} mm. A foot
            of that size is stiff if it is {1.002 * stiff_foot_thickness * bond_enlargement ** (4 / 3):up} mm thick or more.
          ja: 重ね長さはそのままで、{joint_lap_width} mm の辺を {joint_lap_width * bond_enlargement:up} mm に広げてください。その大きさの取付脚は、板厚が {1.002 * stiff_foot_thickness * bond_enlargement ** (4 / 3):up} mm 以上であれば剛です。
      - when: given(bond_enlargement) and given(foot_flexibility) and given(foot_ground) and given(bond_width)
        text:
          en: >-
            With the same proportions and loads, a bond of {bond_width * sqrt(bond_enlargement):up} mm ×
            {bond_length * sqrt(bond_enlargement):up} mm would pass. A foot of that size is stiff if it is
            {1.002 * stiff_foot_thickness * bond_enlargement ** (2 / 3):up} mm thick or more.
          ja: 縦横比と荷重が同じであれば、接着部を {bond_width * sqrt(bond_enlargement):up} mm × {bond_length * sqrt(bond_enlargement):up} mm にすると合格します。その大きさの取付脚は、板厚が {1.002 * stiff_foot_thickness * bond_enlargement ** (2 / 3):up} mm 以上であれば剛です。
      - when: given(bond_enlargement) and given(foot_flexibility) and given(foot_ground)
        text:
          en: >-
            With the same loads, a diameter of {bond_diameter * sqrt(bond_enlargement):up} mm would pass. A foot of that
            size is stiff if it is {1.002 * stiff_foot_thickness * bond_enlargement ** (2 / 3):up} mm thick or more.
          ja: 荷重が同じであれば、直径を {bond_diameter * sqrt(bond_enlargement):up} mm にすると合格します。その大きさの取付脚は、板厚が {1.002 * stiff_foot_thickness * bond_enlargement ** (2 / 3):up} mm 以上であれば剛です。
      - when: given(bond_enlargement) and given(overlap_factor) and given(bond_width)
        text:
          en: >-
            A longer overlap carries little more. Keep the overlap, and widen the side of {joint_lap_width} mm to
            {joint_lap_width * bond_enlargement:up} mm or more.
          ja: 重ね長さを延ばしても耐力はほとんど増えません。重ね長さはそのままで、{joint_lap_width} mm の辺を {joint_lap_width * bond_enlargement:up} mm 以上に広げてください。
      - when: given(bond_enlargement) and given(overlap_factor)
        text:
          en: >-
            A longer overlap carries little more. Keep the overlap, and use a width of
            {joint_lap_width * bond_enlargement:up} mm or more, which gives {bond_area * bond_enlargement:up} mm².
          ja: 重ね長さを延ばしても耐力はほとんど増えません。重ね長さはそのままで、幅を {joint_lap_width * bond_enlargement:up} mm 以上 ({bond_area * bond_enlargement:up} mm²) にしてください。
      - when: given(bond_enlargement) and given(bond_width)
        text:
          en: >-
            With the same proportions and loads, a bond of {bond_width * sqrt(bond_enlargement):up} mm ×
            {bond_length * sqrt(bond_enlargement):up} mm would pass.
          ja: 縦横比と荷重が同じであれば、接着部を {bond_width * sqrt(bond_enlargement):up} mm × {bond_length * sqrt(bond_enlargement):up} mm にすると合格します。
      - when: given(bond_enlargement) and given(bond_diameter)
        text:
          en: With the same loads, a diameter of {bond_diameter * sqrt(bond_enlargement):up} mm would pass.
          ja: 荷重が同じであれば、直径を {bond_diameter * sqrt(bond_enlargement):up} mm にすると合格します。
      - when: given(required_area) and given(load_companions)
        text:
          en: Together with {load_companions}, this load needs a bond area of {required_area:up} mm² or more.
          ja: この荷重は {load_companions} と同時に作用するため、接着面積は {required_area:up} mm² 以上必要です。
      - when: allowable_strength > 0 and given(required_area)
        text:
          en: The joint needs a bond area of {required_area:up} mm² or more.
          ja: 接着面積は {required_area:up} mm² 以上必要です。
      - text:
          en: The joint has no allowable strength, since 1 − 3·R_rel·k·Cv is {aged_dispersion}. No area will do; reduce the scatter.
          ja: 1 − 3·R_rel·k·Cv が {aged_dispersion} となるため、設計許容強度がありません。面積では解決しないので、ばらつきを小さくしてください。
    examples:
      - given: {bond_area: 134, force: 200, load_type: static, mean_strength: 20, cv: 0.10, reliability_index: 1.5,
                retention: 0.7, cv_growth: 1.2, temperature_retention: 0.7, safety_factor: 1.5}
        expect: pass
      - given: {bond_area: 133, force: 200, load_type: static, mean_strength: 20, cv: 0.10, reliability_index: 1.5,
                retention: 0.7, cv_growth: 1.2, temperature_retention: 0.7, safety_factor: 1.5}
        expect: fail

  - id: adhesive.loads-together
    title: {en: Stress under all the loads together, ja: 全荷重が同時に作用するときの応力}
    when: given(all_loads_stress)
    require: all_loads_stress <= all_loads_allowable
    level: warning
    source: *ours
    remedy:
      - when: given(undecided_stress)
        text:
          en: >-
            A static load does not say whether it is permanent, and a case would fail if it were. Give each static load
            that never stops, such as a weight, 'permanent: true', and each other one 'permanent: false'.
          ja: "常時作用かどうかが未記入の静的荷重があり、常時作用とすると不合格になります。自重のように常に作用する静的荷重では 'permanent: true' を、それ以外の静的荷重では 'permanent: false' を指定してください。"
      - text:
          en: >-
            Each load passes alone, but their sum would fail. Give a load that never stops, such as a weight,
            'permanent: true', and name loads that coincide under 'with'. If none do, write 'permanent: false' on each.
          ja: "各荷重は単独では合格しますが、合計すると不合格になります。自重のように常に作用する荷重では 'permanent: true' を指定し、同時に作用する荷重は 'with' で指定してください。同時に作用しない場合は、各荷重で 'permanent: false' を指定してください。"
    examples:
      - {given: {all_loads_stress: 2, all_loads_allowable: 2}, expect: pass}
      - {given: {all_loads_stress: 2.01, all_loads_allowable: 2}, expect: warn}

  - id: adhesive.stiff-foot
    title: {en: A stiff foot under a bending moment, ja: 曲げモーメントを受ける取付脚の剛性}
    when: given(foot_ground)
    require: >-
      foot_is_stiff if foot_ground == "foot_declared"
      else foot_ground == "foot_tested" or foot_flexibility <= foot_flexibility_max
    source: *ours
    remedy:
      - when: foot_ground == "foot_calculated"
        text:
          en: >-
            The foot's flexibility is {foot_flexibility}, and a stiff foot has {foot_flexibility_max} or less. Make it
            {stiff_foot_thickness:up} mm thick, use a softer or thicker adhesive layer, or give 'part_tests' that bend it
            about each axis that the loads do.
          ja: "取付脚のたわみやすさは {foot_flexibility} で、剛とみなせるのは {foot_flexibility_max} 以下です。板厚を {stiff_foot_thickness:up} mm にするか、接着層を軟らかくまたは厚くするか、荷重と同じすべての軸まわりに曲げる 'part_tests' を指定してください。"
      - when: given(part_mean)
        text:
          en: The tests of the part do not bend the foot about each axis that the loads do. Add a series that does.
          ja: 実部品試験が、荷重と同じすべての軸まわりには取付脚を曲げていません。その向きの系列を追加してください。
      - text:
          en: A foot that bends peels the bond at several times the calculated stress. Add a rib, thicken the foot, or test the part.
          ja: 取付脚がたわむと、計算値の数倍のはく離応力が生じます。リブを設けるか、取付脚を厚くするか、実部品で試験してください。
    examples:
      - {given: {foot_is_stiff: true, arm_x: 0, arm_y: 0, arm_z: 80, force_x: 0, force_y: 9, force_z: 0}, expect: pass}
      - {given: {foot_is_stiff: false, arm_x: 0, arm_y: 0, arm_z: 80, force_x: 9, force_y: 0, force_z: 0}, expect: fail}

  # An override such as `1.2 * force / bond_area` knows nothing of lever arms, and must not drop one unnoticed.
  - id: adhesive.lever-arm
    title: {en: Stress that the rules in force leave out, ja: 適用中の規則が見落とす応力}
    when: given(omitted_arm_stress)
    require: omitted_arm_stress <= 0
    source: *ours
    remedy:
      - when: given(load_moment_x)
        text:
          en: >-
            A rule file's formula for applied_stress leaves out the moment. There, replace 'force / bond_area' with
            '(edge_stress if given(edge_stress) else force / bond_area)'.
          ja: "規則ファイルの applied_stress の式がモーメントの影響を含んでいません。式の 'force / bond_area' を '(edge_stress if given(edge_stress) else force / bond_area)' に置き換えてください。"
      - text:
          en: >-
            A rule file's formula for applied_stress leaves out the lever arm. There, replace 'force / bond_area' with
            '(edge_stress if given(edge_stress) else force / bond_area)'.
          ja: "規則ファイルの applied_stress の式が腕の影響を含んでいません。式の 'force / bond_area' を '(edge_stress if given(edge_stress) else force / bond_area)' に置き換えてください。"
    examples:
      - {given: {omitted_arm_stress: 0}, expect: pass}
      - {given: {edge_stress: 2, applied_stress: 1.9}, expect: fail}

  # Nor may an override of moment_x that knows only of lever arms drop a load's own moment.
  - id: adhesive.omitted-moment
    title: {en: Moment that the rules in force leave out, ja: 適用中の規則が見落とすモーメント}
    when: given(omitted_moment)
    require: omitted_moment <= 0
    source: *ours
    remedy:
      en: >-
        A rule file's formula for moment_x, moment_y or moment_z leaves out the applied moment. There, use
        'abs(net_moment_x)' if 'given(net_moment_x)', and the same for y and z.
      ja: "規則ファイルの moment_x、moment_y、moment_z のいずれかの式が作用モーメントを含んでいません。'given(net_moment_x)' の場合は 'abs(net_moment_x)' を用いてください。y と z も同様です。"
    examples:
      - {given: {omitted_moment: 0}, expect: pass}
      - {given: {net_moment_x: -2, net_moment_y: 0, net_moment_z: 0, moment_x: 1.9, moment_y: 0, moment_z: 0}, expect: fail}

  # An item has formulas of its own. An override of those for lever arms must neither replace them nor pass them by.
  - id: adhesive.item-stress
    title: {en: Stress of the item that the rules in force leave out, ja: 適用中の規則が見落とす艤装品の応力}
    when: given(omitted_item_stress)
    require: omitted_item_stress <= 0
    source: *ours
    remedy:
      en: >-
        A rule file changes the stress under a lever arm, and does not provide for an item. There, make the same change
        to item_stress, and let edge_stress use it if 'given(item_stress)'.
      ja: "規則ファイルが腕をもつ荷重の応力の式を変更していますが、艤装品には対応していません。item_stress にも同じ変更を加え、'given(item_stress)' の場合は edge_stress にその値を用いてください。"
    examples:
      - {given: {item_stress: 5, edge_stress: 5, edge_normal_stress: 3, edge_shear_stress: 4}, expect: not_applicable}
      - {given: {item_stress: 5.01, edge_stress: 5, edge_normal_stress: 3, edge_shear_stress: 4}, expect: fail}
      - {given: {item_stress: 5, edge_stress: 5, edge_normal_stress: 3.01, edge_shear_stress: 4}, expect: fail}

  - id: adhesive.dispersion-preferred
    title: {en: Dispersion coefficient (preferred), ja: ばらつき係数 (推奨)}
    require: d >= dispersion_preferred
    level: warning
    at: cv
    source: "[H15] §4.2.1"
    remedy:
      en: A Cv of {(1 - dispersion_preferred) / (3 * reliability_index):down} or less would meet it.
      ja: 変動係数が {(1 - dispersion_preferred) / (3 * reliability_index):down} 以下であれば満たします。
    examples:
      - {given: {cv: 0.06, reliability_index: 5/3}, expect: pass}
      - {given: {cv: 0.061, reliability_index: 5/3}, expect: warn}

  - id: adhesive.retention-preferred
    title: {en: Strength retained after ageing (preferred), ja: 劣化後の強度保持率 (推奨)}
    require: retention >= retention_preferred
    level: warning
    source: "[H15] §6.1"
    remedy: {en: Consider a more durable bonding system., ja: より耐久性の高い接着系を検討してください。}
    examples:
      - {given: {retention: 0.7}, expect: pass}
      - {given: {retention: 0.69}, expect: warn}

  - id: adhesive.sample-size
    title: {en: Number of coupons, ja: 試験片数}
    require: coupons >= coupons_min
    level: warning
    source: *ours
    remedy:
      en: Test {coupons_min - coupons} more.
      ja: あと {coupons_min - coupons} 本試験してください。
    examples:
      - {given: {coupons: 5}, expect: pass}
      - {given: {coupons: 4}, expect: warn}

  - id: adhesive.cv-confidence
    title: {en: Upper confidence bound on Cv, ja: 変動係数の上側信頼限界}
    when: series_kind in ["unaged", "part"]
    require: cv_bound <= cv_max
    level: warning
    source: *ours
    remedy:
      - when: given(part_series_cv) and coupons_to_show(part_series_cv, cv_max, confidence) < inf
        text:
          en: >-
            {coupons} parts with a Cv of {part_series_cv} do not show Cv ≤ {cv_max} with {confidence:%} confidence;
            {coupons_to_show(part_series_cv, cv_max, confidence)} parts with that Cv would.
          ja: 変動係数 {part_series_cv} の実部品 {coupons} 個では、信頼水準 {confidence:%} で Cv ≤ {cv_max} とはいえません。同じ変動係数なら {coupons_to_show(part_series_cv, cv_max, confidence)} 個必要です。
      - when: given(part_series_cv)
        text:
          en: With a Cv of {part_series_cv}, no number of parts would show Cv ≤ {cv_max}. Reduce the scatter.
          ja: 変動係数が {part_series_cv} では、実部品を増やしても Cv ≤ {cv_max} は示せません。ばらつきを小さくしてください。
      - when: coupons_to_show(cv, cv_max, confidence) < inf
        text:
          en: >-
            {coupons} coupons with a Cv of {cv} do not show Cv ≤ {cv_max} with {confidence:%} confidence;
            {coupons_to_show(cv, cv_max, confidence)} coupons with that Cv would.
          ja: 変動係数 {cv} の試験片 {coupons} 本では、信頼水準 {confidence:%} で Cv ≤ {cv_max} とはいえません。同じ変動係数なら {coupons_to_show(cv, cv_max, confidence)} 本必要です。
      - text:
          en: With a Cv of {cv}, no number of coupons would show Cv ≤ {cv_max}. Reduce the scatter.
          ja: 変動係数が {cv} では、試験片を増やしても Cv ≤ {cv_max} は示せません。ばらつきを小さくしてください。
    examples:
      - {given: {series_kind: unaged, coupons: 10, cv: 0.060}, expect: pass}
      - {given: {series_kind: unaged, coupons: 10, cv: 0.062}, expect: warn}

  - id: adhesive.normality
    title: {en: Normality (Shapiro–Wilk p), ja: 正規性 (Shapiro–Wilk の p 値)}
    when: series_sd > 0
    require: normality_p >= series_significance
    level: warning
    source: *ours
    remedy:
      en: The method assumes normally distributed strength. Look for mixed failure modes or batches.
      ja: この設計法は強度の正規分布を前提とします。破壊モードやロットの混在がないか確認してください。
    examples:
      - {given: {series_sd: 1, normality_p: 0.05}, expect: pass}
      - {given: {series_sd: 1, normality_p: 0.049}, expect: warn}

  - id: adhesive.outlier
    title: {en: Outlier test (maximum normed residual), ja: 外れ値の検定 (最大正規化残差)}
    when: series_sd > 0
    require: normed_residual <= normed_residual_limit
    level: warning
    source: *ours
    remedy:
      en: Coupon {farthest_coupon} ({farthest_strength} MPa) is an outlier. It is kept in the statistics; find its cause.
      ja: 試験片 {farthest_coupon} ({farthest_strength} MPa) は外れ値です。統計には含めています。原因を調べてください。
    examples:
      - {given: {coupons: 5, series_mean: 20, series_sd: 1, farthest_strength: 18.29, farthest_coupon: A}, expect: pass}
      - {given: {coupons: 5, series_mean: 20, series_sd: 1, farthest_strength: 18.28, farthest_coupon: A}, expect: warn}

notes:
  - when: retention > 1 or temperature_retention > 1 or cv_growth < 1
    text:
      en: The data show an improvement with ageing or temperature. The allowable takes no credit for it (cvcheck safeguard).
      ja: 劣化または温度による向上がデータに見られますが、設計許容強度には見込みません (cvcheck 独自の規定)。

checklist:
  - id: surface-treatment
    scope: bonding_system
    title:
      en: The surface treatment in production is specified and controlled, and is that of the coupons.
      ja: 量産の表面処理が規定・管理されており、試験片と同じである。
  - id: representative-coupons
    scope: bonding_system
    title:
      en: "The coupons represent the joint: adhesive, adherends, bond-line thickness and cure."
      ja: 試験片は継手を代表している (接着剤、被着材、接着層厚さ、硬化条件)。
  - id: peel-and-creep
    scope: project
    title:
      en: Peel and creep, which this calculation does not cover, are avoided or assessed elsewhere.
      ja: この計算の対象外である、はく離とクリープを回避しているか、別途評価している。
  - id: service-temperature
    scope: bonding_system
    title:
      en: The temperature and ageing data cover the service conditions and life.
      ja: 温度と劣化のデータは、使用環境と耐用年数を包含している。
  - id: creep
    scope: bonding_system
    when: not given(creep_strength) and any(load_type == "static" and (not given(load_is_permanent) or load_is_permanent))
    title:
      en: No creep strength is given. The adhesive holds the lasting loads for the whole life, at the highest temperature.
      ja: クリープ強度は指定されていないが、接着剤は最高使用温度で耐用期間を通じて持続荷重に耐える。
  - id: thermal-expansion
    scope: bonding_system
    title:
      en: Unlike thermal expansion of the part and the base is slight, or is assessed elsewhere.
      ja: 部品と母材の熱膨張差は小さいか、別途評価している。
  - id: plating-bends
    scope: bonding_system
    title:
      en: The plating behind the bond does not bend enough to peel it, or this is assessed elsewhere.
      ja: 接着部の母材の板は、はく離を生じるほどたわまないか、別途評価している。
  - id: single-lap
    when: given(joint_lap_overlap) and joint_lap_overlap > coupon_lap_overlap
    title:
      en: The lap is longer than its coupons. It is not a single lap that is free to bend, or it was tested at its own length.
      ja: 重ね長さが試験片より長いが、自由に曲がる単純重ね継手ではないか、実際の重ね長さで試験している。

basis:
  - title: {en: Method, ja: 設計法}
    text:
      en: >-
        Haraga's Cv design method [H15], as revised in [HR], which governs where the two differ. The initial mean
        strength is reduced in turn for ageing, scatter, service temperature and internal fracture, which gives the
        design basis strength. That is divided by a safety factor, which gives the design allowable strength.
        Φ is the standard normal distribution function.
      ja: 原賀式「Cv 接着設計法」[H15] とその改訂法 [HR] による。両者が異なる場合は [HR] に従う。初期室温平均破断強度を、劣化、ばらつき、使用温度、内部破壊について順に低減して設計基準強度とし、これを安全率で除して設計許容強度とする。Φ は標準正規分布の分布関数である。
  - title: {en: Assumptions, ja: 前提}
    text:
      en: >-
        Strength is normally distributed, and the coupons represent the joint. The stress of a force through the centre
        is the average over the bond area. A load is checked with those stated to act with it, and otherwise alone. As a cvcheck safeguard, the allowable
        takes no credit for improvement: it uses min(η_y, 1), min(η_T, 1) and max(k, 1).
      ja: 強度は正規分布に従い、試験片は継手を代表するものとする。図心を通る力の応力は接着面の平均応力とする。各荷重は、同時に作用すると指定された荷重と合わせて照査し、指定がなければ単独で照査する。cvcheck 独自の規定として向上分は見込まず、min(η_y, 1)、min(η_T, 1)、max(k, 1) を用いる。
  # A paragraph whose title ends with a symbol is printed only if some joint uses that symbol.
  - title: {en: Load cases (τ_case), ja: 荷重ケース (τ_case)}
    text:
      en: >-
        As a cvcheck safeguard, a load's case is the load, every permanent load and those named with it. Their peak
        stresses add, and the least of their allowables applies.
      ja: cvcheck 独自の規定として、荷重ケースは、その荷重、常時作用する全荷重、および同時に作用すると指定された荷重からなる。各荷重の最大応力を加算し、許容強度は最小のものを用いる。
  - title: {en: Lever arms (p_e), ja: 腕をもつ荷重 (p_e)}
    text:
      en: >-
        As a cvcheck safeguard, the stress under a lever arm is that of elementary statics, which holds for a stiff foot
        only. The coupons must be of the loading mode that governs.
      ja: cvcheck 独自の規定として、腕をもつ荷重の応力は材料力学の初等理論による。これは取付脚が剛な場合にのみ成り立つ。試験片は支配的な負荷様式のものでなければならない。
  - title: {en: Items (m_item), ja: 艤装品 (m_item)}
    text:
      en: >-
        As a cvcheck safeguard, an item stands for two loads at its centre of gravity. Weight is m·g along the vertical,
        which is y on a wall and z on a floor or ceiling; it is static and permanent. Motion is high-cycle: m·a_v along
        the vertical, and m·a_h along each other axis. These three reverse independently, so their peak stresses add.
        Motion acts with every further load, unless that is stated to act only in harbour. The accelerations are declared
        for the environment, without gravity.
      ja: cvcheck 独自の規定として、艤装品は重心に作用する 2 つの荷重で表す。自重は鉛直方向 (壁では y、床と天井では z) の m·g で、常時作用する静荷重とする。船体動揺は高サイクル荷重で、鉛直方向の m·a_v と、他の 2 軸方向それぞれの m·a_h からなる。この 3 つは独立に向きが変わるため、各最大応力を加算する。船体動揺は、停泊中のみ作用すると指定されたものを除き、ほかの全荷重と同時に作用する。加速度は使用環境ごとの申告値で、重力を含まない。
  - title: {en: Applied moments (M_nx), ja: 作用モーメント (M_nx)}
    text:
      en: >-
        An applied moment is about the centre of the bond, by the right-hand rule. It adds, with its sign, to the moment
        of the force on its arm, and the sum is treated as the moment of a lever arm is.
      ja: 作用モーメントは接着面の図心まわりとし、右ねじの向きを正とする。力と腕によるモーメントに符号を含めて加算し、その和を腕によるモーメントと同様に扱う。
  - title: {en: Laps (η_L), ja: 重ね継手 (η_L)}
    text:
      en: >-
        As a cvcheck safeguard, the allowable of a lap is reduced by Volkersen's elastic ratio of peak to mean shear, in
        the coupon over that in the joint. This leaves out the bending of a single lap, and is unsafe for one that is
        longer than its coupons.
      ja: cvcheck 独自の規定として、重ね継手の許容強度は、Volkersen の弾性解による最大せん断応力と平均の比について、試験片の値を継手の値で除した係数で低減する。単純重ね継手の曲げは考慮しないため、試験片より長い単純重ね継手では危険側となる。
  - title: {en: Growth of Cv by chance (k_chance), ja: 偶然による変動係数の増加 (k_chance)}
    text:
      en: >-
        k² is the ratio of two sample Cv². F(ν_1, ν_2, α) is the critical value of the one-sided F test of that ratio.
        A k above its limit fails even where chance could explain it.
      ja: k² は 2 つの標本変動係数の 2 乗の比である。F(ν_1, ν_2, α) は、この比の片側 F 検定の棄却限界値である。上限を超える k は、偶然で説明できる場合でも不合格とする。
  - title: {en: Scope, ja: 適用範囲}
    text:
      en: >-
        The method covers neither peel nor creep. As a cvcheck safeguard, the lasting stress is checked where a creep strength
        is given. No formula covers unlike thermal expansion of the part and the base, or plating that bends behind the bond.
      ja: はく離とクリープは、この設計法の対象外である。cvcheck 独自の規定として、クリープ強度が指定された場合は持続応力を照査する。部品と母材の熱膨張差、および接着部の母材の板のたわみは、計算の対象外である。

references:
  - id: H15
    text:
      en: K. Haraga, The “Cv Design Method” for High Quality Adhesive Joints, 2015 (in Japanese).
      ja: 原賀康介、ばらつき、劣化、内部破壊を考慮して高品質を確保する「Cv 接着設計法」、2015。
  - id: HR
    text:
      en: K. Haraga, Cv adhesive design method, revised (in Japanese).
      ja: 原賀康介、原賀式「Cv 接着設計法」改訂法。
