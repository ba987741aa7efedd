"""The validation annex: the papers' worked examples, recomputed by this version beside the published values."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cvcheck.base.files import Files
from cvcheck.base.language import Text, join, say, term
from cvcheck.engine.deriving import flatten, solve
from cvcheck.hooks.registry import Registry
from cvcheck.materials.fatigue.fitting import Test, fit
from cvcheck.model.rule_sets import RuleSet
from cvcheck.model.rules import Program
from cvcheck.model.runs import Result
from cvcheck.rendering.report.pages import Page, render_page
from cvcheck.rulesets.assembling import load_rule_set


class Comparison(NamedTuple):
    """`published` is as printed. Where that is wrong, `corrected` is what the paper's equations give by hand."""

    source: str
    case: Text
    quantity: Text
    published: str
    computed: float
    unit: str = ""
    remark: Text = ""
    corrected: str = ""

    @property
    def agrees(self) -> bool:
        return self._rounds_to(self.published)

    @property
    def explained(self) -> bool:
        return bool(self.corrected) and self._rounds_to(self.corrected)

    def _rounds_to(self, printed: str) -> bool:
        mantissa, _, exponent = printed.partition("e")
        last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
        return abs(self.computed - float(printed)) <= 0.5001 * last_digit


# Hagisawa and Okura (2007), Table 2.4: deck extrusion, base metal, R = −1. The range in MPa, and the cycles.
_FAILURES = (
    (300, 75400), (280, 113000), (260, 303000), (240, 587000), (220, 713000), (220, 861000),
    (200, 1650000), (180, 4430000), (180, 3920000), (170, 5030000), (170, 6680000),
)  # fmt: skip


def comparisons(built_in: RuleSet) -> list[Comparison]:
    return [*_adhesive(built_in.programs["adhesive"]), *_fatigue_limits(built_in.programs), *_fitted()]


def validation_page(result: Result, language: str) -> Page:
    """Computed under the built-in rules, whatever rules the project adds."""
    assert isinstance(result.registry, Registry)
    built_in = load_rule_set([], result.registry, Files())
    references = [each for each in built_in.definitions.references if each.name in ("H15", "HR", "HO")]
    return render_page("validation.html", result, language, comparisons=comparisons(built_in), references=references)


def _row(
    program: Program, source: str, case: Text, given: dict[str, Any], name: str, published: str, remark: Text = ""
) -> Comparison:
    quantity = program.quantities[name]
    return Comparison(
        source, case, quantity.title, published, flatten(solve(program, given))[name], quantity.unit, remark
    )


def _adhesive(program: Program) -> Iterator[Comparison]:
    common = {"mean_strength": 20.0, "force": 200.0, "safety_factor": 1.5, "load_type": "static"}
    revised = {**common, "reliability_index": 1.5, "retention": 0.7, "cv_growth": 1.2, "temperature_retention": 0.7}
    by_cv, by_dispersion = {**revised, "cv": 0.10}, {**revised, "target_dispersion": 0.60}
    case = "μ_R0 = 20 MPa, Cv = 0.10, R = 1.5, η_y = 0.7, k = 1.2, η_T = 0.7, h = 0.5, S = 1.5"
    yield _row(program, "[HR] §1.4.3", case, by_cv, "allowable_strength", "1.5")
    case_with_force = say("The same, with 200 N")
    yield _row(program, "[HR] §1.5", case_with_force, by_cv, "required_strength", "2662")
    remark = say("The paper rounds down: 133 mm² fails, just.")
    yield _row(program, "[HR] §1.5", case_with_force, by_cv, "required_area", "133", remark)
    with_dispersion = say("The same, with d = 0.60 in place of Cv")
    yield _row(program, "[HR] §1.5", with_dispersion, by_dispersion, "required_strength", "2355")
    yield _row(program, "[HR] §1.5", with_dispersion, by_dispersion, "required_area", "118")
    remark = say("A misprint: 0.067 belongs to d = 0.70. The paper's eq. 3 gives the computed value.")
    yield _row(program, "[HR] §1.5", with_dispersion, by_dispersion, "cv", "0.067", remark)._replace(corrected="0.0889")
    first = {**revised, "target_dispersion": 0.70, "retention": 0.5, "cv_growth": 1.5, "temperature_retention": 1.0}
    remark = say("The paper works from a rounded 3.64.")
    for kind, published, corrected in (
        ("static", "10.92", "10.91"),
        ("high_cycle", "21.84", "21.82"),
        ("thermal_cycle", "12.14", "12.12"),
    ):
        described = join(", ", ["d = 0.70, k = 1.5, η_y = 0.5, S = 1.5", term(kind)])
        row = _row(program, "[H15] §7.3", described, {**first, "load_type": kind}, "strength_ratio", published, remark)
        yield row._replace(corrected=corrected)
    for label, thirds, published in (
        ("1", 3, "1.35e-3"),
        ("4/3", 4, "3.17e-5"),
        ("1.5", 4.5, "3.40e-6"),
        ("5/3", 5, "2.87e-7"),
        ("2", 6, "1e-9"),
    ):
        note = say("The papers write 1.33 and 1.67 for 4/3 and 5/3.") if "/" in label else ""
        yield _row(
            program, "[H15] §3", f"R = {label}", {"reliability_index": thirds / 3}, "defect_rate", published, note
        )


def _fatigue_limits(programs: dict[str, Program]) -> Iterator[Comparison]:
    table = {
        ("base", False): (145, 96, 65),
        ("base", True): (104, 69, 47),
        ("fsw", False): (133, 73, 44),
        ("fsw", True): (116, 64, 38),
    }
    misprints = {145: "146.0", 96: "96.7", 104: "104.5", 47: "46.4", 64: "63.4"}
    remark = say("The table differs from the paper's own eq. 5.6, which cvcheck follows.")
    for (zone, corrosion), limits in table.items():
        for ratio, published in zip((-1.0, 0.1, 0.5), limits, strict=True):
            case = join(
                ", ", [term(zone), *([say("corroding")] if corrosion else []), f"R = {ratio:g}".replace("-", "−")]
            )
            given = {"zone": zone, "corrosion": corrosion, "stress_ratio": ratio}
            row = _row(programs[f"a6n01-t5-{zone}"], "[HO] Table 5.3", case, given, "fatigue_limit", str(published))
            yield row._replace(remark=remark, corrected=misprints[published]) if published in misprints else row


def _fitted() -> Iterator[Comparison]:
    tests = [Test(0, *each) for each in _FAILURES]
    free, fixed = fit(tests), fit(tests, 9.41)
    case = say("Deck extrusion, base metal, R = −1: 11 failures")
    yield Comparison("[HO] Table 2.6", case, "m", "7.59", free.m)
    yield Comparison("[HO] Table 2.6", case, "log c", "23.721", free.log_c)
    yield Comparison("[HO] Table 2.6", case, "ξ_N", "0.076", free.sd)
    yield Comparison("[HO] Table 3.1", say("The same, with m = 9.41"), "log c", "27.961", fixed.log_c)
    yield Comparison("[HO] Table 3.1", say("The same, with m = 9.41"), "ξ_N", "0.184", fixed.sd)
