import io
import re
from datetime import date

import pytest
from pypdf import PdfReader

from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.content import report_page
from cvcheck.rendering.report.page import Page
from cvcheck.rendering.report.pdf import choose_engine, to_pdf
from tests.helpers import bonded, check


def test_an_archival_pdf_prints_the_code_of_a_character_that_no_font_has():
    name = "𠮷田"
    faces, _ = fonts.choose(name)
    html = f"<style>/*<fonts>*/ p {{ font-family: {fonts.FAMILIES} }}</style><p>{name}</p>"
    (page,) = PdfReader(io.BytesIO(to_pdf(Page(html, name, faces, []), date(2027, 1, 1)))).pages
    assert "".join(page.extract_text().split()) == "[U+20BB7]田"


@pytest.mark.parametrize(("engine", "language"), [("weasyprint", "ja"), ("plutoprint", "en"), ("plutoprint", "ja")])
def test_an_archival_report_maps_its_glyphs_and_its_contents_lead_to_their_pages(engine, language):
    """ISO 19005-3 §6.2.11.3. A Japanese report has the fonts of an English one, and one more."""
    pytest.importorskip(engine)
    page = report_page(check(bonded()), language)
    reader = PdfReader(io.BytesIO(to_pdf(page, date(2027, 1, 1), (), choose_engine(engine))))
    objects = [reader.get_object(number) for number in (*reader.xref[0], *reader.xref_objStm) if number]
    mapped = [each for each in objects if isinstance(each, dict) and each.get("/Subtype") == "/CIDFontType2"]
    assert mapped
    assert {each.get("/CIDToGIDMap") for each in mapped} == {"/Identity"}

    contents = next(each for each in reader.pages if "....." in each.extract_text().replace(" ", ""))
    printed = {int(number) for number in re.findall(r"\.{5}\n?(\d+)", contents.extract_text().replace(" ", ""))}
    links = [reader.named_destinations[each.get_object()["/Dest"]] for each in contents["/Annots"]]
    assert len(printed) > 1
    assert printed <= {reader.get_destination_page_number(each) + 1 for each in links}
