"""The words of tables are data, and a plugin can add to them."""

from types import SimpleNamespace

import pytest

import cvcheck
from cvcheck.plugin import Files, InputError, Vocabulary, coded
from cvcheck.plugin.tables import Request, open_table
from tests.helpers import check, welded, write


def plugin_with(words):
    return SimpleNamespace(cvcheck_vocabulary=cvcheck.hookimpl(lambda: words))


def test_a_term_is_found_whatever_its_case_width_and_spacing(folder, monkeypatch):
    monkeypatch.setattr(Vocabulary, "_all", [])
    write("vocabulary.yaml", "rivet.size: [shank size, '/dia\\.?/', no]")
    term = Vocabulary(folder)["rivet.size"]
    assert all(map(term.matches, ("ＳＨＡＮＫ_size", "Dia.", "No")))
    assert not term.matches("shank size 2")
    assert term.occurs_in("Rivet shank-size 2")
    assert term.pattern.search("the Shank size")[0] == "Shank size"


def test_a_role_goes_to_the_column_that_is_named_or_else_to_the_only_one_headed_for_it(folder, monkeypatch):
    monkeypatch.setattr(Vocabulary, "_all", [])
    write("vocabulary.yaml", "rivet.size: [size, diameter]")
    term, files = Vocabulary(folder)["rivet.size"], Files()
    source = files.source(write("rivets.csv", "count,size (mm),diameter (mm)\n1,4,5\n"))

    def table(*ignore):
        return open_table(files, Request(source, ignore=ignore), "count")

    assert table().columns_for(term) == [1, 2]
    assert table().column_for(term, "diameter") == table("size").column_for(term) == 2
    assert table("size", "diameter").column_for(term) is None
    assert table().column_for(lambda each: not each.unit) == 0
    with pytest.raises(InputError, match="Which of 2"):
        table().column_for(term, rivals=lambda found: coded("rivet.rivals", "Which of {n}?", n=len(found)))


def test_a_plugins_words_count_for_its_own_run_alone():
    write("blocks.csv", "stress range (MPa),cycles\nEenheid,cycles\n30,1000\n")
    text = welded("spectrum: {file: blocks.csv}, stress_ratio: 0")
    assert check(text, plugins=[plugin_with({"row.units": ["eenheid"]})]).verdict == "pass"
    assert check(text).verdict == "error"


@pytest.mark.parametrize(
    ("words", "code"),
    [
        ({"row.unit": ["eenheid"]}, "plugin.unknown-term"),
        ({"row.units": "eenheid"}, "plugin.failed"),
        ({"row.units": [" "]}, "plugin.failed"),
        ({"row.units": ["/(/"]}, "plugin.failed"),
        ({"row.units": [5]}, "plugin.failed"),
    ],
)
def test_broken_words_give_no_verdict(words, code):
    assert [each.code for each in check(welded(), plugins=[plugin_with(words)]).problems] == [code]


def test_nothing_that_is_cached_keeps_a_plugins_words():
    write("blocks.csv", "counts in duizend\nstress range (MPa),cycles\n30,1000\n")
    text = welded("spectrum: {file: blocks.csv}, stress_ratio: 0")
    runs = [[], [plugin_with({"multiplier.thousand": ["duizend"]})], []]
    outputs = [cvcheck.render(check(text, plugins=plugins), "json") for plugins in runs]
    assert ["multiplied by 1,000" in output for output in outputs] == [False, True, False]
