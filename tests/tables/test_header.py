"""What loggers and other programs write. Every file here is made up."""

import pytest

from cvcheck.base.language import localise
from cvcheck.tables import signals
from cvcheck.tables.signals import read_signal
from tests.tables.opened import left_out, opened, refusal, values

SAMPLES = [0, 310, -120.5, 45]


def lines(pattern):
    return "".join(pattern.format(n=n, v=value) + "\n" for n, value in enumerate(SAMPLES))


LOGGERS = {
    "Kyowa by name": ("deck", "CH名称,side,deck\nCH No,CH1,CH2\nレンジ,5000,5000\n未知,7,7\n単位,με,με\n", "{n},9,{v}"),
    "units before settings": ("CH2", "CH No,CH1,CH2\n単位,με,με\nケーブル長,30,30\n校正係数,1,1\n", "{n},9,{v}"),
    "settings under a time": ("g", "Time,g\nRange,5000\nOffset,0\nUnit,µm/m\n", "{n}.5,{v}"),
    "catman": (
        "DMS",
        "Job\n\nZeit\tDMS\ns\tµm/m\n06.03.2020 10:00\t06.03.2020 10:00\ndt = 20 ms\tdt = 20 ms\nQuarz\tDMS 120\n\n",
        "{n}\t{v}",
    ),
    "TOA5": (
        "g",
        '"TOA5","x"\n"TIMESTAMP","RECORD","g"\n"TS","RN","ue"\n"","","Avg"\n',
        '"2021-03-04 10:00:0{n}",{n},{v}',
    ),
    "LabVIEW": ("g", "Y_Unit_Label\tVolts\tmicrostrain\nX0\t0\t0\nX_Value\tv\tg\tComment\n", "{n}\t3\t{v}"),
    "spaces": ("g", "A run\n  t (s)   g (µε)\n", "  {n}.0   {v}"),
    "commented header": ("g", "# gauge g on the deck\n# t g\n# s µε\n", "{n} {v}"),
    "comment after the header": ("g", "t,g (µε)\n// zeroed\n% again, by hand\n", "{n},{v}"),
}


@pytest.mark.parametrize("form", LOGGERS)
def test_a_logger_is_read_untouched_and_quickly(form, monkeypatch):
    name, head, pattern = LOGGERS[form]
    table, column = opened(head + lines(pattern), name)
    assert values(table, column) == SAMPLES
    table, column = opened(head + lines(pattern), name)
    monkeypatch.setattr(signals, "track", None)  # only the slow way needs it
    assert list(read_signal(table, column)) == SAMPLES
    assert table.unit(column, None, ("strain",)) == ("strain", pytest.approx(1e-6))
    reading = table.reading()
    assert (reading.rows_used, reading.warnings, reading.notes) == (4, (), ())
    assert not any(each.is_data for each in reading.left_out)


def test_settings_are_recorded_and_a_calibration_is_noted():
    table, column = opened("CH No,CH1,CH2\n校正係数,1,0.95\nオフセット,3,0\n単位,με,με\n" + lines("{n},9,{v}"), "CH2")
    table.unit(column, None, ("strain",))
    assert left_out(table) == {("settings", False): (2, 3), ("units", False): (4,)}
    (note,) = table.reading().notes
    assert "0.95" in localise(note)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("t,g\nExcitation,2500\n" + lines("{n},{v}"), 2),
        ('t,g\nTS,ue\n"2021-03-04 10:00:00",NAN\n"2021-03-04 10:00:01",5\n', 3),
        ("t,g\ns,ue\n0,\n1,5\n", 3),
        ("g\nue\n#N/A\n5\n6\n", 3),
        ("t g h\n0 1 2\n1 2\n2 3 4\n", 3),
        ("t,g\n0,1\n# paused at 12,5\n1,2\n", 3),
    ],
)
def test_a_row_that_may_be_a_sample_or_not_is_refused(text, line):
    assert refusal(lambda: read_signal(*opened(text, "g"))).location.line == line


def test_a_coupon_is_neither_a_setting_nor_a_comment():
    assert values(*opened("id,s\nref,12\n#1,20\n#A,21\n2,22\n# wet\n", "s")) == [12, 20, 21, 22]
    assert refusal(lambda: values(*opened("id,s\n#1,20\n#2,slipped\n", "s"))).location.line == 3
    assert refusal(lambda: values(*opened("id,s\n,MPa\nA,slipped\n2,20\n", "s"))).location.line == 3


@pytest.mark.parametrize("pattern", ["{n},{v}", "{n}\t{v}\t1", "  {n}   {v}", "10:00:0{n};{v}"])
@pytest.mark.parametrize("head", ["", "# no headings\n"])
def test_a_column_by_position(head, pattern):
    table, column = opened(head + lines(pattern), "2")
    assert (list(read_signal(table, column)), table.reading().header_row) == (SAMPLES, 0)


@pytest.mark.parametrize("text", ["# time, strain (%)\n0,1\n1,2\n", "# t (s) strain (%)\n0 1\n1 2\n"])
def test_a_unit_in_a_comment_holds_for_a_column_by_position(text):
    table, column = opened(text, "2")
    assert refusal(lambda: table.unit(column, "µε", ("strain",))).code == "table.units-disagree"


def test_a_number_is_a_heading_only_in_a_header():
    assert values(*opened("t,2,1\n0,5,6\n1,7,8\n", "1")) == [6, 8]
    assert values(*opened("0,2\n1,7\n", "2")) == [2, 7]
    assert values(*opened("1 300\n2 400\n", "1")) == [1, 2]
    assert values(*opened("0,5\n1,25\n", "1", decimal="comma")) == [0.5, 1.25]
    assert refusal(lambda: opened("0,5\n1,25\n", "1")).code == "table.columns-or-decimals"
    assert "strain" in refusal(lambda: opened("t,strain (%)\n0,5\n", "2")).remedy


def test_data_are_never_offered_as_headings():
    rows = "".join(f"S{n},blasted,2021-03-0{n},2{n}.5\n" for n in range(1, 9))
    assert (
        refusal(lambda: opened("id,surface,day,Fmax\n" + rows, "zzz")).remedy == "Use one of: id, surface, day, Fmax."
    )
    assert "S1" not in refusal(lambda: opened(rows, "zzz")).remedy
