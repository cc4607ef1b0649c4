"""The bank as a whole, through the commands."""

import json
import shutil
from collections import defaultdict
from pathlib import Path

import pytest

import problemgen
from problemgen.course.assignment_file import load_assignment
from problemgen.course.folder import CourseFolder
from problemgen.course.record_file import load_record
from problemgen.course.submissions import Submission, Typed
from problemgen.grading.marking.verdicts import mark_submissions
from problemgen.problems.source import bank_files
from tests.classroom import assignment_text
from tests.course_files import Course, pdf_text

LISTINGS = problemgen.list_problems()


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("bank"))
    course.write("assignment.toml", assignment_text(listing.id for listing in LISTINGS))
    course.generate(roster=None, count=16)
    return course


def test_it_holds_every_problem_that_has_reference_values_and_three_pools():
    cases = json.loads((Path(__file__).parents[1] / "data/reference-cases.json").read_text())
    pools = {"concepts-pumps", "concepts-turbines", "concepts-wind"}
    assert {listing.id for listing in LISTINGS} == {case["problem"] for case in cases} | pools


def test_its_own_key_scores_in_full(everything):
    columns = ("student_id", "sheet", "part", "answer", "unit")
    rows = [columns, *([row[name] for name in columns] for row in everything.table("key"))]
    text = "".join(",".join(row) + "\n" for row in rows)
    graded = everything.grade(everything.write("class.csv", text))
    assert [result.percent for result in graded.results] == [100] * 16
    assert graded.attention == ()


def test_a_fifth_off_its_key_is_never_correct(everything):
    typed = defaultdict(dict)
    for row in everything.table("key"):
        for factor in (1.2, 0.8) if row["low"] else ():
            answer = Typed(str(float(row["answer"]) * factor), row["unit"])
            typed[row["student_id"], row["sheet"], factor][row["part"]] = answer
    submissions = [Submission(*who[:2], answers, "a.csv") for who, answers in typed.items()]
    results = mark_submissions(load_record(CourseFolder(everything.out)), submissions)
    verdicts = [part.verdict for parts in results for part in parts if part.verdict != "blank"]
    assert len(verdicts) == sum(map(len, typed.values())) > 0
    assert "correct" not in verdicts


def test_an_answer_file_as_issued_reads_as_blank_whatever_its_units(everything):
    parts = problemgen.validate(everything.out / "students/S001/answers.csv").parts
    assert len(parts) == len(everything.key("S001"))
    assert {part.state for part in parts} == {"blank"}


def test_the_catalogue_has_every_problem_in_its_contents_and_its_pages(tmp_path):
    result = problemgen.preview(out=tmp_path / "catalogue.pdf")
    text = pdf_text(result.path).replace("’", "'")
    assert result.notices == ()
    assert [listing.id for listing in LISTINGS if text.count(listing.title) < 2] == []


@pytest.mark.parametrize("topic", sorted({listing.topic for listing in LISTINGS}))
def test_each_topic_has_a_ready_assignment(tmp_path, topic):
    problemgen.init(tmp_path, topic=topic)
    assignment = load_assignment(tmp_path / "assignment.toml")
    assert assignment.seed is None
    assert topic in {task.problem.topic for task in assignment.tasks()}


def test_a_late_student_gets_the_wording_that_the_class_got_and_not_todays(tmp_path):
    course = shutil.copytree(Path(__file__).parents[1] / "data/formats/1", tmp_path / "course")
    kept = course / "issued/instructor/problems/propeller-coefficients.toml"
    assert "6%" in bank_files()["propeller-coefficients"].read_text("utf-8")
    assert "6%" not in kept.read_text("utf-8")
    problemgen.generate(course / "assignment.toml", course / "issued", count=5, solutions=False)
    sheet = pdf_text(course / "issued/students/S005/sheet.pdf")
    assert "Thrust and power of a propeller" in sheet
    assert "±3%" in sheet
    assert "±6%" not in sheet
