import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problemgen.errors import TableError
from problemgen.exchange.files import limits
from problemgen.exchange.tables.table_file import as_text, read_table, write_table

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)

CLEAN = 'id,name,mark\n007,"Müller, Zoë",-1.5\n008,Lee,\n'
ROWS = [["007", "Müller, Zoë", "-1.5"], ["008", "Lee", ""]]


def read(data, **options):
    data = data.encode() if isinstance(data, str) else data
    return read_table(data, "t.csv", is_header=lambda keys: "id" in keys, **options)


def cells(table):
    return [row.cells for row in table.rows]


SAME_TABLE = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16-be without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "saved again as windows-1252": CLEAN.encode("utf-8-sig").decode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons": "id;name;mark\n007;Müller, Zoë;-1.5\n008;Lee;",
    "tabs": "id\tname\tmark\n007\tMüller, Zoë\t-1.5\n008\tLee",
    "sep line": "sep=:\nid:name:mark\n007:Müller, Zoë:-1.5\n008:Lee:",
    "title and empty rows": "Marks; week 3,,\n\n,,\n" + CLEAN + ",,\n\n",
    "spaces and case": ' ID , Name,MARK,,\n007 , "Müller, Zoë" ,-1.5\xa0,,\n008,Lee',
    "text formula": CLEAN.replace("007", '="007"'),
    "lines in one cell": 'id,name,mark\n"007,""Müller, Zoë"",-1.5"\n008,Lee,',
    "header in one cell too": '"id,name,mark"\n"007,""Müller, Zoë"",-1.5"\n"008,Lee,"',
}


@pytest.mark.parametrize("data", SAME_TABLE.values(), ids=SAME_TABLE)
def test_every_way_of_saving_reads_alike(data):
    table = read(data)
    assert (table.keys, cells(table), table.warnings) == (["id", "name", "mark"], ROWS, [])


def test_rows_know_their_lines_and_keep_surplus_cells():
    table = read('title\nid,Full_Name\n\n1,"two\nlines"\n2,b,surplus\n')
    assert [(row.line, row.cells) for row in table.rows] == [
        (4, ["1", "two\nlines"]),
        (6, ["2", "b", "surplus"]),
    ]
    assert (table.column("surname", "full name"), table.column("email")) == (1, None)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Zoë Müller", "cp1252"), ("Renée", "mac_roman"), ("Александра Петровна Иванова", "cp1251")],
)
def test_a_code_page_is_guessed_aloud(name, encoding):
    table = read(f"id,name\n1,{name}".encode(encoding))
    assert cells(table) == [["1", name]]
    assert name in table.warnings[0] and "--encoding" in table.warnings[0]


def test_readings_that_are_plainly_garbled_are_not_offered():
    (warning,) = read("id,name\n1,Jürgen Exämple\n2,José".encode("cp1252")).warnings
    assert "cp1252, which gives 'Jürgen Exämple', 'José'" in warning and "Others" not in warning


def test_a_named_encoding_applies_only_to_files_that_are_not_unicode():
    for data in ("id\nŁukasz".encode("cp1250"), "id\nŁukasz".encode()):
        table = read(data, encoding="cp1250")
        assert (cells(table), table.warnings) == ([["Łukasz"]], [])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7\nid", "a PDF"),
        (b"\xd0\xcf\x11\xe0....", "97-2003"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"name,mark\nLee,1", "begins 'name,mark'"),
        (b'id,mark\n1,"2\n3,4\n', "line 2: a quotation mark"),
        (b"\xef\xbb\xbfid\n1\nZo\xeb\n", "line 3: the text is not valid"),
        (b"id\n" + b"9" * 100_001, "line 2: .* 100,000 characters"),
        (b"id\n" + b"9" * 200_000, "line 2: .* 100,000 characters"),
        (b"id\n" + b"1," * 2_001, "2,000 columns"),
    ],
    ids=range(10),
)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(TableError, match=f"t.csv: .*{cause}"):
        read(data)


@pytest.mark.parametrize("limit", ["ROWS", "CELLS", "FILE_BYTES"])
def test_limits(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 5)
    assert len(read("id\n1").rows) == 1
    with pytest.raises(TableError, match="limit"):
        read("id\n" + "1\n" * 6)


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+2", "@SUM(A1)", "\tx", "\rx", " =1", "-"])
def test_formulas_are_guarded(text):
    assert as_text(text) == f"'{text}"


def test_numbers_stay_numbers():
    written = write_table(["a", "b"], [[-7.5, "-7.5e-3"], [None, 3], ["O'Neil", "=A1"]])
    assert written == b"\xef\xbb\xbfa,b\r\n-7.5,-7.5e-3\r\n,3\r\nO'Neil,'=A1\r\n"


TRICKY = "'=+-@\"\t\r\n,; 1.a"
letters = st.characters(exclude_categories=["Cs"], exclude_characters="\0\x1a\ufeff\u200b")
texts = st.text(TRICKY, max_size=6) | st.text(letters, max_size=8)
tables = st.lists(st.tuples(st.integers(0, 99).map(str), texts, st.just("x")), max_size=5)


@seeded
@given(tables)
def test_what_is_written_reads_back(rows):
    table = read(write_table(["id", "text", "end"], rows))
    assert cells(table) == [[cell.strip() for cell in row] for row in rows]


@seeded
@given(
    st.lists(st.tuples(st.just("1"), st.text('é李,;\t"\n 1.a', max_size=6)), max_size=5),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_any_dialect_reads_back(rows, delimiter, end, encoding, quoting):
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator=end, quoting=quoting)
    writer.writerows([("id", "text"), *rows])
    assert cells(read(output.getvalue().encode(encoding))) == [[a, b.strip()] for a, b in rows]


@seeded
@given(
    st.sampled_from([b"", b"id,a,b\n", b"\xff\xfe", b"PK\x03\x04", b"sep=;\nid;a\n"]),
    st.binary(max_size=60) | st.text(TRICKY, max_size=60).map(str.encode),
)
def test_any_bytes_give_a_table_or_a_refusal(start, rest):
    try:
        table = read(start + rest)
    except TableError as error:
        assert error.file == "t.csv" and error.remedy
    else:
        assert all(len(row.cells) >= len(table.header) for row in table.rows)
