# The words by which spectra, histories and fatigue tests are read. An entry between slashes is a regular expression.

# ---- The whole name of a column, without its unit. A pattern sees it in lower case, with no spaces or hyphens.

# The size of a cycle. Whether that is the range or the amplitude is for the terms 'fatigue.says_…' to tell.
fatigue.stress:
  - '/(nominal|公称)?(stress|応力)?(range|amplitude|amp|範囲|振幅|全振幅)?([δ∆⊿][σs]|σa|sa|σ|s)?(?<=.)/'
  - '/(spannungs)?(schwingbreite|amplitude)/'
  - '/[δ∆⊿]σ/2/'
  - delta sigma
  - delta s
  - sigma a
fatigue.ratio: [R, ratio, R ratio, R value, R値, R-Wert, '/.*(stressratio|loadratio|応力比|spannungsverh).*/']
fatigue.mean:
  - '/(mean|平均)?([σs]m(ean)?)?(?<=.)/'
  - '/.*(meanstress|stressmean|平均応力|mittelspannung).*/'
fatigue.maximum: ['/[σs]?max(imum)?/', '/.*(max(imum)?\.?stress|stressmax|最大応力|oberspannung).*/']
fatigue.minimum: ['/[σs]?min(imum)?/', '/.*(min(imum)?\.?stress|stressmin|最小応力|unterspannung).*/']

# The stresses that a cycle runs from and to, or the edges of a bin.
fatigue.from:
  - '/(stress|応力)?(range|amplitude|範囲|振幅)?(from|von|lower(edge|bound|limit)?|下限値?|始点|開始値?)(stress|応力)?(range|amplitude|範囲|振幅)?/'
fatigue.to:
  - '/(stress|応力)?(range|amplitude|範囲|振幅)?(to|bis|nach|upper(edge|bound|limit)?|上限値?|終点|終了値?)(stress|応力)?(range|amplitude|範囲|振幅)?/'

# The cycles of a block, or the life of a specimen.
fatigue.cycles:
  - N
  - Nf
  - ni
  - '/(numberof|no\.?of|num)?(cycles?|counts?)(tofailure|count)?(nf?)?/'
  - '/(fatigue)?life(nf?)?/'
  - '/(破断)?繰り?返し?(回)?数(nf?)?/'
  - '/(疲労|破断)?寿命/'
  - 回数
  - サイクル数
  - 頻度
  - Lastspiele
  - Lastspielzahl
# Those of the above that as often number the rows.
fatigue.cycles_or_number: [n, ni]
# The logarithm of the life. This term sees the heading with its brackets.
fatigue.log_cycles: ['/(log|lg)(10)?\(?(nf?|cycles|life)\)?/']
# The counts of a spectrum, if no column is headed as its cycles.
fatigue.occurrences: [
  '/(numberof|no\.?of)?occurr?ences?/', kcycles, kilocycles, megacycles, share, fraction, proportion, probability,
  percent, percentage, relative frequency, Häufigkeit, Anzahl,
  発生回数, 発生頻度, 出現回数, 出現頻度, 度数, 割合, 相対頻度, 相対度数, 確率, 発生確率,
]
# Counts that include the cycles of all greater stresses.
fatigue.exceedances:
  - '/(numberof|no\.?of)?(cycles?)?(exceed[ae]nces?|exceeding|exceeded|cumulative|cumulated|cum\.?|累積|累計|超過)(numberof)?(cycles?|counts?|n|frequency|probability|occurrences|回数|頻度|度数|確率|繰り?返し?(回)?数)?/'
  - Summenhäufigkeit
# The sums of the rows of a matrix.
fatigue.total: ['/(row|grand)?(totals?|sum)/', Summe, 計, 合計, 小計, 総計, Σ]

# The time or the number of a sample in a history.
fatigue.clock: [t, time, timestamp, no, no., index, record, Zeit, 時間, 時刻, 経過時間, 経過時刻, 番号]
# What is recorded of a test, and multiplies nothing.
fatigue.record:
  - '/(test|specimen)?(batch|lot|charge|date|datum|width|breite|thickness|ロット|バッチ)(no\.?|number|id|番号)?/'
  - '/(試験|測定|計測)?(日付?|年月日|日時)/'
  - 幅
  - 板幅
  - 板厚
  - 厚さ
# The number of a block.
fatigue.block_number:
  - '/(load)?(block|case|step|level|bin|class|row|ブロック|ケース|段階?)?(no\.?|nr\.?|id|#|index|番号)?(?<=.)/'

# Columns in which a yes marks a run-out, a failure, or a kissing bond.
fatigue.runout: [runout, runouts, is runout, censored, suspended, 未破断, 非破断, 打切り, 打ち切り, ランアウト]
fatigue.failed: [failed, failure, fracture, fractured, broken, 破断, 破断の有無, 破断有無]
fatigue.kissing_bond: [kissing bond, キッシングボンド]
# A column that says how each test ended, but not what a yes or a 1 means.
fatigue.outcome:
  - '/(test|specimen|failure|censor(ing)?|試験片?)?(event|status|state|outcome|result|状態|結果|判定)s?(type|code|flag|indicator)?\??/'
  - '/(is|right)?(cens|censor(ed|ing|ship)?|runout|suspension|failed|打ち?切り?)(type|code|flag|indicator|区分|の?有無)?\??/'
  - '/f(ail(ed|ure)?)?(/|or)(s(usp(ended|ension)?)?|runout)|破断[/・]未破断/'
  - Ergebnis
# A column in which anything may be written.
fatigue.remark: [comment, comments, remark, remarks, note, notes, 備考]

# ---- What a heading or a title says anywhere in it. A pattern sees it in lower case, with spaces between its words.
# A plain word in English letters does not count within a longer one, except in the first four terms: those are
# also looked for with the spaces taken out.

fatigue.says_range: ['/(?<![a-z])(stress)?ranges?(?![a-z])/', '/[δ∆⊿][σs]/', delta sigma, delta s, Schwingbreite, 範囲]
fatigue.says_amplitude: [
  amplitude, '/(?<![a-z])(stress)?ampl?(?![a-z])/', '/^(stress)?(σ|s|sigma)a$/', half range, semi range, '//2(?!\d)/',
  振幅, 半範囲,
]
# The range, though the words are those of an amplitude.
fatigue.says_peak_to_peak: [peak to peak, double ampl, 全振幅, 両振幅]
fatigue.says_half: [half, semi, '//2(?!\d)/', 半範囲]
fatigue.says_maximum: ['/(?<![a-z])(s|sigma|stress)?(max|maximum|maximal|peak|upper)(?![a-z])/', /oberspannung/, 最大, 上限]

# That lives are logarithms, or in thousands or millions.
fatigue.says_logarithm: ['/(?<![a-z])(log|lg)(10)?(nf?)?(?![a-z])/', 対数]
fatigue.says_multiple: ['/(?<![a-z])([km] ?cyc|kilo|mega|thousand|million|mio|tausend)/', 千, 万]

# That counts are for one period, and not for the whole service.
fatigue.says_period:
  - '/(\bper |\bpro |/ ?)(years?|yr|a|annum|months?|weeks?|days?|d|hours?|hr?|blocks?|voyages?|trips?|pass|flights?|km|jahr|tag)\b/'
  - '/\b(annual|yearly|monthly|weekly|daily|hourly|p\.a\.)/'
  - '/[/毎]([年月週日]|時間|航海|ブロック)/'
  - '/([年月週日]|時間|航海|ブロック)(あたり|当た?り|毎)/'
  - '/(?<!\d)1?年間/'
# What may stand before such a period in a unit, as in cycles/year.
fatigue.unit_of_counts: [cycles, count, counts, n, 1, 回]
fatigue.says_cumulative: [cum, '/\bcumul/', /exceed/, /summenh/, überschreit, 累積, 累計, 超過]
# 'Cumulative damage' says nothing of the counts.
fatigue.says_damage: [/damage/, 損傷, 被害]
# That counts are shares: in per cent, in any form, or perhaps.
fatigue.says_percent: [/%/, ％, /percent/]
fatigue.says_share: [share, fraction, proportion, probability, relative, Anteil, 割合, 比率, 確率, 相対]
fatigue.says_frequency: [/freq/, Häufigkeit, 頻度]

# That an unused column multiplies the counts or the stresses, unless it is a frequency or a speed.
fatigue.says_factor: [
  times, cycles, count, counts, blocks, events, passes, trips, voyages, years, days, qty, quantity, Anzahl,
  scale, scaling, weight, weighting, SCF, DAF, Kt, Kf, γ, '/\b(repe[at]|occur|multipl|coeff|wiederhol)/', '/fa[ck]tor/',
  回数, 繰返, 繰り返, 反復, 係数, 倍率, 年数, 日数, 頻度, 度数,
]
fatigue.says_speed: [Hz, km/h]
# That it holds a measurement, which multiplies nothing.
fatigue.says_measurement: [
  '/\btemp/', damage, speed, angle, height, period, depth, Hz, rpm, channel, gauge, sensor,
  温度, 損傷, 被害, 速度, 波高, 周期, 周波数,
]
fatigue.unit_of_measurement: [
  °, °C, °F, '/deg ?[cf]?/', K, m, mm, cm, km, Pa, kPa, MPa, GPa, N/mm2, N/mm^2, ksi, N, kN, Hz, kHz, s, ms, m/s, km/h,
  '/kn?ots?/', rpm,
]

# ---- What cells say.

# Between the two axes in the corner of a matrix, where that is not a diagonal line.
fatigue.between_axes: ['/\s(vs\.?|by|x)\s/', /, '|', ×, '-']
# Between the edges of a bin, as in 20-40.
fatigue.between_edges: ['-', –, —, '~', 〜, '...', '..', to, bis]
# Beside a factor, as in ×25 or 25回.
fatigue.beside_factor: ['/^[x×*] ?/', '/ ?([x×回倍年]|times|years|cycles)$/']

# Anywhere in the mark of a test that did not fail, or of one that did. A pattern sees it with no spaces or hyphens.
fatigue.mark_survived: [
  runout, ran out, survived, suspended, unbroken, '/^(ro|→)$/', '/(?<!un)(?<!not)censored/',
  '/(not?|non|un)(fail|br[eo]a?k|fractur)/', kein Bruch, ohne Bruch, Durchläufer,
  '/[未非]破[断壊]/', '/破[断壊](せず|し?な[しい]|無)/', 打切, 打ち切,
]
fatigue.mark_failed: ['/^(fail|fractur|broke|rupture|f$|bruch|exact$|uncensored|notcensored)/', '/破[断壊](あり|有り?)?$/']
# The whole of a mark. Yes and no are also whatever a specification takes for them. A tick counts under 'runout' alone.
fatigue.mark_kissing_bond: [KB, kissing bond, キッシングボンド]
fatigue.mark_yes: [1, wahr, ○, 有, 有り, あり]
fatigue.mark_no: [0, falsch, ×, 無, 無し, なし]
fatigue.mark_tick: [x, '*']
# A run-out, but only under a heading of 'fatigue.outcome'. Elsewhere Right may be a side, and S a size.
fatigue.mark_censored: [right, S, susp, suspension]
