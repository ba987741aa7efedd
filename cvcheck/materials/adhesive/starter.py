"""The made-up job that `cvcheck init` writes as a workbook, with the help on each of its columns."""

from cvcheck.plugin import Arrow, Label, Rectangle, Text, say
from cvcheck.plugin.starters import ExampleWorkbook, JobSheet, Sketch

_SYSTEM, _DECK = say("Epoxy"), say("Open deck (made up)")

_ITEM_HELP = {
    "id": say("The fitting's mark, such as BR-01. Give each fitting one row, and a mark of its own."),
    "title": say("What the fitting is, such as a lamp bracket. It may be left empty."),
    "bonding_system": say("Choose a bonding system. To add one to the list, give it a row on its own sheet."),
    "environment": say("Choose where the fitting serves. To add a place, give it a row on the sheet of environments."),
    "item.mass": say("The mass of the fitting with all that it carries, such as 3 kg. Its weight follows from this."),
    "item.mounted_on": say("Wall, floor or ceiling. It decides which way the weight acts: see the sheet Axes."),
    "item.at.z": say("How far the centre of gravity stands off the bonded face, such as 60 mm. It must be above 0."),
    "item.at.x": say("From the centre of the bond to the centre of gravity, along the width. Empty means 0."),
    "item.at.y": say("From the centre of the bond to the centre of gravity, along the length. Empty means 0."),
    "bond.width": say("The side of the bond along x, such as 60 mm. On a wall it is the horizontal side."),
    "bond.length": say("The side of the bond along y, such as 40 mm. On a wall it is the vertical side."),
    "bond.diameter": say("The diameter of a round bond, such as 70 mm. Leave the width and the length empty."),
    "bond.stiff_foot": say("Yes only if the foot is too stiff to bend and peel the bond. The formula needs that."),
    "reliability_index": say(
        "R sets the share of joints that may be weak: 1 is 1.35 in 1,000, 1.5 is 3.4 in a million, and 2 is 1 in a "
        "billion."
    ),
    "safety_factor": say("S divides the design basis strength to give the allowable. The method takes 1.5 to 2.0."),
}
_ITEMS = (
    ("BR-01", say("Lamp bracket (made up)"), "3 kg", "wall", "60 mm", "", "", "60 mm", "40 mm", ""),
    ("BR-02", say("Locker (made up)"), "12 kg", "floor", "150 mm", "20 mm", "", "100 mm", "80 mm", ""),
    ("BR-03", say("Cable hanger (made up)"), "5 kg", "ceiling", "80 mm", "", "", "", "", "70 mm"),
)
_SHARED: dict[str, Text] = {
    "bonding_system": _SYSTEM, "environment": _DECK,
    "bond.stiff_foot": "true", "reliability_index": "1.5", "safety_factor": "1.5",
}  # fmt: skip
_OWN = [path for path in _ITEM_HELP if path not in _SHARED]

_ENVIRONMENTS = JobSheet(
    say("Environments"),
    "environments",
    {
        "name": say("A name for the place, such as Engine room. The list of fittings then offers it."),
        "min_temperature": say(
            "The lowest temperature of the bond in service, such as -10 °C. Below 5 °C, it needs coupons tested at "
            "least as cold."
        ),
        "max_temperature": say(
            "The highest temperature of the bond in service, such as 60 °C in the sun. It needs coupons tested at "
            "least as hot."
        ),
        "ageing_temperature": say(
            "For oven tests: the steady temperature that ages a bond as fast as service does. It is above the mean: "
            "for one adhesive, 25 ± 15 °C acts as 32 °C. Empty means the highest temperature."
        ),
        "service_life": say("How long the bond must last, such as 25 years. Oven tests are extrapolated to it."),
        "exposure": say(
            "Indoor, outdoor or immersed. Unless it is indoor, age the coupons wet, and not by heat alone."
        ),
        "vertical_acceleration": say(
            "The ship's vertical acceleration there, without gravity. Take it from the society's rules or the yard: "
            "0.7 g is only an example."
        ),
        "horizontal_acceleration": say(
            "The ship's horizontal acceleration there, taken both along and across. Take it from the society's rules "
            "or the yard: 0.6 g is only an example."
        ),
    },
    [(_DECK, "-10 °C", "60 °C", "", "25 years", "outdoor", "0.7 g", "0.6 g")],
)
_SYSTEMS = JobSheet(
    say("Bonding systems"),
    "bonding_systems",
    {
        "name": say(
            "A short name for one adhesive, on one material, with one surface treatment. The lists of fittings and "
            "coupons then offer it."
        ),
        "adhesive": say("The adhesive's maker and product name."),
        "adherends": say("The materials that are bonded, such as A5083."),
        "surface_treatment": say("How the surfaces are prepared, in production as for the coupons."),
        "strength.mean": say(
            "Only if there are no unaged coupons: the mean breaking strength at room temperature, such as 20 MPa."
        ),
        "strength.cv": say(
            "Only if there are no unaged coupons: their standard deviation over their mean. The method needs 0.10 or "
            "less."
        ),
        "strength.cohesive_failure": say(
            "Only if no unaged coupon gives it: the cohesive failure of the worst one. The method needs 40 % or more."
        ),
        "ageing.retention": say(
            "Only if there are no aged coupons: the aged mean strength over the unaged. The method needs 0.5 or more, "
            "and prefers 0.7."
        ),
        "ageing.cv_growth": say(
            "Only if there are no aged coupons: the aged Cv over the unaged. The method needs 1.5 or less."
        ),
        "temperature.retention": say(
            "Only if there are no coupons at temperature: the mean strength at the worst service temperature over "
            "that at room temperature, such as 0.7."
        ),
    },
    [(_SYSTEM, say("Made-up epoxy EP-1"), "A5083", say("Degrease, abrade, prime"))],
)

_SERIES: tuple[tuple[str, Text, str, tuple[float, ...]], ...] = (
    ("unaged", "", "", (20.3, 19.1, 21.0, 20.6, 18.8, 19.9, 21.7, 20.1, 19.5, 20.9)),
    ("aged", say("Damp heat"), "", (15.9, 14.8, 16.5, 15.3, 17.0, 15.6, 14.5, 16.2, 15.1, 16.0)),
    ("temperature", "", "-10 °C", (21.4, 20.2, 22.3, 21.0, 21.8)),
    ("temperature", "", "60 °C", (15.1, 14.3, 15.7, 14.8, 15.4)),
)
_RESULTS = [(*series, f"{strength} MPa") for *series, strengths in _SERIES for strength in strengths]
_COUPONS = JobSheet(
    say("Coupon results"),
    "coupons",
    {
        "specimen": say("The laboratory's mark for the coupon. Give each coupon one row."),
        "system": say("Choose the bonding system that the coupon was made with."),
        "series": say(
            "Unaged (as made, at room temperature), aged, or temperature (tested hot or cold). Give each series 5 "
            "coupons or more; 10 unaged ones show a Cv of up to 0.06 well enough."
        ),
        "condition": say(
            "How an aged coupon was aged, such as salt spray. Each condition is a series, and the worst governs."
        ),
        "temperature": say("The temperature of a hot or cold test. The tests must span the range of the environment."),
        "strength": say("The breaking strength, such as 20 MPa. Or leave it empty, and give the force and the area."),
        "force": say("The breaking force, such as 6250 N, if the strength is left empty."),
        "area": say("The coupon's bonded area, such as 312.5 mm2 for 25 mm by 12.5 mm. A force needs it."),
        "cohesive_failure": say(
            "The share of the broken face that failed within the adhesive. Unaged coupons need it. The method needs "
            "40 % or more."
        ),
    },
    [
        (say("Made-up {number}", number=number), _SYSTEM, *result, "", "", f"{80 + number % 4 * 5} %")
        for number, result in enumerate(_RESULTS, 1)
    ],
)

# Three views from the side, each with the base, the bond and the fitting, and one of the bonded face.
_AXES: Sketch = (
    Label((110, 290), say("On a wall")), Rectangle((40, 160), 20, 140), Rectangle((54, 160), 8, 80, shaded=True),
    Rectangle((103, 160), 90, 60), Label((110, 160), "●"), Arrow((54, 160), (185, 160), "z"),
    Arrow((54, 160), (54, 240), "y"), Arrow((110, 160), (110, 85), say("Weight")),
    Label((340, 290), say("On a floor")), Rectangle((340, 70), 160, 20), Rectangle((340, 84), 80, 8, shaded=True),
    Rectangle((340, 148), 130, 120), Label((372, 175), "●"), Arrow((340, 84), (340, 240), "z"),
    Arrow((340, 84), (440, 84), "x"), Arrow((372, 175), (372, 135), say("Weight")),
    Label((580, 290), say("On a ceiling")), Rectangle((580, 250), 160, 20), Rectangle((580, 236), 80, 8, shaded=True),
    Rectangle((580, 172), 130, 120), Label((612, 195), "●"), Arrow((580, 236), (580, 85), "z"),
    Arrow((580, 236), (680, 236), "x"), Arrow((612, 195), (612, 155), say("Weight")),
    Label((820, 290), say("The bonded face")), Rectangle((820, 160), 120, 80, shaded=True),
    Arrow((820, 160), (910, 160), "x"), Arrow((820, 160), (820, 240), "y"),
    Label((820, 105), say("Width")), Label((732, 160), say("Length")),
    Label((470, 25), say("● is the centre of gravity. Measure x, y and z to it from the centre of the bond (shaded).")),
)  # fmt: skip

EXAMPLE = ExampleWorkbook(
    columns=list(_ITEM_HELP),
    rows=[{**dict(zip(_OWN, item, strict=True)), **_SHARED} for item in _ITEMS],
    sheets=(_ENVIRONMENTS, _SYSTEMS, _COUPONS),
    help=_ITEM_HELP,
    sketch=_AXES,
)
