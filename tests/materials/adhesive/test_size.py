"""`cvcheck size`, on the worked example of the revised paper."""

import pytest

SIZE = ["size", "--force", "200 N", "--strength", "20 MPa", "--reliability-index", "1.5", "--retention", "0.7"]
SIZE += ["--cv-growth", "1.2", "--temperature-retention", "0.7", "--type", "static", "--safety-factor", "1.5"]


@pytest.mark.parametrize(
    ("scatter", "expected"), [("--dispersion=0.6", (2355, 117.7, 0.0889)), ("--cv=0.10", (2662, 133.1, 0.1))]
)
def test_size_gives_the_papers_answers(cli, scatter, expected):
    found = cli(*SIZE, scatter, "--format", "json").json
    assert (round(found["required_strength"]), round(found["required_area"], 1), round(found["max_cv"], 4)) == expected


def test_size_shows_its_working_and_warns(cli):
    run = cli(*SIZE, "--cv=0.11")
    assert run.status == 0
    assert "d = 1 − 3 · R_rel · Cv = 1 − 3 × 1.5 × 0.11 = 0.505" in run.out
    assert "must be ≤ 0.1" in run.out


def test_size_when_no_area_will_do(cli):
    run = cli(*SIZE, "--cv=0.3", "--format", "json")
    assert (run.status, run.json["required_area"]) == (1, None)


def test_size_refuses_a_bare_percentage(cli):
    run = cli(*SIZE, "--cv=6")
    assert run.status == 2
    assert "6 %" in run.err
