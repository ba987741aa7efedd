# Witness coupons from production, against the coupons that qualified the bonding system.
cvcheck_rules: 1
name: adhesive-production
extends: []
applies_to: [adhesive]

quantities:
  # Each lot, which may be one coupon.
  - {name: lot_coupons, per: lot, symbol: m_L, title: {en: Coupons in the lot, ja: ロットの試験片数}}
  - {name: lot_strength, per: lot, symbol: μ_lot, unit: MPa, title: {en: Mean of the lot, ja: ロットの平均強度}}
  - {name: lot_cv, per: lot, symbol: Cv_lot, title: {en: Cv of the lot, ja: ロットの変動係数}}
  - {name: lot_weakest_coupon, per: lot, type: text, title: {en: Weakest coupon of the lot, ja: ロットで最も弱い試験片}}
  - {name: lot_weakest_strength, per: lot, symbol: x_min, unit: MPa, title: {en: Least strength in the lot, ja: ロットの最小強度}}
  - name: lot_cohesive_coupon
    per: lot
    type: text
    title: {en: Coupon with the least cohesive failure, ja: 凝集破壊率が最も低い試験片}
  - name: lot_cohesive_failure
    per: lot
    symbol: CF_lot
    unit: "%"
    title: {en: Least cohesive failure in the lot, ja: ロットの凝集破壊率の最小値}

  # The limits rest on the unaged coupons, whatever parts were tested. Declared values stand for infinitely many.
  - name: production_floor
    symbol: p_0
    unit: MPa
    title: {en: Least strength of a production coupon, ja: 製造試験片の下限強度}
    when: any(given(lot_weakest_strength))
    formula: (1 - 3 * reliability_index * cv if given(design_cv) else d) * mean_strength
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
  - name: lot_quantile
    symbol: t_L
    title: {en: "Quantile for a lot's mean, one-sided 99.5 %", ja: ロットの平均強度に用いる分位点 (片側 99.5 %)}
    when: any(given(lot_coupons))
    formula: t_quantile(0.995, unaged_coupons - 1) if given(unaged_coupons) else normal_quantile(0.995)
    source: *ours
  - name: lot_limit
    symbol: μ_lim
    unit: MPa
    title: {en: Least mean of the lot, ja: ロットの平均強度の下限}
    when: given(lot_coupons)
    formula: >-
      mean_strength - lot_quantile * sqrt(1 / lot_coupons + 1 / unaged_coupons) * unaged_sd if given(unaged_coupons)
      else mean_strength - lot_quantile * cv * mean_strength / sqrt(lot_coupons)
    source: *ours
  - name: lot_mean
    symbol: μ_L
    unit: MPa
    title: {en: Least mean of the lots that have drifted, ja: 低下したロットの平均強度の最小値}
    when: any(given(lot_strength) and lot_strength < lot_limit)
    formula: min(lot_strength if lot_strength < lot_limit else mean_strength)
    source: *ours

rules:
  - id: adhesive.production
    title: {en: Each coupon from production, ja: 製造試験片の強度と凝集破壊率}
    when: given(lot_weakest_strength)
    require: >-
      lot_weakest_strength >= production_floor
      and (not given(lot_cohesive_failure) or lot_cohesive_failure >= cohesive_failure_min)
    source: *ours
    remedy:
      - when: lot_weakest_strength < production_floor and given(lot_cohesive_coupon) and lot_cohesive_failure < cohesive_failure_min
        text:
          en: >-
            Coupon {lot_weakest_coupon} broke at {lot_weakest_strength} MPa, and the least cohesive failure is
            {lot_cohesive_failure:%} (coupon {lot_cohesive_coupon}). Each coupon needs {production_floor:up} MPa and
            {cohesive_failure_min:%} or more. Find the cause, and bond this lot again.
          ja: 試験片 {lot_weakest_coupon} は {lot_weakest_strength} MPa で破断し、凝集破壊率の最小値は {lot_cohesive_failure:%} です (試験片 {lot_cohesive_coupon})。各試験片で {production_floor:up} MPa 以上、{cohesive_failure_min:%} 以上が必要です。原因を調べ、このロットを接着し直してください。
      - when: lot_weakest_strength < production_floor
        text:
          en: >-
            Coupon {lot_weakest_coupon} broke at {lot_weakest_strength} MPa. Each coupon needs d·μ_R0 =
            {production_floor:up} MPa or more. Find the cause, and bond this lot again.
          ja: 試験片 {lot_weakest_coupon} は {lot_weakest_strength} MPa で破断しました。各試験片で d·μ_R0 = {production_floor:up} MPa 以上が必要です。原因を調べ、このロットを接着し直してください。
      - when: given(lot_cohesive_coupon)
        text:
          en: >-
            Coupon {lot_cohesive_coupon} has {lot_cohesive_failure:%} cohesive failure. Each coupon needs
            {cohesive_failure_min:%} or more. Check the surface treatment, and bond this lot again.
          ja: 試験片 {lot_cohesive_coupon} の凝集破壊率は {lot_cohesive_failure:%} です。各試験片で {cohesive_failure_min:%} 以上が必要です。表面処理を確認し、このロットを接着し直してください。
      - text:
          en: Each coupon needs {cohesive_failure_min:%} cohesive failure or more. Check the surface treatment, and bond this lot again.
          ja: 各試験片で {cohesive_failure_min:%} 以上の凝集破壊率が必要です。表面処理を確認し、このロットを接着し直してください。
    examples:
      - {given: {mean_strength: 20, cv: 0.05, reliability_index: 1.5, lot_weakest_strength: 15.5}, expect: pass}
      - {given: {mean_strength: 20, cv: 0.05, reliability_index: 1.5, lot_weakest_strength: 15.49, lot_weakest_coupon: A}, expect: fail}
      - {given: {mean_strength: 20, cv: 0.05, design_cv: 0.1, reliability_index: 1.5, lot_weakest_strength: 15.5}, expect: pass}
      - given: {mean_strength: 20, cv: 0.05, design_cv: 0.1, reliability_index: 1.5, lot_weakest_strength: 15.49, lot_weakest_coupon: A}
        expect: fail
      - {given: {production_floor: 15, lot_weakest_strength: 20, lot_cohesive_failure: 40 %}, expect: pass}
      - {given: {production_floor: 15, lot_weakest_strength: 20, lot_cohesive_failure: 39.9 %, lot_cohesive_coupon: A}, expect: fail}

  - id: adhesive.production-drift
    title: {en: Mean and scatter of a lot from production, ja: 製造ロットの平均強度とばらつき}
    when: given(lot_strength)
    require: lot_strength >= lot_limit and (lot_coupons < 5 or lot_cv <= cv_max)
    level: warning
    source: *ours
    remedy:
      - when: lot_strength >= lot_limit
        text:
          en: The lot's Cv is {lot_cv}. Control the bonding process until it is {cv_max} or less.
          ja: このロットの変動係数は {lot_cv} です。{cv_max} 以下になるよう、接着工程を管理してください。
      - text:
          en: >-
            The lot's mean of {lot_strength} MPa is lower than chance explains; {lot_limit:up} MPa or more would pass.
            The allowable now rests on {design_mean} MPa. Find what has changed in production.
          ja: このロットの平均強度 {lot_strength} MPa は、偶然では説明できないほど低い値です。{lot_limit:up} MPa 以上であれば合格します。設計許容強度は {design_mean} MPa をもとに求めています。製造工程の変化を調べてください。
    examples:
      # With n = 20 and m = 5, the limit is 1.4305 deviations below the mean.
      - {given: {mean_strength: 20, unaged_sd: 1, unaged_coupons: 20, lot_coupons: 5, lot_cv: 0.10, lot_strength: 18.5696}, expect: pass}
      - {given: {mean_strength: 20, unaged_sd: 1, unaged_coupons: 20, lot_coupons: 5, lot_cv: 0.10, lot_strength: 18.5695}, expect: warn}
      - {given: {mean_strength: 20, cv: 0.05, lot_coupons: 4, lot_cv: 0.2, lot_strength: 18.713}, expect: pass}
      - {given: {mean_strength: 20, cv: 0.05, lot_coupons: 4, lot_cv: 0.2, lot_strength: 18.712}, expect: warn}
      - {given: {mean_strength: 20, cv: 0.05, lot_coupons: 4.99, lot_cv: 0.101, lot_strength: 20}, expect: pass}
      - {given: {mean_strength: 20, cv: 0.05, lot_coupons: 5, lot_cv: 0.101, lot_strength: 20}, expect: warn}

basis:
  - title: {en: Production lots (μ_lim), ja: 製造ロット (μ_lim)}
    text:
      en: >-
        As a cvcheck safeguard, each lot of witness coupons is judged alone against the unaged coupons. No coupon may be
        under d·μ_R0. The mean of a lot that is under its limit takes the place of μ_R0 in the allowable. t(p, ν) is the
        quantile of Student's t with ν degrees of freedom; a declared mean and Cv are taken as exact.
      ja: cvcheck 独自の規定として、製造試験片はロットごとに初期の試験片と比べて照査する。どの試験片も d·μ_R0 を下回ってはならない。平均強度が下限を下回るロットがあれば、その平均強度を μ_R0 に代えて設計許容強度を求める。t(p, ν) は自由度 ν の t 分布の分位点である。申告された平均強度と変動係数は真値として扱う。
