"""What the report prints of an adhesive joint's coupons and loads."""

import re
import subprocess
import sys

from cvcheck.rendering.report.content import report_page
from tests.helpers import bonded, check, write

FORCES = [f"{6 + number / 100:.2f} kN" for number in range(20)]
LOADS = """[
    {name: Light, type: static, force: {x: 10 N}, at: {z: 20 mm}},
    {name: Heavy, type: static, force: {x: 90 N}, at: {z: 20 mm}}]"""


def job():
    tests = f"{{tests: {{values: [{', '.join(FORCES)}], area: 312.5 mm2}}, cohesive_failure: 80 %}}"
    return bonded(strength=tests, bond_area=None, bond="{width: 60 mm, length: 40 mm, stiff_foot: true}", loads=LOADS)


def test_every_coupon_is_printed_in_few_lines_and_their_area_once():
    table = report_page(check(job()), "en").html.split("Coupons: unaged")[1].split("</table>")[0]
    assert sorted(re.findall(r"6\.\d\d kN", table)) == FORCES
    assert ">19.808<" in table  # 6190 / 312.5
    assert (table.count("312.5"), table.count("<tr>") <= 8) == (1, True)


def test_only_the_full_report_draws_every_load_and_the_bars():
    result = check(job())
    summary, full = (
        re.findall("<figcaption>(.*?)<", report_page(result, "en", detail=each).html) for each in ("summary", "full")
    )
    for words, is_in_summary in (
        ("with the load Heavy", True),
        ("with the load Light", False),
        ("mean strength down", False),
    ):
        assert (words in " ".join(summary), words in " ".join(full)) == (is_in_summary, True)


def test_a_report_with_charts_loads_no_matplotlib():
    code = "import sys, cvcheck; cvcheck.write_report(cvcheck.check(sys.argv[1]), 'r.html'); "
    code += "sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, write("j.yaml", job())], check=False).returncode == 0
