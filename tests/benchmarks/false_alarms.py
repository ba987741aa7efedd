"""How often sound coupons draw a warning or a failure, rule by rule. The data are made up, from a fixed seed.

    python tests/benchmarks/false_alarms.py [COMMAND]

COMMAND is another installation's cvcheck, such as the last release, which is given the same coupons but no lots.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

SETS = 1000
CV = 0.05
PLANS = {"10 unaged, 5 aged": (10, 5), "20 unaged, 20 aged": (20, 20)}
TEMPERATURES = {"-20 °C": 19, "40 °C": 17, "60 °C": 15}
LOTS = 10


def joint(number, unaged, aged, with_lots):
    """Every series is normal with the same Cv, and production is as good as the unaged coupons."""
    rng = random.Random(f"{unaged} {aged} {number}")

    def coupons(mean, count=5):
        return [f"{rng.gauss(mean, CV * mean):.2f} MPa" for _ in range(count)]

    made = {
        "id": f"J{number}",
        "material_class": "adhesive",
        "bond_area": "400 mm2",
        "strength": {"tests": coupons(20, unaged), "cohesive_failure": "85 %"},
        "ageing": {"tests": coupons(17, aged)},
        "temperature": {"tests": {name: coupons(mean) for name, mean in TEMPERATURES.items()}},
        "reliability_index": 1.5,
        "safety_factor": 1.5,
        "loads": [{"name": "Weight", "type": "static", "force": "100 N"}],
    }
    if with_lots:
        made["production"] = {"tests": {f"Lot {lot}": coupons(20) for lot in range(LOTS)}}
    return made


def alarms(command, plan, with_lots=False):
    """The number of sets that each rule does not pass."""
    joints = "".join(f"  - {json.dumps(joint(number, *plan, with_lots))}\n" for number in range(SETS))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sets.yaml").write_text(f"cvcheck: 1\njoints:\n{joints}", "utf-8")
        run = subprocess.run([*command, "check", "sets.yaml", "--format", "json"], cwd=folder, capture_output=True)
    results = json.loads(run.stdout)["joints"]
    counts = Counter({"refused as input": SETS - len(results)})
    for result in results:
        unmet = {(each["rule"], each["status"]) for each in result["checks"] if each["status"] != "pass"}
        counts.update({rule for rule, _ in unmet} | {f"any {status}" for _, status in unmet})
    return counts


def main():
    here = [sys.executable, "-m", "cvcheck"]
    for name, plan in PLANS.items():
        columns = {"other": alarms(sys.argv[1:], plan)} if sys.argv[1:] else {}
        columns |= {"this": alarms(here, plan), f"{LOTS} lots": alarms(here, plan, with_lots=True)}
        print(f"\n{name:32}", *(f"{heading:>8}" for heading in columns))
        for rule in sorted({rule for counts in columns.values() for rule in counts}):
            print(f"{rule:32}", *(f"{counts[rule] / SETS:8.1%}" for counts in columns.values()))


if __name__ == "__main__":
    main()
