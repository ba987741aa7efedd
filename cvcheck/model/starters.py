"""The made-up examples that a material class offers to `cvcheck init`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

from cvcheck.base.language import Text, localise, say

KEY_LIST_SHEET = say("Other keys")
CHOICES_SHEET = "Lists"


class Starter(str):
    """The English of a YAML starter, which carries its translations. A plugin can add to it as to any string."""

    translations: Mapping[str, str]

    def __new__(cls, english: str, **translations: str) -> Self:
        starter = super().__new__(cls, english)
        starter.translations = translations
        return starter


def starter_in(starter: Text, language: str) -> str:
    if isinstance(starter, Starter):
        return starter.translations.get(language, str(starter))
    return localise(starter, language)


class KeySheet(NamedTuple):
    """A sheet of keys and values, in place of the file of the class's `Holder` whose key is `holder`."""

    name: Text
    holder: str
    values: Mapping[str, Text]
    """By dotted path, in order. '' leaves a key to be filled in."""


class TableSheet(NamedTuple):
    """A sheet of data, such as coupon results."""

    name: Text
    headings: Sequence[Text]
    rows: Sequence[Sequence[Text | float]]


class ExampleWorkbook(NamedTuple):
    """What a starter workbook holds. Values are as they are typed in YAML, such as '60 mm' or 'true'."""

    columns: Sequence[str]
    """The dotted paths of the keys that a designer commonly needs, without `id`, `title` and `material_class`."""
    rows: Sequence[Mapping[str, Text]]
    """One for each load, by path. A row with no `id` adds a load to the joint above."""
    sheets: Sequence[KeySheet | TableSheet] = ()
