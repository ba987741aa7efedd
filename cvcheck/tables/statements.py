"""Everything that a file says about a column's unit and scale: in its heading, under it and above it."""

import re
from typing import Literal, NamedTuple

from cvcheck.parsing.numbers import normalise
from cvcheck.tables.grids import Row
from cvcheck.tables.header import BRACKETED, Layout, filled_texts, is_labelled_units, label_of, text_of_cell

# Words and signs that scale a column, such as kilocycles, ×10³ and 万回.

_WORDS = {"hundred": 1e2, "thousand": 1e3, "million": 1e6, "billion": 1e9, "tausend": 1e3, "mio": 1e6}
_PREFIXES = {"k": 1e3, "kilo": 1e3, "m": 1e6, "mega": 1e6, "giga": 1e9}
_KANJI = {"十": 1e1, "百": 1e2, "千": 1e3, "万": 1e4, "億": 1e8}
_POWER = r"(?:10 ?(?:\^|\*\*) ?[-+]?\d{1,2}|1e[-+]?\d{1,2}|10-\d|1(?:[, ]000)+|10+)(?![\d.]|,\d)"
_MULTIPLIER = re.compile(
    rf"""(?P<divided>/\ ?{_POWER.replace(" ", "[ ]")})
       | (?:[×*]|(?<![a-z-])x)\ ?(?P<times>{_POWER.replace(" ", "[ ]")})(?P<of>[万億])?
       | (?:[×*]|(?<![a-z-])x)\ ?(?P<fraction>0[.,]0*1)(?!\d)
       | (?<![\w.,^-])(?P<power>10\ ?\^\ ?[-+]?\d{{1,2}}|1e[-+]?\d{{1,2}})
       | (?:(?<=[(\[:=])\ ?|\bin\ )(?P<plain>1(?:,000)+|10{{2,}})(?:'?s)?(?=\ ?(?:[)\]]|$|回|サイクル|cycles))
       | (?<![a-z])(?P<apostrophe>'000s?|000s)
       | (?P<count>(?<![\d.,])10*)?(?P<kanji>[十百千]?[万億]|[百千])(?=\ ?(?:回|サイクル|単位|cycles|[)\]]|$))
       | (?<![a-z])(?:(?P<tens>ten|hundred)s?[ ](?:of[ ])?)?
         (?P<word>hundred|thousand|million|billion|tausend|mio)(?:s|en)?(?![a-z])
       | (?<![a-z])(?P<prefix>kilo|mega|giga|k|m)[-_\ ]?(?=cyc|counts?|zyklen|回)
       | (?P<kana>キロ|メガ)(?=サイクル)""",
    re.VERBOSE | re.IGNORECASE,
)


class Multiplier(NamedTuple):
    """`factor` is None where it could mean multiplying or dividing, as in N/1000.

    `before` and `after` are the text on each side of it.
    """

    factor: float | None
    before: str
    after: str


def find_multipliers(text: str) -> list[Multiplier]:
    plain = normalise(text[:300])
    return [
        Multiplier(_factor(found), plain[: found.start()], plain[found.end() :])
        for found in _MULTIPLIER.finditer(plain)
    ]


def _factor(found: re.Match[str]) -> float | None:
    if found["divided"]:
        return None
    if digits := found["times"] or found["power"] or found["plain"]:
        return _power(digits) * _KANJI.get(found["of"], 1)
    if found["fraction"]:
        return float(found["fraction"].replace(",", "."))
    if found["kanji"]:
        factor = float(found["count"] or 1)
        for sign in found["kanji"]:
            factor *= _KANJI[sign]
        return factor
    if found["word"]:
        return _WORDS[found["word"].lower()] * {"ten": 10, "hundred": 100}.get((found["tens"] or "").lower(), 1)
    if found["prefix"]:
        return _PREFIXES[found["prefix"].lower()]
    return 1e6 if found["kana"] == "メガ" else 1e3


def _power(digits: str) -> float:
    compact = re.sub("[ ,]", "", digits)
    return float(re.sub(r"^10(?:\^|\*\*|(?=-))", "1e", compact))


# Everything that a file says about a column's unit and scale: in its heading, under it and above it.

Subject = Literal["counts", "quantities", "unknown"]

_UNITS_NOTE = re.compile(
    r"(?i)(?:単位|(?<!test )\bunits?|\beinheit|\bunité)(?: ?[:=] ?|は| )(.*)"
    r"|\b(?:values|results|data) (?:are )?in (.*)"
)
_COUNTS = re.compile(r"(?i)cyc|counts?\b|\bn\b|回|サイクル|繰り?返|頻度|lastspiel|zyklen")
_QUANTITIES = re.compile(r"(?i)stress|strain|strength|loads?\b|force|応力|ひずみ|歪|強[度さ]|荷重|試験力")
_SCALE_NOTE = re.compile(r"(?i)\b(?:all|values?|data|figures|numbers|units?|scale[ds]?|multipl\w+)\b|単位|数値|値は")
_STATED_FACTOR = re.compile(r"(?i)(?:(?:cycle|count)s? ?(?:multiplier|scale|factor)|^multiplier|乗数)[ :=]+(?!1$)\d")
_AFTER_MULTIPLIER = re.compile(r"(?i)\s*(?:of )?(?:cycles?|counts?|回|サイクル)?\s*(?:単位.*|で.*|[)\],;、。.].*)?")
_SCALED_UNIT = re.compile(
    r"(?i)(?:単位|\bunits?|\bin)(?: ?[:=] ?|は| of | )(?:0[.,]0*1|(?:1/)?10+) ?(?:[kmg]?pa|k?n|kgf|[kp]si)\b"
)
_SCALED_VALUES = re.compile(
    r"(?i)(?:\b(?:values|results|data) (?:are )?(?:(?:multiplied|divided|scaled) by|[×*x])|値[はを]) ?"
    r"(?!1(?![\d.,]))[\d.,]+ ?(?:倍|\)?$)"
)
_LOAD_UNIT = r"([kMG]?Pa|[kM]?N|N/mm\^?2|kgf(?:/[cm]m\^?2)?|[kp]si|lbf)"
_UNIT_IN_PASSING = re.compile(
    rf"(?:^[(\[]|(?i:strengths?|stress(?:es)?|loads?|forces?) (?:are )?in |(?:強[度さ]|応力|荷重)は ?)"
    rf"{_LOAD_UNIT}(?![a-z/])"
)
_UNIT_AFTER = re.compile(r"(?i)\s*[(\[]?(?:[kmg]?pa|k?n|n/mm\^?2|kgf|[kp]si)[)\]]?")
_INSTRUMENT_RANGE = re.compile(r"(?i)((?:load|force|measuring|amplifier) range|(?:荷重|試験力|測定)?レンジ)[ :=]*")
_AMOUNT_BEFORE = re.compile(r"(?i)(?:\d|\b(?:one|two|five|a)|\d ?[mc]m)\s*$|[一二三四五六七八九]$")


class LineMultiplier(NamedTuple):
    """A multiplier in a line above the header, and what the line says that it is for."""

    row: int
    line: str
    factor: float | None
    subject: Subject


def unit_in_row(layout: Layout, column: int) -> str:
    """The unit in the column's own cell of a units row, under the header or above it; '' if none."""
    return next(iter(units_in_rows(layout, column)), "")


def units_in_rows(layout: Layout, column: int) -> list[str]:
    cells = layout.units[column : column + 1]
    if column > 0:
        rows = (*(row for row in layout.above if _is_by_column(row, layout)), *layout.settings)
        cells += [text_of_cell(row.cell(column)) for row in rows if is_labelled_units(row)]
    elif layout.units and is_labelled_units(Row(0, [layout.units[0]])):
        return []
    return [unit for cell in cells if (unit := normalise(cell).strip("()[]")) not in ("", "-")]


def own_unit(layout: Layout, column: int) -> str:
    """The unit that the file gives this very column; '' if none."""
    dash = "-" if "-" in [cell.strip("()[]") for cell in layout.units[column : column + 1]] else ""
    return unit_in_row(layout, column) or layout.headings[column].unit or dash


def bracketed(layout: Layout, column: int) -> list[str]:
    """The heading's unit, and whatever else it has in brackets."""
    heading = layout.headings[column]
    return [text.strip() for text in (heading.unit, *BRACKETED.findall(heading.name)) if text.strip()]


def units_of_table(layout: Layout) -> list[str]:
    """The words of lines such as 'Unit: kN' above the header, which speak of no one column."""
    lines = (_line(row) for row in (*layout.above, *layout.comments) if not _is_by_column(row, layout))
    notes = [found[1] or found[2] or "" for line in lines if (found := _UNITS_NOTE.search(line))]
    return [word for note in notes for word in re.split(r"[\s,;:=、。()\[\]]+", note) if word]


def units_in_passing(layout: Layout, column: int) -> list[str]:
    """Units in lines such as '(kPa)' and 'Strength in kPa', or among a heading's words."""
    rows = (row for row in (*layout.above, *layout.comments) if len(filled_texts(row)) == 1)
    in_lines = [unit for row in rows for unit in _UNIT_IN_PASSING.findall(_line(row))]
    in_name = re.findall(rf"[ _]{_LOAD_UNIT}$", layout.headings[column].name)
    stated = {own_unit(layout, index) for index in range(len(layout.headings)) if index != column}
    return [*(unit for unit in in_lines if unit not in stated), *in_name]


def multipliers_above(layout: Layout) -> list[LineMultiplier]:
    """The multipliers in lines above the data. An amount, such as '2 million cycles' in a title, is not one."""
    found = []
    for row in (*layout.above, *layout.comments):
        if _is_by_column(row, layout):
            continue
        line = _line(row)
        if _STATED_FACTOR.search(line):
            found.append(LineMultiplier(row.number, line, None, "counts"))
        if _SCALED_VALUES.search(line) and not (_COUNTS.search(line) or find_multipliers(line)):
            found.append(LineMultiplier(row.number, line, None, "unknown"))
        if _SCALED_UNIT.search(line):
            found.append(LineMultiplier(row.number, line, None, "quantities"))
        for each in find_multipliers(line):
            if _scales_table(each, line) and not _is_instrument_range(each, layout):
                found.append(LineMultiplier(row.number, line, each.factor, _subject(each)))
    return found


def speaks_of_scale(row: Row) -> bool:
    """Whether a line gives a unit or a multiplier."""
    line = _line(row)
    return bool(_UNITS_NOTE.search(line)) or any(_scales_table(each, line) for each in find_multipliers(line))


def _is_instrument_range(multiplier: Multiplier, layout: Layout) -> bool:
    """Whether a line such as 'Load range, x10' is a setting of the machine, and names no column."""
    setting = _INSTRUMENT_RANGE.fullmatch(multiplier.before)
    return setting is not None and not any(each.matches(setting[1]) for each in layout.headings)


def _is_number_in_title(multiplier: Multiplier, line: str) -> bool:
    """Whether a bare number in brackets follows other words than a quantity, as in 'Strength after ageing (1000)'."""
    if not re.match(r"10+\)", line[len(multiplier.before) :]) or _SCALE_NOTE.search(line) or _COUNTS.search(line):
        return False
    lead = multiplier.before.rstrip("( ")
    return not re.search(
        rf"(?i)(?:{_QUANTITIES.pattern.removeprefix('(?i)')}|ranges?|amplitudes?|範囲|振幅|[)\]])$", lead
    )


def _scales_table(multiplier: Multiplier, line: str) -> bool:
    before, after = multiplier.before, multiplier.after
    if _AMOUNT_BEFORE.search(before):
        return False
    if _UNITS_NOTE.search(line):
        return True
    if not (_AFTER_MULTIPLIER.fullmatch(after) or (_UNIT_AFTER.fullmatch(after) and line[len(before)] in "×*xX")):
        return False
    if not before.strip("#%!/※*([ "):
        return True
    if _is_number_in_title(multiplier, line):
        return False
    # What is left is either 'counts ×1000', or an amount such as 'run-out: 10^7 cycles'.
    has_sign = re.match(r"(?i)[×*x/]|in\b|'?000", line[len(before) :])
    has_lead = re.search(r"(?i)(?:\bin|\bby|\bof|は|\() ?$", before)
    has_subject = _SCALE_NOTE.search(line) or _COUNTS.search(line) or _QUANTITIES.search(before)
    return bool((has_sign or has_lead or "単位" in after) and has_subject)


def _subject(multiplier: Multiplier) -> Subject:
    clause = re.split("[,;、。]", multiplier.before)[-1]
    if _COUNTS.match(multiplier.after.strip().removeprefix("of ")) and not multiplier.after.strip().startswith("N"):
        return "counts"
    if _COUNTS.search(clause):
        return "counts"
    return "quantities" if _QUANTITIES.search(clause) else "unknown"


def _is_by_column(row: Row, layout: Layout) -> bool:
    """Whether a row above the header gives a unit for each column, as LabVIEW does."""
    width = max(index + 1 for index, each in enumerate(layout.headings) if each.text)
    is_aligned = width > 2 and row.cell(width - 1) != "" and all(cell == "" for cell in row.cells[width:])
    return is_labelled_units(row) and (label_of(row) == "yunitlabel" or is_aligned)


def _line(row: Row) -> str:
    return normalise(" ".join(filled_texts(row))[:300])
