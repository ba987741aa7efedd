"""The size of each word and sign that multiplies a column of counts."""

import pytest

from tests.helpers import checked, welded, write

FACTORS = {
    1e2: ["cycles in hundreds", "回数 (百回)", "cycles (×100)"],
    1e3: [
        *("cycles in thousands", "cycles (Tausend)", "kilocycles", "kcycles", "cycles (×10³)", "cycles (x1000)"),
        *("cycles ('000)", "回数 (千回)", "回数 (キロサイクル)"),
    ],
    1e4: ["cycles in ten thousands", "回数 (万回)", "cycles (1e4)"],
    1e5: ["cycles in hundreds of thousands", "回数 (十万回)", "回数 (10万回)", "回数 (×10万)", "cycles (10^5)"],
    1e6: ["cycles in millions", "cycles (Mio)", "megacycles", "Mcycles", "回数 (百万回)", "回数 (メガサイクル)"],
    1e7: ["回数 (千万回)"],
    1e8: ["回数 (億回)"],
    1e9: ["cycles in billions", "gigacycles"],
}


@pytest.mark.parametrize(("factor", "headings"), FACTORS.items(), ids=map("{:g}".format, FACTORS))
def test_a_heading_multiplies_its_counts(factor, headings):
    loads = []
    for number, heading in enumerate(headings):
        file = write(f"{number}.csv", f"range (MPa),{heading}\n20,70\n35,4\n")
        loads.append(f'spectrum: {{file: {file}, cycles_column: "{heading}"}}, stress_ratio: 0')
    result = checked(welded(*loads))
    found = [list(load.values["cycles"]) for load in result.parts()]
    assert dict(zip(headings, found, strict=True)) == {heading: [70 * factor, 4 * factor] for heading in headings}
