# A made-up yard standard.
cvcheck_rules: 1
name: example-yard
extends: [default]
applies_to: [adhesive]

parameters:
  cv_max: 0.08
  yard_safety_factor:   # a table with two keys
    title: {en: Least safety factor, ja: 安全率の下限}
    source: Made-up yard standard, table 1
    stricter: higher
    table:
      indoors: {static: 1.5, high_cycle: 1.5, thermal_cycle: 1.6}
      outdoors: {static: 1.8, high_cycle: 2.0, thermal_cycle: 2.0}

fields:
  - {name: overlap, type: length, required: false, symbol: l, title: {en: Overlap length, ja: 重ね長さ}}
  - {name: exposure, type: text, choices: [indoors, outdoors], required: false, title: {en: Exposure, ja: 使用環境}}

rules:
  - id: yard.min-bond-area
    title: {en: Minimum bond area, ja: 最小接着面積}
    require: bond_area >= 200
    source: Made-up yard standard, section 4
    locked: true   # it cannot be waived, and no other rule file may loosen it
    examples:
      - {given: {bond_area: 199}, expect: fail}
      - {given: {bond_area: 200}, expect: pass}

  - id: yard.safety-factor
    title: {en: Safety factor for the exposure, ja: 使用環境に応じた安全率}
    when: given(exposure)
    require: safety_factor >= yard_safety_factor[exposure, load_type]
    source: Made-up yard standard, table 1
    examples:
      - {given: {exposure: outdoors, load_type: static, safety_factor: 1.8}, expect: pass}
      - {given: {exposure: outdoors, load_type: high_cycle, safety_factor: 1.8}, expect: fail}

  # An approved list. Without its `when`, a joint that names no bonding system gives an error, and not just the warning below.
  - id: yard.approved-adhesive
    title: {en: Approved adhesive, ja: 承認された接着剤}
    when: given(system_name)
    require: system_adhesive in ["Made-up epoxy EP-1", "Made-up acrylic SGA-2"]
    source: Made-up yard standard, section 2
    remedy:
      en: "{system_adhesive} is not on the yard's list."
      ja: "{system_adhesive} は造船所の承認リストにありません。"
    examples:
      - {given: {system_name: A, system_adhesive: MADE-UP EPOXY EP-1}, expect: pass}
      - {given: {system_name: A, system_adhesive: Made-up epoxy EP-2}, expect: fail}

  - id: yard.system-named
    title: {en: The joint names its bonding system, ja: 接着系の指定}
    level: warning
    require: given(system_name)
    source: Made-up yard standard, section 2
    remedy:
      en: Add 'bonding_system', so that its adhesive can be checked against the yard's list.
      ja: 接着剤を承認リストと照合できるよう、'bonding_system' を追加してください。
    examples:
      - {given: {system_name: A}, expect: pass}
      - {given: {bond_area: 400}, expect: warn}
