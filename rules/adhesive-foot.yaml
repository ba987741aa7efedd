# The foot of a bonded fitting: whether it is stiff, and tests of the whole part. The axes are those of adhesive-loads.
cvcheck_rules: 1
name: adhesive-foot
extends: []
applies_to: [adhesive]

parameters:
  foot_flexibility_max:
    value: 2
    symbol: x_max
    title: {en: Greatest flexibility of a stiff foot, ja: 剛とみなす取付脚のたわみやすさの上限}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: lower

quantities:
  # Hetényi's beam on an elastic bed. 13/3 is a confined layer with ν = 0.35, and 0.91 is a plate with ν = 0.3.
  - {name: foot_thickness, symbol: t_f, unit: mm, title: {en: Thickness of the foot, ja: 取付脚の板厚}}
  - {name: foot_modulus, symbol: E_f, unit: MPa, title: {en: Modulus of the foot, ja: 取付脚の縦弾性係数}}
  - {name: layer_thickness, symbol: t_a, unit: mm, title: {en: Thickness of the adhesive layer, ja: 接着層の厚さ}}
  - {name: layer_shear_modulus, symbol: G_a, unit: MPa, title: {en: Shear modulus of the adhesive layer, ja: 接着層のせん断弾性係数}}
  - name: layer_stiffness
    symbol: k_a
    unit: N/mm³
    title: {en: Stiffness of the adhesive layer, ja: 接着層のばね定数}
    when: given(foot_thickness)
    formula: 13 / 3 * layer_shear_modulus / layer_thickness
    source: *ours
  - name: foot_rigidity
    symbol: D_f
    unit: N·mm
    title: {en: Flexural rigidity of the foot, ja: 取付脚の曲げ剛性}
    when: given(foot_thickness)
    formula: foot_modulus * foot_thickness ** 3 / (12 * 0.91)
    source: *ours
  - name: foot_flexibility
    symbol: x_f
    title: {en: Flexibility of the foot, ja: 取付脚のたわみやすさ}
    when: given(foot_thickness)
    formula: >-
      (max(bond_width, bond_length) if given(bond_width) else bond_diameter)
      * (layer_stiffness / (4 * foot_rigidity)) ** (1 / 4)
    source: *ours
  - name: stiff_foot_thickness
    symbol: t_f,req
    unit: mm
    title: {en: Thickness at which the foot is stiff, ja: 取付脚が剛となる板厚}
    when: given(foot_flexibility)
    formula: foot_thickness * (foot_flexibility / foot_flexibility_max) ** (4 / 3)
    source: *ours

  # Each series of whole parts. Its mean breaking force becomes series_mean by the formulas for a stiff foot.
  - {name: part_along, per: series, choices: [x, y, z], title: {en: Pulled along, ja: 載荷方向}}
  - {name: part_x, per: series, symbol: r_Px, unit: mm, title: {en: Point of the pull x, ja: 載荷点 x}}
  - {name: part_y, per: series, symbol: r_Py, unit: mm, title: {en: Point of the pull y, ja: 載荷点 y}}
  - {name: part_z, per: series, symbol: r_Pz, unit: mm, title: {en: Point of the pull z, ja: 載荷点 z}}
  - {name: part_force, per: series, symbol: P_P, unit: N, title: {en: Mean breaking force, ja: 平均破断荷重}}
  - {name: part_force_sd, per: series, symbol: s_P, unit: N, title: {en: Standard deviation of the breaking force, ja: 破断荷重の標準偏差}}
  - {name: part_farthest_force, per: series, symbol: P_far, unit: N, title: {en: Breaking force of the farthest part, ja: 平均から最も遠い実部品の破断荷重}}
  - {name: part_cohesive_share, per: series, symbol: CF_s, unit: "%", title: {en: Cohesive failure of the worst part, ja: 最も低い実部品の凝集破壊率}}
  - name: part_moment_x
    symbol: M_Px
    unit: N·mm
    title: {en: Breaking moment about x, ja: x 軸まわりの破断モーメント}
    when: given(part_x)
    formula: part_force * abs(part_z) if part_along == "y" else part_force * abs(part_y) if part_along == "z" else 0
    source: *ours
  - name: part_moment_y
    symbol: M_Py
    unit: N·mm
    title: {en: Breaking moment about y, ja: y 軸まわりの破断モーメント}
    when: given(part_x)
    formula: part_force * abs(part_z) if part_along == "x" else part_force * abs(part_x) if part_along == "z" else 0
    source: *ours
  - name: part_moment_z
    symbol: M_Pz
    unit: N·mm
    title: {en: Breaking moment about z, ja: z 軸まわりの破断モーメント}
    when: given(part_x)
    formula: part_force * abs(part_y) if part_along == "x" else part_force * abs(part_x) if part_along == "y" else 0
    source: *ours
  - name: part_normal_stress
    symbol: σ_P
    unit: MPa
    title: {en: Normal stress at the break, ja: 破断時の垂直応力}
    when: given(part_x)
    formula: >-
      (part_force / bond_area if part_along == "z" else 0)
      + (6 * part_moment_x / (bond_area * bond_length) + 6 * part_moment_y / (bond_area * bond_width)
      if given(bond_width) else hypot(part_moment_x, part_moment_y) / bond_section_modulus)
    source: *ours
  - name: part_shear_stress
    symbol: τ_P
    unit: MPa
    title: {en: Shear stress at the break, ja: 破断時のせん断応力}
    when: given(part_x)
    formula: >-
      0 if part_along == "z"
      else part_force / bond_area + part_moment_z / (2 * bond_section_modulus) if given(bond_diameter)
      else hypot(part_force / bond_area + part_moment_z * bond_length / (2 * bond_polar_moment),
      part_moment_z * bond_width / (2 * bond_polar_moment)) if part_along == "x"
      else hypot(part_force / bond_area + part_moment_z * bond_width / (2 * bond_polar_moment),
      part_moment_z * bond_length / (2 * bond_polar_moment))
    source: *ours
  - name: part_series_cv
    symbol: Cv_s
    title: {en: Cv of the breaking force, ja: 破断荷重の変動係数}
    when: given(part_force)
    formula: part_force_sd / part_force
    source: *ours
  - name: part_mean
    symbol: μ_P
    unit: MPa
    title: {en: Least mean strength of the parts, ja: 実部品の平均強度の最小値}
    when: any(given(part_force))
    formula: min(series_mean if given(part_force) else inf)
    source: *ours
  - name: part_cv
    symbol: Cv_P
    title: {en: Greatest Cv of the parts, ja: 実部品の変動係数の最大値}
    when: any(given(part_force))
    formula: max(part_series_cv if given(part_series_cv) else -inf)
    source: *ours
  - name: part_cohesive_failure
    symbol: CF_P
    unit: "%"
    title: {en: Least cohesive failure of the parts, ja: 実部品の凝集破壊率の最小値}
    when: any(given(part_cohesive_share))
    formula: min(part_cohesive_share if given(part_cohesive_share) else inf)
    source: *ours

  # What bends the foot, and on what the verdict rests. An item's forces reverse, so no two of its terms cancel.
  - name: load_bends_x
    type: flag
    title: {en: The load bends the foot about x, ja: 荷重による x 軸まわりの曲げ}
    when: given(arm_x) and (given(part_mean) or given(foot_thickness))
    formula: >-
      moment_x > 0 if given(item_load)
      else arm_y * force_z + (load_moment_x if given(load_moment_x) else 0) != arm_z * force_y
    source: *ours
  - name: load_bends_y
    type: flag
    title: {en: The load bends the foot about y, ja: 荷重による y 軸まわりの曲げ}
    when: given(load_bends_x)
    formula: >-
      moment_y > 0 if given(item_load)
      else arm_z * force_x + (load_moment_y if given(load_moment_y) else 0) != arm_x * force_z
    source: *ours
  # Parts that were only sheared say nothing of a foot that is pulled off its base.
  - name: parts_cover_loads
    type: flag
    title: {en: The tests bend the foot as the loads do, ja: 実部品試験が荷重と同じ曲げを含む}
    when: any(given(part_force))
    formula: >-
      any(given(part_x) and part_normal_stress > 0)
      and (not any(given(load_bends_x) and (load_bends_x or load_bends_y))
      or given(bond_diameter) and any(given(part_x) and part_moment_x + part_moment_y > 0)
      or (not any(given(load_bends_x) and load_bends_x) or any(given(part_x) and part_moment_x > 0))
      and (not any(given(load_bends_y) and load_bends_y) or any(given(part_x) and part_moment_y > 0)))
    source: *ours
  - name: foot_ground
    design_condition: true
    choices: [foot_tested, foot_calculated, foot_declared]
    title: {en: Evidence on the foot, ja: 取付脚の判定の根拠}
    when: >-
      given(foot_thickness) and any(given(force_z) and force_z != 0)
      or any(given(load_bends_x) and (load_bends_x or load_bends_y))
      or given(foot_is_stiff) and any(given(arm_x) and (
      (arm_y * force_z + load_moment_x != arm_z * force_y or arm_z * force_x + load_moment_y != arm_x * force_z)
      if given(load_moment_x) else (arm_y * force_z != arm_z * force_y or arm_z * force_x != arm_x * force_z)))
    formula: >-
      "foot_tested" if given(parts_cover_loads) and parts_cover_loads
      else "foot_declared" if given(foot_is_stiff)
      and not (foot_is_stiff and given(foot_flexibility) and foot_flexibility <= foot_flexibility_max)
      else "foot_calculated"
    source: *ours

rules:
  - id: adhesive.foot-bends
    title: {en: Flexibility of the foot, ja: 取付脚のたわみやすさ}
    when: given(foot_flexibility) and given(foot_ground) and foot_ground == "foot_declared" and foot_is_stiff
    require: foot_flexibility <= foot_flexibility_max
    level: warning
    source: *ours
    remedy:
      en: >-
        The foot is declared stiff, but as a plain plate it would bend and peel the bond. Unless ribs stiffen it, make it
        {stiff_foot_thickness:up} mm thick, use a softer or thicker adhesive layer, or test the part and give 'part_tests'.
      ja: "取付脚は剛と申告されていますが、平板としてはたわみ、接着部にはく離が生じます。リブで補強されていない場合は、板厚を {stiff_foot_thickness:up} mm にするか、接着層を軟らかくまたは厚くするか、実部品で試験して 'part_tests' を指定してください。"
    examples:
      - given: {foot_is_stiff: true, force_z: 9, bond_diameter: 60, foot_thickness: 6, foot_modulus: 70000,
                layer_thickness: 3, layer_shear_modulus: 4.73}
        expect: not_applicable
      - given: {foot_is_stiff: true, force_z: 9, bond_diameter: 60, foot_thickness: 6, foot_modulus: 70000,
                layer_thickness: 3, layer_shear_modulus: 4.74}
        expect: warn

notes:
  - when: given(foot_thickness) and not given(foot_ground) and any(not given(force_z))
    text:
      en: >-
        A load with no direction is taken not to pull the foot off its base, so the flexibility of the foot is not
        judged. Give the force in components to have it judged.
      ja: 方向のない荷重は取付脚を引きはがさないものとして扱うため、取付脚のたわみやすさは判定していません。判定するには、力を成分で指定してください。

checklist:
  - id: stiff-foot-ground
    when: given(foot_ground) and foot_ground == "foot_declared" and foot_is_stiff and not given(foot_flexibility)
    title:
      en: The foot is declared stiff on a stated ground, such as its ribs, a calculation or a test.
      ja: 取付脚を剛とする申告には、リブ、計算、試験などの根拠が示されている。
  - id: weakest-direction
    when: given(part_mean)
    title:
      en: The parts were pulled in every way that may be their weakest, as an angle is when its heel peels.
      ja: 実部品は、山形材のかかとがはく離する向きなど、最も弱くなり得るすべての向きで試験されている。

basis:
  - title: {en: The foot (x_f), ja: 取付脚 (x_f)}
    text:
      en: >-
        As a cvcheck safeguard, the foot is taken as a beam on an elastic bed (Hetényi, 1946), and counts as stiff up to
        x_max. At a flexibility of 2, the beam's peak stress is 1.2 times that of a stiff foot under a central pull, and
        1.5 times under a moment at its edge. G_a is the value at the coldest temperature of service. There is no stress
        formula for a foot that bends.
      ja: cvcheck 独自の規定として、取付脚を弾性床上のはり (Hetényi、1946) とみなし、x_max 以下であれば剛とする。たわみやすさが 2 のとき、はりの最大応力は剛な取付脚に対して、中央の引張で 1.2 倍、縁のモーメントで 1.5 倍である。G_a は最低使用温度での値とする。たわむ取付脚の応力式は設けていない。
  - title: {en: Tests of the part (μ_P), ja: 実部品試験 (μ_P)}
    text:
      en: >-
        As a cvcheck safeguard, the force that breaks a whole part is turned into a stress by the formulas for a stiff
        foot. The least mean, the greatest Cv and the least cohesive failure of the parts and the coupons apply; η_y, k
        and η_T stay those of the coupons. The tests stand for the foot if they bend it about each axis that the loads do.
      ja: cvcheck 独自の規定として、実部品の破断荷重を剛な取付脚の式で応力に換算する。実部品と試験片のうち、最小の平均強度、最大の変動係数、最小の凝集破壊率を用い、η_y、k、η_T は試験片の値のままとする。荷重が取付脚を曲げるすべての軸について試験でも曲げていれば、試験をもって取付脚の剛性の確認に代える。
