"""Finished pages, and the PDF files that they are written to. Equal pages give equal bytes."""

import hashlib
import io
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import BinaryIO, NamedTuple
from unicodedata import name as character_name

from problemgen.render.pdf.embedding import Embedded, base_font, extra_font, stream
from problemgen.typeset.box import NO_NEEDS, Box, Glyph, Missing, Needs, Stored
from problemgen.typeset.fonts import BASE

_PAGES_A_BRANCH = 200  # a viewer finds a page of a long file sooner in a tree than in a list


class Link(NamedTuple):
    """An area (left, bottom, right, top) that leads to a page, counted from 0."""

    area: tuple[float, float, float, float]
    page: int


class Bookmark(NamedTuple):
    title: str
    page: int
    children: tuple["Bookmark", ...] = ()


class Page(NamedTuple):
    """A page that is laid out and compressed."""

    width: float
    height: float
    content: bytes
    needs: Needs = NO_NEEDS
    links: tuple[Link, ...] = ()

    @classmethod
    def of(cls, box: Box) -> "Page":
        """A page of the box's size that shows the box."""
        ops = box.at(0, box.depth) if box.depth else box.ops
        return cls(box.width, box.span, zlib.compress(ops.encode("latin-1"), 1), box.needs)


@dataclass(frozen=True)
class Document:
    """Pages ready to be written, alone or as part of a print file. It can be pickled."""

    pages: tuple[Page, ...]
    title: str = ""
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

    def to_pdf(self) -> bytes:
        file = io.BytesIO()
        writer = _Writer(file)
        pages = writer.add_pages(self.pages)
        writer.finish(self.title, writer.add_outline(self.bookmarks, pages))
        return file.getvalue()


def write_print_file(documents: Iterable[Document], file: BinaryIO) -> None:
    """Write documents one after another, each starting on a front page when printed two-sided.

    They are taken one at a time, and share their fonts and artwork.
    """
    writer = _Writer(file)
    for document in documents:
        last = document.pages[-1]
        blank_backs = (Page(last.width, last.height, zlib.compress(b"")),)
        writer.add_pages(document.pages + blank_backs * (len(document.pages) % 2))
    writer.finish("", "/ViewerPreferences<</Duplex/DuplexFlipLongEdge/PrintScaling/None>>")


def _text(text: str) -> str:
    return f"<FEFF{text.encode('utf-16-be', 'replace').hex()}>"


def _references(numbers: Iterable[int]) -> str:
    return " ".join(f"{number} 0 R" for number in numbers)


class _Writer:
    """Writes objects as they come, and keeps only what the end of the file needs."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._position = 0
        self._offsets: list[int] = []
        self._digest = hashlib.blake2b(digest_size=16)
        self._glyphs: set[Glyph] = set()
        self._stored: dict[str, int] = {}
        self._branches: list[tuple[int, list[int]]] = []
        self._root, self._fonts = self._reserve(), self._reserve()
        self._write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def _write(self, data: bytes) -> None:
        self._file.write(data)
        self._position += len(data)

    def _reserve(self) -> int:
        self._offsets.append(0)
        return len(self._offsets)

    def _add(self, body: bytes | str, number: int = 0) -> int:
        number = number or self._reserve()
        self._offsets[number - 1] = self._position
        data = body.encode() if isinstance(body, str) else body
        self._write(b"%d 0 obj\n%s\nendobj\n" % (number, data))
        return number

    def add_pages(self, pages: Sequence[Page]) -> list[int]:
        """Write one document's pages, and return their object numbers."""
        numbers = [self._reserve() for _ in pages]
        for page, number in zip(pages, numbers, strict=True):
            if not self._branches or len(self._branches[-1][1]) == _PAGES_A_BRANCH:
                self._branches.append((self._reserve(), []))
            parent, siblings = self._branches[-1]
            siblings.append(number)
            resources = self._resources(self._store(page.needs))
            self._digest.update(page.content)
            content = self._add(stream(page.content, "/Filter/FlateDecode"))
            links = "".join(
                "<</Type/Annot/Subtype/Link/Border[0 0 0]"
                f"/Rect[{' '.join(f'{edge:.1f}' for edge in link.area)}]"
                f"/Dest[{numbers[link.page]} 0 R/Fit]>>"
                for link in page.links
            )
            self._add(
                f"<</Type/Page/Parent {parent} 0 R/MediaBox[0 0 {page.width:.2f} {page.height:.2f}]"
                f"{resources}/Contents {content} 0 R{links and f'/Annots[{links}]'}>>",
                number,
            )
        return numbers

    def _store(self, needs: Needs) -> list[str]:
        """Note a page's glyphs and write its new artwork. Returns the names of all its artwork."""
        self._glyphs.update(need for need in needs if type(need) is Glyph)
        stored = {need.name: need for need in needs if type(need) is Stored}
        names = sorted(stored)
        new = [stored[name] for name in names if name not in self._stored]
        self._stored.update((each.name, self._reserve()) for each in new)
        for each in new:
            resources = "" if each.uses is None else self._resources(each.uses)
            entries = f"/Type/XObject{each.entries}{resources}"
            self._add(stream(each.data, entries), self._stored[each.name])
        return names

    def _resources(self, names: Iterable[str]) -> str:
        stored = "".join(f"/{name} {self._stored[name]} 0 R" for name in names)
        return f"/Resources<</Font {self._fonts} 0 R/XObject<<{stored}>>>>"

    def _add_font(self, font: Embedded) -> int:
        descriptor = self._add(font.descriptor.format(self._add(font.program)))
        return self._add(font.dictionary.format(descriptor, *map(self._add, font.parts)))

    def add_outline(self, bookmarks: Sequence[Bookmark], pages: Sequence[int]) -> str:
        """Write the bookmarks, and return the entries that the catalogue needs for them."""
        if not bookmarks:
            return ""
        root = self._reserve()
        self._add(f"<</Type/Outlines{self._add_bookmarks(bookmarks, root, pages)}>>", root)
        return f"/Outlines {root} 0 R/PageMode/UseOutlines"

    def _add_bookmarks(self, marks: Sequence[Bookmark], parent: int, pages: Sequence[int]) -> str:
        numbers = [self._reserve() for _ in marks]
        for index, (mark, number) in enumerate(zip(marks, numbers, strict=True)):
            entries = f"/Title{_text(mark.title)}/Parent {parent} 0 R"
            entries += f"/Dest[{pages[mark.page]} 0 R/Fit]"
            if index:
                entries += f"/Prev {numbers[index - 1]} 0 R"
            if number != numbers[-1]:
                entries += f"/Next {numbers[index + 1]} 0 R"
            if mark.children:
                entries += self._add_bookmarks(mark.children, number, pages)
            self._add(f"<<{entries}>>", number)
        shown = len(marks) + sum(len(mark.children) for mark in marks)
        return f"/First {numbers[0]} 0 R/Last {numbers[-1]} 0 R/Count {shown}"

    def finish(self, title: str, catalogue_entries: str) -> None:
        fonts = {base.key: base_font(base) for base in BASE.values()}
        for name, glyphs in groupby(sorted(self._glyphs), key=lambda glyph: glyph.face):
            fonts[name] = extra_font(tuple(glyphs))
        entries = "".join(f"/{key} {self._add_font(font)} 0 R" for key, font in fonts.items())
        self._add(f"<<{entries}>>", self._fonts)

        for number, pages in self._branches:
            kids = f"/Kids[{_references(pages)}]/Count {len(pages)}"
            self._add(f"<</Type/Pages/Parent {self._root} 0 R{kids}>>", number)
        branches = _references(number for number, _ in self._branches)
        count = sum(len(pages) for _, pages in self._branches)
        self._add(f"<</Type/Pages/Kids[{branches}]/Count {count}>>", self._root)
        catalogue = self._add(f"<</Type/Catalog/Pages {self._root} 0 R{catalogue_entries}>>")
        about = self._add(f"<</Producer(problemgen){title and f'/Title{_text(title)}'}>>")

        size, identity = len(self._offsets) + 1, self._digest.hexdigest()
        table = "".join(f"{offset:010d} 00000 n \n" for offset in self._offsets)
        self._write(
            f"xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n<</Size {size}"
            f"/Root {catalogue} 0 R/Info {about} 0 R/ID[<{identity}><{identity}>]>>\n"
            f"startxref\n{self._position}\n%%EOF\n".encode()
        )
