"""The Choose page writes the assignment file as a person would, and keeps what they wrote."""

import tomllib
from datetime import date, datetime

import pytest

from problemgen.course.assignment_file import load_assignment
from problemgen.problems.formula import properties
from tests.web.hosting import text_of

PAGE = "a/hw/choose/"
BY_HAND = """\
# For week 3
title = 'Pumps'   # as in the syllabus
due = 2027-02-12T17:00:00

# The easy one
[[problems]]
id = "pump-affinity"
points = 6 # was 5

# The hard one
[[problems]]
id = "pump-operating-point"
part.Q = { tolerance = "2%" }

# Agreed with the department
[grading]
carried = 0.5 # half
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_only_what_was_changed_is_written(teacher, ending):
    text = BY_HAND.replace("\n", ending)
    path = teacher.write("hw.toml", text)
    assert "Saved." in teacher.post(PAGE).text
    assert path.read_bytes().decode() == text
    teacher.post(PAGE, {"0.points": "7,5", "title": "Euler's", "grading.carried": "75"})
    changed = text.replace("= 6", "= 7.5").replace("0.5", '"75%"')
    changed = changed.replace("'Pumps'", '"Euler\'s"')
    assert path.read_bytes().decode() == changed


def test_parts_points_and_policy_reach_the_assignment(teacher):
    path = teacher.write("hw.toml", BY_HAND)
    form = {"1.points": "10", "1.points.Q": "4", "1.points.H": "2", "1.ask.P_shaft": None}
    form |= {"grading.late_penalty": "10", "online.attempts": "5", "online.practice": "true"}
    page = teacher.post(
        PAGE, form, due_time="", course="Fluids", instructions='Say "why".\r\nTwice.'
    )
    assert "Total: 16 points" in text_of(page)
    assignment = load_assignment(path)
    (task,) = assignment.entries[1]
    assert (task.points["Q"], task.points["H"], "P_shaft" in task.points) == (4, 2, False)
    assert (assignment.course, assignment.instructions) == ("Fluids", 'Say "why".\nTwice.')
    assert (assignment.online.attempts, assignment.online.practice) == (5, True)
    assert assignment.policy.deadline == datetime(2027, 2, 12, 23, 59, 59)
    assert assignment.policy.late_penalty == 0.1
    teacher.post(PAGE, {"1.points.Q": "", "1.points.H": "", "1.ask.P_shaft": "on"})
    data = tomllib.loads(path.read_text())
    assert data["due"] == date(2027, 2, 12)
    assert data["problems"][1] == tomllib.loads(BY_HAND)["problems"][1] | {"points": 10}


def test_comments_follow_their_problem_and_outlive_it(teacher):
    path = teacher.write("hw.toml", BY_HAND)
    teacher.send(teacher.get(PAGE), PAGE + "problems", problem="francis-turbine")
    teacher.post(PAGE, up="1")
    teacher.post(PAGE, remove="2")
    top, easy, hard, grading = BY_HAND.split("\n\n")
    assert path.read_text() == "\n\n".join([top, hard, easy, grading])
    teacher.post(PAGE, remove="0")
    assert path.read_text() == "\n\n".join([top, "# The hard one", easy, grading])


def test_a_change_made_meanwhile_is_kept(teacher):
    teacher.write("hw.toml", BY_HAND)
    page = teacher.get(PAGE)
    path = teacher.write("hw.toml", BY_HAND + "withhold = true\n")
    refused = teacher.send(page, PAGE, title="Fans")
    assert refused.status_code == 409 and "nothing was saved" in refused.text
    assert path.read_text() == BY_HAND + "withhold = true\n"


@pytest.mark.parametrize(
    "change", [{"0.points": "many"}, {"0.points": "inf"}, {"due_day": ""}, {"due_day": "soon"}]
)
def test_a_field_that_cannot_be_read_saves_nothing_and_loses_nothing(teacher, change):
    path = teacher.write("hw.toml", BY_HAND)
    page = teacher.post(PAGE, change, course="Fluids")
    assert page.status_code == 400 and 'value="Fluids"' in page.text
    assert path.read_text() == BY_HAND


def test_a_draft_that_cannot_be_issued_says_why(teacher):
    teacher.write("hw.toml", BY_HAND)
    page = teacher.post(PAGE, {"1.points": "2", "1.points.Q": "5"})
    assert "cannot be issued yet. hw.toml: problems[2].points" in text_of(page)


def test_search_covers_the_bank_and_their_own(teacher):
    teacher.draft()
    teacher.write("problems/half-done.toml", "title = ")
    assert "half-done.toml" in teacher.get(PAGE + "problems").text
    found = teacher.get(PAGE + "problems?words=FRANCIS+vanes").text
    assert "francis-turbine" in found and "box.toml" not in found and "pump-affinity" not in found
    first, second = (teacher.get(f"{PAGE}problems/francis-turbine?numbers={n}") for n in (1, 2))
    assert "Worked solution" in first.text and text_of(first) != text_of(second)


@pytest.mark.parametrize(
    ("title", "name"),
    [("../../x", "x"), ("Instructor", "instructor-2"), ("CON", "con-2"), ("作业", "untitled")],
)
def test_any_title_makes_a_file_in_the_folder(teacher, title, name):
    teacher.post("", title=title)
    (path,) = teacher.root.parent.rglob("*.toml")
    assert path == teacher.root / f"{name}.toml"
    assert tomllib.loads(path.read_text(encoding="utf-8")) == {"title": title}


def test_a_problem_that_lacks_coolprop_is_marked_in_the_list(teacher, monkeypatch):
    teacher.draft()
    for found, marked in ((None, ["steam-turbine-power"]), (object(), [])):
        monkeypatch.setattr(properties, "find_spec", lambda name, found=found: found)
        rows = teacher.get("a/hw/choose/problems").text.split('<li id="problem-')
        assert [row.partition('"')[0] for row in rows if "Needs CoolProp" in row] == marked
