# The words by which tables of coupons are read. An entry between slashes is a regular expression, which sees the
# text in lower case, with no spaces or hyphens.

# ---- How a coupon broke. A cell has a code, or a mode with or without a word for the fracture.

adhesive.cohesive: [cohesive, cohesion, coh, kohäsiv, Kohäsion, 凝集]
adhesive.cohesive_code: [CF]
adhesive.interfacial: [adhesive, adhesion, adh, interfacial, interface, adhäsiv, Adhäsion, 界面]
adhesive.interfacial_code: [AF]
adhesive.mixed: [mixed, mix, Mischbruch, 混合]
# Outside a column of modes, a cell needs one of these: there 'adhesive' may be a material, and AF a person.
adhesive.fracture: [failure, fracture, Bruch, sbruch, 破壊, 剥離, はく離]

# ---- The whole name of a column, without its unit.

# The share of the bond that failed cohesively, or at the interface.
adhesive.cohesive_share: ['/.*(cohesi|kohäsi|凝集).*/', '/%?cf(%|率|ratio|share)?/']
adhesive.interfacial_share:
  - '/%?(af|(adhesive|adhesion|interfacial|界面)(failure|fracture|破壊|剥離|はく離|s?bruch))(%|率|ratio|share)?/'
adhesive.temperature: ['/temp.*/', '/.*(temperatur|温度).*/']
# The name or the unit of a column that has temperatures, though it is not headed so.
adhesive.degrees: ['/.*(celsius|centigrade|fahrenheit|kelvin|[°º˚][cf]|deg(rees?)?\.?[cf]|摂氏|[気室液水]温)/']
# What follows from the result, and so is no condition of the test.
adhesive.outcome:
  - '/(max(imum)?\.?|最大|破断時?)?(extension|elongation|displacement|stroke|strain|energy|伸び|変位|ストローク|ひずみ)(at.*|量|率)?/'
  - '/verdict|judge?ment|pass/fail|ok/ng|rank|判定|合否|順位/'

# ---- The whole of a cell.

adhesive.temperature_cell: ['/\+?[\d.]+([°º˚][cf]|deg[cf]|度c)/', '/\+?\d{2,3}c/', RT, hot, cold, ambient, 室温, 常温, 高温, 低温]

# ---- Anywhere in the name of a column, or in the label of a line above the headings.

adhesive.says_mode: [mode, failure, fracture, Bruch, 破壊, 破断, 破面]
adhesive.says_lot: ['/^lot/', batch, retest, Charge, ロット, バッチ, 再試, 追試, 追加, 回目]

# The sizes of the bond. The first of these four that a name has says what it measures.
adhesive.says_area: [area, Fläche, 面積]
adhesive.says_width: [width, Breite, 幅, '/^[wb]$/']
adhesive.says_overlap: [overlap, '/^lap/', '/(bond|joint)(ed|line)?length/', Überlapp, Klebl, 重ね, ラップ, 接着長]
adhesive.says_length: [length, Länge, 長さ, '/^l$/']
# A size of something else, whatever other words the name has.
adhesive.says_another_size: [
  section, void, defect, fail, cohesi, gauge, gage, grip, free, total, overall, crack, thick,
  specimen length, coupon length, sample length, adherend length, substrate length,
  Querschnitt, Einspann, Messl, 断面, 破壊, 欠陥, 標点, つかみ, チャック, 全長, 厚, 試験片長,
]
# In a unit, these show that it may be an area, whatever the name is.
adhesive.says_square: [2, sq, 平方]

# ---- What a list may say for a choice, or for the class, beside its name and the word that the report prints.

choice.adhesive: [bonded, bonding, bond, glued, 接着, 接着剤, 接着接合]
choice.static: [dead, dead load, dead weight, static load, 静, 静荷重, 静的荷重, 死荷重, 固定荷重]
choice.high_cycle: [cyclic, cyclic load, repeated, fatigue, vibration, '/(繰り?返し?|くり返し|疲労|振動)(荷重)?/', 高サイクル]
choice.thermal_cycle: [thermal, 熱サイクル, 温度サイクル, ヒートサイクル, 冷熱, '/冷熱繰り?返し?/']
choice.wall: [bulkhead, 壁面, 隔壁, '/壁(付け?|掛け?)/']
choice.floor: [床面, 床上, '/床置き?/']
choice.ceiling: [deckhead, overhead, 天井面, '/天井(付け?|吊り?)|天吊り?/']
choice.indoor: [屋内, 室内, 船内]
choice.outdoor: [exposed, 屋外, 室外, '/[暴曝]露部?/']
choice.immersed: [submerged, underwater, 水中, 没水, 浸漬]
choice.unaged: [initial, 未劣化, 劣化前]
choice.aged: [劣化]
choice.temperature: [温度]
