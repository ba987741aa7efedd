"""Comparing revisions."""

import pytest

from tests.helpers import bonded, force, git, rule_file, welded, write

CAPACITY = 400 * 20 * 0.7 * (1 - 4.5 * 1.2 * 0.06) * 0.7 * 0.5 / 1.5


def loaded(utilisation, **changes):
    return bonded(loads=force(f"{utilisation * CAPACITY} N"), **changes)


@pytest.mark.parametrize("format", ["text", "markdown"])
def test_a_shrinking_margin_is_shown_though_it_passes(cli, format):
    run = cli("diff", write("a.yaml", loaded(0.6)), write("b.yaml", loaded(0.98)), "--format", format)
    assert run.status == 0
    assert all(text in run.out for text in ("60.0 % (pass)", "98.0 % (pass)", "Weight / force"))


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        (loaded(0.9), loaded(1.1), 1),
        (loaded(1.1), loaded(1.2), 0),
        (loaded(1.1), loaded(1.1, safety_factor=1.4), 1),
        (loaded(0.5), "", 2),
        ("[", loaded(0.5), 2),
    ],
)
def test_exit_status(cli, old, new, status):
    assert cli("diff", write("a.yaml", old), write("b.yaml", new)).status == status


def test_folders_worst_first(cli):
    before = {"A": 0.5, "B": 0.5, "C": 0.9, "gone": 0.5, "same": 0.5}
    after = {"A": 0.7, "B": 0.99, "C": 0.3, "new": 1.2, "same": 0.5}
    for side, joints in (("old", before), ("new", after)):
        for name, utilisation in joints.items():
            write(f"{side}/{f'moved-{side}' if name == 'same' else name}.yaml", loaded(utilisation, id=name))
    run = cli("diff", "old", "new", "--format=json")
    found = [(each["id"], each["change"]) for each in run.json["joints"]]
    assert found == [("new", "added"), ("B", "changed"), ("A", "changed"), ("C", "changed"), ("gone", "removed")]
    assert (run.status, run.json["unchanged"]) == (1, 1)


def test_git_revisions_with_rules_waivers_and_data(cli):
    git("init", "-q")
    git("commit", "-q", "--allow-empty", "-m", "Empty")
    write("cvcheck-project.yaml", "cvcheck_project: 1\nrules: [yard.yaml]\n")
    rule_file("")
    write("deck/j.yaml", bonded())
    write("deck/k.yaml", welded("history: {file: ../h.csv, column: s}, repeats: 1e5"))
    write("h.csv", "s (MPa)\n0\n120\n0\n")
    git("add", ".")
    git("commit", "-qm", "First")
    assert cli("diff", "HEAD~1", "HEAD").out.count("added, pass") == 2
    rule_file("parameters: {cv_max: 0.05}")
    write("h.csv", "s (MPa)\n0\n130\n0\n")
    assert cli("diff", "HEAD", "deck").status == 1
    write(
        "deck/j.yaml", bonded(waivers="[{rule: adhesive.cv, reason: Trial, approved_by: Office, expires: 2099-01-01}]")
    )
    state = git("status", "--porcelain"), git("ls-files", "--stage")
    run = cli("diff", "HEAD", ".")
    assert run.status == 0
    assert all(text in run.out for text in ("cv_max: 0.1 → 0.05", "new waiver of adhesive.cv", "L1 / stress_max"))
    assert (git("status", "--porcelain"), git("ls-files", "--stage")) == state
    assert "1 unchanged" in cli("diff", "HEAD:deck/j.yaml", "HEAD:deck/j.yaml").out
    assert cli("diff", "nothing", "HEAD").status == 2


def test_japanese_has_no_english_status_and_gives_titles(cli):
    said = cli("diff", write("a.yaml", loaded(0.6)), write("b.yaml", loaded(1.2)), "--lang", "ja").out
    assert "変更、合格 → 不合格" in said
    assert "作用応力 (adhesive.strength / Weight): 60.0 % (合格) → 120.0 % (不合格)" in said
