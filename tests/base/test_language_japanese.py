"""Every phrase can be said in Japanese. `python -m tests.catalogues` lists those that cannot."""

from cvcheck.base import language
from tests import catalogues as script


def test_every_phrase_has_japanese():
    missing = []
    for folder, phrases in script.wanted().items():
        translated = language.read_catalogue(language.path_in(folder, script.LANGUAGE))
        missing += [english for english in phrases if english not in translated]
    assert missing == []
