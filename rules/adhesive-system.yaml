# What a joint's bonding system and its environment say of themselves.
# A joint that has none, or one with no such key, lacks the value. A rule that reads it then gives an error, never a pass.
cvcheck_rules: 1
name: adhesive-system
extends: []
applies_to: [adhesive]

quantities:
  - {name: system_name, type: text, title: {en: Bonding system, ja: 接着系}}
  - {name: system_adhesive, type: text, title: {en: Adhesive, ja: 接着剤}}
  - {name: system_adherends, type: text, title: {en: Adherends, ja: 被着材}}
  - {name: surface_treatment, type: text, title: {en: Surface treatment, ja: 表面処理}}

  - {name: environment_name, type: text, title: {en: Environment, ja: 使用環境}}
  - {name: min_temperature, symbol: T_min, unit: °C, title: {en: Lowest temperature, ja: 最低温度}}
  - {name: max_temperature, symbol: T_max, unit: °C, title: {en: Highest temperature, ja: 最高温度}}
  - {name: environment_ageing_temperature, symbol: T_env, unit: °C, title: {en: Ageing temperature of the environment, ja: 使用環境の劣化等価温度}}
  - {name: environment_service_life, symbol: t_env, unit: h, title: {en: Service life in the environment, ja: 使用環境の供用期間}}
  - {name: environment_exposure, choices: [indoor, outdoor, immersed], title: {en: Exposure, ja: 暴露条件}}
  - {name: vertical_acceleration, symbol: a_v, unit: m/s², title: {en: Vertical acceleration, ja: 上下加速度}}
  - {name: horizontal_acceleration, symbol: a_h, unit: m/s², title: {en: Horizontal acceleration, ja: 水平加速度}}
