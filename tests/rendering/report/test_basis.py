"""The design basis has what the joints use, and no more."""

import re

from cvcheck.base.language import localise
from cvcheck.rendering.report.basis import BasisView, Usage, symbol_rows, without_unused_symbols
from tests.helpers import bonded, check, constant, rule_file, welded
from tests.rendering.report.test_joint import BRACKET, DECK, words


def basis(text, brief=False, **options):
    result = check(text, **options)
    classes = [result.joints[0].joint.material_class]
    return BasisView(result.specifications[0].rule_set, classes, result.registry, "en").used_in(result, brief=brief)


def test_the_basis_has_only_what_the_joints_use():
    plain, bracket = basis(bonded()), basis(BRACKET)
    assert [localise(each.title) for each in plain.topics[0].paragraphs] == ["Method", "Assumptions", "Scope"]
    assert "Lever arms (p_e)" in [localise(each.title) for each in bracket.topics[0].paragraphs]
    assert [work.name for work in plain.references] == ["H15", "HR"]
    assert not [row.rule.id for row in plain.rules if re.search("plausibility|ageing-fit|stiff", row.rule.id)]
    values = {row.quantity.name: words(row.value) for row in plain.parameters}
    assert (values["internal_fracture"], values["cv_max"]) == ("static: 0.5", "0.1")
    assert "M_x" in {row.symbol for row in bracket.symbols} - {row.symbol for row in plain.symbols}


def test_the_basis_has_a_coefficient_only_if_its_case_applies():
    assert "corroded_factor" not in [row.quantity.name for row in basis(DECK).parameters]
    corroding = basis(welded(constant(30, 0.1, 1e6), corrosion="true"))
    assert "base metal: 0.716" in [words(row.value) for row in corroding.parameters]


def test_a_safeguard_that_found_something_is_listed_with_its_limit():
    used = basis(bonded(strength="{mean: 2000 MPa, cv: 0.06, cohesive_failure: 85 %}"))
    assert "plausibility.strength" in [row.rule.id for row in used.rules]
    assert "plausible_strength_max" in [row.quantity.name for row in used.parameters]


def test_no_built_in_symbol_means_two_things():
    meanings = {}
    for program in check(bonded()).specifications[0].rule_set.programs.values():
        for quantity in program.quantities.values():
            if program.is_built_in and quantity.symbol:
                meanings.setdefault(quantity.symbol, set()).add(localise(quantity.title))
    assert len(meanings) > 150
    assert {symbol: titles for symbol, titles in meanings.items() if len(titles) > 1} == {}


def test_a_symbol_that_clashes_says_for_which_class():
    own = "quantities: [{name: twice, symbol: S, title: Twice, source: Us, formula: 2 * damage, applies_to: [fatigue]}]"
    joints = [check(text, rules=rule_file(own)).joints[0] for text in (bonded(), DECK)]
    titles = {"adhesive": "Bonded", "a6n01-t5-base": "Deck"}
    rows = symbol_rows([Usage(joint.program, [joint]) for joint in joints], titles)
    assert [(localise(row.meaning), row.classes) for row in rows if row.symbol == "S"] == [
        ("Safety factor", ["Bonded"]),
        ("Twice", ["Deck"]),
    ]


def test_a_requirement_is_printed_as_the_job_took_it():
    rows = {row.rule.id: row for row in basis(bonded()).rules}
    assert words(rows["adhesive.cv"].require) == "Cv ≤ Cvmax"
    assert not [row.rule.id for row in basis(DECK).rules if row.when]
    assert not [name for name, row in rows.items() if "known" in row.require]


def test_a_symbol_that_is_not_printed_is_not_listed():
    entries = [f'<span class="symbol-entry"><b>{each}</b></span>' for each in ("<i>p</i>", "<i>p</i><sub>e</sub>")]
    assert without_unused_symbols("\n".join(["<i>p</i><sub>e</sub>", *entries])).split("\n")[1:] == ["", entries[1]]


def test_a_changed_limit_is_credited_to_whoever_changed_it():
    rules = rule_file(
        "parameters: {cv_max: {value: 0.08, source: Ours}, safety_factor_min: {value: 1.8, source: Ours}}"
    )
    sources = {each.id: localise(each.source) for each in check(bonded(), rules=rules).joints[0].program.rules}
    assert sources["adhesive.cv"] == "Ours"
    assert sources["adhesive.safety-factor"] == "[H15] §7.3; Ours"
    assert sources["adhesive.cv-confidence"] == "cvcheck safeguard; Ours"
    assert sources["adhesive.cohesive-failure"] == "[HR] §1.1"


def test_the_constants_of_a_curve_that_no_load_uses_are_left_out():
    weld = welded(constant(30, 0.1, 1e6), zone="fsw")
    whole, brief = (
        {row.quantity.name: words(row.value) for row in basis(weld, each).parameters} for each in (False, True)
    )
    assert "base metal" in whole["reversed_limit"]
    assert brief["reversed_limit"] == "friction stir weld: 133 MPa"
