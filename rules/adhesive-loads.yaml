# The shape of a bond, the loads on it, and its overlap. Part of the set `adhesive`.
# Values are in N, mm and MPa, with masses in kg and accelerations in m/s².
# The origin is the centre of the bond: x along its width, y along its length, z away from the base.
cvcheck_rules: 1
name: adhesive-loads
extends: []
applies_to: [adhesive]

parameters:
  standard_gravity:
    value: 9.80665
    unit: m/s²
    symbol: g
    title: {en: Acceleration of gravity, ja: 重力加速度}
    source: &ours {en: cvcheck safeguard, ja: cvcheck 独自}
    stricter: higher

quantities:
  # The bond.
  - {name: bond_width, symbol: b, unit: mm, title: {en: "Bond width, along x", ja: 接着部の幅 (x 方向)}}
  - {name: bond_length, symbol: l, unit: mm, title: {en: "Bond length, along y", ja: 接着部の長さ (y 方向)}}
  - {name: bond_diameter, symbol: D_b, unit: mm, title: {en: Bond diameter, ja: 接着部の直径}}
  - name: bond_area
    input: true
    symbol: A
    unit: mm²
    title: {en: Bond area, ja: 接着面積}
    when: given(bond_width) or given(bond_diameter)
    formula: bond_width * bond_length if given(bond_width) else pi() * bond_diameter ** 2 / 4
    source: *ours
  - {name: foot_is_stiff, type: flag, title: {en: The foot is stiff, ja: 取付脚の十分な剛性}}
  - {name: cases_stated, type: flag, title: {en: Loads that act together are stated, ja: 同時に作用する荷重の指定}}

  # An item, which stands for two loads. On a wall y is up, and on a floor z is. On a ceiling z is down.
  - {name: item_mass, symbol: m_item, unit: kg, title: {en: Mass of the item, ja: 艤装品の質量}}
  - {name: item_mounting, choices: [wall, floor, ceiling], title: {en: Mounted on, ja: 取付面}}
  - {name: item_x, symbol: x_G, unit: mm, title: {en: Centre of gravity x, ja: 重心 x}}
  - {name: item_y, symbol: y_G, unit: mm, title: {en: Centre of gravity y, ja: 重心 y}}
  - {name: item_z, symbol: z_G, unit: mm, title: {en: Centre of gravity z, ja: 重心 z}}
  - {name: item_load, per: load, choices: [item_weight, item_motion], title: {en: Load of the item, ja: 艤装品の荷重}}

  # Each load.
  - {name: load_type, per: load, choices: [static, high_cycle, thermal_cycle], title: {en: Load type, ja: 荷重の種類}}
  - {name: load_is_permanent, per: load, type: flag, title: {en: Permanent, ja: 常時作用}}
  - {name: load_acts_at_sea, per: load, type: flag, title: {en: Acts at sea, ja: 航海中に作用}}
  - {name: load_companions, per: load, type: text, title: {en: Acts together with, ja: 同時に作用する荷重}}
  - name: load_mass
    input: true
    per: load
    symbol: m_load
    unit: kg
    title: {en: Mass, ja: 質量}
    when: given(item_load)
    formula: item_mass
    source: *ours
  - {name: load_acceleration, per: load, symbol: a, unit: m/s², title: {en: Acceleration, ja: 加速度}}
  - {name: load_acceleration_x, per: load, symbol: a_x, unit: m/s², title: {en: Acceleration along x, ja: x 方向の加速度}}
  - {name: load_acceleration_y, per: load, symbol: a_y, unit: m/s², title: {en: Acceleration along y, ja: y 方向の加速度}}
  - {name: load_acceleration_z, per: load, symbol: a_z, unit: m/s², title: {en: Acceleration along z, ja: z 方向の加速度}}
  - name: force_x
    input: true
    per: load
    symbol: P_x
    unit: N
    title: {en: Force along x, ja: x 方向の力}
    when: given(load_acceleration_x) or given(item_load)
    formula: >-
      load_mass * load_acceleration_x if not given(item_load)
      else 0 if item_load == "item_weight" else item_mass * horizontal_acceleration
    source: *ours
  - name: force_y
    input: true
    per: load
    symbol: P_y
    unit: N
    title: {en: Force along y, ja: y 方向の力}
    when: given(load_acceleration_y) or given(item_load)
    formula: >-
      load_mass * load_acceleration_y if not given(item_load)
      else (-item_mass * standard_gravity if item_mounting == "wall" else 0) if item_load == "item_weight"
      else item_mass * (vertical_acceleration if item_mounting == "wall" else horizontal_acceleration)
    source: *ours
  - name: force_z
    input: true
    per: load
    symbol: P_z
    unit: N
    title: {en: Force along z, ja: z 方向の力}
    when: given(load_acceleration_z) or given(item_load)
    formula: >-
      load_mass * load_acceleration_z if not given(item_load)
      else (0 if item_mounting == "wall" else -item_mass * standard_gravity if item_mounting == "floor"
      else item_mass * standard_gravity) if item_load == "item_weight"
      else item_mass * (horizontal_acceleration if item_mounting == "wall" else vertical_acceleration)
    source: *ours
  - name: force
    input: true
    per: load
    symbol: P_max
    unit: N
    title: {en: Peak force, ja: 最大荷重}
    when: given(load_acceleration) or given(force_x)
    # An item's forces add as their stresses do, so that force / bond_area is the stress that it would give with no arm.
    formula: >-
      load_mass * load_acceleration if given(load_acceleration)
      else abs(force_x) + abs(force_y) + abs(force_z) if given(item_load)
      else sqrt(force_x ** 2 + force_y ** 2 + force_z ** 2)
    source: *ours
  - name: arm_x
    input: true
    per: load
    symbol: r_x
    unit: mm
    title: {en: Lever arm along x, ja: x 方向の腕の長さ}
    when: given(item_load)
    formula: item_x
    source: *ours
  - name: arm_y
    input: true
    per: load
    symbol: r_y
    unit: mm
    title: {en: Lever arm along y, ja: y 方向の腕の長さ}
    when: given(item_load)
    formula: item_y
    source: *ours
  - name: arm_z
    input: true
    per: load
    symbol: r_z
    unit: mm
    title: {en: Lever arm along z, ja: z 方向の腕の長さ}
    when: given(item_load)
    formula: item_z
    source: *ours
  - {name: load_moment_x, per: load, symbol: M_0x, unit: N·mm, title: {en: Applied moment about x, ja: x 軸まわりの作用モーメント}}
  - {name: load_moment_y, per: load, symbol: M_0y, unit: N·mm, title: {en: Applied moment about y, ja: y 軸まわりの作用モーメント}}
  - {name: load_moment_z, per: load, symbol: M_0z, unit: N·mm, title: {en: Applied moment about z, ja: z 軸まわりの作用モーメント}}

  # A force on a lever arm, under a stiff foot. Every component of the force and the moment counts as positive.
  # A load that has a moment and no `at` has an arm of zero, so `given(arm_x)` holds for every load that can have a moment.
  # An item's forces reverse independently, so the terms of its moments add.
  - name: bond_polar_moment
    symbol: J
    unit: mm⁴
    title: {en: Polar moment of the bond, ja: 接着面の断面二次極モーメント}
    when: given(bond_width) and (any(given(arm_x)) or any(given(part_x)))
    formula: bond_area * (bond_width ** 2 + bond_length ** 2) / 12
    source: *ours
  - name: bond_section_modulus
    symbol: W
    unit: mm³
    title: {en: Section modulus of the bond, ja: 接着面の断面係数}
    when: given(bond_diameter) and (any(given(arm_x)) or any(given(part_x)))
    formula: pi() * bond_diameter ** 3 / 32
    source: *ours
  - name: net_moment_x
    symbol: M_nx
    unit: N·mm
    title: {en: Net moment about x, ja: x 軸まわりの合モーメント}
    when: given(load_moment_x)
    formula: arm_y * force_z - arm_z * force_y + load_moment_x
    source: *ours
  - name: net_moment_y
    symbol: M_ny
    unit: N·mm
    title: {en: Net moment about y, ja: y 軸まわりの合モーメント}
    when: given(load_moment_y)
    formula: arm_z * force_x - arm_x * force_z + load_moment_y
    source: *ours
  - name: net_moment_z
    symbol: M_nz
    unit: N·mm
    title: {en: Net moment about z, ja: z 軸まわりの合モーメント}
    when: given(load_moment_z)
    formula: arm_x * force_y - arm_y * force_x + load_moment_z
    source: *ours
  - name: moment_x
    symbol: M_x
    unit: N·mm
    title: {en: Moment about x, ja: x 軸まわりのモーメント}
    when: given(arm_x)
    formula: >-
      abs(net_moment_x) if given(net_moment_x)
      else abs(arm_y * force_z) + abs(arm_z * force_y) if given(item_load) else abs(arm_y * force_z - arm_z * force_y)
    source: *ours
  - name: moment_y
    symbol: M_y
    unit: N·mm
    title: {en: Moment about y, ja: y 軸まわりのモーメント}
    when: given(arm_x)
    formula: >-
      abs(net_moment_y) if given(net_moment_y)
      else abs(arm_z * force_x) + abs(arm_x * force_z) if given(item_load) else abs(arm_z * force_x - arm_x * force_z)
    source: *ours
  - name: moment_z
    symbol: M_z
    unit: N·mm
    title: {en: Moment about z, ja: z 軸まわりのモーメント}
    when: given(arm_x)
    formula: >-
      abs(net_moment_z) if given(net_moment_z)
      else abs(arm_x * force_y) + abs(arm_y * force_x) if given(item_load) else abs(arm_x * force_y - arm_y * force_x)
    source: *ours
  - name: edge_normal_stress
    symbol: σ_e
    unit: MPa
    title: {en: Normal stress at the edge, ja: 縁の垂直応力}
    when: given(arm_x)
    formula: >-
      abs(force_z) / bond_area + 6 * moment_x / (bond_area * bond_length) + 6 * moment_y / (bond_area * bond_width)
      if given(bond_width) else abs(force_z) / bond_area + hypot(moment_x, moment_y) / bond_section_modulus
    source: *ours
  - name: edge_shear_stress
    symbol: τ_e
    unit: MPa
    title: {en: Shear stress at the edge, ja: 縁のせん断応力}
    when: given(arm_x)
    formula: >-
      hypot(abs(force_x) / bond_area + moment_z * bond_length / (2 * bond_polar_moment),
      abs(force_y) / bond_area + moment_z * bond_width / (2 * bond_polar_moment))
      if given(bond_width) else hypot(force_x, force_y) / bond_area + moment_z / (2 * bond_section_modulus)
    source: *ours

  # An item: the same formulas for its force along one axis at a time, without the terms that vanish.
  - name: item_normal_x
    symbol: σ_ex
    unit: MPa
    title: {en: Normal stress of the force along x, ja: x 方向の力による垂直応力}
    when: given(item_load) and item_load == "item_motion"
    formula: 6 * force_x * item_z / (bond_area * bond_width) if given(bond_width) else force_x * item_z / bond_section_modulus
    source: *ours
  - name: item_shear_x
    symbol: τ_ex
    unit: MPa
    title: {en: Shear stress of the force along x, ja: x 方向の力によるせん断応力}
    when: given(item_normal_x)
    formula: >-
      force_x * (hypot(1 / bond_area + abs(item_y) * bond_length / (2 * bond_polar_moment),
      item_y * bond_width / (2 * bond_polar_moment))
      if given(bond_width) else 1 / bond_area + abs(item_y) / (2 * bond_section_modulus))
    source: *ours
  - name: item_stress_x
    symbol: p_ex
    unit: MPa
    title: {en: Peak stress of the force along x, ja: x 方向の力による最大応力}
    when: given(item_normal_x)
    formula: hypot(item_normal_x, item_shear_x)
    source: *ours
  - name: item_normal_y
    symbol: σ_ey
    unit: MPa
    title: {en: Normal stress of the force along y, ja: y 方向の力による垂直応力}
    when: given(item_load) and (item_load == "item_motion" or item_mounting == "wall")
    formula: >-
      6 * abs(force_y) * item_z / (bond_area * bond_length)
      if given(bond_width) else abs(force_y) * item_z / bond_section_modulus
    source: *ours
  - name: item_shear_y
    symbol: τ_ey
    unit: MPa
    title: {en: Shear stress of the force along y, ja: y 方向の力によるせん断応力}
    when: given(item_normal_y)
    formula: >-
      abs(force_y) * (hypot(1 / bond_area + abs(item_x) * bond_width / (2 * bond_polar_moment),
      item_x * bond_length / (2 * bond_polar_moment))
      if given(bond_width) else 1 / bond_area + abs(item_x) / (2 * bond_section_modulus))
    source: *ours
  - name: item_stress_y
    symbol: p_ey
    unit: MPa
    title: {en: Peak stress of the force along y, ja: y 方向の力による最大応力}
    when: given(item_normal_y)
    formula: hypot(item_normal_y, item_shear_y)
    source: *ours
  - name: item_stress_z
    symbol: p_ez
    unit: MPa
    title: {en: Peak stress of the force along z, ja: z 方向の力による最大応力}
    when: given(item_load) and (item_load == "item_motion" or item_mounting != "wall")
    formula: >-
      abs(force_z) * (1 / bond_area + 6 * abs(item_y) / (bond_area * bond_length) + 6 * abs(item_x) / (bond_area * bond_width)
      if given(bond_width) else 1 / bond_area + hypot(item_x, item_y) / bond_section_modulus)
    source: *ours
  - name: item_stress
    symbol: p_item
    unit: MPa
    title: {en: Peak stress of the item's load, ja: 艤装品の荷重による最大応力}
    when: given(item_load)
    formula: >-
      (item_stress_y if item_mounting == "wall" else item_stress_z) if item_load == "item_weight"
      else item_stress_x + item_stress_y + item_stress_z
    source: *ours

  - name: edge_stress
    symbol: p_e
    unit: MPa
    title: {en: Peak stress at the edge, ja: 縁の最大応力}
    when: given(arm_x)
    formula: item_stress if given(item_stress) else hypot(edge_normal_stress, edge_shear_stress)
    source: *ours

  # Volkersen's shear lag, in the joint and in its coupons.
  - {name: joint_lap_overlap, symbol: "L_j", unit: mm, title: {en: "Joint: overlap", ja: 継手の重ね長さ}}
  - {name: joint_lap_thickness_1, symbol: "t_1j", unit: mm, title: {en: "Joint: thickness of adherend 1", ja: 継手の被着材 1 の板厚}}
  - {name: joint_lap_modulus_1, symbol: "E_1j", unit: MPa, title: {en: "Joint: modulus of adherend 1", ja: 継手の被着材 1 の縦弾性係数}}
  - {name: joint_lap_thickness_2, symbol: "t_2j", unit: mm, title: {en: "Joint: thickness of adherend 2", ja: 継手の被着材 2 の板厚}}
  - {name: joint_lap_modulus_2, symbol: "E_2j", unit: MPa, title: {en: "Joint: modulus of adherend 2", ja: 継手の被着材 2 の縦弾性係数}}
  - {name: joint_lap_bond_line, symbol: "t_aj", unit: mm, title: {en: "Joint: bond-line thickness", ja: 継手の接着層厚さ}}
  - {name: joint_lap_shear_modulus, symbol: "G_j", unit: MPa, title: {en: "Joint: shear modulus of the adhesive", ja: 継手の接着剤のせん断弾性係数}}
  - name: joint_lap_stiffness_1
    symbol: S_1j
    unit: N/mm
    title: {en: "Joint: stiffness of adherend 1", ja: 継手の被着材 1 の引張剛性}
    when: given(joint_lap_overlap)
    formula: joint_lap_modulus_1 * joint_lap_thickness_1
    source: *ours
  - name: joint_lap_stiffness_2
    symbol: S_2j
    unit: N/mm
    title: {en: "Joint: stiffness of adherend 2", ja: 継手の被着材 2 の引張剛性}
    when: given(joint_lap_overlap)
    formula: joint_lap_modulus_2 * joint_lap_thickness_2
    source: *ours
  - name: joint_lap_shear_lag
    symbol: u_j
    title: {en: "Joint: shear-lag parameter", ja: 継手のシアラグパラメータ}
    when: given(joint_lap_overlap)
    formula: >-
      joint_lap_overlap / 2
      * sqrt(joint_lap_shear_modulus / joint_lap_bond_line * (1 / joint_lap_stiffness_1 + 1 / joint_lap_stiffness_2))
    source: *ours
  - name: joint_lap_peak_ratio
    symbol: K_j
    title: {en: "Joint: peak over mean shear", ja: 継手の最大せん断応力と平均の比}
    when: given(joint_lap_overlap)
    formula: >-
      joint_lap_shear_lag * (1 / tanh(joint_lap_shear_lag) + abs(joint_lap_stiffness_2 - joint_lap_stiffness_1)
      / (joint_lap_stiffness_1 + joint_lap_stiffness_2) * tanh(joint_lap_shear_lag))
    source: *ours
  - {name: coupon_lap_overlap, symbol: "L_c", unit: mm, title: {en: "Coupon: overlap", ja: 試験片の重ね長さ}}
  - {name: coupon_lap_thickness_1, symbol: "t_1c", unit: mm, title: {en: "Coupon: thickness of adherend 1", ja: 試験片の被着材 1 の板厚}}
  - {name: coupon_lap_modulus_1, symbol: "E_1c", unit: MPa, title: {en: "Coupon: modulus of adherend 1", ja: 試験片の被着材 1 の縦弾性係数}}
  - {name: coupon_lap_thickness_2, symbol: "t_2c", unit: mm, title: {en: "Coupon: thickness of adherend 2", ja: 試験片の被着材 2 の板厚}}
  - {name: coupon_lap_modulus_2, symbol: "E_2c", unit: MPa, title: {en: "Coupon: modulus of adherend 2", ja: 試験片の被着材 2 の縦弾性係数}}
  - {name: coupon_lap_bond_line, symbol: "t_ac", unit: mm, title: {en: "Coupon: bond-line thickness", ja: 試験片の接着層厚さ}}
  - {name: coupon_lap_shear_modulus, symbol: "G_c", unit: MPa, title: {en: "Coupon: shear modulus of the adhesive", ja: 試験片の接着剤のせん断弾性係数}}
  - name: coupon_lap_stiffness_1
    symbol: S_1c
    unit: N/mm
    title: {en: "Coupon: stiffness of adherend 1", ja: 試験片の被着材 1 の引張剛性}
    when: given(coupon_lap_overlap)
    formula: coupon_lap_modulus_1 * coupon_lap_thickness_1
    source: *ours
  - name: coupon_lap_stiffness_2
    symbol: S_2c
    unit: N/mm
    title: {en: "Coupon: stiffness of adherend 2", ja: 試験片の被着材 2 の引張剛性}
    when: given(coupon_lap_overlap)
    formula: coupon_lap_modulus_2 * coupon_lap_thickness_2
    source: *ours
  - name: coupon_lap_shear_lag
    symbol: u_c
    title: {en: "Coupon: shear-lag parameter", ja: 試験片のシアラグパラメータ}
    when: given(coupon_lap_overlap)
    formula: >-
      coupon_lap_overlap / 2
      * sqrt(coupon_lap_shear_modulus / coupon_lap_bond_line * (1 / coupon_lap_stiffness_1 + 1 / coupon_lap_stiffness_2))
    source: *ours
  - name: coupon_lap_peak_ratio
    symbol: K_c
    title: {en: "Coupon: peak over mean shear", ja: 試験片の最大せん断応力と平均の比}
    when: given(coupon_lap_overlap)
    formula: >-
      coupon_lap_shear_lag * (1 / tanh(coupon_lap_shear_lag) + abs(coupon_lap_stiffness_2 - coupon_lap_stiffness_1)
      / (coupon_lap_stiffness_1 + coupon_lap_stiffness_2) * tanh(coupon_lap_shear_lag))
    source: *ours
  - name: overlap_factor
    symbol: η_L
    title: {en: Overlap factor, ja: 重ね長さ係数}
    when: given(joint_lap_overlap)
    formula: min(1, coupon_lap_peak_ratio / joint_lap_peak_ratio)
    source: *ours
  - name: joint_lap_width
    symbol: w
    unit: mm
    title: {en: Width across the overlap, ja: 重ね部の幅}
    when: given(joint_lap_overlap)
    formula: >-
      (bond_width if abs(bond_length - joint_lap_overlap) <= abs(bond_width - joint_lap_overlap) else bond_length)
      if given(bond_width) else bond_area / joint_lap_overlap
    source: *ours

notes:
  - when: >-
      given(arm_x) and not given(item_load) and max(arm_y * force_z * arm_z * force_y,
      arm_z * force_x * arm_x * force_z, arm_x * force_y * arm_y * force_x) > 0
    text:
      en: >-
        The two terms of a moment oppose each other, so the result depends on the signs of the force and the arm.
        Components that can reverse independently must be given as separate loads that act together (cvcheck safeguard).
      ja: モーメントの 2 つの項が打ち消し合うため、結果は力と腕の符号に依存します。独立に向きが変わる成分は、同時に作用する別々の荷重として指定する必要があります (cvcheck 独自の規定)。
  - when: >-
      given(load_moment_x) and min(load_moment_x * (arm_y * force_z - arm_z * force_y),
      load_moment_y * (arm_z * force_x - arm_x * force_z), load_moment_z * (arm_x * force_y - arm_y * force_x)) < 0
    text:
      en: >-
        The applied moment opposes that of the force on its arm, so the result depends on their signs. If they can
        reverse independently, they must be given as separate loads that act together (cvcheck safeguard).
      ja: 作用モーメントと、力と腕によるモーメントが打ち消し合うため、結果は両者の符号に依存します。独立に向きが変わる場合は、同時に作用する別々の荷重として指定する必要があります (cvcheck 独自の規定)。
