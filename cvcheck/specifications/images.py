"""The image of a joint's drawing. Its kind is told from its content, never from its name."""

import io
import warnings

from cvcheck.base import limits
from cvcheck.base.files import Files, Source
from cvcheck.base.language import coded, say
from cvcheck.base.problems import InputError, Location, UnreadableError
from cvcheck.model.joints import Image

IMAGE_BYTES = 10 * limits.MEGABYTE
_MOST_MEGAPIXELS = 80
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_SVG = "{http://www.w3.org/2000/svg}svg"
_EXPORT = say("Export the drawing again as PNG, JPEG or plain SVG.")


def read_image(origin: Source, reference: str, cited_at: Location, files: Files) -> Image:
    """The image that a file names. It is read once, however many joints name it."""
    source = files.refer(origin, reference, cited_at)
    return files.once(("image", source.path), lambda: _read(source, files))


def _read(source: Source, files: Files) -> Image:
    data = files.read(source, "attachment", IMAGE_BYTES)
    media_type = next((kind for signature, kind in _SIGNATURES.items() if data.startswith(signature)), None)
    try:
        if media_type:
            _check_pixels(data, source.name)
        else:
            _check_svg(data, source.name)
    except UnreadableError as error:
        raise InputError(error.at(source.cited_at or Location(source.name))) from None
    return Image(source.name, media_type or "image/svg+xml", data)


def _check_pixels(data: bytes, name: str) -> None:
    from PIL import Image as pillow
    from PIL import ImageFile

    # Importing WeasyPrint makes Pillow take an image that is cut short.
    was_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings(action="ignore"), pillow.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image:
            is_too_large = image.width * image.height > _MOST_MEGAPIXELS * 1e6
            if not is_too_large:
                image.load()
    except pillow.DecompressionBombError:
        is_too_large = True
    except (OSError, SyntaxError, ValueError):
        raise UnreadableError(coded("drawing.damaged", "The image {file} is damaged.", file=name), _EXPORT) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = was_lenient
    if is_too_large:
        fault = coded(
            "drawing.too-large", "The image {file} has more than {count} megapixels.", file=name, count=_MOST_MEGAPIXELS
        )
        raise UnreadableError(fault, say("Export the drawing at a lower resolution."))


def _check_svg(data: bytes, name: str) -> None:
    from defusedxml import ElementTree  # type: ignore[import-untyped]

    try:
        is_svg = ElementTree.fromstring(data).tag == _SVG
    except (SyntaxError, ValueError, LookupError):  # not XML, XML with entities, or in an unknown encoding
        is_svg = False
    if not is_svg:
        fault = coded("drawing.not-an-image", "{file} cannot be read as a PNG, JPEG or SVG image.", file=name)
        raise UnreadableError(fault, _EXPORT)
