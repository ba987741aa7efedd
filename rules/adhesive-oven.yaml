# Retention at the end of the service life, from oven tests at several temperatures. Part of the set `adhesive`.
# The fitted model is ln y = b0 − exp(L0 + Ea·Δx)·√t. Times are in hours, and temperatures in °C.
cvcheck_rules: 1
name: adhesive-oven
extends: []
applies_to: [adhesive]

parameters:
  plausible_life_min:
    value: 8766
    unit: h
    symbol: "t_s,min"
    title: {en: Shortest likely service life, ja: 通常の耐用期間の下限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: higher
  plausible_life_max:
    value: 876600
    unit: h
    symbol: "t_s,max"
    title: {en: Longest likely service life, ja: 通常の耐用期間の上限}
    source: *ours
    stricter: lower
  plausible_service_temperature_min:
    value: 0
    unit: °C
    symbol: θ_min
    title: {en: Lowest likely service temperature for ageing, ja: 劣化評価に用いる通常の使用温度の下限}
    source: *ours
    stricter: higher
  plausible_service_temperature_max:
    value: 200
    unit: °C
    symbol: θ_max
    title: {en: Highest likely service temperature, ja: 通常の使用温度の上限}
    source: *ours
    stricter: lower
  plausible_oven_temperature_max:
    value: 300
    unit: °C
    symbol: θ_oven,max
    title: {en: Highest likely oven temperature, ja: 通常の熱老化温度の上限}
    source: *ours
    stricter: lower

quantities:
  # Inputs: the service conditions, and the fit.
  - {name: service_life, design_condition: true, symbol: t_s, unit: h, title: {en: Service life, ja: 耐用期間}}
  - {name: service_temperature, design_condition: true, symbol: θ_s, unit: °C, title: {en: Service temperature, ja: 使用温度}}
  - {name: oven_coupons, symbol: n_oven, title: {en: Coupons in the oven tests, ja: 熱老化試験の試験片数}}
  - {name: oven_cells, symbol: m_oven, title: {en: "Cells, with the unaged one", ja: 試験条件の数 (初期を含む)}}
  - {name: oven_coolest, symbol: θ_0, unit: °C, title: {en: Coolest oven, ja: 最低の熱老化温度}}
  - {name: oven_hottest, symbol: θ_hot, unit: °C, title: {en: Hottest oven, ja: 最高の熱老化温度}}
  - {name: oven_intercept, symbol: b_0, title: {en: Fitted logarithm of the unaged result, ja: 初期強度の対数の推定値}}
  - {name: oven_log_rate, symbol: L_0, title: {en: Logarithm of the rate in the coolest oven, ja: 最低の熱老化温度での劣化速度の対数}}
  - {name: activation_energy, symbol: E_a, unit: eV, title: {en: Activation energy, ja: 活性化エネルギー}}
  - {name: oven_rate_variance, symbol: V_L, title: {en: Variance of the logarithm of the rate, ja: 劣化速度の対数の分散}}
  - {name: oven_energy_variance, symbol: V_E, title: {en: Variance of the activation energy, ja: 活性化エネルギーの分散}}
  - {name: oven_covariance, symbol: V_LE, title: {en: Covariance of the rate's logarithm and the energy, ja: 劣化速度の対数と活性化エネルギーの共分散}}
  - {name: oven_residual_squares, symbol: SSE, title: {en: Sum of squares about the fit, ja: 残差平方和}}
  - {name: oven_pure_squares, symbol: SSPE, title: {en: Sum of squares about the cell means, ja: 純誤差平方和}}
  - {name: oven_unaged_cv, symbol: "Cv_0,oven", title: {en: Unaged Cv in the oven tests, ja: 熱老化試験の初期の変動係数}}
  - {name: oven_aged_cv, symbol: "Cv_y,oven", title: {en: Aged Cv in the oven tests, ja: 熱老化試験の劣化後の変動係数}}
  - {name: oven_student_t, symbol: t_95, title: {en: "Student's t, one-sided 95 %", ja: t 値 (片側 95 %)}}
  - {name: oven_critical_ratio, symbol: F_99, title: {en: Critical F at p = 0.01, ja: F の棄却限界値 (p = 0.01)}}

  # From the ovens to the end of service.
  - name: oven_shift
    symbol: Δx
    title: {en: Arrhenius shift to the service temperature, ja: 使用温度へのアレニウス変換量}
    when: &tested given(activation_energy)
    formula: 11605 / (oven_coolest + 273.15) - 11605 / (service_temperature + 273.15)
    source: &model {en: "cvcheck safeguard, after [EMKK]", ja: "cvcheck 独自 ([EMKK] に基づく)"}
  - name: oven_log_loss
    symbol: L
    title: {en: Logarithm of the degradation at the end of service, ja: 耐用期間末の劣化量の対数}
    when: *tested
    formula: oven_log_rate + activation_energy * oven_shift + ln(service_life) / 2
    source: *model
  - name: retention_estimate
    symbol: η_y,est
    title: {en: Estimated retention at the end of service, ja: 耐用期間末の強度保持率の推定値}
    when: *tested
    formula: exp(-exp(oven_log_loss))
    source: *model
  - name: oven_standard_error
    symbol: s_L
    title: {en: Standard error of L, ja: L の標準誤差}
    when: *tested
    formula: sqrt(oven_rate_variance + 2 * oven_shift * oven_covariance + oven_shift ** 2 * oven_energy_variance)
    source: *model
  - name: oven_log_loss_bound
    symbol: L_U
    title: {en: Upper confidence bound on L, ja: L の上側信頼限界}
    when: *tested
    formula: oven_log_loss + oven_student_t * oven_standard_error
    source: *ours
  - name: oven_retention
    symbol: η_y,oven
    title: {en: Retention from the oven tests, ja: 熱老化試験による強度保持率}
    when: *tested
    # From 3 up the retention is below 2e-9, and the exponentials soon overflow.
    formula: exp(-exp(oven_log_loss_bound)) if oven_log_loss_bound < 3 else 0
    source: *ours
  - name: oven_cv_growth
    symbol: k_oven
    title: {en: Growth of Cv in the oven tests, ja: 熱老化試験での変動係数の増加率}
    when: *tested
    formula: oven_aged_cv / oven_unaged_cv
    source: *ours

  # The test for lack of fit.
  - name: oven_fit_ratio
    symbol: F_fit
    title: {en: F for lack of fit, ja: 当てはまりの悪さの F 値}
    when: *tested
    formula: >-
      (max(oven_residual_squares - oven_pure_squares, 0) / (oven_cells - 3))
      / (oven_pure_squares / (oven_coupons - oven_cells))
    source: *ours

rules:
  - id: adhesive.ageing-fit
    title: {en: Fit of the ageing model, ja: 劣化モデルの適合度}
    when: *tested
    require: oven_fit_ratio <= oven_critical_ratio and activation_energy > 0
    at: activation_energy
    source: *ours
    remedy:
      - when: activation_energy > 0
        text:
          en: >-
            The oven tests do not follow the model (F = {oven_fit_ratio} > {oven_critical_ratio}), so the extrapolation cannot be relied on. Look for post-cure or a
            change of mechanism, and test again at temperatures nearer to service.
          ja: 熱老化試験の結果がモデルに従わないため (F = {oven_fit_ratio} > {oven_critical_ratio})、外挿は信頼できません。後硬化や劣化機構の変化がないか調べ、使用温度に近い温度で再試験してください。
      - text:
          en: The coupons did not age faster in the hotter ovens. Check the column of temperatures, and the tests.
          ja: 高温ほど劣化が速いという結果になっていません。温度の列と試験内容を確認してください。
    examples:
      - {given: {oven_fit_ratio: 2.5, oven_critical_ratio: 2.5, activation_energy: 0.6}, expect: pass}
      - {given: {oven_fit_ratio: 2.51, oven_critical_ratio: 2.5, activation_energy: 0.6}, expect: fail}
      - {given: {oven_fit_ratio: 1, oven_critical_ratio: 2.5, activation_energy: 0}, expect: fail}

  # Each warning applies only where its limit is broken, so a sound joint gains no check.
  - id: adhesive.ageing-energy
    title: {en: Evidence that heat speeds the ageing, ja: 温度による劣化促進の有意性}
    when: given(activation_energy) and 0 < activation_energy < oven_student_t * sqrt(oven_energy_variance)
    require: activation_energy >= oven_student_t * sqrt(oven_energy_variance)
    level: warning
    at: activation_energy
    source: *ours
    remedy:
      en: The activation energy is so uncertain that the bound may fall as the service gets cooler. Test over a wider range of temperatures.
      ja: 活性化エネルギーの不確かさが大きく、使用温度が低いほど信頼限界が下がることがあります。より広い温度範囲で試験してください。
    examples:
      - {given: {activation_energy: 0.41, oven_student_t: 2, oven_energy_variance: 0.04}, expect: not_applicable}
      - {given: {activation_energy: 0.3, oven_student_t: 2, oven_energy_variance: 0.04}, expect: warn}

  - id: adhesive.service-above-oven
    title: {en: Service temperature within the oven tests, ja: 使用温度と熱老化試験の温度範囲}
    when: given(service_temperature) and service_temperature > oven_hottest
    require: service_temperature <= oven_hottest
    level: warning
    source: *ours
    remedy:
      en: The tests say nothing of ageing above {oven_hottest} °C. Check the temperature, or age coupons in a hotter oven.
      ja: この試験からは {oven_hottest} °C を超える温度での劣化は分かりません。使用温度を確認するか、より高温で試験してください。
    examples:
      - {given: {service_temperature: 70, oven_hottest: 70}, expect: not_applicable}
      - {given: {service_temperature: 71, oven_hottest: 70}, expect: warn}

  - id: adhesive.service-life-likely
    title: {en: Likely service life, ja: 耐用期間の妥当性}
    when: given(service_life) and not plausible_life_min <= service_life <= plausible_life_max
    require: plausible_life_min <= service_life <= plausible_life_max
    level: warning
    source: *ours
    remedy:
      en: Check the unit of the service life, as in '20 years'. If it is right, waive this rule.
      ja: 耐用期間の単位を確認してください (例 '20 years')。正しければ、この規則の特認を登録してください。
    examples:
      - {given: {service_life: 175320}, expect: not_applicable}
      - {given: {service_life: 20}, expect: warn}

  - id: adhesive.service-temperature-likely
    title: {en: Likely service temperature, ja: 使用温度の妥当性}
    when: >-
      given(service_temperature)
      and not plausible_service_temperature_min <= service_temperature <= plausible_service_temperature_max
    require: plausible_service_temperature_min <= service_temperature <= plausible_service_temperature_max
    level: warning
    source: *ours
    remedy:
      en: Check for a slip between °C, K and °F, and give the warm end of the service range. If it is right, waive this rule.
      ja: °C、K、°F の取り違えがないか確認し、使用温度範囲の高温側を指定してください。正しければ、この規則の特認を登録してください。
    examples:
      - {given: {service_temperature: 25}, expect: not_applicable}
      - {given: {service_temperature: 298}, expect: warn}
      - {given: {service_temperature: -248}, expect: warn}

  - id: adhesive.oven-temperature-likely
    title: {en: Likely oven temperature, ja: 熱老化温度の妥当性}
    when: given(oven_hottest) and oven_hottest > plausible_oven_temperature_max
    require: oven_hottest <= plausible_oven_temperature_max
    level: warning
    source: *ours
    remedy:
      en: Check whether the table's temperatures are in K or °F. If they are right, waive this rule.
      ja: 表の温度が K や °F でないか確認してください。正しければ、この規則の特認を登録してください。
    examples:
      - {given: {oven_hottest: 70}, expect: not_applicable}
      - {given: {oven_hottest: 343}, expect: warn}

references:
  - id: EMKK
    text:
      en: "L. A. Escobar, W. Q. Meeker, D. L. Kugler and L. L. Kramer, Accelerated Destructive Degradation Tests: Data, Models, and Analysis, 2003."
      ja: "L. A. Escobar, W. Q. Meeker, D. L. Kugler, L. L. Kramer, Accelerated Destructive Degradation Tests: Data, Models, and Analysis, 2003 (英文)。"
