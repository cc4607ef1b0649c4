"""The class page in a browser, as a student uses it."""

from hashlib import pbkdf2_hmac
from html import escape

import pytest
from playwright.sync_api import expect

import problemgen
from problemgen.course.students import folded_id
from tests.browser import accessibility_faults, opened, overflows
from tests.course_files import Course, rows_of

MARKUP = "=Ann's \"<b>,ß</script>"
RIGHT_OPTION = "Increasing β2"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("page") / "course")
    problems = "[[problems]]\npath = 'box.toml'\n[[problems]]\nid = 'francis-turbine'"
    course.write("assignment.toml", f'title = "</script> 1"\nseed = "s"\n{problems}')
    course.enrol("00731", "S2", "007", "7", '"{}"'.format(MARKUP.replace('"', '""')))
    course.write("roster.csv", course.roster.read_text("utf-8").replace('Sample "', '"'))
    course.generate()
    for files in ("sheets", "solutions"):
        problemgen.export(course.out, "page", files=files, out=course.root / f"{files}.html")
    return course


@pytest.fixture(scope="module")
def browser():
    with opened("about:blank") as page:
        yield page.context.browser


@pytest.fixture
def visit(browser, course):
    errors = []

    def visit(name="sheets.html", width=1280, **options):
        context = browser.new_context(viewport={"width": width, "height": 800}, **options)
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((course.root / name).as_uri())
        return page

    yield visit
    for context in browser.contexts[1:]:
        context.close()
    assert errors == []


def enter(page, student_id):
    page.get_by_label("Student ID").fill(student_id)
    page.get_by_label("Student ID").press("Enter")


def sheet_of(page, student_id):
    enter(page, student_id)
    expect(page.locator("#own h1")).to_be_focused()
    return page


def part(page, label):
    return page.locator(f'[name="{label}"]')


def tab_to(page, selector):
    for _ in range(60):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {selector}")


def saved(page, course):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save answers").press("Enter")
    assert download.value.suggested_filename == "answers.csv"
    download.value.save_as(course.root / "answers.csv")
    return course.root / "answers.csv"


def graded(course, path, student_id):
    course.grade(path)
    assert [notice for notice in course.notices() if notice[1] == student_id] == []
    return {row["part"]: row for row in course.table("parts") if row["student_id"] == student_id}


def is_usable(page):
    return accessibility_faults(page) == [] and not overflows(page)


@pytest.mark.parametrize(("width", "student_id"), [(375, "00731"), (1280, "S2")])
def test_from_the_page_to_full_marks_by_keyboard_alone(visit, course, width, student_id):
    page = visit(width=width, offline=True)
    assert is_usable(page)
    tab_to(page, "#student-id")
    page.keyboard.type(f" {student_id.lower().lstrip('0')}\n")
    expect(page.locator("#own h1")).to_be_focused()
    for label, row in course.key(student_id).items():
        tab_to(page, f'[name="{label}"]')
        if row["low"]:
            page.keyboard.insert_text(f"{float(row['answer']):.5g}")
            continue
        page.keyboard.press("Space")
        options = page.locator("label.option").all_text_contents()
        for _ in range([RIGHT_OPTION in text for text in options].index(True)):
            page.keyboard.press("ArrowDown")
    tab_to(page, "#save")
    parts = graded(course, saved(page, course), student_id)
    assert [row["verdict"] for row in parts.values()] == ["correct"] * len(course.key(student_id))
    assert course.scores()[student_id][1] == "graded"
    assert is_usable(page)


def test_answers_outlast_a_reload_stay_with_their_sheet_and_can_be_cleared(visit):
    page = sheet_of(visit(), "7")
    part(page, "1a").fill("12.5")
    page.reload()
    expect(part(page, "1a")).to_have_value("12.5")
    expect(part(sheet_of(page, "007"), "1a")).to_have_value("")
    expect(part(sheet_of(page, "7"), "1a")).to_have_value("12.5")
    other_tab = page.context.new_page()
    other_tab.goto(page.url)
    part(sheet_of(other_tab, "7"), "1b").fill("3")
    expect(part(page, "1b")).to_have_value("3")
    page.get_by_role("button", name="Clear answers").click()
    page.get_by_role("button", name="Yes, remove them").click()
    expect(part(other_tab, "1a")).to_have_count(0)
    page.reload()
    expect(page.get_by_label("Student ID")).to_have_value("")
    expect(part(sheet_of(page, "7"), "1a")).to_have_value("")


def test_blanks_are_pointed_out_and_typed_text_stays_text(visit, course):
    page = sheet_of(visit(), MARKUP.upper())
    expect(page.locator(".fields")).to_contain_text(MARKUP)
    part(page, "1a").fill('=2*3, "m"')
    page.get_by_role("link", name="1b").click()
    expect(part(page, "1b")).to_be_focused()
    path = saved(page, course)
    expect(page.locator("#saved")).to_contain_text("no answer to 1b, 2a")
    assert rows_of(path)[0]["answer"] == '\'=2*3, "m"'
    course.grade(path)
    first = next(row for row in course.table("parts") if row["student_id"] == f"'{MARKUP}")
    assert first["submitted"].startswith('\'=2*3, "m"')
    part(page, "1b").fill("1")
    expect(page.locator("#saved")).to_contain_text("Save again")


@pytest.mark.parametrize(
    ("locale", "other", "mark", "value"),
    [("de-DE", "", "comma", 1.234), ("en-US", "", "point", 1234), ("en-US", "0,5", "comma", 1.234)],
)
def test_the_decimal_mark_settles_1_234(visit, course, locale, other, mark, value):
    page = sheet_of(visit(locale=locale), "7")
    part(page, "1a").fill("1,234")
    part(page, "1b").fill(other)
    assert page.get_by_text("a comma separates thousands").is_visible() == (mark == "point")
    assert {row["decimal_mark"] for row in rows_of(saved(page, course))} == {mark}
    (first, *_) = problemgen.validate(course.root / "answers.csv").parts
    assert float(first.read_as.split()[0]) == value
    page.get_by_label("Point, as in").click()
    assert rows_of(saved(page, course))[0]["decimal_mark"] == "point"


def test_an_unknown_or_unclear_id_opens_nothing(visit):
    page = sheet_of(visit(width=375), "S2")
    for typed in ("S3", "07"):
        enter(page, typed)
        expect(page.locator("#id-fault")).to_contain_text("No sheet here has that ID")
        expect(part(page, "1a")).to_have_count(0)
    assert is_usable(page)


def test_a_frame_that_refuses_storage_and_downloads_still_leads_to_a_grade(visit, course):
    source = escape((course.root / "sheets.html").read_text("utf-8"))
    course.write(
        "lms.html", f'<meta charset=utf-8><iframe sandbox=allow-scripts srcdoc="{source}">'
    )
    frame = sheet_of(visit("lms.html").frame_locator("iframe"), "007")
    expect(frame.get_by_text("does not let the page keep")).to_be_visible()
    part(frame, "1a").fill(course.key("007")["1a"]["answer"])
    sheet_of(sheet_of(frame, "7"), "007")
    frame.get_by_role("button", name="Save answers").press("Enter")
    text = frame.get_by_label("The text of answers.csv")
    expect(text).to_be_visible()
    pasted = course.write("pasted.csv", text.input_value())
    assert graded(course, pasted, "007")["1a"]["verdict"] == "correct"


def test_without_javascript_it_says_what_to_do(visit):
    assert "Download this file" in visit(java_script_enabled=False).inner_text("body")


def test_the_solutions_page_shows_the_students_own_answer(visit, course):
    page = sheet_of(visit("solutions.html", 375), "S2")
    shown = page.locator(".result mn").first.text_content()
    assert float(shown) == pytest.approx(float(course.key("S2")["1a"]["answer"]), rel=1e-3)
    expect(page.get_by_role("button", name="Save answers")).to_have_count(0)
    assert is_usable(page)


def test_the_browser_folds_ids_and_derives_keys_as_python_does(visit):
    page = visit()
    ids = [
        "00073105",
        "73105.0",
        "#B2041 ",
        "'０１２",
        "Straße",
        "ẞ",
        "ΟΔΥΣ",
        "İı",
        "e\u0301",
        "0",
        "1.5",
    ]
    assert page.evaluate("ids => ids.map(foldedId)", ids) == [folded_id(i).upper() for i in ids]
    texts = ["x" * length for length in (1, 51, 52, 55, 56, 64, 65, 130)]
    derived = page.evaluate("all => all.map(t => hex(pbkdf2(utf8(t), utf8(t), 3, 70)))", texts)
    assert derived == [pbkdf2_hmac("sha256", t.encode(), t.encode(), 3, 70).hex() for t in texts]
