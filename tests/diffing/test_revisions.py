import ntpath
from types import SimpleNamespace

from cvcheck.diffing import revisions


def test_a_rule_file_on_another_drive_is_not_looked_for_in_the_revision(monkeypatch):
    paths = SimpleNamespace(relpath=ntpath.relpath, isfile=lambda path: True)
    monkeypatch.setattr(revisions, "os", SimpleNamespace(path=paths))
    side = revisions.Side("main", "C:/scratch", "C:/ship", "C:/scratch")
    assert side.own("S:/standard.yaml") == "S:/standard.yaml"
