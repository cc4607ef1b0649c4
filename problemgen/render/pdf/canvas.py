"""reportlab's Canvas, with what it lacks. Only this and fonts.py reach inside reportlab."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, BinaryIO

from reportlab.lib.rl_accel import escapePDF
from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas

from problemgen.render.pdf.fonts import base_font
from problemgen.typeset.fonts import BASE, DIGIT_SLOT, Style
from problemgen.typeset.marks import Bounds, Letters


class _Deflate:
    """A stream filter that remembers its results, since each document has the same fonts."""

    pdfname = "FlateDecode"

    @staticmethod
    @lru_cache(maxsize=64)
    def encode(content: bytes | str) -> bytes:
        return zlib.compress(content.encode() if isinstance(content, str) else content)


class _Spooled(pdfdoc.PDFDocument):
    """Hands each object to `write` as it is made, where reportlab would hold the file twice."""

    write: Callable[[bytes], object]

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "__accum__":
            self.write(b"".join(value.strings))
            value.strings, value.write = [], self.write
        super().__setattr__(name, value)


def packed_stream(compressed: bytes) -> pdfdoc.PDFStream:
    return pdfdoc.PDFStream(pdfdoc.PDFDictionary({"Filter": "/FlateDecode"}), compressed)


class StreamOnDisk(pdfdoc.PDFObject):
    """A compressed stream that waits at the end of `spool` until the document is saved."""

    __RefOnly__ = 1

    def __init__(self, compressed: bytes, spool: BinaryIO) -> None:
        self._spool, self._start, self._size = spool, spool.tell(), len(compressed)
        spool.write(compressed)

    def format(self, document: Any) -> bytes:
        self._spool.seek(self._start)
        return bytes(packed_stream(self._spool.read(self._size)).format(document))


class PrimedCanvas(Canvas):
    """Every one has the same codes for the base fonts, so their operators are valid in any."""

    _doc: Any
    _code: list[str]

    def __init__(
        self, file: BinaryIO, language: str | None = None, spool: BinaryIO | None = None
    ) -> None:
        """With a `spool`, the pages are kept there, and not in memory."""
        first: Any = base_font("regular").fontName
        super().__init__(
            file,
            pageCompression=0,
            invariant=True,
            pdfVersion=(1, 7),
            initialFontName=first,
            lang=language,
        )
        self._file, self._spool = file, spool
        self._doc.defaultStreamFilters = [_Deflate]
        self._font_names = {}
        for style, base in BASE.items():
            base_font(style).splitString(base.characters, self._doc)
            self._font_names[style] = base_font(style).getSubsetInternalName(0, self._doc)
        self._codes = lru_cache(maxsize=32768)(self._kerned)

    def take_operators(self) -> str:
        """All that has been drawn, which this canvas then forgets."""
        operators = self.getCurrentPageContent()
        self._code.clear()
        return operators

    def draw_letters(self, letters: Letters) -> None:
        """reportlab's own text calls do not kern."""
        style, codes = letters.style, self._codes
        space = f" ){round(-1000 * letters.stretch)}(" if letters.stretch else " "
        shown = "".join([space if word == " " else codes(style, word) for word in letters.words])
        text = f"BT{self._font_names[style]} {letters.size:.4g} Tf[({shown})]TJ ET"
        self.addLiteral(text if letters.visible else f"q 3 Tr {text} Q")

    def _kerned(self, style: Style, word: str) -> str:
        def code(character: str) -> str:
            if character == DIGIT_SLOT:
                return character
            ((_, codes),) = base_font(style).splitString(character, self._doc)
            return str(escapePDF(codes))

        pairs = zip(word, BASE[style].kerns(word), strict=True)
        return "".join(code(each) + (f"){-kern}(" if kern else "") for each, kern in pairs)

    def add_form(self, name: str, bounds: Bounds, content: bytes, uses: Iterable[str]) -> None:
        """`content` is compressed, and shows the forms and images that it `uses`."""
        self.beginForm(name, *map(round, bounds))
        self.endForm(Contents=packed_stream(content), Resources=self._resources(uses))

    def add_image(self, name: str, image: pdfdoc.PDFImageXObject) -> None:
        self._doc.addForm(name, image)

    def end_page(self, content: bytes, uses: Iterable[str], **entries: object) -> Any:
        """As `add_form`, with more `entries` for the page's dictionary. Returns the page."""
        self.showPage()
        self._doc.updateSignature(content)
        page = self._doc.Pages[-1]
        page.stream = page.Trans = page.Rotate = None
        page.Contents = (
            StreamOnDisk(content, self._spool) if self._spool else packed_stream(content)
        )
        page.Resources = self._resources(uses)
        if entries:
            page.__NoDefault__ = [*page.__NoDefault__, *entries]
            vars(page).update(entries)
        return page

    def _resources(self, uses: Iterable[str]) -> bytes:
        """Written out, which is quicker, and smaller to keep for each page of a long file."""
        artwork = "".join(
            f"/{name} {self._reference(name)}" for name in map(pdfdoc.xObjectName, uses)
        )
        return f"<</Font {self._reference(pdfdoc.BasicFonts)}/XObject<<{artwork}>>>>".encode()

    def refer_to(self, objects: Sequence[pdfdoc.PDFObject]) -> list[str]:
        """Add objects to the file, and give the reference to each."""
        doc = self._doc
        return [self._reference(doc.Reference(each).name) for each in objects]

    def _reference(self, name: str) -> str:
        return f"{self._doc.idToObjectNumberAndVersion[name][0]} 0 R"

    def save_in_pieces(self) -> None:
        self._doc.__class__, self._doc.write = _Spooled, self._file.write
        self.save()
