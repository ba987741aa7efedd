"""A joint's working, as the report prints it."""

import html
import re

import pytest
from markupsafe import Markup

from cvcheck.base.language import localise
from cvcheck.engine.working import abridged, names_read
from cvcheck.rendering.report.content import report_page
from cvcheck.rendering.report.joint import Elsewhere, input_rows, joint_view, worked_passages
from cvcheck.rendering.report.notation import unbroken
from tests.helpers import bonded, check, constant, force, welded

TRAY = "{name: Tray, type: static, force: {y: -50 N, z: 20 N}, at: {x: 50 mm, z: 80 mm}}"
BRACKET = bonded(
    bond_area=None,
    bond="{width: 60 mm, length: 40 mm, stiff_foot: true}",
    loads=f"[{TRAY}, {{name: Cable, type: static, force: 20 N, permanent: true}}]",
)
# At R = 0.1 the fatigue limit of the base metal is 0.9 × 175 × 146 / (0.9 × 175 + 0.55 × 146) = 96.699 MPa.
DECK = welded(constant(30, 0.1, 1e6), constant(120, 0.1, 1e4))


def view(text, language="en", **options):
    result = check(text)
    return joint_view(result.joints[0], result.registry, language, **options)


def steps(passages):
    return {step.quantity.name: step for passage in passages for step in passage.steps}


def words(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup)).replace("\xa0", " ")


@pytest.mark.parametrize("brief", [False, True])
@pytest.mark.parametrize("text", [BRACKET, DECK, welded(constant(30, 0.1, 1e6))], ids=["bracket", "deck", "idle"])
def test_a_value_is_derived_before_it_is_used(text, brief):
    (joint,) = check(text).joints
    placed = [(each.part, step) for each in abridged(joint, brief=brief) for step in each.steps]
    for index, (part, step) in enumerate(placed):
        is_gathered = not part or (part.companions and "together" in str(step.symbolic))
        later = {each.quantity.name for other, each in placed[index + 1 :] if is_gathered or not other or other is part}
        assert later.isdisjoint(names_read(step)), step.quantity.name


def test_two_loads_are_both_worked_and_only_one_that_needs_the_other_is_taken_up_again():
    shown = view(BRACKET, brief=True).passages
    assert [each.part for each in shown if each.part] == ["Tray", "Cable", "Tray"]
    assert not any(each.tables for each in shown)


def test_a_sizing_figure_is_for_a_joint_that_fails():
    assert "required_area" not in steps(view(bonded()).passages)
    assert "required_area" in steps(view(bonded(loads=force("20 kN"))).passages)


@pytest.mark.parametrize("text", [bonded(), BRACKET, DECK], ids=["plain", "bracket", "deck"])
def test_every_symbol_in_a_step_has_its_value_on_the_page(text):
    shown = view(text)
    worked = steps(shown.passages)
    derived = {each.name for each in shown.result.program.derived if not each.is_input}
    symbols = {name: words(step.symbol) for name, step in worked.items()}
    missing = [each for each in shown.result.program.derived if each.name in derived - set(symbols) and each.symbol]
    printed = " ".join(str(form) for step in worked.values() for form in step.forms)
    for quantity in missing:
        base, _, subscript = quantity.symbol.partition("_")
        markup = re.escape(f"<i>{base}</i>") + (re.escape(f"<sub>{subscript}</sub>") if subscript else "(?!<sub>)")
        assert not re.search(markup, printed), quantity.name


@pytest.mark.parametrize(("language", "expected"), [("en", "(loads concerned: L2)"), ("ja", "(該当する荷重：L2)")])
def test_a_gathered_condition_names_the_loads(language, expected):
    assert words(steps(view(DECK, language).passages)["damage_counts"].sentence).endswith(expected)


def test_a_condition_is_written_the_way_that_it_came_out():
    below, above = (steps([each])["above_limit"].sentence for each in view(DECK).passages[1:3])
    assert words(below).startswith("Δσ ≤ Δσcaf (30 ≤ 96.699)")
    assert words(above).startswith("Δσ > Δσcaf (120 > 96.699)")


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("text", [BRACKET, DECK], ids=["bracket", "deck"])
def test_no_condition_is_printed_as_code(text, language):
    page = words(report_page(check(text), language).html.split("<body")[1])
    assert not re.findall(r"any\(|all\(|いずれか\(|not \[|非 \[| exists|< ∞|→ yes", page)


def test_what_is_shown_elsewhere_is_quoted_and_not_worked_again():
    shown = view(
        bonded(), elsewhere=[Elsewhere({"service_strength", "lower_strength", "mean_strength", "adhesive.cv"})]
    )
    assert {"service_strength", "lower_strength"}.isdisjoint(steps(shown.passages))
    # 20 × 0.7 × (1 − 3 × 1.5 × 1.2 × 0.06) × 0.7
    assert "pyT = 6.6248 MPa" in map(words, shown.passages[0].carried[0][1])
    assert "mean_strength" not in [row.quantity.name for row in shown.inputs]
    assert "adhesive.cv" not in [each.rule for each in shown.checks]


def test_a_failure_is_never_omitted():
    shown = view(bonded(safety_factor=1), elsewhere=[Elsewhere({"adhesive.safety-factor"})])
    assert "adhesive.safety-factor" in [each.rule for each in shown.checks]


def test_chosen_quantities_can_be_shown_alone():
    (joint,), names = check(bonded()).joints, {"mean_strength", "aged_strength"}
    assert [row.quantity.name for row in input_rows(joint, "en", names)] == ["mean_strength"]
    assert list(steps(worked_passages(joint, "en", names))) == ["aged_strength"]


def test_a_number_is_held_together_with_its_sign_and_power():
    assert unbroken(Markup("<i>a</i><sub>1</sub> &lt; −1.5×10<sup>6</sup>")) == (
        '<i>a</i><sub>1</sub> &lt; <span class="nowrap">−1.5×10<sup>6</sup></span>'
    )


def printed(passages):
    return [words(" = ".join([step.symbol, *step.forms, step.value])) for each in passages for step in each.steps]


def test_a_brief_working_has_no_term_of_zero_and_no_idle_factor():
    # M_x = 80 mm × 50 N, since the force along z has no arm along y.
    assert "Mx = |rz · Py| = |80 × (−50)| = 4000 N·mm" in printed(view(BRACKET, brief=True).passages)
    assert "α" in " ".join(printed(view(DECK).passages))
    assert "α" not in " ".join(printed(view(DECK, brief=True).passages))
    assert "α" in " ".join(printed(view(welded(constant(30, 0.1, 1e6), corrosion="true"), brief=True).passages))


def test_a_brief_working_has_bars_only_around_a_negative_number():
    shown = " ".join(printed(view(BRACKET, brief=True).passages))
    assert "|−50|" in shown
    assert not re.search(r"\|[\d.]+\|", shown)


def test_values_that_only_cancel_stay_in_the_formula():
    limit = steps(view(welded(constant(60, -1, 1e6)), brief=True).passages)["fatigue_limit"]
    assert "1 + R" in words(limit.forms[0])


def test_a_renaming_shares_the_line_of_what_it_renames():
    shown = printed(view(BRACKET, brief=True).passages)
    assert [line for line in shown if line.startswith("τ = pe = √")]
    assert not [line for line in shown if line.startswith("pe = ")]
    assert len([line for line in shown if line.endswith("1.5 = 2.2083 MPa")]) == 1  # both loads are static


def test_the_governing_load_is_worked_and_the_others_are_rows():
    shown = view(welded(constant(30, 0.1, 1e6), constant(120, 0.1, 1e4), constant(30, 0.1, 1e6)), brief=True)
    assert [each.part for each in shown.passages if each.part] == ["L2"]
    (table,) = [table for each in shown.passages for table in each.tables]
    peak = [each.symbol for each in table.columns].index("σ_peak")  # Δσ / (1 − R)
    assert [([localise(each) for each in titles], cells[peak]) for titles, cells in table.rows] == [
        (["Load: L2"], "133.33"),
        (["Load: L1", "Load: L3"], "33.333"),
    ]


def test_loads_that_meet_a_rule_share_its_row_and_one_that_fails_does_not():
    shown = view(welded(constant(30, 0.1, 1e7), constant(60, 0.1, 1e7), constant(150, 0.1, 1e7)), brief=True)
    rows = [[check.part for check in row] for row in shown.check_rows if row[0].rule == "fatigue.sn-curve"]
    assert rows == [["L2", "L1"], ["L3"]]


def test_a_result_links_to_its_step():
    page = report_page(check(bonded()), "en").html
    links = re.findall(r'href="#(step-[^"]*)"', page)
    titles = [re.search(f'id="{link}">([^<]*)', page)[1] for link in links]
    assert {"Applied stress", "Stress of the load case"} & set(titles)


def test_only_a_converted_value_is_shown_as_typed():
    (joint,) = check(bonded(loads=force("0.26 kN"))).joints
    assert [row.typed for row in input_rows(joint, "en", brief=True) if row.typed] == ["0.26 kN"]
