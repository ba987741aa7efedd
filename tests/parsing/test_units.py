"""The size of each unit, from its definition: 1 in = 25.4 mm, 1 lb = 0.45359237 kg and g = 9.80665 m/s²."""

import pytest

from cvcheck.base.language import localise
from cvcheck.base.problems import Location, UnreadableError
from cvcheck.parsing import units

G, INCH = 9.80665, 25.4
POUND_FORCE = 0.45359237 * G
SIZES = [
    ("force", 1, "N|newton|Newtons|ニュートン|(N)|[ N ]"),
    ("force", 10, "daN|DAN"),
    ("force", 1000, "kN|KN|kilonewton|kilonewtons|キロニュートン"),
    ("force", G, "kgf"),
    ("force", 1000 * G, "tf|TF"),
    ("force", POUND_FORCE, "lbf|LBF"),
    ("stress", 1, "MPa|mpa|N/mm2|N/mm²|N/mm^2|N/mm**2|N / mm2|N∕mm2|megapascal|megapascals|メガパスカル|MN/m2"),
    ("stress", 1, "N per square mm|N PER SQ. mm|N·mm-2|N mm^-2|N*mm-2"),
    ("stress", 1000, "GPa|kN/mm2"),
    ("stress", 10, "KN/CM2"),
    ("stress", 0.001, "kPa|kN/m2"),
    ("stress", 1e-6, "Pa|PA|N/m2"),
    ("stress", G, "kgf/mm2"),
    ("stress", G / 100, "kgf/cm2"),
    ("stress", POUND_FORCE / INCH**2, "psi|PSI|lbf/in2"),
    ("length", 1, "mm|ミリメートル"),
    ("length", 10, "cm"),
    ("length", 1000, "m"),
    ("length", INCH, "in|IN"),
    ("area", 1, "mm2|平方ミリメートル"),
    ("area", 100, "cm2"),
    ("area", INCH**2, "in2|sq in|Square inch"),
    ("moment", 1, "N*mm|Nmm|N-mm|N·mm|N mm|NMM|mN·m"),
    ("moment", 1e3, "N m|N·m|N.m|Nm|NM|N・m|Ｎ･ｍ|N⋅m|N - m|m·N|kN-mm|newton metres|(N·m)"),
    ("moment", 1e6, "kNm|kN-m|KN-m|KNM|kN·m"),
    ("moment", 1e9, "MN·m|MNm"),
    ("moment", 1e3 * G, "kgf·m|Kgf-m|kgfm"),
    ("moment", 1e6 * G, "tf-m"),
    ("moment", POUND_FORCE * INCH, "lbf·in|in-lbf|in lbf"),
    ("moment", 12000 * POUND_FORCE * INCH, "kip-ft|ft-kips"),
    ("ratio", 1, "-"),
    ("ratio", 0.01, "%|percent|per cent|パーセント"),
    ("ratio", 1e-6, "ppm"),
    ("strain", 1, "ε|strain|mm/mm|m/m|in/in"),
    ("strain", 0.01, "%strain|% strain|%ε"),
    ("strain", 0.001, "mm/m|mε|mstrain|millistrain|‰|milli strains"),
    ("strain", 1e-6, "με|µε|ue|μe|μst|ust|μm/m|um/m|microstrain|Micro-Strain|μstrain|ustrain|μeps|μ|μひずみ"),
    ("strain", 1e-6, "×10-6|x10-6|10-6|×10^-6|x10^-6|10^-6|1e-6|マイクロひずみ|マイクロストレイン"),
]


@pytest.fixture(autouse=True)
def _nothing_remembered():
    units.find_conversion.cache_clear()


@pytest.mark.parametrize(("dimension", "size", "spellings"), SIZES, ids=range(len(SIZES)))
def test_size(dimension, size, spellings):
    for unit in spellings.split("|"):
        assert units.unit_of(unit, (dimension,)) == (dimension, pytest.approx(size, rel=1e-12)), unit


def test_a_quantity_is_its_number_times_its_unit():
    assert units.read_quantity("2.5 kN", "force") == 2500
    assert units.read_quantity("1/2 in", "length") == pytest.approx(12.7)
    assert units.read_either("3 GPa", ("force", "stress")) == (3000, "stress")


def test_a_ratio_is_a_strain_only_where_a_strain_is_wanted():
    assert units.unit_of("%", ("stress", "strain")) == ("strain", 0.01)
    assert units.unit_of("MPa", ("stress", "strain")) == ("stress", 1)


@pytest.mark.parametrize(
    ("text", "dimension", "code"),
    [
        ("200", "force", "unit.missing"),
        ("200 MPa", "force", "unit.wrong-dimension"),
        ("200 kg", "force", "unit.wrong-dimension"),
        ("85", "moment", "unit.missing"),
        *[(f"85 {unit}", "moment", "unit.wrong-dimension") for unit in ("N", "nm", "mN", "N/m", "kg·m", "N·m2")],
        *[(f"85 {unit}", "moment", "unit.wrong-dimension") for unit in ("in kN", "Tonf-m", "N·m/m", "mn·m")],
        ("85 Nm", "length", "unit.wrong-dimension"),
        ("85 N·m", "force", "unit.wrong-dimension"),
        ("20 %", "stress", "unit.wrong-dimension"),
        ("200/300 N", "force", "quantity.fraction"),
        ("1e308 kN", "force", "quantity.too-large"),
        ("20 mPa", "stress", "unit.letter-case"),
        ("20 N/Mm2", "stress", "unit.letter-case"),
    ],
)
def test_refusals(text, dimension, code):
    with pytest.raises(UnreadableError) as raised:
        units.read_quantity(text, dimension)
    assert raised.value.code == code
    problem = raised.value.at(Location("joint.yaml"))
    assert text.split()[-1] in localise(problem.what)
    assert localise(problem.advice)


@pytest.mark.parametrize(
    ("text", "dimension", "advice"),
    [("200", "force", "200 N"), ("20 N/Mm2", "stress", "N/mm2"), ("2 KG", "force", "kgf"), ("2 N", "stress", "MPa")],
)
def test_the_remedy_offers_a_unit(text, dimension, advice):
    with pytest.raises(UnreadableError) as raised:
        units.read_quantity(text, dimension)
    assert advice in localise(raised.value.at(Location("joint.yaml")).advice)


@pytest.mark.parametrize("unit", ["ton_force", "TON_FORCE", "tonf", "Nm", "NM", "N*2*3", "s", "nonsense"])
def test_what_is_not_a_unit_of_a_joint(unit):
    assert units.identify(unit) is None


def test_everyday_units():
    assert units.is_everyday("N/mm²")
    assert not units.is_everyday("psi")


def test_one_spelling_is_of_the_kind_that_is_wanted():
    assert units.conversion("g", "mass") == ("mass", 1e-3, 0)
    assert units.conversion("g", "force", "acceleration") == ("acceleration", G, 0)
    assert units.find_conversion("g", "force") is None


def test_a_unit_with_a_zero_of_its_own_has_no_mere_size():
    with pytest.raises(UnreadableError):
        units.unit_of("°F", ("temperature",))


@pytest.mark.parametrize(
    ("text", "kind", "advice"),
    [
        ("100 MPa/cycle", "stress", "Write MPa,"),
        ("9000 N deg", "force", "Write N,"),
        ("2 N·rad", "force", "Write N,"),
        ("2 mm B", "length", "Write mm,"),
        ("2 mm2 count", "area", "Write mm2,"),
        ("2 N m/mm", "force", "such as N"),
        ("2 N percent", "force", "such as N"),
        ("2 N/mm", "stress", "such as MPa"),
        ("2 dN", "force", "such as N"),
        ("2 mn", "force", "such as N"),
        ("2 force_ton", "force", "tf, long_ton_force"),
        ("2 tonf/in2", "stress", "tf, long_ton_force"),
        ("2 tons", "mass", "t, kg"),
        ("20 mN/m2", "stress", "MN/m2"),
        ("20 mN/m²", "stress", "MN/m2"),
    ],
)
def test_a_unit_outside_the_set_is_refused_with_the_right_spelling(text, kind, advice):
    with pytest.raises(UnreadableError) as raised:
        units.read_quantity(text, kind)
    assert advice in localise(raised.value.remedy)


# From NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("unit", "kind", "size"),
    [
        *[("daN", "force", 10), ("MN", "force", 1e6), ("mN", "force", 1e-3), ("dyn", "force", 1e-5)],
        *[("kips", "force", 4448.222), ("ozf", "force", 0.2780139), ("poundal", "force", 0.138255)],
        *[("tf", "force", 9806.65), ("short_ton_force", "force", 8896.443), ("long_ton_force", "force", 9964.016)],
        *[("kg*m/s^2", "force", 1), ("bar", "stress", 0.1), ("ksi", "stress", 6.894757), ("Msi", "stress", 6894.757)],
        *[("atm", "stress", 0.101325), ("torr", "stress", 1.333224e-4), ("at", "stress", 0.0980665)],
        *[("lbf/ft2", "stress", 4.788026e-5), ("N mm-2", "stress", 1), ("N/mm/mm", "stress", 1)],
        *[("yd", "length", 914.4), ("thou", "length", 0.0254), ("microns", "length", 1e-3), ("mm*cm", "area", 10)],
        *[("square_foot", "area", 92903.04), ("µin/in", "strain", 1e-6)],
    ],
)
def test_the_size_of_a_rarer_unit(unit, kind, size):
    assert units.unit_of(unit, (kind,)) == (kind, pytest.approx(size, rel=1e-6))
