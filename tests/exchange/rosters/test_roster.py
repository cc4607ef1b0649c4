import openpyxl
import pytest

from problemgen.course.students import Student
from problemgen.errors import TableError
from problemgen.exchange.rosters.roster import read_roster
from tests.paths import DATA

SAMPLES = DATA / "rosters"
CLASS = [
    ("20481937", "Inés Muñoz-Ferrán"),
    ("20475520", "Siobhán O'Tierney"),
    ("00073105", "Tobias Quillfeather"),
    ("20490468", "Zoë van der Meulen"),
    ("20466014", "נועה ברקאי"),
    ("20488802", "雨桐 林"),
]


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        path = tmp_path / "roster.csv"
        path.write_bytes(text.encode(saved_as))
        return read_roster(path, **options)

    return read


def people(roster):
    return [(student.student_id, student.name) for student in roster.students]


@pytest.mark.parametrize(
    ("file", "system", "has_email", "others"),
    [
        ("canvas.csv", "canvas", False, {"username": "tquill", "canvas_id": "49902"}),
        ("moodle-participants.csv", "moodle", True, {}),
        ("moodle-worksheet.csv", "moodle-worksheet", True, {"moodle_participant": "88203"}),
        ("blackboard.xls", "blackboard", False, {"username": "tquill"}),
        ("blackboard.csv", "blackboard", False, {"username": "tquill"}),
        ("brightspace.csv", "brightspace", True, {"username": "tquill"}),
        ("brightspace-bom-crlf.csv", "brightspace", True, {"username": "tquill"}),
        ("gradescope.csv", "gradescope", True, {}),
    ],
)
def test_every_sample_gives_the_same_class(file, system, has_email, others):
    roster = read_roster(SAMPLES / file)
    assert (roster.system, people(roster)) == (system, CLASS)
    assert roster.students[2].email == ("tquill@example.edu" if has_email else "")
    assert roster.students[2].identifiers == {"student_number": "00073105", **others}
    left_out = ["Line 10 is left out: 'Test Student' is a test account."]
    assert roster.notices == (left_out if system == "canvas" else [])


@pytest.mark.parametrize(
    "text",
    [
        "student_id,name,email\n007,Zoë Sample,z@example.edu",
        "Class list\n\n E-Mail ;Notes;STUDENT NUMBER;Full Name\nz@example.edu;;007;Zoë  Sample\n",
        "ID,Surname,Given name,Email\n007,Sample,Zoe\u0308,z@example.edu",
        "ID,Name,Email,Quiz (one),Quiz (two)\n007,Zoë Sample,z@example.edu,3,4",
        "ID,First name,Name,Email\n007,Zoë,Zoë Sample,z@example.edu",
        "Vorname,Name,Matrikelnummer,E-Mail-Adresse\nZoë,Sample,007,z@example.edu",
    ],
)
def test_plain_rosters(read, text):
    roster = read(text)
    student = Student("007", "Zoë Sample", "z@example.edu", {"student_number": "007"})
    assert (roster.system, roster.students, roster.notices) == ("plain", [student], [])


def test_a_hand_made_list_is_not_taken_for_canvas(read):
    roster = read("Student,ID,Section\nAda Sample,20481937,A")
    assert roster.students[0].identifiers == {"student_number": "20481937"}


def test_options_name_the_columns_and_the_encoding(read):
    roster = read(
        "Код,Имя,Фамилия,Почта\n7,Анна,Образец,a@example.edu",
        saved_as="cp1251",
        id_column="код",
        name_column="Имя+Фамилия",
        email_column="Почта",
        encoding="cp1251",
    )
    assert (people(roster), roster.notices) == ([("7", "Анна Образец")], [])
    assert roster.students[0].email == "a@example.edu"


def test_choosing_another_id_keeps_the_student_number():
    student = read_roster(SAMPLES / "brightspace.csv", id_column="Username").students[2]
    assert (student.student_id, student.identifiers["student_number"]) == ("tquill", "00073105")


def test_a_translated_worksheet(read):
    roster = read(
        "ID,Nimi,Sähköposti,Tila,Arviointi,Enintään,Muutettu (palautus),Muutettu (arviointi)\n"
        'Osallistuja88201,Ada Sample,a@example.edu,Ei,,"10,00",-,-'
    )
    identifiers = {"moodle_participant": "88201"}
    assert roster.system == "moodle-worksheet"
    assert roster.students == [Student("a@example.edu", "Ada Sample", "a@example.edu", identifiers)]


def test_an_anonymous_worksheet(read):
    roster = read("Identifier,Status,Grade,Last modified (grade)\nParticipant 5,No submission,,-")
    assert people(roster) == [("5", "")]


def test_canvas_with_split_names_a_translated_test_student_and_addresses_as_logins(read):
    roster = read(
        "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section\n"
        "Sample,Ada,501,,ada@example.edu,A\nSample,Bo,502,2,bo@example.edu,A\n"
        f"Prueba,Estudiante,599,,{'3f' * 20},A"
    )
    assert people(roster) == [("ada@example.edu", "Ada Sample"), ("2", "Bo Sample")]
    assert roster.students[1].email == "bo@example.edu"
    assert "no student number for Ada Sample (line 2), so the username" in roster.notices[-1]


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Name,SID,Email,Role\nAda,1,,Student\nBo,,bo@example.edu,TA", "'Bo' has the role TA"),
        ("Name,SID,Email,Role\nAda,1,,Auditor", "role Auditor, and is taken for a student"),
        ("Name,Username,Student ID,Availability\nAda,a,1,Yes\nBo,b_previewuser,,Yes", "test acc"),
        ("OrgDefinedId,First Name,Last Name\n#1,Ada,\n#9,ZZDemo,ZZStudent", "test account"),
        ("id,name\n1,Ada\nID,Name", "Line 3 is left out: it repeats the header"),
        ("id,name\n1,Ada\n1 student in all", "Line 3 is left out"),
        ("id,name,score\n1,Ada\a,7\nTotal,,7", "'Total' reads as a remark"),
        ("id,name,email\n1,Ada, Sample", "'Sample' is not a mail address"),
        ("id,name,student number\n9,Ada,1", "from column 3, 'student number', and not from 'id'"),
    ],
)
def test_whatever_is_left_out_or_doubtful_has_a_notice(read, text, notice):
    roster = read(text)
    assert people(roster) == [("1", "Ada")]
    assert len(roster.notices) == 1
    assert notice in roster.notices[0]


def test_what_excel_loses_has_a_notice(read):
    notices = read("id,name\n20481937,?? ?\n20475520,Bo\n73105,Cy").notices
    assert "has lost letters" in notices[0]
    assert "Most ids have 8 digits, but not 73105" in notices[1]


def test_ids_that_only_look_alike_or_damaged_are_kept(read):
    roster = read("id,name\nab1,Ada\nAB1,Bo\n2E10,Cy")
    assert [student.student_id for student in roster.students] == ["ab1", "AB1", "2E10"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("id,name\n1,Ada\n2,Bo\n1,Cy", {}, "same id is on several rows: '1' on lines 2 and 4"),
        ("name,username\nAda,a\nBo,a", {}, "same id is on several rows"),
        ("id,name\n2.05E+07,Ada", {}, r"line 2: a spreadsheet has changed .* '2.05E\+07'"),
        ("id;name\n2,05E+07;Ada", {}, "a spreadsheet has changed"),
        ('id,name\n"20,481,937",Ada', {}, "a spreadsheet has changed"),
        ("id,name\n1,Ada\n,Bo", {}, "line 3: 'Bo' has no id"),
        ("name,id\nSample, Ada,1", {}, "line 2: the row has more cells than the header"),
        ("id,name\n", {}, "lists no students"),
        ("first name,last name\nAda,Sample", {}, "no column holds the students' ids"),
        ("1,Ada,a@example.edu", {}, "Head the columns student_id, name and email"),
        ("Code,name,email\n1,Ada,", {"id_column": "Cod"}, "no column 'Cod'. Did you mean 'Code'"),
    ],
)
def test_refusals_name_the_cause(read, text, options, message):
    with pytest.raises(TableError, match=message):
        read(text, **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(TableError, match=r"absent\.csv.*Check the path"):
        read_roster(tmp_path / "absent.csv")


def test_number_cells_in_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["student_id", "name"])
    book.active.append([20481937, "Ada"])
    book.save(tmp_path / "roster.xlsx")
    assert people(read_roster(tmp_path / "roster.xlsx")) == [("20481937", "Ada")]
    book.active.append([2048193720481930, "Bo"])
    book.save(tmp_path / "roster.xlsx")
    with pytest.raises(TableError, match="a spreadsheet has changed"):
        read_roster(tmp_path / "roster.xlsx")


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    path = tmp_path / "roster.csv"
    path.write_bytes("student_id,name\n1,Inés Muñoz-Ferrán\n2,Zoë\n3,Sample".encode() + b"\xa0\n")
    with pytest.raises(TableError, match="line 4: the text is not valid utf-8"):
        read_roster(path)
