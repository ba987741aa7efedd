# A made-up yard standard.
cvcheck_rules: 1
name: yard-standard
extends: [default]

parameters:
  cv_max: 0.08
  outdoor_area_min:
    value: 900 mm2
    unit: mm²
    symbol: A_min
    title: {en: Least bond area outdoors, ja: 暴露部の最小接着面積}
    source: &standard {en: Yard standard §4, ja: 社内基準 §4}
    applies_to: [adhesive]

# No joint may waive these, and no other rule file may loosen them.
overrides:
  adhesive.strength: {locked: true}
  adhesive.cv: {locked: true}

fields:
  - name: exposure
    applies_to: [adhesive]
    type: text
    choices: [indoors, outdoors]
    title: {en: Exposure, ja: 設置環境}

rules:
  - id: yard.approved-adhesive
    title: {en: Approved adhesive, ja: 承認済みの接着剤}
    applies_to: [adhesive]
    require: system_adhesive in ["Epoxy EP-21", "Epoxy EP-30", "Acrylic SGA-8"]
    locked: true
    source: {en: Yard standard §2, ja: 社内基準 §2}
    remedy:
      en: Use an adhesive from the yard's approved list.
      ja: 社内の承認リストにある接着剤を使用してください。
    examples:
      - {given: {system_adhesive: Epoxy EP-21}, expect: pass}
      - {given: {system_adhesive: Epoxy EP-12}, expect: fail}

  - id: yard.outdoor-area
    title: {en: Bond area outdoors, ja: 暴露部の接着面積}
    applies_to: [adhesive]
    when: exposure == "outdoors"
    require: bond_area >= outdoor_area_min
    source: *standard
    remedy:
      en: Outdoors, use {outdoor_area_min} mm² or more.
      ja: 暴露部では {outdoor_area_min} mm² 以上としてください。
    examples:
      - {given: {exposure: outdoors, bond_area: 899}, expect: fail}
      - {given: {exposure: outdoors, bond_area: 900}, expect: pass}
      - {given: {exposure: indoors, bond_area: 100}, expect: not_applicable}

checklist:
  - id: edge-seal
    applies_to: [adhesive]
    title: {en: The edge of the bond is sealed against water., ja: 接着部の端部は防水シールされている。}
    source: *standard
