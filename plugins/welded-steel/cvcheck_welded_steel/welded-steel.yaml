# What the two steel classes share.
cvcheck_rules: 1
name: welded-steel
extends: []
applies_to: [welded-steel]

parameters:
  plausible_yield_min:
    value: 100
    unit: MPa
    symbol: f_y,min
    title: {en: Least likely yield strength, ja: 通常の降伏強度の下限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: higher
  plausible_yield_max:
    value: 2000
    unit: MPa
    symbol: f_y,max
    title: {en: Greatest possible yield strength, ja: あり得る降伏強度の上限}
    source: *ours
    stricter: lower
  plausible_thickness_min:
    value: 2
    unit: mm
    applies_to: [dnv-rp-c203]
    symbol: t_min
    title: {en: Least likely plate thickness, ja: 通常の板厚の下限}
    source: *ours
    stricter: higher

quantities:
  - {name: yield_strength, symbol: f_y, unit: MPa, title: {en: Yield strength, ja: 降伏強度}}

rules:
  - id: steel.yield
    title: {en: Largest absolute stress, ja: 最大応力 (絶対値)}
    when: not in_tail
    require: peak_stress <= yield_strength
    capacity: true
    source: {en: cvcheck safeguard, ja: cvcheck 独自}
    remedy:
      en: The S-N curves are for elastic stress. Keep it within ±{yield_strength} MPa.
      ja: S-N 曲線は弾性範囲のものです。応力を ±{yield_strength} MPa 以内にしてください。
    examples:
      - {given: {in_tail: false, stress_max: 355, stress_min: 0, yield_strength: 355}, expect: pass}
      - {given: {in_tail: false, stress_max: 356, stress_min: 0, yield_strength: 355}, expect: fail}

  # Safeguards against slips of units. Each applies only where its limit is broken.
  - id: plausibility.steel-yield
    title: {en: Yield strength, ja: 降伏強度}
    when: yield_strength > plausible_yield_max
    require: yield_strength <= plausible_yield_max
    source: *ours
    remedy:
      en: >-
        No structural steel is so strong. Correct the unit. If it is right, change plausible_yield_max in a rule file,
        or waive this rule.
      ja: "これほど強い構造用鋼はありません。単位を修正してください。値が正しい場合は、規則ファイルで plausible_yield_max を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {yield_strength: 2000}, expect: not_applicable}
      - {given: {yield_strength: 2001}, expect: fail}

  - id: plausibility.steel-low-yield
    title: {en: Yield strength, ja: 降伏強度}
    when: yield_strength < plausible_yield_min
    require: yield_strength >= plausible_yield_min
    level: warning
    source: *ours
    remedy:
      en: >-
        Structural steel is stronger than this. Check the unit. If it is right, change plausible_yield_min in a rule
        file, or waive this rule.
      ja: "構造用鋼としては低すぎます。単位を確認してください。値が正しい場合は、規則ファイルで plausible_yield_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {yield_strength: 100}, expect: not_applicable}
      - {given: {yield_strength: 99}, expect: warn}

  - id: plausibility.steel-thickness
    title: {en: Thickness, ja: 板厚}
    applies_to: [dnv-rp-c203]
    when: thickness < plausible_thickness_min
    require: thickness >= plausible_thickness_min
    level: warning
    source: *ours
    remedy:
      en: >-
        This is too thin for a welded plate, and a thick plate is weaker in fatigue. Check the unit. If it is right,
        change plausible_thickness_min in a rule file, or waive this rule.
      ja: "溶接する板としては薄すぎます。厚板ほど疲労強度は低下します。単位を確認してください。値が正しい場合は、規則ファイルで plausible_thickness_min を変更するか、この規則の特認を登録してください。"
    examples:
      - {given: {thickness: 2}, expect: not_applicable}
      - {given: {thickness: 1.9}, expect: warn}

notes:
  - text:
      en: The figures of this standard are second-hand. Confirm them against your own copy of the edition named.
      ja: この規格の数値は二次資料による。記載の版の原本と照合すること。

checklist:
  - id: steel-figures
    title:
      en: The detail's class and the figures in the design basis are confirmed against the standard itself.
      ja: 継手の等級と設計条件の数値を、規格の原本と照合した。

basis:
  - title: {en: Source of the figures, ja: 数値の出所}
    text:
      en: >-
        The figures are second-hand, taken where public implementations agree; the standards themselves were not opened.
        Confirm them against your own copy. The whole stress range counts, whatever the mean stress. Stresses are design
        values: any load factor and stress concentration is in them, or is stated on the joint.
      ja: 数値は、公開されている複数の実装が一致するものを採った二次資料であり、規格の原本は参照していない。手元の原本と照合すること。平均応力によらず全応力範囲を用いる。応力は設計値とし、荷重係数と応力集中は応力に含めるか、継手に指定する。
