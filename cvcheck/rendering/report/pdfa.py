"""What turns a plain PDF, whose fonts are embedded, into PDF/A-3b (ISO 19005-3)."""

from collections.abc import Sequence
from datetime import date
from importlib.metadata import distribution
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    IndirectObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

_PRINTED = 4  # the flag that every annotation must have
_SRGB = "weasyprint/pdf/sRGB2014.icc"  # installed with WeasyPrint, whether or not that can be loaded
_MEDIA_TYPES = {  # not from `mimetypes`, whose answers differ between machines
    "yaml": "application/yaml",
    "yml": "application/yaml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/">
<pdfaid:part>3</pdfaid:part>
<pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<pdf:Producer>{producer}</pdf:Producer>
<xmp:CreatorTool>{creator}</xmp:CreatorTool>
<xmp:CreateDate>{day}T00:00:00Z</xmp:CreateDate>
<xmp:ModifyDate>{day}T00:00:00Z</xmp:ModifyDate>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>"""


class Metadata(NamedTuple):
    """PDF/A states these twice, in the information dictionary and as XMP, and the two must agree."""

    title: str
    creator: str
    producer: str
    day: date

    @property
    def stamp(self) -> str:
        return f"D:{self.day.isoformat().replace('-', '')}000000Z"

    def dictionary(self) -> dict[str, str]:
        names = {"/Title": self.title, "/Creator": self.creator, "/Producer": self.producer}
        return {**names, "/CreationDate": self.stamp, "/ModDate": self.stamp}

    def xmp(self) -> bytes:
        return _XMP.format(
            title=escape(self.title), creator=escape(self.creator), producer=escape(self.producer), day=self.day
        ).encode()


def make_archival(writer: PdfWriter, about: Metadata, attachments: Sequence[tuple[str, bytes]]) -> None:
    root = writer.root_object
    root[NameObject("/Metadata")] = _stream(
        writer, about.xmp(), Type=NameObject("/Metadata"), Subtype=NameObject("/XML")
    )
    profile = Path(str(distribution("weasyprint").locate_file(_SRGB))).read_bytes()
    intent = _dictionary(
        Type=NameObject("/OutputIntent"),
        S=NameObject("/GTS_PDFA1"),
        OutputConditionIdentifier=TextStringObject("sRGB IEC61966-2.1"),
        DestOutputProfile=_stream(writer, profile, N=NumberObject(3)),
    )
    root[NameObject("/OutputIntents")] = ArrayObject([intent])
    for page in writer.pages:
        for annotation in page.get("/Annots", ()):
            annotation.get_object()[NameObject("/F")] = NumberObject(_PRINTED)
        _stop_smoothing_images(page.get("/Resources"), set())
    if attachments:
        _attach(writer, attachments, about.stamp)


def _stop_smoothing_images(part: PdfObject | None, seen: set[int]) -> None:
    """PDF/A forbids it. An image may lie at any depth of a page's resources, in a group, a pattern or a mask."""
    part = part.get_object() if part is not None else None
    if isinstance(part, DictionaryObject) and id(part) not in seen:
        seen.add(id(part))
        part.pop("/Interpolate", None)
        for inner in part.values():
            _stop_smoothing_images(inner, seen)


def _attach(writer: PdfWriter, attachments: Sequence[tuple[str, bytes]], stamp: str) -> None:
    files, listed = ArrayObject(), ArrayObject()
    for name, data in sorted(attachments, key=lambda each: TextStringObject(each[0]).get_encoded_bytes()):
        parameters = _dictionary(
            Size=NumberObject(len(data)), CreationDate=TextStringObject(stamp), ModDate=TextStringObject(stamp)
        )
        kind = NameObject("/" + _MEDIA_TYPES.get(name.rpartition(".")[2].lower(), "application/octet-stream"))
        content = _stream(writer, data, Type=NameObject("/EmbeddedFile"), Subtype=kind, Params=parameters)
        label = TextStringObject(name)
        file = _dictionary(
            Type=NameObject("/Filespec"),
            F=label,
            UF=label,
            Desc=label,
            AFRelationship=NameObject("/Source"),
            EF=_dictionary(F=content, UF=content),
        )
        files.append(reference := writer._add_object(file))
        listed.extend([label, reference])
    names = writer.root_object.setdefault(NameObject("/Names"), DictionaryObject()).get_object()
    names[NameObject("/EmbeddedFiles")] = _dictionary(Names=listed)
    writer.root_object[NameObject("/AF")] = files


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _stream(writer: PdfWriter, data: bytes, **entries: PdfObject) -> IndirectObject:
    stream = DecodedStreamObject()
    stream.set_data(data)
    stream.update(_dictionary(**entries))
    return writer._add_object(stream)  # pypdf has no public way to add an object, and its manual uses this one
