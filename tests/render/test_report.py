import html
import re
from dataclasses import replace

import pytest

from problemgen.course.assignment_file import load_assignment
from problemgen.course.record import Record
from problemgen.course.students import Student
from problemgen.course.submissions import Notice
from problemgen.grading.results import PartResult, StudentResult
from problemgen.grading.suspect_keys import suspect_keys
from problemgen.render.report import class_report
from tests.browser import run_script

MARKUP = "<b>&{{7*7}}"
BREAKOUT = '</script><!--<img src="x">'
HEBREW = "דנה כהן"
PUMP = "pump-operating-point"

SESSION = """
const all = (selector) => [...document.querySelectorAll(selector)];
const one = (selector) => document.querySelector(selector);
const cells = (selector) => all(selector).map((row) => [...row.cells].map((c) => c.textContent));
const ids = () => cells(".student").map((row) => row[0]);
const enter = (selector, value, event) => {
  one(selector).value = value;
  one(selector).dispatchEvent(new Event(event));
  return ids();
};
const sort = (field) => { one(`[data-sort=${field}] button`).click(); return ids(); };
const seen = { rows: cells(".student"), partsAtFirst: all(".detail").length };
seen.groups = all("summary").map((summary) => summary.textContent);
seen.notices = cells("#attention tr");
seen.direction = getComputedStyle(all(".student")[2].cells[1].firstChild).direction;
const opener = all(".student button")[1];
opener.focus();
opener.click();
seen.opened = [opener.getAttribute("aria-expanded"), document.activeElement === opener];
seen.parts = cells(".detail tbody tr").filter((row) => row.length > 1);
seen.detail = all(".detail p").map((line) => line.textContent);
seen.images = all("img").length;
opener.click();
seen.closed = [opener.getAttribute("aria-expanded"), all(".detail").length];
one("#more").click();
seen.more = [ids().length, one("#more").hidden, document.activeElement.textContent];
seen.accents = enter("#search", "ZOE  mul", "input");
seen.nobody = [enter("#search", "nobody", "input"), one("#matches").textContent];
enter("#search", "", "input");
seen.missing = enter("#status", "missing", "change");
seen.flagged = enter("#status", "copy", "change");
one("#attention .link").click();
seen.followed = [document.activeElement.textContent, all(".detail").length];
enter("#search", "a-", "input");
seen.rising = sort("percent");
seen.falling = sort("percent");
seen.byId = sort("id");
seen.sorted = all("[aria-sort]").map((th) => [th.textContent, th.getAttribute("aria-sort")]);
enter("#search", "", "input");
dispatchEvent(new Event("beforeprint"));
seen.printed = [ids().length, all("details[open] tr").length];
return seen;
"""


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "assignment.toml"
    path.write_text(f'title = "{MARKUP}"\n[[problems]]\nid = "{PUMP}"\n')
    return Record(load_assignment(path), "seed")


def graded(student_id, name, points, typed="40", **changes):
    """Two parts: the first is right, and the second earns `points` of 9."""
    first = PartResult("1a", PUMP, "h_static", "20", 20, 20, "20.000", "m", "correct", 1, 1)
    second = PartResult("1b", PUMP, "H", typed, 40, 40, "40.000", "m", "correct", points, 9)
    parts = first, second._replace(**changes)
    return StudentResult(Student(student_id, name), "BCD", "graded", 1 + points, 10, parts)


def missing(student_id):
    return StudentResult(Student(student_id, "Sample Absent"), "FGH", "missing", None, 10)


def text_of(page, section):
    markup = re.search(f'id="{section}".*?>(.*?)</(?:section|dl|details)>', page.decode(), re.S)[1]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


@pytest.fixture(scope="module")
def seen(record, tmp_path_factory):
    slip = graded("a-2", MARKUP, 0, BREAKOUT, verdict="wrong", diagnosis=MARKUP, overridden=True)
    results = [
        graded("a-10", "Zoë Müller", 9),
        replace(slip, file=BREAKOUT, notes=("Two days late.",)),
        graded("a-3", HEBREW, 8),
        missing("a-1"),
        *(graded(f"s{n}", BREAKOUT, 5) for n in range(146)),
    ]
    notices = [
        *(Notice("skipped", "", f"{n}.pdf", "Not taken in.", False) for n in range(12)),
        Notice("copy", "s140", "s140.csv", f"Resembles {BREAKOUT}", False),
    ]
    page = class_report(record, results, notices)
    return run_script(page, SESSION, tmp_path_factory.mktemp("browser"))


def test_students_are_listed_with_their_text_as_typed(seen):
    assert seen["rows"][:5] == [
        ["a-10", "Zoë Müller", "10 / 10", "100.0%", "graded"],
        ["a-2", MARKUP, "1 / 10", "10.0%", "graded"],
        ["a-3", HEBREW, "9 / 10", "90.0%", "graded"],
        ["a-1", "Sample Absent", "–", "–", "missing"],
        ["s0", BREAKOUT, "6 / 10", "60.0%", "graded"],
    ]
    assert (seen["direction"], seen["images"]) == ("rtl", 0)


def test_a_row_opens_to_its_parts_and_closes(seen):
    assert seen["opened"] == ["true", True]
    assert seen["parts"][-2:] == [
        ["1a h_static", "20", "20.000 m", "correct", "1 / 1", ""],
        ["1b H", BREAKOUT, "40.000 m", "wrongpoints overridden", "0 / 9", MARKUP],
    ]
    assert seen["detail"] == [f"Sheet BCD · {BREAKOUT}", "Two days late."]
    assert seen["closed"] == ["false", 0]


def test_sorting_is_by_value_and_puts_the_missing_last(seen):
    assert seen["rising"] == ["a-2", "a-3", "a-10", "a-1"]
    assert seen["falling"] == ["a-10", "a-3", "a-2", "a-1"]
    assert seen["byId"] == ["a-1", "a-2", "a-3", "a-10"]
    assert seen["sorted"] == [["Student", "ascending"]]


def test_search_and_filters_reach_the_whole_class(seen):
    assert seen["accents"] == ["a-10"]
    assert seen["nobody"] == [[], "0 of 150"]
    assert (seen["missing"], seen["flagged"]) == (["a-1"], ["s140"])


def test_rows_are_built_on_demand_and_all_are_printed(seen):
    assert (len(seen["rows"]), seen["partsAtFirst"], len(seen["notices"])) == (100, 0, 11)
    assert seen["more"] == [150, True, "s96"]
    assert seen["printed"] == [150, 13]


def test_copy_flags_come_first_and_lead_to_the_student(seen):
    assert seen["groups"] == ["Copy flags 1", "Skipped 12"]
    assert seen["notices"][0] == [f"{BREAKOUT}s140", f"Resembles {BREAKOUT}s140.csv"]
    assert seen["followed"] == ["s140", 1]


def test_the_summary_leaves_out_those_without_a_score(record):
    ungradable = replace(missing("d"), status="attention")
    page = class_report(
        record, [graded("a", "", 9), graded("b", "", 5), missing("c"), ungradable], []
    )
    assert text_of(page, "summary").startswith(
        "Scored 2 of 4 1 missing, 1 not gradable Mean 80% from 60% to 100%"
    )
    assert re.findall(r'aria-label="(\S+): [^0]', page.decode()) == ["60–69%", "90–100%"]
    assert "1b H 2 78% – too few students" in text_of(page, "parts")


def test_a_suspect_key_is_shown_once_and_its_mistake_counted(record):
    results = [graded(f"s{n}", "", 0, verdict="wrong", value=80, cause=MARKUP) for n in range(20)]
    page = class_report(record, results, suspect_keys(results))
    assert "20 of 20 stronger students gave about 2.00 times the key" in text_of(page, "suspects")
    assert text_of(page, "summary").endswith("Needs attention 1 0 copy flags, 1 suspect key")
    assert "1b H suspect key 20 0% – scores do not vary" in text_of(page, "parts")
    assert text_of(page, "mistakes").endswith(f"{MARKUP} 20 of 20")
    assert MARKUP.encode() not in page


def test_a_class_that_handed_in_nothing_has_a_report(record):
    page = class_report(record, [missing("a")], [])
    assert "Nobody has a score yet." in text_of(page, "scores")
    assert "Nothing needs attention." in text_of(page, "attention")


def test_the_page_is_repeatable_and_loads_nothing(record):
    inputs = record, [graded("a", "", 9)], [Notice("skipped", "", "caf\udce9.csv", "Not a table.")]
    page = class_report(*inputs)
    assert page == class_report(*inputs)
    assert not re.search(r'src=|href="[^#]|url\(|@import|https?:', page.decode())
