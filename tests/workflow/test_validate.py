import pytest
from click.testing import CliRunner

from problemgen.cli.validate import validate as command
from problemgen.errors import FolderError
from problemgen.workflow.validate import validate


@pytest.fixture
def answer_file(tmp_path):
    def write(*rows):
        lines = [f"007,KTRB-MXQHZD,{row}" for row in rows]
        path = tmp_path / "answers.csv"
        path.write_text("\n".join(["student_id,sheet,part,question,answer,unit", *lines]), "utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("cells", "state", "value", "unit"),
    [
        ("Flow,4.59 x 10^-1,m^3/s", "number", 0.459, "m^3/s"),
        ("Flow,459 L/s,m^3/s", "number", 459, "L/s"),
        ("Flow,0,459,m^3/s", "number", 0.459, "m^3/s"),
        ("Power,35.7,KW", "number", 35.7, "KW"),
        ("Flow,,m^3/s", "blank", None, ""),
        ('Flow,"1,234",m^3/s', "unreadable", None, ""),
        ("Flow,#DIV/0!,m^3/s", "unreadable", None, ""),
        ("Flow,3 blips,m^3/s", "unreadable", None, ""),
        ("Ratio,high,", "unreadable", None, ""),
        ("Type (A or B),b,", "choice", None, ""),
        ('"Type (A, B or C)",radial,', "choice", None, ""),
        ("Type (A or B),C,", "unreadable", None, ""),
        ("Type (A or B),2,", "unreadable", None, ""),
    ],
)
def test_how_a_part_is_read(answer_file, cells, state, value, unit):
    result = validate(answer_file(f"1a,{cells}"))
    (part,) = result.parts
    assert (part.state, part.value, part.unit) == (state, value, unit)
    assert result.ok == (state != "unreadable")


def test_other_answers_show_the_decimal_mark(answer_file):
    assert validate(answer_file('1a,Re,"353,678",', "1b,Head,0.5,m")).parts[0].value == 353678


def test_it_says_how_an_answer_was_read(answer_file):
    parts = validate(answer_file("1a,Flow,459 L/s,m^3/s", "1b,Type (A or B),(b),")).parts
    assert [part.read_as for part in parts] == ["0.459 m³/s", "B"]


def test_an_answer_that_hangs_on_the_courses_decimal_mark(answer_file):
    file = answer_file("1a,Head,1.234,m")
    assert "decimal comma" in validate(file).parts[0].remark
    assert validate(file, decimal_mark=".").parts[0].remark == ""
    assert CliRunner().invoke(command, [str(file), "--decimal-mark", "comma"]).exit_code == 1
    assert validate(answer_file("1a,Head,1.234,m", "1b,Head,0.5,m")).parts[0].remark == ""


def test_a_unit_of_another_dimension_is_readable_but_remarked_on(answer_file):
    result = validate(answer_file("1a,Flow,0.459 m,m^3/s"))
    assert result.ok and "length" in result.parts[0].remark


def test_faults_of_the_file(answer_file, tmp_path):
    assert "'total'" in validate(answer_file("1a,Head,1,m", "total,,2,m")).faults[0]
    (tmp_path / "scan").write_bytes(b"%PDF-1.7")
    assert "a PDF" in validate(tmp_path / "scan").faults[0]
    with pytest.raises(FolderError, match="absent"):
        validate(tmp_path / "absent.csv")


def test_the_command(answer_file):
    good = CliRunner().invoke(command, [str(answer_file("1a,Head,1.5,m", "1b,Head,,m"))])
    assert good.exit_code == 0
    assert "1a   1.5 m" in good.output and "1 of 2 parts" in good.output
    bad = CliRunner().invoke(command, [str(answer_file("1a,Head,1 or 2,m"))])
    assert bad.exit_code == 1 and 'unreadable: "1 or 2"' in bad.output
