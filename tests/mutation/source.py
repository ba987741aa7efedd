"""Run mutmut over the code that decides a verdict, in a scratch copy. See docs/development.md."""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TESTS_OF = {
    "cvcheck/parsing/units.py": "tests/parsing/test_units.py",
    "cvcheck/materials/fatigue/cycles.py": "tests/materials/fatigue/test_cycles.py",
    "cvcheck/engine/*.py": "tests/engine",
    "cvcheck/submission/verify.py": "tests/submission/test_verify.py",
}
COPIED = ["cvcheck", "tests", "rules", "schemas", "report_templates"]
SURVIVED, UNTESTED = 0, 33  # mutmut's exit codes; the others are failed tests, crashes and timeouts


def prepare(scratch):
    """Copy the project. On a later run only the tests are renewed, so that the mutants keep their names."""
    for name in ["tests"] if (scratch / "cvcheck").exists() else COPIED:
        shutil.copytree(ROOT / name, scratch / name, dirs_exist_ok=True, ignore=shutil.ignore_patterns("__pycache__"))
    settings = {
        "source_paths": ["cvcheck"],
        "only_mutate": list(TESTS_OF),
        "also_copy": COPIED[1:],
        "pytest_add_cli_args_test_selection": list(TESTS_OF.values()),
        "pytest_add_cli_args": ["--tb=no", "--assert=plain"],
        "timeout_multiplier": 5.0,
    }
    lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
    (scratch / "pyproject.toml").write_text("\n".join(["[tool.mutmut]", *lines, ""]))


def outcomes(scratch):
    """For each module, the exit code of each mutant, which is None if it has not run."""
    files = sorted((scratch / "mutants").rglob("*.py.meta"))
    found = {file.name.removesuffix(".py.meta"): json.loads(file.read_text())["exit_code_by_key"] for file in files}
    return {module: codes for module, codes in found.items() if codes}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scratch", type=Path, help="a folder outside the project")
    parser.add_argument("patterns", nargs="*", help="mutants to run, such as 'cvcheck.engine.signoff.*'")
    parser.add_argument("--survivors", action="store_true", help="run only what survived the last run")
    parser.add_argument("--sample", type=int, help="add so many of each module, after a first run has made them")
    arguments = parser.parse_args()
    scratch, names = arguments.scratch.resolve(), arguments.patterns
    if arguments.survivors:
        every = (item for codes in outcomes(scratch).values() for item in codes.items())
        names = [name for name, code in every if code in (SURVIVED, UNTESTED)]
        if not names:
            sys.exit("There are no survivors to run.")
    if arguments.sample:
        for codes in outcomes(scratch).values():
            names += random.Random(1).sample(sorted(codes), min(arguments.sample, len(codes)))
    prepare(scratch)
    # mutmut remembers which tests reach each function, and the tests may have changed.
    (scratch / "mutants/mutmut-stats.json").unlink(missing_ok=True)
    command = [sys.executable, "-m", "mutmut", "run", "--max-children", "1", *names]
    subprocess.run(command, cwd=scratch, env={**os.environ, "PYTHONPATH": ""}, check=True)
    for module, codes in outcomes(scratch).items():
        run = [code for code in codes.values() if code is not None]
        killed = sum(code not in (SURVIVED, UNTESTED) for code in run)
        print(f"{module}: {killed} killed of {len(run)} run, of {len(codes)}")


if __name__ == "__main__":
    main()
