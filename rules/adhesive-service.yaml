# A bond's evidence against its service: temperature, moisture and lasting load.
cvcheck_rules: 1
name: adhesive-service
extends: []
applies_to: [adhesive]

quantities:
  - {name: creep_strength, symbol: p_cr, unit: MPa, title: {en: Creep strength, ja: クリープ強度}}
