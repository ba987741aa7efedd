"""`cvcheck open`: a page for one person on one machine, which follows each save and hands out the documents."""

import os
import secrets
import socketserver
import sys
import tempfile
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, urlsplit

from cvcheck.api import check
from cvcheck.base import resources
from cvcheck.base.language import LANGUAGES, say
from cvcheck.base.output import add_argument, print_lines, terminal_language
from cvcheck.base.problems import InputError, Location, Problem, fault
from cvcheck.cli.commands import check_arguments
from cvcheck.cli.common import agreed_language, workspace
from cvcheck.cli.following import Follower
from cvcheck.cli.parser import add_evaluation_options
from cvcheck.cli.setup import write_starter_workbook
from cvcheck.model.extension import Command
from cvcheck.model.runs import Result, expect_verdict
from cvcheck.rendering import text
from cvcheck.rendering.report import write_report
from cvcheck.rendering.report.page import render_page

_ADDRESS = "127.0.0.1"
_LONGEST_WAIT = 2.0
"""Seconds for which a question about changes stays unanswered. After a few more, the page takes the server for gone."""
_STARTERS = {"en": "design.xlsx", "ja": "設計.xlsx"}
_DOCUMENTS = ("report.pdf", "calculation.xlsx", "checklist.xlsx", "package.zip")
_SCRIPT = "live.js"
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'self'",  # each page has the rest of its policy in itself
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}
Query = Mapping[str, str]


class Reply(NamedTuple):
    body: str | bytes = ""
    kind: str = "text/plain"
    status: HTTPStatus = HTTPStatus.OK
    headers: Mapping[str, str] = {}


class Site:
    """What the page can ask for. No request names a file."""

    def __init__(self, options: Namespace) -> None:
        self._options, self._language = options, terminal_language()
        self._follower = Follower(options.path, self._check)
        self._drawing = threading.Lock()  # the libraries that draw and typeset serve one thread at a time
        self._report = ("", b"")
        self.routes: dict[tuple[str, str], Callable[[Query], Reply]] = {
            ("GET", ""): self._page,
            ("GET", _SCRIPT): lambda _: Reply((resources.TEMPLATES / _SCRIPT).read_bytes(), "text/javascript"),
            ("GET", "changes"): self._changes,
            ("GET", "report"): self._screen_report,
            ("GET", "document"): self._document,
            ("POST", "starter"): self._starter,
        }

    def _check(self) -> Result:
        arguments = check_arguments(self._options)
        try:
            return check(self._follower.path, **arguments, base=self._folder)
        except Exception as error:
            return Result((), _problems_of(error), arguments["date"])

    @property
    def _folder(self) -> str:
        path = self._follower.path
        return path if os.path.isdir(path) else os.path.dirname(path)

    def _language_of(self, result: Result | None) -> str:
        specifications = result.specifications if result else ()
        return self._options.lang or agreed_language(each.language for each in specifications) or self._language

    def answer(self, route: Callable[[Query], Reply], query: Query) -> Reply:
        try:
            return route(query)
        except Exception as error:
            latest = self._follower.latest
            lines = text.problem_lines(_problems_of(error), language=self._language_of(latest and latest.result))
            return Reply("\n".join(lines), status=HTTPStatus.CONFLICT)

    def _page(self, _: Query) -> Reply:
        """The verdict and what stands in its way. The report is slower, and comes into a frame of this page."""
        snapshot = self._follower.now()
        result = snapshot.result
        language = self._language_of(result)
        page = render_page(
            "live.html",
            result._replace(registry=None),  # no plugin's template can keep the verdict from the screen
            language,
            snapshot=snapshot,
            path=self._follower.path,
            summary=text.summary(result, language),
            findings=[
                each for status in ("error", "fail", "warn") for each in text.group_checks(result.findings(status))
            ],
            labels=text.LABELS,
            is_empty=self._has_no_specification(result),
        )
        return Reply(page.html, "text/html")

    def _has_no_specification(self, result: Result) -> bool:
        return os.path.isdir(self._follower.path) and [each.code for each in result.problems] == ["run.no-joints"]

    def _changes(self, query: Query) -> Reply:
        has_changed = self._follower.has_changed(query.get("since", ""), _LONGEST_WAIT)
        return Reply("changed" if has_changed else "same")

    def _screen_report(self, query: Query) -> Reply:
        with self._drawing:
            snapshot = self._follower.latest
            if snapshot is None or snapshot.version != query.get("version"):  # a later save has overtaken it
                return Reply(status=HTTPStatus.GONE)
            if self._report[0] != snapshot.version:
                page, _ = self._written("report.html", snapshot.result, self._language_of(snapshot.result))
                self._report = snapshot.version, page
            return Reply(self._report[1], "text/html")

    def _document(self, query: Query) -> Reply:
        name, language = query.get("name", ""), query.get("lang", "")
        if name not in _DOCUMENTS or language not in LANGUAGES:
            return Reply(status=HTTPStatus.NOT_FOUND)
        with self._drawing:
            snapshot = self._follower.now()
            data, warnings = self._written(name, snapshot.result, language)
        if self._follower.now().version != snapshot.version:
            raise InputError.at(None, fault("open.saved-meanwhile"))
        headers = {"Content-Disposition": f'attachment; filename="{name}"', "Warnings": quote(" ".join(warnings))}
        return Reply(data, "application/octet-stream", headers=headers)

    def _written(self, name: str, result: Result, language: str) -> tuple[bytes, list[str]]:
        """A document as its command would write it, and the warnings about it."""
        from cvcheck.submission.checklist import write_checklist
        from cvcheck.submission.package import write_package

        expect_verdict(result)
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, name)
            if name == "package.zip":
                warnings = write_package(result, check_arguments(self._options), path, language)
            elif name == "checklist.xlsx":
                warnings = write_checklist(result, path, language=language)
            else:
                warnings = write_report(result, path, language=language)
            return Path(path).read_bytes(), warnings

    def _starter(self, query: Query) -> Reply:
        if (language := query.get("lang", "")) in LANGUAGES and self._has_no_specification(self._follower.now().result):
            path, place = os.path.join(self._folder, _STARTERS[language]), workspace(self._options)
            if os.path.lexists(path):
                raise InputError.at(None, fault("init.file-exists", file=path))
            write_starter_workbook(path, place.registry.classes["adhesive"], place, language)
            self._language = language
        return Reply(status=HTTPStatus.SEE_OTHER, headers={"Location": "./"})


def _problems_of(error: Exception) -> tuple[Problem, ...]:
    if isinstance(error, InputError):
        return error.problems
    return (Problem(None, fault("cvcheck.internal-fault", kind=type(error).__name__, error=str(error))),)


class _Server(socketserver.ThreadingTCPServer):
    """Not an `HTTPServer`, which looks up its own name and, on Windows, would share its port."""

    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, port: int, site: Site) -> None:
        super().__init__((_ADDRESS, port), _Handler)
        self.site, self.secret = site, secrets.token_urlsafe(18)
        self.host = f"{_ADDRESS}:{self.server_address[1]}"

    def handle_error(self, request: object, client_address: object) -> None:
        """All that is left to go wrong is a browser that has stopped listening."""


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 60

    def do_GET(self) -> None:
        reply = self._reply()
        body = reply.body if isinstance(reply.body, bytes) else reply.body.encode(errors="backslashreplace")
        self.send_response(reply.status)
        kind = f"{reply.kind}; charset=utf-8" if reply.kind.startswith("text/") else reply.kind
        for name, value in {**_HEADERS, "Content-Type": kind, "Content-Length": len(body), **reply.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self) -> None:
        self.do_GET()

    def _reply(self) -> Reply:
        """Another `Host` means that some web site has pointed its own name at this machine."""
        address, site = urlsplit(self.path), self.server.site
        secret, slash, name = address.path.removeprefix("/").partition("/")
        is_ours = self.headers.get_all("Host") == [self.server.host]
        if not (is_ours and secrets.compare_digest(secret.encode(), self.server.secret.encode())):
            return Reply(status=HTTPStatus.FORBIDDEN)
        if not slash:
            return Reply(status=HTTPStatus.SEE_OTHER, headers={"Location": f"/{secret}/"})
        if route := site.routes.get((self.command, name)):
            return site.answer(route, dict(parse_qsl(address.query)))
        return Reply(status=HTTPStatus.NOT_FOUND)

    def log_message(self, format: str, *arguments: object) -> None:
        """A log would hold the secret."""


def _add_arguments(parser: ArgumentParser) -> None:
    about = say("a specification, or a folder of them (default: this folder)")
    add_argument(parser, "path", nargs="?", default=".", metavar="PATH", help=about)
    add_argument(parser, "--no-browser", action="store_true", help=say("only print the page's address"))
    add_argument(parser, "--port", type=int, default=0, metavar="N", help=say("default: any free port"))
    add_evaluation_options(parser)
    parser.set_defaults(format="text")


def _run(options: Namespace) -> int:
    if not os.path.exists(options.path):
        raise InputError.at(Location(options.path), fault("file.missing", file=options.path))
    try:
        server = _Server(options.port, Site(options))
    except (OSError, OverflowError):
        raise InputError.at(None, fault("open.port-unusable", port=options.port)) from None
    address = f"http://{server.host}/{server.secret}/"
    print_lines([address, say("Leave this window open while you work. To stop, close it or press Ctrl-C.")])
    if not options.no_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    # A document that is half made when the command ends leaves its scratch files in this folder.
    with server, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, redirect_stdout(sys.stderr):
        tempfile.tempdir = scratch
        server.serve_forever()
    return 0


COMMANDS = (Command("open", say("show the verdict in a browser, and follow each save"), _add_arguments, _run),)
