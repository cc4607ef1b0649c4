"""Reads boxes and documents back through PDFium, which shares no code with the writer."""

import numpy as np
import pypdfium2

from problemgen.render.pdf.setter import box_pdf
from problemgen.typeset.box import overlay

BORDER = 20
SCALE = 3


def document_of(box):
    framed = overlay([(box, BORDER, BORDER + box.depth)], box.width + 2 * BORDER)
    return box_pdf(framed._replace(height=box.span + 2 * BORDER))


def page_texts(pdf):
    data = pdf if isinstance(pdf, bytes) else pdf.to_bytes()
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(data)]


def text_of(box):
    return page_texts(document_of(box))[0].strip()


def flat_text(document):
    """All the text, with single spaces for line ends."""
    return " ".join(" ".join(page_texts(document)).split())


def greys(document, page=0, scale=SCALE):
    """A page's pixels from 0, black, to 255, with the bottom row first."""
    picture = pypdfium2.PdfDocument(document.to_bytes())[page].render(scale=scale)
    return np.asarray(picture.to_pil().convert("L"))[::-1]


def grey_at(box, x, y):
    return greys(document_of(box))[round((BORDER + y) * SCALE), round((BORDER + x) * SCALE)]


def ink_bounds(box, above=-BORDER):
    """The left, bottom, right and top of the marks that lie higher than `above`."""
    rows, columns = np.nonzero(greys(document_of(box)) < 200)
    x, y = (columns + 0.5) / SCALE - BORDER, (rows + 0.5) / SCALE - BORDER - box.depth
    x, y = x[y > above], y[y > above]
    return x.min(), y.min(), x.max(), y.max()


def assert_inside_margins(document):
    """Printers leave out the outer centimetre, and the column is 470 points wide."""
    for number, page in enumerate(document.pages):
        rows, columns = np.nonzero(greys(document, number, scale=1) < 200)
        side = (page.width - 470) / 2 - 2
        assert side <= columns.min() and columns.max() <= page.width - side, f"page {number + 1}"
        assert rows.min() >= 30 and rows.max() <= page.height - 30, f"page {number + 1}"
