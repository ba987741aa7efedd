"""Reading the image of a drawing."""

import hashlib
import io

import pytest
from PIL import Image

from cvcheck.base.files import Files
from cvcheck.base.problems import InputError, Location
from cvcheck.specifications.provenance import IMAGE_BYTES, read_image
from tests.helpers import write

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2"><script>alert(1)</script></svg>'
CITED = Location("a.yaml", 7)


def picture(kind):
    stream = io.BytesIO()
    Image.linear_gradient("L").save(stream, kind)
    return stream.getvalue()


def read(name, files):
    return read_image(files.source("a.yaml"), name, CITED, files)


@pytest.mark.parametrize(
    ("data", "media_type"),
    [(picture("PNG"), "image/png"), (picture("JPEG"), "image/jpeg"), (SVG, "image/svg+xml")],
    ids=["png", "jpeg", "svg"],
)
def test_the_content_tells_the_kind_and_the_file_is_an_input(data, media_type):
    files = Files()
    image = read(write("d.png", data), files)
    assert image.data_url.startswith(f"data:{media_type};base64,")
    assert [each.sha256 for each in files.used.values()] == [hashlib.sha256(data).hexdigest()]
    assert read("./d.png", files) is image


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (picture("PNG")[:-200], "drawing.damaged"),
        (picture("JPEG")[:-200], "drawing.damaged"),
        (picture("GIF"), "drawing.not-an-image"),
        (b"", "drawing.not-an-image"),
        (SVG[:-3], "drawing.not-an-image"),
        (b"<html/>", "drawing.not-an-image"),
        (b'<!DOCTYPE svg [<!ENTITY a "b">]>' + SVG, "drawing.not-an-image"),
        (SVG + b" " * IMAGE_BYTES, "file.too-large"),
    ],
    ids=["png", "jpeg", "gif", "empty", "svg", "html", "entity", "large"],
)
def test_a_bad_image_is_an_error_where_it_is_named(data, code):
    with pytest.raises(InputError) as raised:
        read(write("d.png", data), Files())
    (problem,) = raised.value.problems
    assert (problem.code, problem.location) == (code, CITED)
