# How a joint's bonding-system file describes the system.
# A joint with no such file, or no such key, lacks the value. A rule that reads it then gives an error, never a pass.
cvcheck_rules: 1
name: adhesive-system
extends: []
applies_to: [adhesive]

quantities:
  - {name: system_name, type: text, title: {en: Bonding system, ja: 接着系}}
  - {name: system_adhesive, type: text, title: {en: Adhesive, ja: 接着剤}}
  - {name: system_adherends, type: text, title: {en: Adherends, ja: 被着材}}
  - {name: surface_treatment, type: text, title: {en: Surface treatment, ja: 表面処理}}
