"""Finding specifications."""

import os

import cvcheck
from tests.helpers import bonded, write


def test_folders():
    write("d/z.yml", bonded(id="Z"))
    write("d/.hidden/a.YAML", bonded(id="H"))
    write("d/indented.yaml", "".join(f"  {line}\n" for line in bonded(id="I").splitlines()))
    write("d/broken.yaml", "joints: [")
    write("d/braces.yaml", '{"cvcheck": 1}')
    write("d/other.yaml", "jobs:\n  cvcheck: x\n")
    result = cvcheck.check(["d", "d/z.yml"])
    assert [each.id for each in result.joints] == ["I", "Z", "H"]
    assert ([each.location.file for each in result.problems], result.passed_over) == (
        ["d/braces.yaml", "d/broken.yaml"],
        1,
    )


def test_no_joints_is_no_pass():
    os.mkdir("empty")
    assert (cvcheck.check("empty").exit_status, cvcheck.check([]).exit_status) == (2, 2)
