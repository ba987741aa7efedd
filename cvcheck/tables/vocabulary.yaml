# The words that any table may have. vocabulary.py describes the format.
# Where a term is looked for within a text, a longer word comes before a shorter one that starts it.

# Cells

# Stands for the value above, and is refused.
cell.ditto: [ditto, 同上, 〃, 々, ↑, '"', "''", ″]
# What a logger writes in place of a sample.
cell.missing: [nan, na, n/a, 'null', none, burnout, '/inf\w*/', '/over\w*/', '/err\w*/']
# Anywhere in a text, labels an entry of a starter. 架空 also means overhead, as of a cable.
cell.made_up: ['/\bmade[- ]up\b(?! of| from)/', '/架空(?!配|線|電線|ケーブル|送電|地線|管|ダクト|敷設|布設)/']
# Stands in a cell of its own between the two edges of a bin.
cell.between_edges: [to, bis, '~', ～, 〜, –, …, '..', '-']
# Stands before or after a diameter.
cell.diameter: [φ, ⌀, Ø, ∅, ф]
# Stands before a value that acts both ways.
cell.either_sign: [±, +/-, +-]
# Marks a test that was done again, after the name of its condition.
cell.retest: [retested, retest, re-tested, re-test, repeated, repeat, redo, rerun,
  再試験, 再試, 再測定, 再測, 再, 追試, 追加, やり直し]

# Headings of columns

# Free text.
column.remark: [note, notes, remark, remarks, comment, comments, memo, 備考, メモ, 注記, 摘要, 記事, コメント, 特記事項,
  '/(?:備考|remarks?|notes?)(?:欄|\d)/']
# The numbers of a list's rows.
column.row_number: ['/(?:serial|seq|row|line|item|通し|整理)?\.?no\.?/', '#', s/n, seq, row, 番号, 項番, 通番, 連番, 通し番号, 整理番号, 行番号]
# The whole name of a column of moments, as a solver or an engineer writes it. A section's moment of area is not one.
column.moment: ['/r?m_?(?:[123]|11|22|33|x|y|z|xx|yy|zz)/',
  '/(?!.*(?:inertia|ofarea|trägheit|断面|慣性)).*(?:moment|torque|torsion|モーメント|トルク).*/']
# A mass, whose owner the other columns tell.
column.mass: [mass, weight, 質量, 重量]
# People, of whom one may be called Max.
column.person: [operator, tester, tested by, technician, inspector, prüfer, bediener, 試験者, 担当]
# A mass, an acceleration, a temperature or a duration. A lone letter after it is a unit, as in temperature_c.
column.service_quantity: [mass, weight, time, duration, age, life, t, '/acc\w*/', '/temp\w*/',
  '/.*(?:質量|重量|速度|温度|時間)/']

# The first cell of a row. Write these labels without ー . : and #, which are passed over.

# A row of units. It also heads a column of units, and leads a line such as 'Unit: kN'.
row.units: [units, unit, 単位, einheit, unité, y unit label, '/(?:eng(?:ineering)?|physical|y|vertical)units?/']
# A testing machine's row of parameters, under the headings.
row.parameters: [parameter, parameters, パラメタ, 合否判定]
# A logger's settings for each channel.
row.channel: ['/(?:ch|channel|kanal|チャン?ネル)(?:no|name|名称?|番号)?/']
row.calibration: [gain, scale, scale factor, '/cal(?:ibration)?(?:coeff?(?:icient)?|factor)?/', '/[校較]正(?:係数|値)/']
row.offset: [offset, zero offset, nullwert, オフセット]
row.other_setting: [range, gage factor, gauge factor, sample rate, sampling rate, messrate, レンジ, ゲジ率,
  '/.*(?:filter|フィルタ|周波数)/']
# A total, in a schedule or among results.
row.total: [total, totals, subtotal, subtotals, grand total, grand totals, summe, 計, 合計, 小計, 総計, 総合計]
# Ends a list. A bare 'End' could be a joint's id.
row.end: ['/[\Wー]*(?:以 ?下 ?[余空] ?[白欄]|以 ?上|end of (?:list|table|schedule)|nothing follows)[\Wー]*/', '/\W+end\W+/']
# How a note among the rows of a schedule starts.
row.note: [※, //, 備考, '/[*＊#][※*＊#]*\d?[ )]/', '/\*\D+ \D/', '/注記?\d*[ :).]/', '/(?:notes?|remarks?|source)(?: ?\d+)?[:.)]/']

# Labels of summary rows. Write them without . : and %, which are passed over.

# A mean or a measure of scatter.
summary.statistic: [mean, average, avg, ave, x̄, xbar, μ, sd, std, stdev, stdevp, stdevs, std dev, std devp, std devs,
  std deviation, standard dev, standard deviation, standard error, variance, sigma, σ, 3σ, 3 sigma,
  cv, cov, rsd, ν, '/coeff?(?:icient)?(?:of)?var(?:iation)?/',
  平均, 相加平均, 算術平均, 総平均, 標準偏差, 標本標準偏差, 不偏標準偏差, 標準誤差, 分散, 変動係数,
  mw, mittelwert, durchschnitt, standardabw, standardabweichung, stdabw, variationskoeff, variationskoeffizient, varianz,
  moyenne, écart type, ecart type, promedio, '/desviaci[oó]nest[aá]ndar/', deviazione standard]
summary.extreme: [min, minimum, max, maximum, 最大, 最小]
# Beside row.total.
summary.other: [median, range, sum, count, 中央, 範囲, 個数, n数, データ数, メジアン, mittel, spannweite, anzahl, médiane, media]
# May stand before or after any of those, as in 'Batch mean' and '平均値'.
summary.prefix: [sample, arithmetic, batch, lot, grand, overall]
summary.suffix: [value, strength, 値, '/[+±]?\d(?:sd|σ|s)/']
# Makes a summary of a row whose first cell has it among other words, as in 'Mean of series 2'.
summary.among_words: [mean, average, avg, mittelwert, standard deviation, standardabweichung, '/\bstd\.? ?dev\b/',
  平均, 標準偏差, 変動係数]
# Heads a block of summaries.
summary.title: [statistic, statistics, statistik, statistiks, result table, results table, ergebnistabelle, '/統計\w*/']
# As likely to name a surface, a product or a supplier. The first kind, as a summary, is a standard deviation.
summary.deviation_code: [std, sd]
summary.other_code: [cv, cov, rsd, mw, ave, sigma, σ, μ, ν, n, s, x, v]

# Parts of a summary's label that say which statistic its value should be. With none, it is a mean or a median.

statistic.bound: ['/[-+±] ?\d ?(?:sd|σ|s)/']
statistic.variation: [cov, rsd, coef, koeff, 変動, '%', '/\bcv/', '/^[νv]\b/']
statistic.variance: [varian, 分散]
statistic.deviation: [sd, std, dev, desv, abw, sigma, σ, error, cart, 偏差, 誤差, '/^s\b/']
statistic.range: [range, spannweite, 範囲]
statistic.total: [sum, total, count, anzahl, 計, 数, '/^n\b/']

# Units

# Those that tables often have, beside the everyday units of parsing/units.py. They show that a row is one of units.
unit.other: [s, sec, ms, min, h, hr, hrs, hour, hours, day, days, hz, °c, °f, degc, deg c, cycles, 回, 秒,
  m, in, μm, j, kg, lb, lbf, ksi, psi, pa, dn, dan, tf, '/\w+/[\w^]+/']
# Those of them that may end a heading with no brackets, as in load_lbf.
unit.unbracketed: [psi, ksi, lbf]
# Shows that a heading's bracket speaks of the unit, and is no remark.
unit.sign: [volt, volts, newton, newtons, pascal, pascals, pound, pounds, kip, kips, ton, tons, tonne, tonnes, tonf,
  gram, grams, bar, bars, bits, counts, digits, raw, kg, lb, lbs,
  キロ, ミリ, マイクロ, メガ, トン, ニュートン, ひずみ, ストレイン, ボルト,
  '/\b(?:milli|micro|nano|kilo|mega|giga|centi|deca)/', '/strains?\b/', '/\bper ?(?:cent|mille?)/', '/[‰%/]/', '/\d ?[εμ]/',
  '/_force|force_/']
# May be given for a force or a strain, but has no one size as that.
unit.unusable: [kg, t, ton, tons, tonne, tonnes, lb, lbs, pound, pounds, v, mv, mv/v, volt, volts, トン,
  '/\w+strains?/', '/(?:kilo|mega|milli)\w+/', '/キロ\w*/']
# As short as a unit's symbol, but a remark.
unit.short_remark: [dry, wet, hot, max, avg, new, old, top, ult]
# Spelt like a unit, but an ordinary word in a heading's name: 時間 is 'time' as well as 'hours'.
unit.ordinary_word: [second, of, 時間, 度]
# Says that a schedule's column has no unit.
unit.none: [fraction, ratio, 無次元]
# Stands in a solver's row of units, under a column that has none.
unit.of_words: [text, unitless]
unit.percent: ['%', percent, per cent, パーセント, '/\bpct\b/']
# Scales a ratio in another way, and is refused.
unit.finer_than_percent: [‰, ppm, permille, per mille]
# Units of counts. The first kind says outright that they are single cycles, and makes a multiplier of a number before it.
unit.cycles: [cycles, 回, サイクル]
unit.count: [cycle, counts, count]
unit.count_symbol: [n, nf, '1']

# Multipliers

multiplier.hundred: [hundred]
multiplier.thousand: [thousand, tausend]
multiplier.million: [million, mio]
multiplier.billion: [billion]

# Lines above a table: what a unit or a multiplier in one is for

line.counts: [cyc, lastspiel, zyklen, 回, サイクル, 繰返, 繰り返, 頻度, '/counts?\b/', '/\bn\b/']
line.quantities: [stress, strain, strength, force, 応力, ひずみ, 歪, 強度, 強さ, 荷重, 試験力, '/loads?\b/']
line.extents: [ranges, range, amplitudes, amplitude, 範囲, 振幅]
# The whole table.
line.all: [all, value, values, data, figures, numbers, unit, units, scale, scaled, scales, 単位, 数値, 値は, '/\bmultipl\w+/']
# Leads a unit or a factor, as in 'values are in kN'.
line.values: [values, results, data]
# Leads a unit, as in 'Strength in kPa'.
line.quantity_in: ['/(?:strengths?|stress(?:es)?|loads?|forces?) (?:are )?in /', '/(?:強[度さ]|応力|荷重)は ?/']
# Leads a factor on the counts.
line.count_factor: [乗数, '/^multiplier/', '/(?:cycle|count)s? ?(?:multiplier|scale|factor)/']
# A setting of the machine, as in 'Load range, x10', which scales nothing.
line.instrument_range: [load range, force range, measuring range, amplifier range, レンジ, 荷重レンジ, 試験力レンジ, 測定レンジ]
# Makes an amount of the multiplier after it, as in 'two million cycles'.
line.amount: [a, one, two, five]

# Sheets

# A copy of a workbook's sheet of joints, such as 'Joints (2)'.
sheet.copy_of_joints: ['/(?:copyof)?(?:joints?|継ぎ?手)(?:[\W\d]|copy|の?コピー)*/']
