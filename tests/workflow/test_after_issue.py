"""What `generate` does to a folder that has sheets: rewording, versions, and its guards."""

import json
import re
from collections import Counter

import pytest

import problemgen
from problemgen import AssignmentError, FolderError, TableError
from tests.course_files import pdf_text, run, snapshot


def text_of(course, name):
    return pdf_text(course.out / name)


def test_rewording_remakes_the_documents_and_can_be_undone(small):
    small.generate(solutions=True)
    small.grade(small.answer("s1"), feedback=True)
    filled = small.answer("s2", "issued/students/s2/answers.csv").read_bytes()
    before = snapshot(small.out)
    small.edit("box.toml", "The area", "The footprint")
    with pytest.raises(AssignmentError, match="add --reword"):
        small.generate()
    assert run("generate", small.assignment, "--out", small.out, "--reword").exit_code == 0
    small.grade(feedback=True)
    documents = ["students/s1/sheet.pdf", "instructor/print.pdf", "instructor/solutions/s1.pdf"]
    for name in [*documents, "grades/feedback/s1.pdf"]:
        assert "footprint" in text_of(small, name)
    after = snapshot(small.out)
    assert b"footprint" in after["students/s1/answers.csv"]
    assert after["students/s2/answers.csv"] == filled
    for name in ("instructor/key.csv", "instructor/givens.csv", "grades/scores.csv"):
        assert after[name] == before[name]
    small.write("box.toml", after["instructor/replaced/wording-1/problems/box.toml"].decode())
    small.generate(reword=True)
    small.grade(feedback=True)
    assert before.items() <= snapshot(small.out).items()


def test_a_new_title_keeps_the_codes_that_name_the_assignment(boxes):
    boxes.edit("assignment.toml", '"T"', '"Another title"')
    boxes.enrol("s1", "s2", "s3", "s4")
    boxes.generate(reword=True)
    assert len({row["sheet"][:4] for row in boxes.table("key")}) == 1
    assert "Another title" in text_of(boxes, "students/s1/sheet.pdf")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[1, 9]", "[1, 8]"),
        ('"area * h"', '"area * h * 1.0001"'),
        ('ask = "The area"', ""),
        ("h = { values", "g = { value = 9.81 }\nh = { values"),
        ('ask = "The area"', 'ask = "The area"\ntolerance = "5%"'),
    ],
)
def test_rewording_never_changes_a_given_a_key_or_a_part(boxes, old, new):
    before = snapshot(boxes.out)
    boxes.edit("box.toml", old, new)
    with pytest.raises(AssignmentError, match="would alter"):
        boxes.generate(reword=True)
    assert snapshot(boxes.out) == before


def test_a_number_that_is_typed_into_the_wording_is_pointed_out(boxes):
    boxes.edit("box.toml", "The area", "The area of 2 boxes")
    assert "A number in the wording of box" in boxes.generate(reword=True).notices[0]


def test_a_corrected_name_and_deadline_reach_new_documents(small):
    small.set("due = 2027-02-01")
    small.generate()
    small.grade(small.answer("s1"), feedback=True)
    small.write("roster.csv", "student_id,name\ns1,Corrected Name\ns4,Sample s4")
    small.amend("[grading]\ndeadline = 2027-02-08")
    small.generate()
    small.grade(feedback=True)
    feedback = text_of(small, "grades/feedback/s1.pdf")
    assert ("Corrected Name" in feedback, "1 February" in feedback) == (True, False)
    assert "8 February 2027" in text_of(small, "students/s4/sheet.pdf")
    small.amend("")
    small.edit("assignment.toml", "02-01", "02-15")
    small.generate(reissue="s2")
    assert "15 February 2027" in text_of(small, "students/s2/sheet.pdf")


@pytest.mark.parametrize("named", [[], ["moved/instructor/assignment.toml"]])
def test_the_folder_alone_issues_a_late_sheet(boxes, named):
    kept = boxes.assignment.read_bytes()
    boxes.assignment.unlink()
    (boxes.root / "box.toml").unlink()
    boxes.out = boxes.out.rename(boxes.root / "moved")
    boxes.enrol("s4")
    assignment = [boxes.root / name for name in named]
    result = run("generate", *assignment, "--roster", boxes.roster, "--out", boxes.out)
    assert "Issued 1 sheet" in result.output
    assert (boxes.out / "instructor/assignment.toml").read_bytes() == kept


def test_a_class_shares_four_versions(small):
    small.set('hand_in = "paper"', 'deadline = 2027-02-01\nlate_penalty = "10%"')
    small.enrol(*(f"s{number}" for number in range(7)))
    run("generate", small.assignment, "--roster", small.roster, "--out", small.out, "--versions", 4)
    small.enrol(*(f"s{number}" for number in range(8)))
    small.generate()
    keys = [tuple(row["answer"] for row in small.key(f"s{n}").values()) for n in range(8)]
    assert (keys[:4], len(set(keys))) == (keys[4:], 4)
    assert [row["version"] for row in small.table("versions")] == [*"12341234"]
    assert Counter(row["sheet"] for row in small.table("key")).most_common(1)[0][1] == 2
    assert "Sample s7" in text_of(small, "students/s7/sheet.pdf")
    assert small.grade(small.answer("s7")).results[7].status == "graded"
    small.generate(reissue="s0")
    assert small.table("versions")[0]["version"] != "1"
    with pytest.raises(AssignmentError, match="--versions changed"):
        small.generate(versions=3)


def test_only_another_versions_key_is_evidence_of_copying(course):
    more = '[[problems]]\nid = "francis-turbine"\n'
    course.write("assignment.toml", course.assignment.read_text() + more)
    course.enrol(*(f"s{number}" for number in range(6)))
    course.generate(versions=2)
    same_slips = {f"_{p}": 1.37 for p, row in course.key("s0").items() if row["low"]}
    copied = {f"_{part}": row["answer"] for part, row in course.key("s0").items()}
    files = [course.answer(each, **same_slips) for each in ("s0", "s2")]
    result = course.grade(*files, course.answer("s4"), course.answer("s1", **copied))
    (flag,) = [notice for notice in result.attention if notice.kind == "copy"]
    assert (flag.student_id, flag.message[:20]) == ("s1", "Resembles version 1:")


@pytest.mark.parametrize("out", ["exam", "../exam/issued"])
def test_a_seed_that_another_folder_used_is_pointed_out(boxes, out):
    boxes.edit("assignment.toml", '"T"', '"Exam"')
    options = {"roster": boxes.roster, "solutions": False}
    (notice,) = problemgen.generate(boxes.assignment, boxes.root / out, **options).notices
    assert "issued has the same seed, and gives the same numbers in box" in notice
    boxes.edit("assignment.toml", '"s"', '"another"')
    assert problemgen.generate(boxes.assignment, boxes.root / "new", **options).notices == ()


def test_last_years_folder_refuses_a_new_class(boxes):
    before = snapshot(boxes.out)
    boxes.enrol("n1", "n2", "n3")
    with pytest.raises(TableError, match=r"another class.*new folder.*--add-students"):
        boxes.generate()
    assert snapshot(boxes.out) == before
    assert boxes.generate(add_students=True).students == 6


def test_a_file_that_the_system_left_is_no_students_file(small):
    small.write("issued/students/.DS_Store", "")
    assert len(small.generate().issued) == 3


def edit_record(course, change):
    path = course.out / "instructor/record.json"
    data = json.loads(path.read_text(encoding="utf-8"))
    change(data)
    path.write_text(json.dumps(data, indent=2), encoding="utf-8")


@pytest.mark.parametrize("has_checksum", [True, False])
def test_an_edited_key_is_noticed_and_never_written_over(boxes, has_checksum):
    def double_a_key(data):
        data["sheets"][0]["variants"][0]["values"][-1] *= 2
        if not has_checksum:
            del data["checksum"]

    edit_record(boxes, double_a_key)
    notice = boxes.grade(boxes.answer("s1")).attention[0]
    assert re.match("The key of volume in box is stored as", notice.message)
    assert boxes.scores()["s1"][1] == "attention"
    with pytest.raises(FolderError, match=r"record\.json.* edited"):
        boxes.generate()


def test_edited_points_are_noticed_but_new_line_ends_are_not(boxes):
    edit_record(boxes, lambda data: None)
    assert boxes.grade(boxes.answer("s1")).attention == ()
    edit_record(boxes, lambda data: data["entries"][0][0]["points"].update(area=5))
    assert [notice.kind for notice in boxes.grade().attention] == ["record"]
    assert boxes.scores()["s1"] == ("6", "attention")
