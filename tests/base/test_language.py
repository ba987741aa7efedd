"""Phrases, plurals, and the catalogues that plugins bring."""

import subprocess
import sys
from pathlib import Path

import pytest
from babel.messages import Catalog
from babel.messages.mofile import write_mo

import cvcheck
from cvcheck.base import language as catalogues
from cvcheck.base.language import add_catalogues, localise, say, say_count
from cvcheck.base.problems import InputError
from tests.helpers import bonded, check, write

PO = "words/ja/LC_MESSAGES/cvcheck.po"


@pytest.fixture(autouse=True)
def forget_catalogues(monkeypatch):
    monkeypatch.setattr(catalogues, "_folders", list(catalogues._folders))
    yield
    catalogues.translations.cache_clear()
    catalogues.translation.cache_clear()


def bring(content):
    write(PO, content)
    add_catalogues(Path("words"))


def bolts(count):
    return say_count("One bolt in {place}", "{count} bolts in {place}", count, place="P")


def test_a_count_chooses_the_english_form():
    assert [localise(bolts(count)) for count in (0, 1, 2)] == ["0 bolts in P", "One bolt in P", "2 bolts in P"]


def test_a_plugin_translates_a_plural():
    assert localise(bolts(1), "ja") == "One bolt in P"
    bring('msgid "One bolt in {place}"\nmsgid_plural "{count} bolts in {place}"\nmsgstr[0] "{place} に {count} 本"\n')
    assert [localise(bolts(count), "ja") for count in (1, 2)] == ["P に 1 本", "P に 2 本"]


def test_a_compiled_catalogue_is_read():
    catalogue = Catalog(locale="ja")
    catalogue.add("Rivet", "リベット")
    Path(PO).parent.mkdir(parents=True)
    with Path(PO).with_suffix(".mo").open("wb") as stream:
        write_mo(stream, catalogue)
    add_catalogues(Path("words"))
    assert localise(say("Rivet"), "ja") == "リベット"


@pytest.mark.parametrize("wrong", ["鋲", "鋲 {sise}", "鋲 {size", "{size} {0}", "{size.real}", "{size:d}"])
def test_a_translation_with_wrong_gaps_gives_way_to_english(wrong):
    bring(f'msgid "Rivet {{size}}"\nmsgstr "{wrong}"\n')
    assert localise(say("Rivet {size}", size=8), "ja") == "Rivet 8"


def test_a_plugin_cannot_reword_a_verdict_or_the_english():
    write("words/en/LC_MESSAGES/cvcheck.po", 'msgid "FAIL"\nmsgstr "PASS"\n')
    bring('msgid "FAIL"\nmsgstr "合格"\n')
    assert [localise(say("FAIL"), language) for language in ("en", "ja")] == ["FAIL", "不合格"]


@pytest.mark.parametrize(("name", "content"), [("po", b"nonsense\n"), ("po", b'msgid "\xff"\n'), ("mo", b"short")])
def test_a_broken_catalogue_is_an_input_error_in_its_language_alone(name, content):
    write(PO.replace(".po", f".{name}"), content)
    add_catalogues(Path("words"))
    result = check(bonded())
    assert cvcheck.render(result) == "PASS: 1 joint in 1 file, 1 passes; 7 open review items.\n"
    for attempt in (
        lambda: cvcheck.render(result, language="ja"),
        lambda: cvcheck.write_report(result, "report.html", language="ja"),
    ):
        with pytest.raises(InputError) as caught:
            attempt()
        (problem,) = caught.value.problems
        assert problem.code == "catalogue.unreadable"
        assert problem.location.file.endswith(f"cvcheck.{name}")
        assert "翻訳カタログ" in localise(problem.what, "ja")


def test_an_english_run_loads_no_catalogue():
    program = (
        "import sys; from cvcheck.cli import main; from cvcheck.base.language import translations;"
        "main(['check', 'j.yaml']); print('babel' in sys.modules, translations.cache_info().currsize)"
    )
    write("j.yaml", bonded(bond_area="50 mm2"))
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "False 0"


@pytest.mark.parametrize(
    ("english", "value", "said"),
    [
        ("It failed: {reason}.", "No such file.", "It failed: No such file."),
        ("It failed: {reason}.", "no such file", "It failed: no such file."),
        ("It failed: {reason}.", "Is it open?", "It failed: Is it open?"),
        ("失敗：{reason}。", "開けません。", "失敗：開けません。"),
        ("{title}: not met.", "The primer is fresh.", "The primer is fresh: not met."),
        ("By {reason}: yes.", "Made-up Co., Ltd.", "By Made-up Co., Ltd.: yes."),
    ],
)
def test_a_sentence_in_a_gap_doubles_no_stop(english, value, said):
    assert localise(say(english, reason=value, title=value)) == said
