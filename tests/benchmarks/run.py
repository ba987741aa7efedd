"""Whole-process time and memory, side by side with a peer or a baseline. Linux and macOS.

    python tests/benchmarks/run.py [check] [scale] [schedule] [history] [report] [live] [limits]

It needs the `benchmark` extra. Commands take turns, and each figure is the median of its runs.
"""

import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PATH = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
CVCHECK = shutil.which("cvcheck", path=PATH)

JOINT = """\
  - id: BR-{number}
    material_class: adhesive
    bond_area: {area} mm2
    strength: {{mean: {mean:.1f} MPa, cv: {cv:.3f}, cohesive_failure: 85 %}}
    ageing: {{retention: 0.7, cv_growth: 1.2}}
    temperature: {{retention: 0.7}}
    reliability_index: 1.5
    safety_factor: 1.5
    loads:
      - {{name: Weight, type: static, force: {force} N}}
      - {{name: Vibration, type: high_cycle, force: 0.26 kN}}
"""
HISTORY = """\
cvcheck: 1
joints:
  - id: DK-01
    material_class: a6n01-t5-base
    corrosion: false
    extrapolate: true
    loads: [{{name: Sea, history: {{file: {file}, column: stress}}, repeats: 1}}]
"""
MAKE_HISTORY = """\
import sys, numpy as np
noise = np.random.default_rng(1).normal(size=int(sys.argv[2]))
window = np.hanning(int(sys.argv[3]) + 2)[1:-1]
signal = np.convolve(noise, window / np.linalg.norm(window), "same") * 25
np.savetxt(sys.argv[1], signal, fmt="%.3f", header="stress (MPa)", comments="")
"""
COUNT = "import sys, numpy, rainflow; rainflow.count_cycles(numpy.loadtxt(sys.argv[1], skiprows=1))"
FASTEST_COUNT = "import sys, numpy, typhoon; typhoon.rainflow(numpy.loadtxt(sys.argv[1], skiprows=1))"
READ_WORKBOOK = "import sys, openpyxl; list(openpyxl.load_workbook(sys.argv[1], read_only=True).active.values)"
HEADINGS = (
    "id,material_class,bond_area (mm2),strength.mean (MPa),strength.cv,strength.cohesive_failure (%),ageing.retention,"
    "ageing.cv_growth,temperature.retention,reliability_index,safety_factor,load.name,load.type,load.force (N)"
)
SYSTEM = """\
cvcheck_system: 1
name: Made-up system {number}
strength: {{tests: {{file: coupons-{number}.csv, column: Strength, where: {{Series: unaged}}}}, cohesive_failure: 85 %}}
ageing: {{tests: {{file: coupons-{number}.csv, column: Strength, where: {{Series: aged}}}}}}
temperature: {{tests: {{file: coupons-{number}.csv, column: Strength, where: {{Series: hot}}}}}}
"""
BRACKET = """\
  - id: BR-{number}
    title: Made-up bracket {number}
    material_class: adhesive
    bonding_system: system-{system}.yaml
    reliability_index: 1.5
    safety_factor: 1.5
"""
WITH_FORCES = """\
    bond_area: {area} mm2
    loads:
      - {{name: Weight, type: static, force: {weight} N}}
      - {{name: Vibration, type: high_cycle, force: {vibration} N}}
"""
WITH_ARMS = """\
    bond: {{width: {width} mm, length: {length} mm, stiff_foot: true}}
    loads:
      - {{name: Weight, type: static, mass: {mass} kg, acceleration: {{y: -1 g}}, at: {{z: {arm} mm}}, permanent: true}}
      - {{name: Vibration, type: high_cycle, mass: {mass} kg, acceleration: {{y: -0.7 g}}, at: {{z: {arm} mm}}}}
"""
ITEMS = """\
cvcheck: 1
environments:
  - {{name: Deck, min_temperature: -10 °C, max_temperature: 50 °C, exposure: outdoor,
     vertical_acceleration: 0.7 g, horizontal_acceleration: 0.6 g}}
bonding_systems:
  - name: Epoxy
    strength: {{mean: 20 MPa, cv: 0.05, cohesive_failure: 85 %}}
    ageing: {{retention: 0.7, cv_growth: 1.2}}
    temperature: {{retention: 0.7}}
schedule: {{file: {file}}}
"""
ITEM_COLUMNS = {
    "material_class": "adhesive",
    "bonding_system": "Epoxy",
    "environment": "Deck",
    "item.mounted_on": "wall",
    "bond.stiff_foot": "yes",
    "reliability_index": 1.5,
    "safety_factor": 1.5,
}
ONE_LINE = "import weasyprint; weasyprint.HTML(string='<p>One line</p>').write_pdf('line.pdf')"


def write_joints(path, count, seed=0):
    rng = random.Random(seed)
    joints = (
        JOINT.format(
            number=n,
            area=rng.randint(400, 900),
            mean=rng.uniform(18, 24),
            cv=rng.uniform(0.04, 0.06),
            force=rng.randint(100, 300),
        )
        for n in range(count)
    )
    Path(path).parent.mkdir(exist_ok=True)
    with open(path, "w") as stream:
        stream.write("cvcheck: 1\njoints:\n")
        stream.writelines(joints)
    return str(path)


def write_schedule(path, count, seed=0):
    """The joints of `write_joints` in a workbook, and a specification that names it."""
    import openpyxl

    rng, book = random.Random(seed), openpyxl.Workbook()
    book.active.append(HEADINGS.split(","))
    for n in range(count):
        area, mean, cv = rng.randint(400, 900), round(rng.uniform(18, 24), 1), round(rng.uniform(0.04, 0.06), 3)
        joint = [f"BR-{n}", "adhesive", area, mean, cv, 85, 0.7, 1.2, 0.7, 1.5, 1.5]
        book.active.append([*joint, "Weight", "static", rng.randint(100, 300)])
        book.active.append([None] * len(joint) + ["Vibration", "high_cycle", 260])
    book.save(path)
    Path("schedule.yaml").write_text(f"cvcheck: 1\nschedule: {{file: {path}}}\n")
    return "schedule.yaml"


def write_items(path, count):
    """A workbook with one row for each item, and a specification that gives their environment and bonding system."""
    import openpyxl

    rng, book = random.Random(0), openpyxl.Workbook()
    book.active.append(["id", "item.mass (kg)", "item.at.z (mm)", "bond.width (mm)", "bond.length (mm)", *ITEM_COLUMNS])
    for n in range(count):
        sizes = [rng.randint(2, 12), rng.randint(30, 90), rng.randint(50, 70), rng.randint(70, 90)]
        book.active.append([f"BR-{n}", *sizes, *ITEM_COLUMNS.values()])
    book.save(path)
    Path("items.yaml").write_text(ITEMS.format(file=path))
    return "items.yaml"


def write_brackets(path, count, loads):
    """Brackets with two loads, on two bonding systems that have ten coupons in each of three series."""
    rng = random.Random(0)
    scatter = [statistics.NormalDist(1, 0.04).inv_cdf((rank + 0.5) / 10) for rank in range(10)]
    for number in (1, 2):
        means = {"unaged": 19 + number, "aged": 16 + number, "hot": 15 + number}
        rows = [f"{name},{mean * share:.2f}\n" for name, mean in means.items() for share in scatter]
        Path(f"coupons-{number}.csv").write_text("Series,Strength (MPa)\n" + "".join(rows))
        Path(f"system-{number}.yaml").write_text(SYSTEM.format(number=number))
    ranges = {"area": (600, 900), "weight": (100, 300), "vibration": (100, 400)}
    ranges |= {"width": (50, 70), "length": (70, 90), "mass": (10, 40), "arm": (30, 60)}
    joints = (
        (BRACKET + loads).format(number=n, system=1 + n % 2, **{name: rng.randint(*ranges[name]) for name in ranges})
        for n in range(count)
    )
    Path(path).write_text("cvcheck: 1\njoints:\n" + "".join(joints))
    return path


def write_folder(folder, files):
    return [write_joints(f"{folder}/{number}.yaml", 5, number) for number in range(files)]


def measure(commands, runs, status=0):
    """The median seconds and the peak megabytes of each command."""
    samples = [[] for _ in commands]
    for _ in range(runs):
        for command, own in zip(commands, samples, strict=True):
            start = time.perf_counter()
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
            _, code, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(code)
            if process.returncode != status:
                sys.exit(f"{command[:4]} ended with status {process.returncode}")
            own.append((time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)))
    return [(statistics.median(seconds for seconds, _ in own), max(size for _, size in own)) for own in samples]


def compare(title, ours, baseline, target, runs):
    (seconds, memory), (base_seconds, _) = measure([ours, baseline], runs)
    print_row(title, seconds, base_seconds, target, memory)


def print_row(title, seconds, base_seconds, target, memory):
    times = f"{seconds:.2f} s | {base_seconds:.2f} s | {seconds / base_seconds:.2f}"
    print(f"| {title} | {times} | {target} | {memory:.0f} MB |", flush=True)


def plain_schema():
    def record(**properties):
        return {"type": "object", "properties": properties, "required": list(properties), "additionalProperties": False}

    text, number = {"type": "string"}, {"type": "number"}
    load = record(name=text, type={"enum": ["static", "high_cycle", "thermal_cycle"]}, force=text)
    joint = record(
        id=text,
        material_class=text,
        bond_area=text,
        strength=record(mean=text, cv=number, cohesive_failure=text),
        ageing=record(retention=number, cv_growth=number),
        temperature=record(retention=number),
        reliability_index=number,
        safety_factor=number,
        loads={"type": "array", "items": load},
    )
    return record(cvcheck=number, joints={"type": "array", "items": joint})


def check():
    Path("plain.json").write_text(json.dumps(plain_schema()))
    peer = [shutil.which("check-jsonschema", path=PATH), "--schemafile", "plain.json"]
    files = write_folder("thousand", 1000)
    compare("1 file of 5 joints, against check-jsonschema", [CVCHECK, "check", files[0]], [*peer, files[0]], 0.6, 15)
    compare("1,000 such files, against check-jsonschema", [CVCHECK, "check", *files], [*peer, *files], 0.12, 5)
    compare("The same, as JSON", [CVCHECK, "check", *files, "--format", "json"], [*peer, *files], "none", 3)


def scale():
    large, small = write_joints("50000.yaml", 50_000), write_joints("5000.yaml", 5000)
    compare("50,000 joints in one file, against 5,000", [CVCHECK, "check", large], [CVCHECK, "check", small], 12, 3)
    as_json = [CVCHECK, "check", "--format", "json"]
    compare("The same, as JSON", [*as_json, large], [*as_json, small], 12, 1)
    write_folder("many", 10_000)
    write_folder("fewer", 1000)
    compare(
        "50,000 joints in 10,000 files, against 5,000", [CVCHECK, "check", "many"], [CVCHECK, "check", "fewer"], 12, 3
    )


def schedule():
    ours = [CVCHECK, "check", write_schedule("5000.xlsx", 5000)]
    reading = [sys.executable, "-c", READ_WORKBOOK, "5000.xlsx"]
    from_yaml = [CVCHECK, "check", write_joints("5000.yaml", 5000)]
    (seconds, memory), *baselines = measure([ours, reading, from_yaml], 5)
    title = "5,000 joints from a workbook, against openpyxl reading it plus the same from YAML"
    print_row(title, seconds, sum(each for each, _ in baselines), 1.5, memory)
    items = [CVCHECK, "check", write_items("items.xlsx", 5000)]
    compare("5,000 items from a workbook, against those joints", items, ours, 1, 5)


def history():
    def make(name, samples, smoothing):
        subprocess.run([sys.executable, "-c", MAKE_HISTORY, f"{name}.csv", str(samples), str(smoothing)], check=True)
        Path(f"{name}.yaml").write_text(HISTORY.format(file=f"{name}.csv"))
        return [CVCHECK, "check", f"{name}.yaml"]

    for name, smoothing in (("noise", 1), ("smooth", 25)):
        million = make(name, 10**6, smoothing)
        baseline = [sys.executable, "-c", COUNT, f"{name}.csv"]
        compare(f"10⁶ samples ({name}), against loadtxt and count_cycles", million, baseline, 1.5, 5)
        compare(f"10⁷ samples ({name}), against 10⁶", make("long", 10**7, smoothing), million, 12, 1)
    ours, baseline = make("long", 5 * 10**6, 1), [sys.executable, "-c", FASTEST_COUNT, "long.csv"]
    compare("5×10⁶ samples (noise), against loadtxt and typhoon-rainflow", ours, baseline, 1.2, 5)
    head, joint = Path("noise.yaml").read_text().split("joints:\n")
    for count in (5, 50):
        joints = (joint.replace("DK-01", f"DK-{n}") + f"    static_stress: {n / 10} MPa\n" for n in range(count))
        Path(f"shared-{count}.yaml").write_text(f"{head}joints:\n" + "".join(joints))
    (seconds, memory), (base_seconds, base_memory) = measure(
        [[CVCHECK, "check", f"shared-{n}.yaml"] for n in (50, 5)], 1
    )
    print_row(
        "50 joints on one history of 10⁶ samples, against 5", seconds, base_seconds, f"{2 * base_memory:.0f} MB", memory
    )


def report():
    from pypdf import PdfReader

    one_line = [sys.executable, "-c", ONE_LINE]
    for engine in ("weasyprint", "plutoprint"):
        command = [CVCHECK, "report", "--engine", engine, "-o", "report.pdf"]
        single = [*command, write_joints("one.yaml", 1)]
        compare(f"PDF of 1 joint ({engine}), against a one-line WeasyPrint page", single, one_line, 4, 5)
        for name, loads in (("forces", WITH_FORCES), ("masses and arms", WITH_ARMS)):
            hundred = [*command, write_brackets("100.yaml", 100, loads)]
            compare(f"PDF of 100 brackets with {name} ({engine}), against that page", hundred, one_line, 8, 3)
            print(f"| Its pages | {len(PdfReader('report.pdf').pages)} | | | 25 | |", flush=True)
            thousand = [*command, write_brackets("1000.yaml", 1000, loads)]
            compare("1,000 such brackets, against 100", thousand, hundred, "8, in 1.5 GB", 1)


def live():
    """From a save, by way of the page's question about changes, to the page with the new verdict."""
    passing = Path(write_joints("live/100.yaml", 100)).read_text()
    failing = re.sub(r"bond_area: \d+", "bond_area: 10", passing, count=1)
    ask = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with subprocess.Popen([CVCHECK, "open", "--no-browser", "live"], stdout=subprocess.PIPE, text=True) as server:
        address, times = server.stdout.readline().strip(), []
        page = ask(address).read().decode()
        for text, verdict in [(failing, "fail"), (passing, "pass")] * 5:
            ask(address + re.search(r'src="(report[^"]*)', page)[1]).read()  # as the browser does between saves
            stamp = re.search(r'data-stamp="(\w+)', page)[1]
            with ThreadPoolExecutor() as pool:
                change = pool.submit(lambda stamp=stamp: ask(f"{address}changes?since={stamp}").read())
                time.sleep(0.2)
                start = time.perf_counter()
                Path("live/100.yaml").write_text(text)
                assert change.result() == b"changed"
            page = ask(address).read().decode()
            times.append(time.perf_counter() - start)
            assert f'class="banner {verdict}"' in page
        server.terminate()
    ((seconds, memory),) = measure([[CVCHECK, "check", "live"]], 10)
    print_row(
        "100 joints, from a save to the new verdict, against `check`", statistics.median(times), seconds, 2, memory
    )


def limits():
    """Each input is past one limit. The target is a refusal within 5 s and 1 GB."""
    head = "cvcheck: 1\njoints:\n"
    table = HISTORY.format
    bomb = "".join(f"x-{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))
    rule = "cvcheck_rules: 1\nname: r\napplies_to: [adhesive]\nrules:\n"
    costly = "".join(
        f"- {{id: r{n}, title: t, source: s, require: '{' and '.join([f'cv < {n}'] * 100)}'}}\n" for n in range(700)
    )
    inputs = {
        "file size": lambda: head + "#" * 2**25,
        "nesting": lambda: head + " " + "[" * 10**6,
        "values": lambda: head + "- []\n" * 3_100_000,
        "aliases": lambda: head + "x-0: &a0 [x]\n" + bomb,
        "rows": lambda: table(file="rows.csv"),
        "unpacked workbook": lambda: table(file="large.xlsx"),
        "workbook cells": lambda: table(file="cells.xlsx"),
    }
    Path("rows.csv").write_text("stress (MPa)\n" + "1\n" * 21_000_000)
    for name, filler, megabytes in (("large", b" ", 200), ("cells", b"<c/>", 100)):
        with (
            zipfile.ZipFile(f"{name}.xlsx", "w", zipfile.ZIP_DEFLATED) as book,
            book.open("xl/sheet1.xml", "w") as sheet,
        ):
            for _ in range(megabytes):
                sheet.write(filler * (2**20 // len(filler)))
    commands = {}
    for number, (name, text) in enumerate(inputs.items()):
        Path(f"limit-{number}.yaml").write_text(text())
        commands[name] = [f"limit-{number}.yaml"]
    for name, text in (
        ("formula cost", costly),
        ("9**9**9", "- {id: r, title: t, source: s, require: cv < 9**9**9}\n"),
    ):
        Path(file := f"rules-{len(commands)}.yaml").write_text(rule + text)
        commands[name] = [write_joints("one.yaml", 1), "--rules", file]
    for name, arguments in commands.items():
        ((seconds, memory),) = measure([[CVCHECK, "check", *arguments]], 1, status=2)
        print(f"| Refusal: {name} | {seconds:.2f} s | | | 5 s | {memory:.0f} MB |", flush=True)


if __name__ == "__main__":
    benchmarks = {each.__name__: each for each in (check, scale, schedule, history, report, live, limits)}
    print("| Run | cvcheck | Baseline | Ratio | Target | Peak memory |\n|---|---|---|---|---|---|", flush=True)
    for chosen in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            benchmarks[chosen]()
