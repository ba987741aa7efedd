"""Whether specifications that could not be read whole name a file, directly or through the files that they name.

Nothing is parsed, since a file with a syntax error names its data all the same.
"""

import html
import os
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator

from cvcheck.base import limits
from cvcheck.base.files import Files, has_workbook_name
from cvcheck.model.rules import reached
from cvcheck.specifications.discovery import Discovery, rough_text
from cvcheck.specifications.projects import Projects

_END_OF_NAME = re.compile(r"\.(?:ya?ml|xls[xm]|[ct]sv|txt)\b", re.IGNORECASE)
"""Of a file that may name others."""
_LONGEST_NAME = 260


def is_mentioned(path: str, inputs: Iterable[str]) -> bool:
    """`inputs` are files, and folders of specifications."""
    files = Files()
    start = [source.path for source in Discovery(inputs, files, Projects(files)).sources if os.path.isfile(source.path)]
    name = re.escape(_comparable(os.path.basename(os.path.realpath(path))))
    texts: dict[str, str] = {}

    def named_in(file: str) -> Iterator[str]:
        texts[file] = _text(file)
        return _files_named(texts[file], os.path.dirname(file))

    reached(start, named_in)
    return any(re.search(rf"(?<![\w.-]){name}(?!\w)", _comparable(text)) for text in texts.values())


def _comparable(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()


def _files_named(text: str, folder: str) -> Iterator[str]:
    """A name may have spaces, so each place where it could start is tried."""
    before_ends = {text[max(end.end() - _LONGEST_NAME, 0) : end.end()] for end in _END_OF_NAME.finditer(text)}
    for line in {each.rpartition("\n")[2] for each in before_ends}:
        for start in re.finditer(r"""^|[\s"'>,;\[{]""", line):
            path = os.path.join(folder, line[start.end() :].replace("\\", "/"))
            if os.path.isfile(path):
                yield os.path.realpath(path)


def _text(path: str) -> str:
    try:
        if not has_workbook_name(path):
            with open(path, "rb") as stream:
                return rough_text(stream.read(limits.YAML_BYTES))
        with zipfile.ZipFile(path) as book:
            parts = [each for each in book.infolist() if each.filename.lower().endswith(".xml")]
            if sum(each.file_size for each in parts) > limits.WORKBOOK_BYTES:
                return ""
            return html.unescape("\n".join(book.read(each).decode(errors="ignore") for each in parts))
    except Exception:  # a damaged archive can fail anywhere in zipfile or zlib
        return ""
