"""From an empty folder to an exported gradebook, with no terminal after `serve`."""

import re
import shutil

from tests.browser import accessibility_faults, opened, overflows
from tests.course_files import Course, rows_of, run, snapshot
from tests.web.hosting import running

GRADEBOOK = """Student,ID,SIS User ID,SIS Login ID,Section
"Sample, Ana",11,1001,ana,A
"Example, Ben",12,1002,ben,A
"""
ASSIGNMENT = """title = "Homework 1"
due = 2031-02-12T17:00:00

[[problems]]
path = "problems/my-own.toml"
points = 6

[[problems]]
id = "pump-affinity"
"""
# The site's own, and those that hold the time of day.
NOT_COMPARED = re.compile(r"site\.sqlite|links\.csv|undo\.json")


def press(page, name, role="button"):
    assert accessibility_faults(page) == [] and not overflows(page), page.title()
    page.get_by_role(role, name=name).first.click()


def write_a_problem(page):
    press(page, "Write a problem", "link")
    press(page, "Start writing")
    editor = page.get_by_label("The problem’s text")
    text = editor.input_value()
    editor.fill(text.replace('"F * L"', '"F * length"'))
    page.get_by_text("Mistake at line").wait_for()
    assert page.locator("#lines .bad").text_content() == 'formula = "F * length"'
    editor.fill(text.replace("A cantilever with", "A beam with"))
    page.get_by_role("heading", name="A beam with").wait_for()
    press(page, "Save")
    press(page, "assignment", "link")


def choose(page):
    page.get_by_label("Title").fill("Homework 1")
    press(page, "Choose problems")
    press(page, "A beam with an end load", "link")
    press(page, "Other numbers", "link")
    press(page, "Add this problem")
    page.locator("#problem-pump-affinity").get_by_role("button").click()
    press(page, "Next", "link")
    page.get_by_label("Points for problem 1").fill("6")
    page.get_by_label("Due date").first.fill("2031-02-12")
    page.get_by_label("Due time").fill("17:00")
    press(page, "Save and go to Issue")


def grade_override_and_export(page, answers):
    press(page, "Grade", "link")
    page.get_by_label("Answer files").set_input_files(answers)
    press(page, "Grade these files")
    page.get_by_text("Graded.").wait_for()
    press(page, "Ben Example", "link")
    form = page.locator("details", has_text="Set points")
    form.get_by_label("Part").select_option("1a")
    form.get_by_role("textbox", name="Points").fill("1")
    form.get_by_label("Reason").fill("Right method")
    press(page, "See what would change")
    press(page, "Confirm")
    page.get_by_text("Done").wait_for()
    press(page, "Grade", "link")
    press(page, "Export grades", "link")
    page.get_by_label("What to export").select_option("canvas")
    press(page, "Make the file")
    page.get_by_role("link", name="Download canvas.csv").wait_for()
    with page.expect_download() as download:
        press(page, "Download canvas.csv", "link")
    return rows_of(download.value.path())


def test_from_an_empty_folder_to_a_gradebook(tmp_path):
    root, by_hand = tmp_path / "course", Course(tmp_path / "by-hand")
    roster, by_hand.out = by_hand.write("gradebook.csv", GRADEBOOK), root / "homework-1"
    with running(root) as server, opened(server.instructor_url) as page:
        write_a_problem(page)
        choose(page)
        assert (root / "homework-1.toml").read_text() == ASSIGNMENT
        # The same edit in a text editor, so that the commands can draw the same numbers.
        (root / "homework-1.toml").write_text('seed = "s"\n' + ASSIGNMENT)
        page.get_by_label("Roster file").set_input_files(roster)
        press(page, "Read the roster")
        page.get_by_role("cell", name="Ana Sample").wait_for()
        press(page, "Issue 2 sheets")
        page.get_by_text("In Canvas, upload it").wait_for()
        answers = [by_hand.answer("1001"), by_hand.answer("1002", _1a=1.37)]
        exported = grade_override_and_export(page, answers)
    scores = {row["SIS User ID"]: row["Homework 1"] for row in exported}
    assert float(scores["1001"]) - float(scores["1002"]) == 1

    shutil.copytree(root / "problems", by_hand.root / "problems")
    assignment, out = shutil.copy(root / "homework-1.toml", by_hand.root), by_hand.root / "hw"
    override = "--student", "1002", "--part", "1a", "--value", "1", "--reason", "Right method"
    for command in (
        ["generate", assignment, "--roster", roster, "--out", out],
        ["grade", out, *answers],
        ["settle", out, "override", *override],
        ["grade", out],
        ["export", out, "--to", "canvas"],
    ):
        assert (result := run(*command)).exit_code == 0, result.output
    made, expected = snapshot(root / "homework-1"), snapshot(out)
    differing = [name for name in made | expected if made.get(name) != expected.get(name)]
    assert [name for name in differing if not NOT_COMPARED.search(name)] == []
