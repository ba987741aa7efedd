"""Formulas as a person reads them."""

from cvcheck.formulas.syntax import parse
from cvcheck.formulas.typeset import HtmlTypesetter, PlainTypesetter


def test_the_words_for_choices_are_those_of_the_material_class():
    formula = parse("2 ** (1 if grade == 'as_cast' else 3)")
    words = {"as_cast": {"en": "as cast", "ja": "鋳放し"}}
    assert PlainTypesetter(str, {})(formula) == "2^(1 if grade = as_cast, otherwise 3)"
    assert "grade = 鋳放し" in HtmlTypesetter(str, {}, "ja", words)(formula)
