import io
import random
import zipfile
from datetime import datetime

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.tables.table_file import read_table

RAISED = InlineFont(vertAlign="superscript")
SHEET = "xl/worksheets/sheet1.xml"


def read(data):
    return read_table(data, "book.csv", is_header=lambda keys: "id" in keys)


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def zipped(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx_with(rows, prologue=""):
    header = '<row><c t="inlineStr"><is><t>id</t></is></c></row>'
    sheet = f"{prologue}<worksheet><sheetData>{header}{rows}</sheetData></worksheet>"
    return zipped(parts_of(saved(openpyxl.Workbook())) | {SHEET: sheet})


def ods_with(rows):
    header = "<t:table-row><t:table-cell><text:p>id</text:p></t:table-cell></t:table-row>"
    content = f"<o:document><t:table>{header}{rows}</t:table></o:document>"
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "content.xml": content})


@pytest.mark.parametrize(
    ("value", "number_format", "text", "is_number"),
    [
        (73105, "00000000", "00073105", True),
        (123456789012, "General", "123456789012", True),
        (0.1 + 0.2, "0.0", "0.3", True),
        (-1.234e-9, "0.00E+00", "-1.234e-09", True),
        (0.255, "0%", "25.5%", True),
        (25.5, '0.0"%"', "25.5", True),
        (4.5, '[Red]0.0 "m/s"', "4.5", True),
        (datetime(2026, 5, 1), "d-mmm", "2026-05-01", False),
        (datetime(2026, 9, 14, 15, 5, 30), "m/d/yy h:mm", "2026-09-14 15:05:30", False),
        ("=B2*3", "General", "=B2*3", False),
        ("#DIV/0!", "General", "#DIV/0!", False),
        (" 1,234 ", "General", "1,234", False),
        (CellRichText("2×10", TextBlock(RAISED, "3")), "General", "2×10^3", False),
    ],
)
def test_xlsx_cells(value, number_format, text, is_number):
    book = openpyxl.Workbook()
    book.active["B3"], book.active["B5"] = "ID", value
    book.active["B5"].number_format = number_format
    (row,) = read(saved(book)).rows
    assert (row.line, row.cells, row.is_number(1)) == (5, ["", text], is_number)


def test_a_formula_gives_its_stored_value():
    formulas = '<c><f>1/4</f><v>0.25</v></c><c t="str"><f>""</f><v/></c><c><f>A2</f><v>0</v></c>'
    assert read(xlsx_with(f"<row>{formulas}</row>")).rows[0].cells == ["0.25", "", "=A2"]


def test_a_zero_that_excel_calculated_is_a_number():
    parts = parts_of(xlsx_with("<row><c><f>A1-A1</f><v>0</v></c></row>"))
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    assert read(zipped(parts)).rows[0].cells == ["0"]


def test_excels_strict_format_and_an_east_asian_date():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = "id", 46143
    book.active["A2"].number_format = "mm-dd-yy"
    changes = [
        (b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"),
        (b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument"),
        (b'numFmtId="14"', b'numFmtId="56"'),
    ]
    parts = parts_of(saved(book))
    for old, new in changes:
        parts = {name: part.replace(old, new) for name, part in parts.items()}
    assert read(zipped(parts)).rows[0].cells == ["2026-05-01"]


def test_the_sheet_is_found_by_its_header_and_a_rival_is_reported():
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    for title in ("old", "new"):
        sheet = book.create_sheet(title)
        sheet["A1"], sheet["A2"] = "id", title
    book["old"].sheet_state = "hidden"
    table = read(saved(book))
    assert table.rows[0].cells == ["new"]
    assert "'old'" in table.warnings[0]


def test_a_csv_opened_into_one_column():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = "id,name", '007,"Lee, Al"'
    assert read(saved(book)).rows[0].cells == ["007", "Lee, Al"]


@pytest.mark.parametrize(
    ("attributes", "shown", "text"),
    [
        ('o:value-type="float" o:value="73105"', "00073105", "00073105"),
        ('o:value-type="float" o:value="0.4591"', "0,46", "0.4591"),
        ('o:value-type="percentage" o:value="0.255"', "26 %", "25.5%"),
        ('o:value-type="date" o:date-value="2026-05-01"', "01.05.26", "2026-05-01"),
        ('o:value-type="float" o:value="0" t:formula="of:=1/0"', "#DIV/0!", "#DIV/0!"),
        ('t:formula="of:=[.B2]*3"', "", "=[.B2]*3"),
        ('o:value-type="string"', "4<text:s/>m", "4 m"),
    ],
)
def test_ods_cells(attributes, shown, text):
    comment = "<o:annotation><text:p>unsure</text:p></o:annotation>"
    cell = f"<t:table-cell {attributes}>{comment}<text:p>{shown}</text:p></t:table-cell>"
    assert read(ods_with(f"<t:table-row>{cell}</t:table-row>")).rows[0].cells == [text]


def repeated(rows, columns, text=""):
    return (
        f'<t:table-row t:number-rows-repeated="{rows}"><t:table-cell '
        f't:number-columns-repeated="{columns}"><text:p>{text}</text:p></t:table-cell></t:table-row>'
    )


def test_empty_ranges_cost_nothing():
    table = read(ods_with(repeated(10**9, 10**9) + repeated(2, 2, "x")))
    assert [(row.line - 10**9, row.cells) for row in table.rows] == [
        (2, ["x", "x"]),
        (3, ["x", "x"]),
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (ods_with(repeated(10**9, 1, "x")), "500,000 rows"),
        (ods_with(repeated(1, 10**9, "x")), "2,000 columns"),
        (ods_with(repeated(400_000, 1_000, "x")), "10,000,000 cells"),
        (xlsx_with('<row><c r="XFD1048576"><v>1</v></c></row>'), "2,000 columns"),
        (xlsx_with("", '<!DOCTYPE a [<!ENTITY b "c">]>'), "damaged"),
        (zipped({"Index/Document.iwa": ""}), "Apple Numbers"),
        (zipped({"a.csv": "id"}), "a ZIP archive"),
    ],
    ids=range(7),
)
def test_refusals(data, cause):
    with pytest.raises(TableError, match=cause):
        read(data)


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(TableError, match="1 MB when unpacked"):
        read(xlsx_with("<row/>" * 200_000))


def test_damage_gives_a_table_or_a_refusal():
    whole = xlsx_with('<row r="2"><c r="A2" s="0" t="n"><v>12</v></c></row>')
    parts, chance, refused = parts_of(whole), random.Random(1), 0
    for turn in range(300):
        damaged = bytearray(parts[SHEET] if turn % 2 else whole)
        damaged[chance.randrange(len(damaged))] = chance.choice(b"09-esZ\xff\0")
        try:
            read(zipped(parts | {SHEET: bytes(damaged)}) if turn % 2 else bytes(damaged))
        except TableError:
            refused += 1
    assert 0 < refused < 300
