"""Stand-ins for the parts of paged CSS that PlutoPrint lacks: named strings, target-counter() and bookmarks.

Templates escape all text, so whatever looks like a tag in a page is one, and patterns can find it.
"""

import html
import re
from collections.abc import Mapping
from typing import NamedTuple

_STYLE = re.compile(r"<style\b.*?</style>", re.DOTALL)
_HEADING = re.compile(r"<h(?P<level>[12])\b(?P<attributes>[^>]*)>(?P<content>.*?)</h(?P=level)>", re.DOTALL)
_RUNNING = re.compile(r'<span class="running-(?P<name>\w+)">(?P<content>.*?)</span>', re.DOTALL)
_NAMED_STRING = re.compile(r"\bstring\((?P<name>\w+)[^)]*\)")
_TARGET_PAGE = re.compile(r"target-counter\(\s*attr\(href\)\s*,\s*page\s*\)")
_INNER_LINK = re.compile(r'(?P<start><a\s(?:[^>]*\s)?)href="#(?P<target>[^"]+)"')
_ID = re.compile(r'<\w+\s(?:[^>]*\s)?id="(?P<id>[^"]+)"[^>]*>')
_TAGS = re.compile(r"(?:\s*<(?!svg|img|style|span)[^>]*>)*")  # those that stand before the next text
_WORD_OR_MARKUP = re.compile(
    r"""
    <(?P<opaque>svg|style|title|script)\b.*?</(?P=opaque)> | <[^>]*> | &\#?\w+;
    | (?P<number> −? (?<!\w)
        (?: \d{4}-\d\d-\d\d | [A-Z]{1,4}-\d+  # a date, or an id such as BR-07
          | \d+ (?:[.,]\d+)* (?:×10<sup>[^<]*</sup>)? )
      (?!\w) )
    | (?P<long> \(? \w[\w./\\]{11,} [,:;)]* )  # a word that may be wider than its column, such as a hash
    """,
    re.DOTALL | re.VERBOSE | re.ASCII,
)
_CAPTION = re.compile(r'<(?:h[1-4]\b|\w+ class="caption")(?![^>]*new-page)')
_LEADING_ROWS = re.compile(r'(?:<tr class="(?:group|continued)">(?:(?!</tr>).)*</tr>\s*)+<tr\b.*?</tr>', re.DOTALL)


class Heading(NamedTuple):
    level: int
    anchor: str
    title: str
    joint: str | None
    """What the running header names from here on. None leaves it as it is."""


class Prepared(NamedTuple):
    html: str
    headings: list[Heading]


def prepare(page: str) -> Prepared:
    """The page with what PlutoPrint can read in place of what it cannot."""
    page, headings = _with_heading_anchors(_with_plain_styles(page))
    page = _LEADING_ROWS.sub(r'<tbody class="cvcheck-together">\g<0></tbody>', _with_marked_targets(page))
    page = _CAPTION.sub(r'<div class="cvcheck-room"></div>\g<0>', page)
    return Prepared(_WORD_OR_MARKUP.sub(_unbroken, page), headings)


def _with_plain_styles(page: str) -> str:
    strings = {found["name"]: _css_string(plain_text(found["content"])) for found in _RUNNING.finditer(page)}
    strings["joint"] = "var(--joint)"
    has_cover = re.search(r'<body class="[^"]*with-cover', page) is not None

    def plain(style: re.Match[str]) -> str:
        css = _NAMED_STRING.sub(lambda found: strings.get(found["name"], '""'), style[0])
        css = _TARGET_PAGE.sub("attr(data-page)", css)
        return css.replace("@page cover", "@page :first") if has_cover else css

    return _STYLE.sub(plain, page)


def _with_heading_anchors(page: str) -> Prepared:
    """PlutoPrint tells where an anchor fell only if something links to it, so each heading gets a hidden link."""
    headings: list[Heading] = []

    def anchored(found: re.Match[str]) -> str:
        level, attributes = int(found["level"]), found["attributes"]
        anchor = f"cvcheck-heading-{len(headings)}"
        joint = "" if level == 1 else _attribute(attributes, "data-joint")
        headings.append(Heading(level, anchor, plain_text(found["content"]), joint))
        return f"<h{level}{attributes}>{_mark(anchor)}{found['content']}</h{level}>"

    page = _HEADING.sub(anchored, page)
    links = "".join(f'<a href="#{heading.anchor}"></a>' for heading in headings)
    return Prepared(page.replace("</body>", f'<div class="cvcheck-hidden">{links}</div></body>'), headings)


def _with_marked_targets(page: str) -> str:
    """Lead each link to a mark in its target's first line. A box that opens a page is placed on the page before."""
    targets = {found["target"] for found in _INNER_LINK.finditer(page)}
    marks: dict[str, str] = {}
    pieces, done = [], 0
    for found in _ID.finditer(page):
        if found["id"] in targets and found["id"] not in marks and not found["id"].startswith("cvcheck-"):
            tags = _TAGS.match(page, found.end())
            assert tags is not None
            marks[found["id"]] = f"cvcheck-target-{len(marks)}"
            pieces += [page[done : tags.end()], _mark(marks[found["id"]])]
            done = tags.end()
    page = "".join(pieces) + page[done:]
    return _INNER_LINK.sub(lambda found: f'{found["start"]}href="#{marks.get(found["target"], found["target"])}"', page)


def _mark(anchor: str) -> str:
    return f'<span class="cvcheck-mark" id="{anchor}"></span>'


def _unbroken(found: re.Match[str]) -> str:
    if found["long"]:
        return f"<cvcheck-long>{found[0]}</cvcheck-long>"
    return f"<cvcheck-number>{found[0]}</cvcheck-number>" if found["number"] else found[0]


def with_page_numbers(page: str, pages: Mapping[str, int]) -> str:
    """Each link within the document, with the number of the page that it leads to."""
    return _INNER_LINK.sub(lambda found: f'{found[0]} data-page="{pages.get(found["target"], "")}"', page)


def joint_headers(headings: list[Heading], pages: Mapping[str, int], last_page: int) -> str:
    """CSS that names on each page the first joint that starts there, or else the one that runs on to it."""
    starting: dict[int, list[str]] = {}
    for heading in headings:
        if heading.joint is not None and heading.anchor in pages:
            starting.setdefault(pages[heading.anchor], []).append(heading.joint)
    rules, running_on = [], ""
    for number in range(1, last_page + 1):
        joints = starting.get(number, [running_on])
        if joints[0]:
            rules.append(f"@page :nth({number}) {{ --joint: {_css_string('  |  ' + joints[0])} }}")
        running_on = joints[-1]
    return "\n".join(rules)


def plain_text(markup: str) -> str:
    return re.sub(r"[ \t\n]+", " ", html.unescape(re.sub(r"<[^>]*>", "", markup))).strip()


def _attribute(attributes: str, name: str) -> str | None:
    found = re.search(rf"""\s{name}=(["'])(.*?)\1""", attributes, re.DOTALL)
    return html.unescape(found[2]) if found else None


def _css_string(text: str) -> str:
    """Every character is written as its code, so that none can end the string or the style sheet."""
    return '"' + "".join(f"\\{ord(character):06X}" for character in text) + '"'
