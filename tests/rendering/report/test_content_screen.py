"""The HTML report, as a reader meets it in Chromium. The designs are made up."""

import io
import re
from datetime import date
from urllib.parse import quote

import pytest
from pypdf import PdfReader

import cvcheck
from cvcheck.model.joints import Image
from cvcheck.rendering.report.content import report_page, screen_page
from tests.benchmarks.run import WITH_FORCES, write_brackets
from tests.helpers import bonded, force, write

HOSTILE = '</script><img src=x onerror=alert(1)> "#%41 {{ 7*7 }} <a href="#joint-1">'
WAIVER = "[{rule: adhesive.strength, reason: Made up, approved_by: Surveyor, expires: 2099-01-01}]"
# The joints differ only in their force, so their utilisations are in the order of the forces.
FORCES = {f"BR-{number}": 100 + number for number in range(1, 13)} | {"BR-2": 20, "BR-9": 9000, "BR-11": 30000}
TITLES = {"BR-3": "配管ブラケット", "BR-4": "Cable TRAY"}
IDS = list(FORCES)


def design(joints):
    return "cvcheck: 1\njoints:\n" + "".join(each.split("joints:\n")[1] for each in joints)


def saved(path, page):
    path.write_text(page.self_contained(), "utf-8")
    return path.as_uri()


@pytest.fixture(scope="module")
def brackets(tmp_path_factory):
    joints = (bonded(id=name, title=TITLES.get(name), loads=force(f"{FORCES[name]} N")) for name in reversed(IDS))
    path = write(tmp_path_factory.mktemp("design") / "joints.yaml", design(joints))
    result = cvcheck.check(path, date=date(2027, 1, 1))
    assert result.problems == ()
    return result


@pytest.fixture(scope="module")
def address(brackets, tmp_path_factory):
    return saved(tmp_path_factory.mktemp("report") / "report.html", screen_page(brackets, "en"))


@pytest.fixture
def visit(browser):
    """Opens a page. The test fails if the page asks for anything outside itself, or logs an error."""
    pages, faults = [], []

    def opened(url, **options):
        page = browser.new_page(**options)
        page.set_default_timeout(20_000)
        own = (url.partition("#")[0], "data:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.on("console", lambda message: message.type != "error" or faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(url)
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert faults == []


def listed(page):
    return page.locator(".joint-row:visible > th").all_inner_texts()


def link(page, name):
    return page.locator(".joint-row").get_by_role("link", name=name, exact=True)


def sort_by(page, heading):
    page.get_by_role("button", name=heading, exact=True).click()
    return listed(page)


def printed(page):
    return [each.extract_text() for each in PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages]


def test_ids_sort_naturally_and_utilisations_as_numbers(visit, address):
    page = visit(address)
    assert listed(page) == IDS[::-1]
    assert sort_by(page, "Joint") == IDS
    assert sort_by(page, "Joint") == IDS[::-1]
    assert sort_by(page, "Utilisation") == sorted(IDS, key=FORCES.get, reverse=True)
    assert sort_by(page, "Utilisation") == sorted(IDS, key=FORCES.get)
    assert sort_by(page, "Status")[:2] == ["BR-11", "BR-9"]


def test_search_ignores_case_width_and_the_kind_of_kana(visit, address):
    page = visit(address)
    for typed, found in [
        ("tray cable", ["BR-4"]),
        ("ｂｒー１２", ["BR-12"]),
        ("ﾌﾞﾗｹｯﾄ", ["BR-3"]),
        ("配管　ぶらけっと", ["BR-3"]),
        (".*", []),
        ("", IDS[::-1]),
    ]:
        page.get_by_label("Search").fill(typed)
        assert listed(page) == found
        assert page.get_by_role("status").inner_text() == f"Joints shown: {len(found)} of 12"
        assert page.get_by_text("No joint matches").is_visible() == (not found)


def test_the_status_filter_works_together_with_the_search(visit, address):
    page = visit(address)
    page.get_by_role("combobox").select_option(label="FAIL (joints: 2)")
    assert listed(page) == ["BR-11", "BR-9"]
    page.get_by_label("Search").fill("BR-1")
    assert listed(page) == ["BR-11"]
    page.get_by_role("combobox").select_option("pass")
    assert listed(page) == ["BR-12", "BR-10", "BR-1"]


def test_a_waived_joint_is_not_listed_as_passing(visit, folder):
    joints = [bonded(id="A"), bonded(id="B", loads=force("9000 N"), waivers=WAIVER)]
    page = visit(saved(folder / "r.html", screen_page(cvcheck.check(write("j.yaml", design(joints))), "en")))
    for status, found in [("waived", ["B"]), ("pass", ["A"])]:
        page.get_by_role("combobox").select_option(status)
        assert listed(page) == found


def test_every_joint_opens_with_its_own_working(visit, address):
    page = visit(address)
    for name, newtons in FORCES.items():
        link(page, name).dispatch_event("click")
        assert f"{newtons} N" in page.locator(".opened").inner_text()
        assert page.url.endswith(f"#joint-{name}")
        link(page, name).dispatch_event("click")
    assert page.locator(".opened").count() == 0


def test_a_row_opens_by_mouse_and_by_keyboard(visit, address):
    page = visit(address)
    page.get_by_role("combobox").focus()
    for key in ["Tab", "Enter", *["Tab"] * 7, "Enter"]:  # sort by id, pass the headings, open the first joint
        page.keyboard.press(key)
    assert link(page, "BR-1").get_attribute("aria-expanded") == "true"
    page.locator(".joint-row").get_by_text("Cable TRAY").click()
    page.locator(".opened td").first.click()  # a click inside a working leaves it open
    assert page.locator(".opened").count() == 2
    ids = page.evaluate("[...document.querySelectorAll('[id^=joint]')].map(each => each.id)")
    assert len(ids) == len(set(ids))


def test_a_link_opens_its_joint_even_if_it_is_filtered_out(visit, address):
    page = visit(f"{address}#joint-BR-5")
    assert "105 N" in page.locator(".opened").inner_text()
    assert 0 <= link(page, "BR-5").bounding_box()["y"] < 200
    page.get_by_role("combobox").select_option("fail")
    page.goto(f"{address}#joint-BR-7")
    page.locator(".opened", has_text="107 N").wait_for()
    assert 0 <= link(page, "BR-7").bounding_box()["y"] < 200
    page.goto(f"{address}#joint-%")
    assert len(listed(page)) == 12


def test_it_reads_without_javascript(visit, address):
    page = visit(address, java_script_enabled=False)
    assert len(listed(page)) == 12
    assert page.locator("input:visible, select:visible, button:visible").count() == 0
    for name in ("BR-5", "BR-11"):
        link(page, name).click()
        page.locator(".working:visible", has_text=f"{FORCES[name]} N").wait_for()


def test_users_text_stays_text_and_any_id_can_be_linked(visit, folder):
    names = ["2", "1", "取付 1/2", HOSTILE]
    joints = [
        bonded(id=f"'{name}'", title=f"'{HOSTILE}'", loads=force(f"{101 + place} N"))
        for place, name in enumerate(names)
    ]
    url = saved(folder / "r.html", screen_page(cvcheck.check(write("j.yaml", design(joints))), "ja"))
    page = visit(url)
    assert listed(page) == names
    for place, name in enumerate(names):
        page.goto(f"{url}#joint-{quote(name)}")
        page.locator(".opened", has_text=f"{101 + place} N").wait_for()
        assert page.locator(".opened").count() == place + 1
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)


def test_a_shared_drawing_is_held_once_and_shown_with_each_joint(visit, folder):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="20"/>'
    images = [Image("d.svg", "image/svg+xml", svg.format(width).encode()) for width in (90, 30)]
    result = cvcheck.check(write("j.yaml", design(bonded(id=f"B{place}") for place in range(10))))
    (specification,) = result.specifications
    drawn = tuple(
        each._replace(joint=each.joint._replace(drawing_image=image))
        for each, image in zip(result.joints, images * 5, strict=True)
    )
    report = screen_page(result._replace(specifications=(specification._replace(joints=drawn),)), "en")
    assert [report.html.count(image.data_url) for image in images] == [1, 1]
    page = visit(saved(folder / "r.html", report))
    for name in ("B0", "B8", "B9"):
        link(page, name).click()
    page.wait_for_function("() => [...document.querySelectorAll('.opened img')].map(i => i.width) + '' == '90,90,30'")


def test_a_joint_that_is_not_printed_leaves_its_system_and_plots_to_the_report(visit, folder):
    page = visit(saved(folder / "r.html", screen_page(cvcheck.check(write_brackets("j.yaml", 10, WITH_FORCES)), "en")))
    page.get_by_label("Search").fill("system 2 BR-3")
    assert listed(page) == ["BR-3"]
    others = page.locator(".other-joints details")
    assert others.count() == 8  # all but the governing joint of each system
    assert others.locator("svg, h2").count() == 0
    text = others.first.text_content()
    assert ("Applied stress" in text, "sections 3." in text, "Coefficient of variation" in text) == (True, True, False)


def test_no_other_script_runs(browser, address):
    page = browser.new_page()
    page.goto(address)
    page.evaluate("document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = 1'}))")
    assert page.evaluate("window.ran") is None
    page.close()


def test_a_phone_needs_no_sideways_scrolling(visit, address):
    page = visit(f"{address}#joint-BR-11", viewport={"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_printing_gives_the_printed_report_whatever_is_on_the_screen(visit, address, brackets, folder):
    page = visit(f"{address}#joint-BR-5")
    sort_by(page, "Utilisation")
    page.get_by_label("Search").fill("BR-5")
    pages = printed(page)
    assert "BR-12" in "".join(pages)
    assert pages == printed(visit(saved(folder / "paper.html", report_page(brackets, "en"))))


def test_every_link_has_one_target_and_the_page_for_print_has_no_script(brackets):
    html = screen_page(brackets, "en").html
    targets = re.findall(r' id="(?!matplotlib)([^"]+)"', html)
    assert len(targets) == len(set(targets))
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(targets)
    assert {each for each in targets if each.startswith("joint-")} == {f"joint-{name}" for name in IDS}
    assert "script" not in re.findall(r"<(\w+)", report_page(brackets, "en").html)


def test_an_id_that_two_files_use_is_told_apart_by_the_file():
    result = cvcheck.check([write("a.yaml", bonded()), write("b.yaml", bonded())])
    html = screen_page(result, "en").html
    assert re.findall(r' id="(joint-[^"]+)"', html) == ["joint-BR-01@a.yaml", "joint-BR-01@b.yaml"]
