"""Which language each output is in."""

import os
import re
import subprocess
import sys

import pytest

from cvcheck.base.output import system_language
from cvcheck.cli.parser import CORE
from tests.helpers import bonded, force, rule, write

FAILING = bonded(loads=force("20 kN"))
SIZE = [
    "size",
    "--force",
    "200N",
    "--strength",
    "20MPa",
    "--cv",
    "0.06",
    "--reliability-index",
    "1.5",
    "--retention",
    "0.7",
    "--cv-growth",
    "1.2",
    "--temperature-retention",
    "0.7",
    "--safety-factor",
    "1.5",
    "--type",
]


def is_japanese(text):
    return bool(re.search("[ぁ-ヿ一-鿿]", text))


@pytest.fixture
def system(monkeypatch):
    def choose(**variables):
        for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
            monkeypatch.delenv(name, raising=False)
        for name, value in variables.items():
            monkeypatch.setenv(name, value)

    return choose


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"LANG": "ja_JP.UTF-8"}, "ja"),
        ({"LANG": "ja_JP.UTF-8", "LC_MESSAGES": "en_GB"}, "en"),
        ({"LC_ALL": "C", "LANG": "ja_JP", "LANGUAGE": "ja"}, "en"),
        ({"LANGUAGE": "de:ja:en", "LANG": "de_DE"}, "ja"),
        ({"LANG": "jam_JM"}, "en"),
    ],
)
def test_the_systems_language(system, variables, expected):
    system(**variables)
    assert system_language() == expected


@pytest.mark.parametrize("words", ["--lang ja check j.yaml", "check j.yaml --lang ja", "--lang=ja check j.yaml"])
def test_the_flag_goes_before_or_after_the_command(cli, words):
    write("j.yaml", FAILING)
    run = cli(*words.split())
    assert (run.status, "不合格 1 件" in run.out) == (1, True)
    assert not is_japanese(cli("check", "j.yaml").out)


def test_the_flag_wins_over_the_project_and_that_over_the_system(cli, system):
    system(LANG="ja_JP.UTF-8")
    write("p/j.yaml", FAILING)
    assert is_japanese(cli("check", "p").out)
    write("p/cvcheck-project.yaml", "cvcheck_project: 1\nlanguage: en\n")
    assert not is_japanese(cli("check", "p").out)
    assert is_japanese(cli("check", "p", "--lang", "ja").out)


def test_the_project_sets_the_language_of_errors_and_of_other_commands(cli):
    write("cvcheck-project.yaml", "cvcheck_project: 1\nlanguage: ja\n")
    assert "存在しません" in cli("check", "absent.yaml").out
    assert "規則セット" in cli("rules", "list").out


def test_the_system_changes_neither_documents_nor_formats_for_programs(cli, system):
    system(LANG="ja_JP.UTF-8")
    write("j.yaml", FAILING)
    for format in ("json", "markdown", "sarif"):
        assert not re.search(r"[ぁ-ヿ]|\\u30", cli("check", "j.yaml", "--format", format).out)
    assert "書き出しました" in cli("checklist", "j.yaml", "-o", "list.md").out
    with open("list.md", encoding="utf-8") as written:
        assert not is_japanese(written.read())


def test_json_in_japanese_changes_only_its_human_texts(cli):
    write("j.yaml", FAILING)
    english, japanese = (
        cli("check", "j.yaml", "x.yaml", "--format", "json", "--lang", each).json for each in ("en", "ja")
    )
    assert is_japanese(japanese["problems"][0]["message"])
    assert all(is_japanese(check["message"]) for check in japanese["joints"][0]["checks"])

    def without_words(data):
        if isinstance(data, dict):
            return {key: without_words(each) for key, each in data.items() if key not in ("message", "source", "notes")}
        return list(map(without_words, data)) if isinstance(data, list) else data

    assert without_words(japanese) == without_words(english)


@pytest.mark.parametrize("command", [*CORE, "size", "fit", "rules test", ""])
def test_help_is_japanese(cli, capsys, command):
    with pytest.raises(SystemExit):
        cli(*command.split(), "--help", "--lang", "ja")
    text = capsys.readouterr().out
    assert text.startswith("使い方")
    assert not re.search(r"\b(the|options|show|of)\b", text)


def test_a_usage_error_is_japanese(cli, capsys):
    with pytest.raises(SystemExit):
        cli("--lang", "ja", "check")
    assert "エラー: 次の引数が必要です: PATH" in capsys.readouterr().err


def test_a_plugins_command_is_japanese_and_takes_a_printed_choice(cli):
    assert "接着面積" in cli(*SIZE, "静的", "--lang", "ja").out
    assert cli(*SIZE, "高サイクル疲労").out == cli(*SIZE, "high_cycle").out != cli(*SIZE, "static").out


@pytest.mark.parametrize("text", ["a: [1", "a: b: c", "a: 'b", "a:\n  b: 1\n c: 2", "a: @b", 'a: "\\q"', "a: 1\nb\n"])
def test_the_yaml_parsers_reasons_are_japanese(cli, text):
    said = cli("check", write("j.yaml", text), "--lang", "ja").out
    assert set(re.findall("[A-Za-z]{2,}", said)) == {"yaml", "YAML"}


def test_the_systems_reason_is_japanese(cli):
    os.mkdir("out")
    said = cli("check", write("j.yaml", FAILING), "-o", "out", "--lang", "ja").out
    assert re.search("out に書き込めません：(フォルダーが指定されています|アクセスが拒否されました)", said)


def test_a_shift_jis_console_shows_everything():
    environment = {**os.environ, "PYTHONIOENCODING": "cp932"}
    command = [sys.executable, "-m", "cvcheck", "--lang", "ja", *SIZE, "static"]
    said = subprocess.run(command, env=environment, capture_output=True, check=True).stdout.decode("cp932")
    assert "接着面積" in said
    assert not re.search(r"U\+|\\u", said)


@pytest.mark.parametrize("action", ["list", "test"])
def test_the_rules_commands_show_warnings_and_honour_the_flags(cli, action):
    mixed = rule("bond_area >= mean_strength")
    shown = cli("rules", action, "--rules", mixed)
    assert (shown.status, "yard.yaml:9" in shown.out) == (0, True)
    assert cli("rules", action, "--rules", mixed, "--fail-on-warning").status == 1
    write("loose.yaml", "cvcheck_rules: 1\nname: loose\nparameters: {plausible_acceleration_min: 0.0001}\n")
    write("cvcheck-project.yaml", "cvcheck_project: 1\nrules: [loose.yaml]\n")
    assert cli("rules", action).status == 0
    assert cli("rules", action, "--fail-on-looser").status == 1
