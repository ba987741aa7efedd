import io
from datetime import date

from pypdf import PdfReader

from cvcheck.rendering.report import fonts
from cvcheck.rendering.report.page import Page
from cvcheck.rendering.report.pdf import to_pdf


def test_an_archival_pdf_prints_the_code_of_a_character_that_no_font_has():
    name = "𠮷田"
    faces, _ = fonts.choose(name)
    html = f"<style>/*<fonts>*/ p {{ font-family: {fonts.FAMILIES} }}</style><p>{name}</p>"
    (page,) = PdfReader(io.BytesIO(to_pdf(Page(html, name, faces, []), date(2027, 1, 1)))).pages
    assert "".join(page.extract_text().split()) == "[U+20BB7]田"
