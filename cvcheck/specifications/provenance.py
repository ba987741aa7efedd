"""Where a joint and its loads come from. The core reads this for every class, and no rule uses it."""

import io
import warnings
from typing import NamedTuple

from cvcheck.base import limits
from cvcheck.base.files import Files, Source
from cvcheck.base.language import Text, say
from cvcheck.base.problems import InputError, Location, UnreadableError, fault
from cvcheck.model.joints import Image, Inputs, Joint
from cvcheck.parsing.fields import Fields, Items, Map

JOINT_LABELS = {"drawing": say("Drawing"), "location": say("Location")}
IMAGE_BYTES = 10 * limits.MEGABYTE
_MOST_MEGAPIXELS = 80
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_SVG = "{http://www.w3.org/2000/svg}svg"


class CoreKeys(NamedTuple):
    """Which keys of one class's joints are provenance, and which its reader must not see."""

    provenance: tuple[str, ...]
    has_origins: bool
    hidden: frozenset[str]
    """The provenance, and the company's fields that have displaced a key of the class."""
    load_fields: frozenset[str] = frozenset()
    """The company's fields on each load."""


def origin_label(load: str) -> Text:
    return say("Origin of the load: {name}", name=load)


def stated(joint: Joint, label: Text) -> str | None:
    """What the joint states under this label, if anything."""
    return next((value for known, value in joint.provenance if known == label), None)


def for_reader(joint: Fields, keys: CoreKeys) -> Fields:
    """The joint as its class's reader knows it."""
    shown = joint if keys.hidden.isdisjoint(joint.data) else joint.without(keys.hidden)
    hidden = keys.load_fields | {"origin"} if keys.has_origins else keys.load_fields
    affected = _loads_with(hidden, joint)
    if not affected:
        return shown
    data, raw = list(joint["loads"]), Items(joint.raw["loads"])
    raw.marks = joint.raw["loads"].marks
    for index in affected:
        load = joint.child("loads").child(index).without(hidden)
        data[index], raw[index] = load.data, load.raw
    shown = shown.without(())  # a copy, since an anchor may share the tree with other joints
    shown.data["loads"], shown.raw["loads"] = data, raw
    return shown


def read_provenance(joint: Fields, inputs: Inputs, keys: CoreKeys) -> tuple[tuple[Text, str], ...]:
    """Labels and values. `inputs` has been filled in by the class, which names the loads."""
    found: list[tuple[Text, str]] = [(JOINT_LABELS[key], _text(joint, key)) for key in keys.provenance if key in joint]
    for index in _loads_with(frozenset({"origin"}), joint) if keys.has_origins else ():
        load, as_read = joint["loads"][index], inputs.fields["loads"][index]
        names = (part.name for part in inputs.parts.get("load", ()) if part.fields.data is as_read)
        found.append((origin_label(next(names, str(load.get("name", index + 1)))), load["origin"]))
    return tuple(found)


def read_drawing(joint: Fields, keys: CoreKeys, files: Files) -> Image | None:
    """The image that the joint's `drawing` names, if it names one."""
    if "drawing" not in keys.provenance or not isinstance(joint.get("drawing"), dict):
        return None
    drawing = joint.child("drawing")
    return read_image(joint.source, drawing["file"], drawing.at("file"), files) if "file" in drawing else None


def _text(joint: Fields, key: str) -> str:
    """A drawing that has a file and no number goes by the name of its file."""
    value = joint[key]
    return str(value.get("number", value.get("file", "")) if isinstance(value, dict) else value)


def _loads_with(keys: frozenset[str], joint: Fields) -> list[int]:
    """The indexes of the loads that have any of these keys."""
    if not keys or not isinstance(loads := joint.raw.get("loads"), Items):
        return []
    return [index for index, load in enumerate(loads) if isinstance(load, Map) and not keys.isdisjoint(load)]


# The image of a joint's drawing. Its kind is told from its content, never from its name.


def read_image(origin: Source, reference: str, cited_at: Location, files: Files) -> Image:
    """The image that a file names. It is read once, however many joints name it."""
    source = files.refer(origin, reference, cited_at)
    return files.once(("image", source.path), lambda: _checked_image(source, files))


def _checked_image(source: Source, files: Files) -> Image:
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
        raise UnreadableError(fault("drawing.damaged", file=name)) from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = was_lenient
    if is_too_large:
        raise UnreadableError(fault("drawing.too-large", file=name, count=_MOST_MEGAPIXELS))


def _check_svg(data: bytes, name: str) -> None:
    from defusedxml import ElementTree  # type: ignore[import-untyped]

    try:
        is_svg = ElementTree.fromstring(data).tag == _SVG
    except (SyntaxError, ValueError, LookupError):  # not XML, XML with entities, or in an unknown encoding
        is_svg = False
    if not is_svg:
        raise UnreadableError(fault("drawing.not-an-image", file=name))
