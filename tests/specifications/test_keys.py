import pytest

from cvcheck.api import Workspace
from cvcheck.base import language as catalogues
from cvcheck.base.language import LANGUAGES, localise
from cvcheck.base.problems import Location
from cvcheck.hooks.registry import Registry
from cvcheck.parsing.schema import field_schema, inline
from cvcheck.specifications.joint_schemas import joint_schema
from cvcheck.specifications.keys import KeyIndex, KeyRow, keys_of, tree_of


def index_of(name):
    place = Workspace()
    program = place.rule_set().programs[name]
    return KeyIndex(keys_of(joint_schema(place.registry.classes[name], program), program))


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("Strength.Mean", "strength.mean"),
        ("初期室温平均破断強度", "strength.mean"),
        ("接着面積", "bond_area"),
        ("最大荷重", "load.force"),
        ("y 方向の力", "load.force.y"),
        ("Lever arm along z", "load.at.z"),
        ("劣化後の強度保持率", "ageing.retention"),
        ("温度係数", "temperature.retention"),
        ("継手の被着材 2 の板厚", "lap.adherends.2.thickness"),
        ("Coupon: overlap", "strength.lap.overlap"),
        ("waivers.２.rule", "waivers.2.rule"),
        ("strength.tests.where.Lot", "strength.tests.where.Lot"),
    ],
)
def test_a_key_is_found_by_its_path_or_by_the_title_that_the_report_prints(name, path):
    assert index_of("adhesive").find(name).path == path


@pytest.mark.parametrize(
    "name", ["", "retention", "strength", "waivers.0.rule", "waivers.N.rule", "lap.adherends.3.modulus"]
)
def test_other_names_are_no_key(name):
    assert index_of("adhesive").find(name) is None


def test_a_key_with_its_unit_is_not_the_name_of_a_series():
    index = index_of("adhesive")
    assert index.find("temperature.tests.area (mm2)") is None
    assert index.find("temperature.tests.Hot (wet)").path == "temperature.tests.Hot (wet)"


def test_a_key_says_how_its_cell_is_read():
    find = index_of("adhesive").find
    assert (find("load.force").kind, find("load.force").unit, find("load.force").required) == ("force", "N", False)
    assert find("load.type").choices == ("static", "high_cycle", "thermal_cycle")
    assert find("load.type").required
    assert find("load.with").is_list


@pytest.mark.parametrize("name", Registry().classes)
def test_each_title_leads_back_to_its_key(name):
    index = index_of(name)
    for key in index.keys:
        assert key.title or key.is_pattern or key.parts[-1] == "cvcheck_curve", key.path
        for title in filter(None, (key.title, *key.other_titles)):
            assert [index.find(localise(title, language)) for language in LANGUAGES] == [key, key]


def test_a_title_with_two_meanings_is_never_matched():
    field = field_schema("length", "A side.", title="Side")
    index = KeyIndex(keys_of(inline({"properties": {"a": field, "b": field}})))
    assert index.find("Side") is None
    assert [index.name_of(key, "en") for key in index.meanings("Side")] == ["a", "b"]


def test_paths_need_no_catalogue(monkeypatch):
    monkeypatch.setattr(catalogues, "translation", None)
    assert index_of("adhesive").find("load.force").path == "load.force"


def test_no_heading_lets_a_kissing_bond_be_read_as_its_absence():
    index = index_of("a6n01-t5-fsw")
    assert [index.find(name) for name in ("キッシングボンド", "キッシングボンドなし")] == [None, None]


def tree_from(*keys):
    """Each key has its row's number as its value."""
    problems = []
    rows = [
        KeyRow(
            tuple(key.split(".")), (str(line),), Location("a", line, 1), Location("a", line, 2), False, "where" in key
        )
        for line, key in enumerate(keys, 1)
    ]
    return tree_of(rows, problems), [(each.code, each.location.line) for each in problems]


def test_numbers_are_positions_unless_they_are_headings_or_stand_beside_a_name():
    tree, problems = tree_from("list.10.a", "list.2.a", "mixed.1", "mixed.a", "where.1", "where.1", "7")
    assert tree == {
        "list": [{"a": "2"}, {"a": "1"}],
        "mixed": {"1": "3", "a": "4"},
        "where": {"1": ["5", "6"]},
        "7": "7",
    }
    assert problems == []


@pytest.mark.parametrize("keys", [("a.b", "a.b"), ("a", "a.b"), ("a.b", "a"), ("a.1", "a.01")])
def test_a_key_that_is_given_twice_in_any_form_is_refused(keys):
    assert tree_from(*keys)[1] == [("workbook.repeated-key", 2)]
