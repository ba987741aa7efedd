# A bond's evidence against its service: temperature, moisture and lasting load. Part of the set `adhesive`.
cvcheck_rules: 1
name: adhesive-service
extends: []
applies_to: [adhesive]

parameters:
  cold_test_below:
    value: 5
    unit: °C
    symbol: T_cold
    title: {en: Temperature below which service needs a cold test, ja: 低温試験が必要となる使用温度}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: higher

quantities:
  # The unaged coupons are a series at 23 °C. One whose name is not a temperature always counts, and spans nothing.
  - {name: coldest_series, symbol: "T_test,min", unit: °C, title: {en: Coldest test, ja: 最低の試験温度}}
  - {name: hottest_series, symbol: "T_test,max", unit: °C, title: {en: Hottest test, ja: 最高の試験温度}}
  - {name: series_lacks_temperature, type: flag, title: {en: A series is not named by its temperature, ja: 名前が温度でない系列の有無}}
  - {name: counted_series, type: text, title: {en: Series that count for the environment, ja: 使用環境に対して考慮する系列}}
  - {name: aged_cohesive_failure, symbol: CF_y, unit: "%", title: {en: "Cohesive failure, aged", ja: 劣化後の凝集破壊率}}

  - {name: creep_strength, symbol: p_cr, unit: MPa, title: {en: Creep strength, ja: クリープ強度}}
  - name: lasting_load_stress
    symbol: τ_last
    unit: MPa
    title: {en: Stress of a load that lasts, ja: 持続する荷重の応力}
    when: given(creep_strength) and load_type == "static" and (not given(load_is_permanent) or load_is_permanent)
    formula: applied_stress
    source: *ours
  - name: lasting_stress
    symbol: τ_cr
    unit: MPa
    title: {en: Lasting stress, ja: 持続応力}
    when: given(creep_strength)
    formula: sum(lasting_load_stress if given(lasting_load_stress) else 0)
    source: *ours
  - name: creep_allowable
    symbol: p_crS
    unit: MPa
    title: {en: Allowable lasting stress, ja: 許容持続応力}
    when: given(creep_strength)
    formula: >-
      creep_strength / safety_factor * design_mean / mean_strength if given(design_mean) else creep_strength / safety_factor
    source: *ours

rules:
  - id: adhesive.temperature-range
    title: {en: Tests that span the temperatures of service, ja: 試験温度による使用温度範囲の包含}
    when: given(hottest_series) and given(max_temperature)
    require: hottest_series >= max_temperature and (min_temperature >= cold_test_below or coldest_series <= min_temperature)
    at: hottest_series
    source: "[HR] §1.3.4"
    remedy:
      - when: given(series_lacks_temperature)
        text:
          en: >-
            Service is from {min_temperature} to {max_temperature} °C, and the tests span {coldest_series} to {hottest_series} °C. A series
            spans nothing unless its name is a temperature with its unit, such as 60 °C. Name it so, or test at the end that is missing.
          ja: 使用温度は {min_temperature}～{max_temperature} °C ですが、試験温度は {coldest_series}～{hottest_series} °C です。名前が単位付きの温度 (例 60 °C) でない系列は、試験温度に数えません。系列名を温度にするか、不足する側の温度で試験してください。
      - when: min_temperature >= cold_test_below or coldest_series <= min_temperature
        text:
          en: The hottest test is at {hottest_series} °C. Test coupons at {max_temperature:up} °C or hotter.
          ja: 最高の試験温度は {hottest_series} °C です。{max_temperature:up} °C 以上で試験してください。
      - when: hottest_series >= max_temperature
        text:
          en: The coldest test is at {coldest_series} °C. Test coupons at {min_temperature:down} °C or colder.
          ja: 最低の試験温度は {coldest_series} °C です。{min_temperature:down} °C 以下で試験してください。
      - text:
          en: >-
            The tests span {coldest_series} to {hottest_series} °C. Test coupons at {min_temperature:down} °C or colder, and at
            {max_temperature:up} °C or hotter.
          ja: 試験温度は {coldest_series}～{hottest_series} °C です。{min_temperature:down} °C 以下と {max_temperature:up} °C 以上で試験してください。
    examples:
      - {given: {min_temperature: -10, max_temperature: 50, coldest_series: -10, hottest_series: 50}, expect: pass}
      - {given: {min_temperature: -10, max_temperature: 50, coldest_series: -10, hottest_series: 49.9}, expect: fail}
      - {given: {min_temperature: -10, max_temperature: 50, coldest_series: -9.9, hottest_series: 50}, expect: fail}
      - {given: {min_temperature: 5, max_temperature: 50, coldest_series: 23, hottest_series: 50}, expect: pass}
      - {given: {min_temperature: 4.99, max_temperature: 50, coldest_series: 23, hottest_series: 50}, expect: fail}

  # Each warning applies only where its limit is broken, so a sound joint gains no check.
  - id: adhesive.hot-series
    title: {en: A test as hot as service, ja: 使用温度の高温側での試験}
    when: >-
      given(hottest_series) and not given(max_temperature)
      and (hottest_series <= 23 and not given(series_lacks_temperature)
      or given(service_temperature) and service_temperature > hottest_series)
    require: given(max_temperature)
    level: warning
    at: hottest_series
    source: *ours
    remedy:
      - when: given(service_temperature) and service_temperature > hottest_series
        text:
          en: The hottest test is at {hottest_series} °C, and η_T says nothing of service at {service_temperature} °C. Test coupons at least that hot.
          ja: 最高の試験温度は {hottest_series} °C で、温度係数は {service_temperature} °C での使用を表していません。この温度以上で試験してください。
      - text:
          en: >-
            No series is above room temperature, and most adhesives are weakest when hot. Test coupons at the highest temperature of service.
            If service is never hotter, give the joint an 'environment' that says so.
          ja: "室温より高温の系列がありません。多くの接着剤は高温で最も弱くなります。最高使用温度で試験してください。室温を超えない場合は、その温度範囲を 'environment' で指定してください。"
    examples:
      - {given: {hottest_series: 23}, expect: warn}
      - {given: {hottest_series: 23.1}, expect: not_applicable}
      - {given: {hottest_series: 23, series_lacks_temperature: true}, expect: not_applicable}
      - {given: {hottest_series: 23, max_temperature: 20}, expect: not_applicable}
      - {given: {hottest_series: 40, service_temperature: 40}, expect: not_applicable}
      - {given: {hottest_series: 40, service_temperature: 40.1}, expect: warn}

  - id: adhesive.wet-ageing
    title: {en: Ageing tests with moisture, ja: 水分を伴う劣化試験}
    when: >-
      given(activation_energy) and given(max_temperature) and not given(aged_mean)
      and (not given(environment_exposure) or environment_exposure != "indoor")
    require: given(aged_mean)
    level: warning
    at: activation_energy
    source: *ours
    remedy:
      en: >-
        η_y rests on oven tests alone, which know nothing of water. Add coupons aged in damp heat, salt spray or water.
        If the bond stays dry, give its environment 'exposure: indoor'.
      ja: "強度保持率は熱老化試験のみに基づいており、水分の影響を含みません。高温高湿、塩水噴霧、水中浸漬などで劣化させた試験片を追加してください。接着部が濡れない場合は、使用環境に 'exposure: indoor' を指定してください。"
    examples:
      - {given: {activation_energy: 0.6, max_temperature: 50, environment_exposure: outdoor}, expect: warn}
      - {given: {activation_energy: 0.6, max_temperature: 50}, expect: warn}
      - {given: {activation_energy: 0.6, max_temperature: 50, environment_exposure: indoor}, expect: not_applicable}
      - {given: {activation_energy: 0.6, max_temperature: 50, environment_exposure: immersed, aged_mean: 15}, expect: not_applicable}

  - id: adhesive.aged-cohesive-failure
    title: {en: "Cohesive failure, aged", ja: 劣化後の凝集破壊率}
    when: given(aged_cohesive_failure)
    require: aged_cohesive_failure >= cohesive_failure_min
    level: warning
    source: *ours
    remedy:
      en: Ageing has reached the interface. Improve the surface treatment or the primer, until every aged coupon has {cohesive_failure_min:%} or more.
      ja: 劣化が界面に達しています。劣化後の全試験片で {cohesive_failure_min:%} 以上となるよう、表面処理やプライマーを見直してください。
    examples:
      - {given: {aged_cohesive_failure: 40 %}, expect: pass}
      - {given: {aged_cohesive_failure: 39.9 %}, expect: warn}

  - id: adhesive.creep
    title: {en: Lasting stress (creep), ja: 持続応力 (クリープ)}
    when: given(creep_strength)
    require: lasting_stress <= creep_allowable
    capacity: true
    source: *ours
    remedy:
      en: >-
        The joint needs {lasting_stress / creep_allowable:up} times its bond area, in the same shape, or a creep strength of
        {creep_strength * lasting_stress / creep_allowable:up} MPa. Give a static load that does not last 'permanent: false'.
      ja: "同じ形状で {lasting_stress / creep_allowable:up} 倍の接着面積か、{creep_strength * lasting_stress / creep_allowable:up} MPa のクリープ強度が必要です。持続しない静的荷重では 'permanent: false' を指定してください。"
    examples:
      - {given: {creep_strength: 0.75, safety_factor: 1.5, load_type: static, applied_stress: 0.5}, expect: pass}
      - {given: {creep_strength: 0.75, safety_factor: 1.5, load_type: static, applied_stress: 0.501}, expect: fail}
      - {given: {creep_strength: 0.001, safety_factor: 1.5, load_type: static, load_is_permanent: false, applied_stress: 9}, expect: pass}
      - {given: {creep_strength: 0.001, safety_factor: 1.5, load_type: high_cycle, applied_stress: 9}, expect: pass}
      - {given: {creep_strength: 1.5, safety_factor: 1.5, mean_strength: 20, design_mean: 10, lasting_stress: 0.5}, expect: pass}
      - {given: {creep_strength: 1.5, safety_factor: 1.5, mean_strength: 20, design_mean: 10, lasting_stress: 0.501}, expect: fail}

notes:
  - when: given(counted_series)
    text:
      en: >-
        For {environment_name} ({min_temperature} to {max_temperature} °C), η_T is taken over these series: {counted_series}.
        The unaged coupons stand for 23 °C.
      ja: "{environment_name} ({min_temperature}～{max_temperature} °C) の η_T は、次の系列から求めています: {counted_series}。初期の試験片は 23 °C の系列として扱います。"
  - when: given(counted_series) and given(series_lacks_temperature)
    text: {en: Each series whose name is not a temperature counts too., ja: 名前が温度でない系列も、すべて考慮しています。}
  - when: given(max_temperature) and not given(worst_temperature_mean)
    text:
      en: η_T is declared for {environment_name} ({min_temperature} to {max_temperature} °C), and is not checked against tests.
      ja: η_T は {environment_name} ({min_temperature}～{max_temperature} °C) に対する申告値であり、試験結果とは照合していません。
