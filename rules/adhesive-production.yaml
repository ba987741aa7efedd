# Witness coupons from production, against the coupons that qualified the bonding system.
cvcheck_rules: 1
name: adhesive-production
extends: []
applies_to: [adhesive]

quantities:
  - {name: lot_mean, symbol: μ_L, unit: MPa, title: {en: Least mean of the lots that have drifted, ja: 低下したロットの平均強度の最小値}}
  - {name: lot_coupons, per: lot, symbol: m, title: {en: Coupons in the lot, ja: ロットの試験片数}}
