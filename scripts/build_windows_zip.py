"""Build cvcheck for 64-bit Windows, as a zip that needs nothing installed. It runs on Linux and on Windows.

The zip holds a Python, the wheels of cvcheck and of its libraries, their licences, and the files in scripts/windows.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from email.parser import HeaderParser
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHON = "python=3.13"
"""What is fetched from conda-forge."""
NOT_OF_PYTHON = shutil.ignore_patterns(
    *("site-packages", "Scripts", "__pycache__", "*._pth", "pyvenv.cfg"),  # of whoever used that Python before
    *("include", "libs", "Tools", "Doc", "test", "*.pdb", "*.lib", "cmake", "pkgconfig", "conda-meta", "ensurepip"),
    *("idlelib", "tkinter", "turtledemo", "_tkinter.pyd", "tcl*", "tk8*", "tdbc*", "itcl*", "wish*.exe"),
)
SEARCH_PATH = ("{name}.zip", ".", "DLLs", "Lib", r"Lib\site-packages", r"..\plugins")
"""With these in a ._pth file, Python looks nowhere else: not at variables, the registry or the user's packages."""
ENCODINGS = {".cmd": "cp932", ".txt": "utf-8-sig"}
"""What the console of Japanese Windows reads, and what any Notepad does."""
LONGEST_NAME = 140
"""Windows unpacks and loads no path of more than about 250 characters. This leaves the rest to the user's folder."""


class BuildError(Exception):
    """Its text says what to do."""


def build(output: Path, python: Path | None) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        top, source = scratch / "zip", python or fetch_python(scratch / "fetched")
        version = copy_python(source, top / "python")
        install_wheels(top / "python" / "Lib" / "site-packages", version, scratch)
        copy_own_files(top)
        list_licences(top, source)
        write_zip(top, output)


def run(*command: str | Path) -> None:
    if subprocess.run(command, check=False).returncode:
        raise BuildError(f"{Path(command[0]).name} failed, for the reason above.")


def fetch_python(folder: Path) -> Path:
    """conda-forge's build comes with Microsoft's runtime libraries, which some of the wheels need."""
    if not (micromamba := shutil.which("micromamba")):
        raise BuildError("Fetching Python needs micromamba. Install it, or give a Windows Python with --python.")
    channel = ("--override-channels", "--channel", "conda-forge", "--platform", "win-64")
    run(micromamba, "create", "--quiet", "--yes", "--always-copy", "--prefix", folder, *channel, PYTHON)
    return folder


def copy_python(source: Path, target: Path) -> str:
    """Copy it without its packages, cut it off from any other Python, and return its version, such as 3.13."""
    libraries = [found for each in source.glob("*.dll") if (found := re.fullmatch(r"python3(\d+)", each.stem))]
    if len(libraries) != 1 or not (source / "python.exe").is_file():
        raise BuildError(f"{source} is not a Windows Python. Give the folder that holds python.exe and python3NN.dll.")
    shutil.copytree(source, target, ignore=NOT_OF_PYTHON)
    shutil.rmtree(target / "bin", ignore_errors=True)  # pip's commands, which hold this machine's paths
    name = libraries[0][0]
    (target / f"{name}._pth").write_text("\n".join(SEARCH_PATH).format(name=name) + "\n", newline="\r\n")
    if not (target / "msvcp140.dll").exists():
        print("This Python has no msvcp140.dll, so the zip needs Microsoft's Visual C++ runtime.", file=sys.stderr)
    return f"3.{libraries[0][1]}"


def install_wheels(target: Path, version: str, scratch: Path) -> None:
    """pip would choose the libraries that this machine needs. uv can choose those of Windows."""
    venv.create(scratch / "tools", with_pip=True)
    python = scratch / "tools" / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "uv")
    uv = (python, "-m", "uv", "--quiet")
    run(*uv, "build", "--python", python, "--wheel", "--out-dir", scratch / "wheel", ROOT)
    (wheel,) = (scratch / "wheel").glob("*.whl")
    for_windows = ("--python-platform", "x86_64-pc-windows-msvc", "--python-version", version, "--only-binary", ":all:")
    placing = ("--python", python, "--target", target, "--link-mode", "copy")
    run(*uv, "pip", "install", *for_windows, *placing, wheel, "plutoprint")
    # Commands and the record of the wheel's place hold this machine's paths. NumPy imports from its own tests.
    tests = [each for each in target.glob("*/**/tests") if each.parent != target / "numpy" / "_core"]
    for folder in (target / "bin", target / "Scripts", *tests):
        shutil.rmtree(folder, ignore_errors=True)
    for record in target.glob("*.dist-info/direct_url.json"):
        record.unlink()


def copy_own_files(top: Path) -> None:
    for path in (ROOT / "scripts" / "windows").iterdir():
        (top / path.name).write_text(path.read_text("utf-8"), ENCODINGS[path.suffix], newline="\r\n")
    (top / "plugins").mkdir()


def list_licences(top: Path, python: Path) -> None:
    """A wheel brings its licence. Those of conda's packages stay in its cache, and are copied from there."""
    folder = top / "licences"
    folder.mkdir()
    lines = [f"Python: {path.relative_to(top).as_posix()}" for path in (top / "python").glob("LICENSE*")]
    for path in sorted(python.glob("conda-meta/*.json")):
        package = json.loads(path.read_bytes())
        texts = Path(package.get("extracted_package_dir", ""), "info", "licenses")
        if texts.is_dir():
            shutil.copytree(texts, folder / package["name"])
        place = f": licences/{package['name']}" if texts.is_dir() else ""
        lines.append(f"{package['name']} {package['version']} ({package.get('license', 'not stated')}){place}")
    for path in sorted(top.glob("python/Lib/site-packages/*.dist-info/METADATA")):
        wheel = HeaderParser().parsestr(path.read_text("utf-8"))
        licence = (wheel["License-Expression"] or wheel["License"] or "see its folder").strip().splitlines()[0]
        lines.append(f"{wheel['Name']} {wheel['Version']} ({licence}): {path.parent.relative_to(top).as_posix()}")
    text = "\n".join(["What this folder holds, and where the licence of each part is.", "", *lines, ""])
    (folder / "index.txt").write_text(text, ENCODINGS[".txt"], newline="\r\n")


def write_zip(top: Path, output: Path) -> None:
    """The file is replaced whole or not at all."""
    names = sorted(path.relative_to(top).as_posix() for path in top.rglob("*"))
    if len(longest := max(names, key=len)) > LONGEST_NAME:
        raise BuildError(f"This name leaves too little of Windows' longest path: {longest}")
    output.parent.mkdir(parents=True, exist_ok=True)
    partial = output.with_name(f".{output.name}.partial")
    try:
        with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for name in names:
                archive.write(top / name, name)
        os.replace(partial, output)
    finally:
        partial.unlink(missing_ok=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.zip")
    about = "a Windows Python to copy, in place of the one that would be fetched from conda-forge"
    parser.add_argument("--python", type=Path, metavar="FOLDER", help=about)
    options = parser.parse_args()
    if options.output.suffix.lower() != ".zip":
        parser.error("the output must be a .zip file")
    try:
        build(options.output, options.python)
    except (BuildError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print(f"Wrote {options.output}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
