"""Names and forms from which tests make up formulas."""

from cvcheck.formulas.functions import STANDARD
from cvcheck.formulas.namespace import Meaning, Namespace

NAMES = Namespace({"a": Meaning("number", "load"), "b": Meaning("number")}, {each.name: each for each in STANDARD})


ARITHMETIC = ["({} + {})", "({} - {})", "({} * {})", "({} / {})", "({} ** {})"]
