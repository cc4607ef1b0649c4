"""Reads a PDF as a screen reader does, through libraries that share no code with the writer."""

import ctypes
import io
from collections import defaultdict

import pikepdf
import pypdfium2
from pypdfium2 import raw

_INLINE = ("/Formula", "/Span", "/Lbl", "/LBody", "/TD", "/TH")


def _runs(page):
    """The text of each run of marked content."""
    text_page, runs = page.get_textpage(), defaultdict(str)
    for each in page.get_objects([raw.FPDF_PAGEOBJ_TEXT], max_depth=1):
        buffer = (ctypes.c_ushort * 4000)()
        size = raw.FPDFTextObj_GetText(each.raw, text_page.raw, buffer, ctypes.sizeof(buffer))
        text = bytes(buffer)[: max(size - 2, 0)].decode("utf-16-le")
        runs[raw.FPDFPageObj_GetMarkedContentID(each.raw)] += text or " "
    return runs


def elements(data):
    """Each element's type and all that is said for it, in reading order."""
    pdf, found = pikepdf.open(io.BytesIO(data)), []
    pages = zip(pdf.pages, pypdfium2.PdfDocument(data), strict=True)
    runs = {page.objgen: _runs(drawn) for page, drawn in pages}

    def said(kid, parent):
        if isinstance(kid, int):
            return runs[parent.Pg.objgen][kid]
        if "/MCID" in kid:
            return runs[kid.Pg.objgen][kid.MCID]
        found.append(entry := [str(kid.S)[1:], ""])
        inside = "".join([said(each, kid) for each in kid.K])
        text = str(kid.get("/Alt", inside))
        entry[1] = " ".join(text.split())
        return f" {text} " if kid.S in _INLINE else f"\n{text}\n"

    whole = said(pdf.Root.StructTreeRoot.K, None)
    found[0][1] = "\n".join(filter(None, (" ".join(line.split()) for line in whole.split("\n"))))
    return [tuple(entry) for entry in found]


def texts_of(data, kind):
    return [text for each, text in elements(data) if each == kind]
