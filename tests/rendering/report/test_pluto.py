"""The choice of engine, and what PlutoPrint's documents must have."""

import io
import json
import re
import subprocess
import sys
import threading
import zipfile
from datetime import date
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image
from pypdf import PdfReader

import cvcheck
from cvcheck.base.problems import InputError
from cvcheck.rendering.report.content import report_page
from cvcheck.rendering.report.page import render_page
from cvcheck.rendering.report.pdf import choose_engine, to_pdf
from tests.helpers import ROOT, bonded, check, write

plutoprint = pytest.importorskip("plutoprint")
PLUGIN = """
import pathlib
from cvcheck import hookimpl

@hookimpl
def cvcheck_template_folders():
    return [pathlib.Path("templates").resolve()]
"""


def laid_out(body, language="en", archival=None, project="Ferry"):
    """A made-up document in the frame and styles of every other."""
    frame = '{% extends "base.html" %}{% block title %}Trial{% endblock %}{% block body %}'
    write("templates/trial.html", frame + body + "{% endblock %}")
    result = check(bonded() + f"project: {{name: {json.dumps(project)}}}\n", plugins=[write("own.py", PLUGIN)])
    page = render_page("trial.html", result, language)
    return PdfReader(io.BytesIO(to_pdf(page, archival, (), choose_engine("plutoprint"))))


def texts(reader):
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def test_a_running_head_names_the_section_at_the_top_of_its_page():
    first = '<h2 data-joint="J-1">One</h2><p class="new-page" style="height: 50mm">More</p>'
    pages = texts(laid_out(first + '<h2 data-joint="J-2">Two</h2><p class="new-page">More</p>'))
    assert [re.findall(r"J-\d", page) for page in pages] == [["J-1"], ["J-1"], ["J-2"]]


@pytest.mark.parametrize("engine", ["plutoprint", "weasyprint"])
def test_each_page_names_its_section_with_nothing_stray(engine):
    page = report_page(check(bonded()), "en")
    pages = texts(PdfReader(io.BytesIO(to_pdf(page, None, (), choose_engine(engine)))))
    heads = [re.search(r"Calculation report ?(?:\d [A-Z]|Annex|BR-01)", text) for text in pages[1:]]
    assert all(heads)


def test_a_short_table_and_a_drawing_stay_with_their_headings():
    rows = "<table>" + "<tr><td style='height: 20mm'>Row</td></tr>" * 3 + "</table>"
    drawing = '<h2>Joint</h2><p>PASS</p><figure class="joint-drawing" style="height: 50mm">Drawn</figure>'
    gap = '<p class="new-page" style="height: 210mm">Gap</p>'
    pages = texts(laid_out(gap + rows + gap + drawing))
    assert [page.count("Row") for page in pages if "Row" in page] == [3]
    assert ["Joint" in page for page in pages if "Drawn" in page] == [True]


def test_contents_links_bookmarks_and_headers_lead_to_the_right_pages():
    reader = laid_out(
        '<nav class="contents"><a href="#a">First</a><a href="#b">Second</a><a href="#c">Third</a></nav>'
        '<h1 id="a" class="new-page">Joints</h1>'
        '<section id="b" class="new-page"><h2 data-joint="BR-7">A &amp; B</h2></section><p class="new-page">More</p>'
        '<h1 id="c" class="new-page">Record</h1>',
        project='Ferry "</style>\\',
    )
    pages = texts(reader)
    assert re.findall(r"(First|Second|Third)[. ]+(\d)", pages[0]) == [("First", "2"), ("Second", "3"), ("Third", "5")]
    links = [reader.named_destinations[each.get_object()["/Dest"]] for each in reader.pages[0]["/Annots"]]
    assert [reader.get_destination_page_number(each) + 1 for each in links] == [2, 3, 5]
    joints, (inner,), record = reader.outline
    bookmarks = [(each.title, reader.get_destination_page_number(each) + 1) for each in (joints, inner, record)]
    assert bookmarks == [("Joints", 2), ("A & B", 3), ("Record", 5)]
    assert ["BR-7" in page for page in pages] == [False, False, True, True, False]
    for number, page in enumerate(pages, 1):
        assert f"page {number} of 5" in page
        assert 'Ferry "</style>\\' in page


def test_no_number_is_broken_at_any_width():
    lines = "".join(f'<p style="width: {width}mm">stress =&nbsp;<b>0.126985</b></p>' for width in range(14, 30))
    assert " ".join(texts(laid_out(lines))).count("0.126985") == 16


def test_a_word_is_split_only_if_it_is_wider_than_its_column():
    lines = "".join(f'<p style="width: {width}mm">all of 18 coupons representative</p>' for width in range(22, 38))
    (page,) = texts(laid_out(lines + f'<p style="width: 30mm">{"f0" * 32}</p>'))
    assert (page.count("coupons"), page.count("representative")) == (16, 16)
    assert ("f0" * 32 in page, "f0" * 32 in page.replace(" ", "")) == (False, True)


def test_a_heading_is_not_left_at_the_foot_of_a_page():
    first, second = texts(laid_out('<div style="height: 241mm">Top</div><h3>Heading</h3><p>a<br>b<br>c</p>'))
    assert ("Heading" in first, "Heading" in second) == (False, True)


def test_an_override_fetches_neither_a_file_nor_an_address(cli, folder):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    Image.new("RGB", (4, 4)).save(write("templates/logo.png", b""))
    Image.new("RGB", (7, 7)).save("secret.png")
    write("secret.css", 'body::before { content: "LEAKED" }')
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        places = (folder.as_uri(), f"http://127.0.0.1:{server.server_port}")
        tags = [f'<img src="{each}/secret.png"><link rel="stylesheet" href="{each}/secret.css">' for each in places]
        inner = "".join(f'<image width="9" height="9" href="{each}/secret.png"/>' for each in places)
        write("templates/outer.svg", f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{inner}</svg>')
        tags.append("""<img src="{{ asset('outer.svg') }}">""")
        write("templates/title_block.html", "".join(tags) + """<img src="{{ asset('logo.png') }}">""")
        write("templates/custom.css", f'body {{ background: url("{places[1]}/ground.png") }}')
        arguments = ("--plugin", write("own.py", PLUGIN), "--engine", "plutoprint", "-o", "r.pdf")
        run = cli("report", write("j.yaml", bonded()), *arguments)
        server.shutdown()
    cover = PdfReader("r.pdf").pages[0]
    assert (run.status, asked, "LEAKED" in cover.extract_text()) == (0, [], False)
    assert [each.image.size for each in cover.images] == [(4, 4)]


def test_an_archival_page_has_no_missing_glyph_smoothed_image_or_unprinted_link():
    Image.new("RGBA", (4, 4), (0, 0, 0, 99)).save(write("templates/logo.png", b""))
    body = """<a href="#a">𠮷</a><h1 id="a">A</h1><img width="50" src="{{ asset('logo.png') }}">"""
    (page,) = laid_out(body, archival=date(2027, 1, 15)).pages
    assert "[U+20BB7]" in page.extract_text()
    assert [each.get_object()["/F"] for each in page["/Annots"]] == [4]
    (image,) = (each.indirect_reference.get_object() for each in page.images)
    assert "/Interpolate" not in {*image, *image["/SMask"]}


def test_without_pango_or_fonts_a_japanese_package_is_archival_and_the_same_twice(cli):
    specification = write("継手.yaml", bonded(title="照明器具"))
    arguments = ["package", specification, "--date", "2027-01-15", "--lang", "ja", "-o"]
    for name in ("p.zip", "again.zip"):
        subprocess.run([sys.executable, ROOT / "tests/without_pango.py", *arguments, name], check=True)
    assert Path("p.zip").read_bytes() == Path("again.zip").read_bytes()
    assert cli("verify", "p.zip").status == 0
    with zipfile.ZipFile("p.zip") as archive:
        manifest, data = json.loads(archive.read("manifest.json")), archive.read("report.pdf")
    assert manifest["engine"] == {"name": "plutoprint", "version": plutoprint.__version__}
    assert re.match(rb"%PDF-1\.7\n%[\x80-\xff]{4}", data)
    reader = PdfReader(io.BytesIO(data), strict=True)
    assert "照明器具" in "".join(texts(reader))
    assert len(reader.trailer["/ID"]) == 2

    root, about = reader.root_object, reader.metadata
    xmp = {each.tag.rpartition("}")[2]: each.text for each in ElementTree.XML(root["/Metadata"].get_data()).iter()}
    assert (xmp["part"], xmp["conformance"]) == ("3", "B")
    assert (xmp["li"], xmp["Producer"], xmp["CreatorTool"]) == (about.title, about.producer, about.creator)
    assert (xmp["CreateDate"], about["/CreationDate"]) == ("2027-01-15T00:00:00Z", "D:20270115000000Z")
    assert root["/OutputIntents"][0]["/DestOutputProfile"].get_data()[12:20] == b"mntrRGB "

    (file,) = (each.get_object() for each in root["/AF"])
    assert (file["/AFRelationship"], file["/EF"]["/F"]["/Subtype"]) == ("/Source", "/application/yaml")
    assert dict(reader.attachments) == {specification: [Path(specification).read_bytes()]}
    for page in reader.pages:
        for font in (each.get_object() for each in page["/Resources"]["/Font"].values()):
            descriptor = font.get("/DescendantFonts", [font])[0].get_object()["/FontDescriptor"]
            assert "/FontFile2" in descriptor
            assert re.search("STIXGeneral|IPAexGothic|DejaVuSans", descriptor["/FontName"])


def test_a_named_engine_is_never_swapped_for_the_other(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    run = cli("checklist", write("j.yaml", bonded()), "-o", "c.pdf", "--engine", "weasyprint")
    assert (run.status, "--engine plutoprint" in run.out) == (2, True)
    assert cli("checklist", "j.yaml", "-o", "c.pdf").status == 0
    assert "PlutoPrint" in PdfReader("c.pdf").metadata.producer


@pytest.mark.parametrize("flags", [(), ("--engine", "plutoprint")])
def test_with_no_engine_the_extra_is_offered_first(cli, monkeypatch, flags):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setitem(sys.modules, "plutoprint", None)
    run = cli("report", write("j.yaml", bonded()), "-o", "r.pdf", "--format", "json", *flags)
    assert run.status == 2
    assert 'loaded. Run pip install "cvcheck[portable]"' in run.json["problems"][0]["message"]


@pytest.mark.parametrize("keywords", [{"engine": "latex"}, {"detail": "all"}])
def test_an_unknown_choice_is_an_error(keywords):
    with pytest.raises(InputError, match="There is no"):
        cvcheck.write_report(check(bonded()), "r.pdf", **keywords)


def test_a_row_taller_than_a_page_loses_nothing():
    names = [f"BR-{number:04}" for number in range(1500)]
    pages = texts(laid_out(f"<table><tr><td>{', '.join(names)}</td><td>beside</td></tr></table>"))
    assert len(pages) > 1
    assert set(re.findall(r"BR-\d{4}", " ".join(pages))) == set(names)
