# What the two steel classes share.
cvcheck_rules: 1
name: welded-steel
extends: []
applies_to: [welded-steel]

quantities:
  - {name: yield_strength, symbol: f_y, unit: MPa, title: {en: Yield strength, ja: 降伏強度}}

rules:
  - id: steel.yield
    title: {en: Largest absolute stress, ja: 応力の絶対値の最大}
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
        values that already include any load factor and stress concentration.
      ja: 数値は、公開されている複数の実装が一致するものを採った二次資料であり、規格の原本は参照していない。手元の原本と照合すること。平均応力によらず全応力範囲を用いる。応力は、荷重係数と応力集中を含む設計値とする。
