"""A made-up yard's standard: one rule set, one Python check and one title block."""

from pathlib import Path

from cvcheck.plugin import JointValues, Outcome, PythonCheck, hookimpl

_HERE = Path(__file__).parent
_TAPE_WIDTHS = (10, 12, 15, 19, 25, 38, 50)  # mm


@hookimpl
def cvcheck_rule_sets() -> dict[str, Path]:
    return {"example-yard": _HERE / "rules.yaml"}


def stocked_width(joint: JointValues) -> Outcome:
    """The overlap is masked with tape, so it must be a width that the stores keep."""
    overlap = joint.values["overlap"]
    nearest = min(_TAPE_WIDTHS, key=lambda width: abs(width - overlap))
    remedy = {"en": f"The nearest stocked width is {nearest} mm.", "ja": f"最も近い在庫の幅は {nearest} mm です。"}
    return Outcome(abs(nearest - overlap) < 0.01, overlap, nearest, "==", remedy)


@hookimpl
def cvcheck_checks() -> list[PythonCheck]:
    return [
        PythonCheck(
            id="yard.stocked-width",
            title={"en": "Overlap of a stocked width", "ja": "重ね長さ (在庫の幅)"},
            applies_to=["adhesive"],
            source="Made-up yard standard, section 5",
            run=stocked_width,
            when="given(overlap)",
            unit="mm",
            rule_set="example-yard",
            examples=[{"given": {"overlap": 19}, "expect": "pass"}, {"given": {"overlap": 20}, "expect": "fail"}],
        )
    ]


@hookimpl
def cvcheck_template_folders() -> list[Path]:
    return [_HERE / "templates"]
