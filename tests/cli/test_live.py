"""`cvcheck open`, as a process: by plain requests, and in Chromium."""

import html
import http.client
import io
import os
import signal
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import openpyxl
import pytest
from pypdf import PdfReader

from tests.helpers import bonded, write

PASSING, FAILING = bonded(), bonded(bond_area="10 mm2")
HOSTILE = "</title><img src=x onerror=alert(1)>"


class Served:
    def __init__(self, *arguments):
        os.makedirs("scratch", exist_ok=True)
        self.process = subprocess.Popen(
            [sys.executable, "-m", "cvcheck", "open", "--no-browser", *arguments],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            env={**os.environ, "TMPDIR": os.path.abspath("scratch")},
        )
        self.address = self.process.stdout.readline().strip()
        self.parts = urlsplit(self.address)

    def ask(self, name="", method="GET", path=None, **headers):
        connection = http.client.HTTPConnection(self.parts.netloc, timeout=120)
        connection.request(method, path or self.parts.path + name, headers=headers)
        response = connection.getresponse()
        found = response.status, response.read()
        connection.close()
        return found

    def page(self):
        return html.unescape(self.ask()[1].decode())

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.process.communicate()[1]


@pytest.fixture
def serve():
    started = []
    yield lambda *arguments: started.append(Served(*arguments)) or started[-1]
    for each in started:
        each.process.kill()
        each.process.communicate()


def test_a_plain_request_gives_the_verdict_of_that_moment(serve):
    served = serve(write("j.yaml", PASSING))
    assert served.parts.hostname == "127.0.0.1"
    assert "PASS" in served.page()
    write("j.yaml", bonded(id=f"'{HOSTILE}'", bond_area="10 mm2"))
    assert "FAIL" in served.page()
    assert HOSTILE in served.page()
    assert b"<img" not in served.ask()[1]
    for broken in ("", "cvcheck: 1\njoints: [", bonded(bond_area="ten")):
        write("j.yaml", broken)
        assert ("j.yaml:" in served.page(), "PASS" in served.page()) == (True, False)
        assert served.ask("document?name=report.pdf&lang=en")[0] == 409


def test_only_its_own_pages_are_served_and_only_with_the_secret(serve):
    served = serve(write("j.yaml", PASSING))
    secret = served.parts.path
    for path in ("/", "/j.yaml", secret[:-2] + "/", "/%E8%A8%AD/", f"/x{secret}"):
        assert served.ask(path=path) == (403, b"")
    for host in ("example.com", f"localhost:{served.parts.port}", "127.0.0.1"):
        assert served.ask(Host=host) == (403, b"")
    for name in ("j.yaml", "../j.yaml", "live.css", "starter?lang=en", "document?name=../j.yaml&lang=en"):
        assert served.ask(name) == (404, b"")


def test_the_starter_is_offered_once_and_its_errors_name_their_cells(serve):
    os.mkdir("job")
    served = serve("job")
    assert "Write the starter" in served.page()
    assert [served.ask(f"starter?lang={language}", "POST")[0] for language in ("ja", "en")] == [303, 303]
    assert (os.listdir("job"), "合格 3 件" in served.page()) == (["設計.xlsx"], True)
    book = openpyxl.load_workbook("job/設計.xlsx")
    book["継手"]["E2"] = "heavy"
    book.save("job/設計.xlsx")
    assert "設計.xlsx:継手!E2" in served.page()


def test_the_documents_are_those_of_the_commands(serve, cli):
    served = serve(write("j.yaml", FAILING))
    names = ("report.pdf", "calculation.xlsx", "checklist.xlsx", "package.zip")
    report, calculation, checklist, package = (served.ask(f"document?name={name}&lang=ja")[1] for name in names)
    assert "不合格" in PdfReader(io.BytesIO(report)).pages[0].extract_text()
    assert all(openpyxl.load_workbook(io.BytesIO(each)).sheetnames for each in (calculation, checklist))
    Path("p.zip").write_bytes(package)
    assert cli("verify", "p.zip", "--format=json").json["verdict"] == "fail"
    assert Path("j.yaml").read_text("utf-8") == FAILING


def test_a_document_that_a_save_has_overtaken_is_not_handed_out(serve):
    plugin = f"""
import pathlib, cvcheck

@cvcheck.hookimpl
def cvcheck_report_sections():
    pathlib.Path("j.yaml").write_text({FAILING!r}, "utf-8")
"""
    served = serve(write("j.yaml", PASSING), "--plugin", write("saves.py", plugin))
    status, body = served.ask("document?name=report.pdf&lang=en")
    assert (status, b"Press the button again" in body) == (409, True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_it_ends_quietly_and_leaves_nothing(serve):
    served = serve(write("j.yaml", PASSING))
    served.page()
    assert (served.stop(), os.listdir("scratch")) == ("", [])


def test_a_missing_path_and_a_port_in_use_are_errors(cli):
    assert "absent.xlsx" in cli("open", "absent.xlsx").err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("open", "--port", taken.getsockname()[1])
    assert (run.status, "cannot be used" in run.err) == (2, True)


def test_a_plugin_keeps_a_command_called_open(cli):
    plugin = """
import cvcheck
from cvcheck.plugin import Command

@cvcheck.hookimpl
def cvcheck_commands():
    return [Command("open", "Ours", lambda parser: None, lambda options: 1)]
"""
    assert cli("open", "--plugin", write("ours.py", plugin)).status == 1


# In a browser.


def brackets(area_of_last):
    joints = [*(bonded(id=f"BR-{number}") for number in range(11)), bonded(id="BR-11", bond_area=area_of_last)]
    return "cvcheck: 1\njoints:\n" + "".join(each.partition("joints:\n")[2] for each in joints)


def test_the_page_follows_saves_keeps_the_readers_place_and_shows_no_old_verdict(serve, browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    served, page, asked = serve(write("j.yaml", brackets("400 mm2"))), browser.new_page(), []
    page.on("request", lambda request: asked.append(request.url))
    page.on("pageerror", asked.append)
    page.goto(served.address)
    report, verdict = page.frame_locator("iframe"), page.locator("h1")
    report.locator("input[type=search]").fill("BR-1")
    report.locator(".joint-row a", has_text="BR-11").click()
    frame = page.frames[1]
    frame.evaluate("scrollTo(0, 900)")

    write("j.yaml", "cvcheck: 1\njoints: [")
    expect(verdict).to_contain_text("ERROR")
    expect(page.locator("iframe")).to_be_hidden()
    write("j.yaml", brackets("10 mm2"))
    expect(verdict).to_contain_text("FAIL")
    expect(page.locator("iframe")).to_be_visible()
    expect(report.locator(".verdict")).to_contain_text("FAIL")
    expect(report.locator("td.opened")).to_have_count(1)
    assert (report.locator("input[type=search]").input_value(), frame.evaluate("scrollY")) == ("BR-1", 900)

    write("j.yaml", brackets("400 mm2"))
    expect(verdict).to_contain_text("PASS")
    served.stop()
    expect(page.locator("#stopped")).to_be_visible()
    assert ("PASS" in page.inner_text("body"), page.locator("iframe").is_visible()) == (False, False)
    assert [each for each in asked if not str(each).startswith((served.address, "data:"))] == []
    page.close()


def test_a_narrow_window_and_the_keyboard_reach_from_the_starter_to_a_download(serve, browser):
    os.mkdir("job")
    page = browser.new_page(viewport={"width": 360, "height": 640})
    page.set_default_timeout(60_000)
    page.goto(serve("job").address)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.wait_for_selector("h1.pass")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for _ in range(3):
        page.keyboard.press("Tab")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename == "checklist.xlsx"
    assert openpyxl.load_workbook(io.BytesIO(Path(download.value.path()).read_bytes())).sheetnames
    page.close()
