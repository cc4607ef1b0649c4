"""Writing rows of text in each format that a student may have handed in."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from xml.sax.saxutils import escape

from problemgen.exchange.files.zips import zipped
from problemgen.exchange.tables.table_file import as_text, write_table

Rows = Sequence[Sequence[str]]

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ODS = "application/vnd.oasis.opendocument.spreadsheet"
_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "manifest")
)


def _tab_separated(rows: Rows) -> bytes:
    output = io.StringIO()
    csv.writer(output, delimiter="\t").writerows(map(as_text, row) for row in rows)
    return output.getvalue().encode("utf-16", errors="replace")


def _xlsx(rows: Rows) -> bytes:
    import openpyxl

    book, output = openpyxl.Workbook(), io.BytesIO()
    for line, row in enumerate(rows, start=1):
        for column, text in enumerate(row, start=1):
            # Otherwise text that begins with = is stored as a formula.
            book.worksheets[0].cell(line, column, _NOT_IN_XML.sub(" ", text)).data_type = "s"
    book.save(output)
    return output.getvalue()


def _ods(rows: Rows) -> bytes:
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    lines = ("".join(cell.format(escape(_NOT_IN_XML.sub(" ", c))) for c in row) for row in rows)
    content = (
        f'<office:document-content {_NAMESPACES} office:version="1.2"><office:body>'
        '<office:spreadsheet><table:table table:name="Sheet"><table:table-column/>'
        + "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
        + "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    manifest = (
        f'<manifest:manifest {_NAMESPACES} manifest:version="1.2">'
        f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{_ODS}"/>'
        '<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/>'
        "</manifest:manifest>"
    )
    parts = {"mimetype": _ODS, "content.xml": content, "META-INF/manifest.xml": manifest}
    return zipped((name, text.encode()) for name, text in parts.items())


# By the file's ending. An .xls that could be read at all was tab-separated text.
FORMATS: dict[str, Callable[[Rows], bytes]] = {
    "csv": lambda rows: write_table(rows[0], rows[1:]),
    **dict.fromkeys(["tsv", "xls"], _tab_separated),
    "xlsx": _xlsx,
    "ods": _ods,
}
