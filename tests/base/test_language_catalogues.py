"""The built-in catalogues, and the script that keeps them."""

import pytest
from babel.messages.pofile import read_po

from cvcheck.base import language
from tests import catalogues as script


@pytest.mark.parametrize("path", script.files(), ids=lambda path: path.parents[3].name)
def test_translations_keep_their_gaps(path):
    with path.open("rb") as stream:
        messages = [each for each in read_po(stream, abort_invalid=True) if each.id]
    pairs = [(each.id[1], each.string[0]) if each.pluralizable else (each.id, each.string) for each in messages]
    assert pairs
    assert [english for english, text in pairs if text and language.gaps(text) != language.gaps(english)] == []


def test_a_phrase_that_moves_keeps_its_translation(tmp_path, monkeypatch):
    def update(phrases, offered):
        monkeypatch.setattr(script, "wanted", lambda: dict(phrases))
        return script.update(offered)

    monkeypatch.setattr(script, "PACKAGE", tmp_path)
    core, rivets = tmp_path / "locales", tmp_path / "rivets" / "locales"
    offered = {"Rivet": "リベット", "Old": "旧", "Hole {size}": "穴"}
    assert update({core: dict.fromkeys(offered, "")}, offered) == ["Hole {size}"]
    assert update({rivets: {"Rivet": ""}}, {}) == []
    assert language.read_catalogue(language.path_in(rivets, "ja")) == {"Rivet": "リベット"}
    assert language.read_catalogue(language.path_in(core, "ja")) == {}
