# Made-up test results. The coupon file is in Shift-JIS, as a testing machine writes it.
cvcheck_system: 1
name: 第二世代アクリル系接着剤 (架空のデータ)
adherends: SUS304
surface_treatment: 脱脂、サンディング
strength:
  tests: {file: ../data/acrylic-coupons.csv, column: 最大点_試験力, area: 312.5 mm2}
  cohesive_failure: 90 %
ageing: {retention: 0.75, cv_growth: 1.3}
temperature: {retention: 0.6}
