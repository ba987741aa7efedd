# The words by which tables of coupons are read. An entry between slashes is a regular expression, which sees the
# text in lower case, with no spaces or hyphens.

# ---- How a coupon broke, as the whole of a cell.

adhesive.mode.cohesive: [CF, '/(cohesive|cohesion|coh|凝集|kohäsiv|kohäsion)(failure|fracture|破壊|剥離|はく離|s?bruch)?/']
adhesive.mode.interfacial:
  - AF
  - '/(adhesive|adhesion|adh|interfacial|interface|界面|adhäsiv|adhäsion)(failure|fracture|破壊|剥離|はく離|s?bruch)?/'
adhesive.mode.mixed: ['/(mixed|mix|混合|mischbruch)(mode)?(failure|fracture|破壊|剥離|はく離|s?bruch)?/']
# Anywhere in a cell, these show that it speaks of a fracture. Elsewhere 'adhesive' may be a material, and AF a person.
adhesive.says-fracture: [failure, fracture, Bruch, 破壊, 剥離, はく離]

# ---- The whole name of a column, without its unit.

# The share of the bond that failed cohesively, or at the interface.
adhesive.cohesive-share: ['/.*(cohesi|kohäsi|凝集).*/', '/%?cf(%|率|ratio|share)?/']
adhesive.interfacial-share:
  - '/%?(af|(adhesive|adhesion|interfacial|界面)(failure|fracture|破壊|剥離|はく離|s?bruch))(%|率|ratio|share)?/'
adhesive.temperature: ['/temp.*/', '/.*(temperatur|温度).*/']

# ---- Anywhere in the name of a column, or in the label of a line above the headings.

adhesive.says-mode: [mode, failure, fracture, Bruch, 破壊, 破断, 破面]

# The sizes of the bond. The first of these four that a name has says what it measures.
adhesive.says-area: [area, Fläche, 面積]
adhesive.says-width: [width, Breite, 幅, '/^[wb]$/']
adhesive.says-overlap: [overlap, '/^lap/', '/(bond|joint)(ed|line)?length/', Überlapp, Klebl, 重ね, ラップ, 接着長]
adhesive.says-length: [length, Länge, 長さ, '/^l$/']
# A size of something else, whatever other words the name has.
adhesive.says-another-size: [
  section, void, defect, fail, cohesi, gauge, gage, grip, free, total, overall, crack, thick,
  specimen length, coupon length, sample length, adherend length, substrate length,
  Querschnitt, Einspann, Messl, 断面, 破壊, 欠陥, 標点, つかみ, チャック, 全長, 厚, 試験片長,
]
# In a unit, these show that it may be an area, whatever the name is.
adhesive.says-square: [2, sq, 平方]
