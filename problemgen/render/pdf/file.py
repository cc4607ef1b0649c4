"""Finished pages, and the PDF files that reportlab writes them to. Equal pages give equal bytes."""

import io
import threading
import zlib
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from tempfile import TemporaryFile
from typing import Any, BinaryIO, NamedTuple
from unicodedata import name as character_name
from xml.sax.saxutils import escape

from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfdoc

from problemgen.render.pdf.canvas import PrimedCanvas
from problemgen.render.pdf.fonts import shaped_font
from problemgen.render.pdf.painter import PLACE, Form, Image, Missing, Needs, Run
from problemgen.render.pdf.tags import Element, Page, add_structure, text_string
from problemgen.typeset.marks import GlyphRun

# reportlab's fonts, and the canvas that paints marks, serve one thread at a time.
ONE_AT_A_TIME = threading.RLock()

_PRODUCER = "problemgen, with ReportLab"
_METADATA = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>{claim}
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>"""


class Bookmark(NamedTuple):
    title: str
    page: int
    level: int = 0


@dataclass(frozen=True)
class Pdf:
    """A document that is ready to be written."""

    pages: tuple[Page, ...]
    structure: Element
    title: str
    language: str
    bookmarks: tuple[Bookmark, ...] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        """A message for each character that could not be printed."""
        needs = (need for page in self.pages for need in page.needs)
        return tuple(
            f"No font has the character U+{ord(character):04X} "
            f"({character_name(character, 'unnamed').lower()}), so it prints as a question mark"
            for character in sorted({need.character for need in needs if type(need) is Missing})
        )

    def to_bytes(self) -> bytes:
        with ONE_AT_A_TIME:
            writer = _Writer(file := io.BytesIO(), self.title, self.language)
            canvas = writer.canvas
            pages = []
            for number, page in enumerate(self.pages):
                canvas.bookmarkPage(str(number))
                for mark in self.bookmarks:
                    if mark.page == number:
                        canvas.bookmarkPage(repr(mark))
                pages.append(writer.add_page(page, StructParents=number, Tabs="/S"))
            for mark in self.bookmarks:
                canvas.addOutlineEntry(mark.title, repr(mark), mark.level)
            if self.bookmarks:
                canvas.showOutline()
            add_structure(canvas, self.structure, pages)
            canvas.setCatalogEntry("Metadata", self._metadata())
            canvas.setViewerPreference("DisplayDocTitle", "true")
            canvas.save()
            return file.getvalue()

    def _metadata(self) -> pdfdoc.PDFStream:
        # Links are not tagged, so a document that has them makes no claim to PDF/UA.
        has_links = any(page.links for page in self.pages)
        claim = "" if has_links else "<pdfuaid:part>1</pdfuaid:part>"
        title = escape("".join(each if each.isprintable() else " " for each in self.title))
        entries = pdfdoc.PDFDictionary({"Type": "/Metadata", "Subtype": "/XML"})
        return pdfdoc.PDFStream(entries, _METADATA.format(title=title, claim=claim).encode())


def write_print_file(documents: Iterable[Sequence[Page]], file: BinaryIO) -> None:
    """Write documents one after another, each starting on a front page when printed two-sided.

    They are taken one at a time, and share their fonts and artwork. Paper needs no tags.
    """
    with TemporaryFile() as spool:
        with ONE_AT_A_TIME:
            writer = _Writer(file, "", None, spool)
        for pages in documents:
            blank_back = Page(pages[-1].width, pages[-1].height, zlib.compress(b""))
            with ONE_AT_A_TIME:
                for page in [*pages, *[blank_back] * (len(pages) % 2)]:
                    writer.add_page(page)
        with ONE_AT_A_TIME:
            writer.canvas.setViewerPreference("Duplex", "DuplexFlipLongEdge")
            writer.canvas.setViewerPreference("PrintScaling", "None")
            writer.canvas.save_in_pieces()


class _Writer:
    def __init__(
        self, file: BinaryIO, title: str, language: str | None, spool: BinaryIO | None = None
    ) -> None:
        self.canvas = canvas = PrimedCanvas(file, language, spool)
        canvas.setTitle(title.encode(errors="replace").decode())
        canvas.setProducer(_PRODUCER)
        for clear in (canvas.setAuthor, canvas.setCreator, canvas.setSubject):
            clear("")
        self._stored: set[str] = set()

    def add_page(self, page: Page, **entries: object) -> Any:
        content, uses = self._finished(page.content, page.needs)
        self.canvas.setPageSize((page.width, page.height))
        for link in page.links:
            self.canvas.linkRect("", str(link.page), link.area, relative=0)
        return self.canvas.end_page(content, uses, **entries)

    def _finished(self, content: bytes, needs: Needs) -> tuple[bytes, list[str]]:
        """The content with its glyphs in their places, and the artwork that it shows."""
        artwork = sorted(need for need in needs if isinstance(need, Form | Image))
        for each in artwork:
            self._store(each)
        if runs := {need.name: need.glyphs for need in needs if type(need) is Run}:
            pieces = zlib.decompress(content).decode().split(PLACE)
            pieces[1::2] = [self._shown(runs[name]) for name in pieces[1::2]]
            content = zlib.compress("".join(pieces).encode(), 1)
        return content, [each.name for each in artwork]

    def _store(self, artwork: Form | Image) -> None:
        if artwork.name in self._stored:
            return
        self._stored.add(artwork.name)
        if isinstance(artwork, Image):
            self.canvas.add_image(artwork.name, copy(_image(artwork)))
        else:
            content, uses = self._finished(artwork.content, artwork.needs)
            self.canvas.add_form(artwork.name, artwork.bounds, content, uses)

    def _shown(self, run: GlyphRun) -> str:
        canvas, font = self.canvas, shaped_font(run.face)
        canvas.saveState()
        text = canvas.beginText()
        text.setFont(font.fontName, run.size)
        if run.thickening:
            canvas.setLineWidth(run.thickening)
            text.setTextRenderMode(2)
        for glyph in run.glyphs:
            text.setTextTransform(1, 0, run.slant, 1, round(glyph.x, 2), round(glyph.y, 2))
            text.textOut(font.stand_in(glyph))
        canvas.drawText(text)
        canvas.restoreState()
        shown = canvas.take_operators()
        return f"/Span<</ActualText{text_string(run.text)}>>BDC {shown} EMC" if run.text else shown


@lru_cache(maxsize=32)
def _image(image: Image) -> pdfdoc.PDFImageXObject:
    """As `drawImage` makes it, which would compress the picture again for each student."""
    return pdfdoc.PDFImageXObject(image.name, ImageReader(io.BytesIO(image.data)))
