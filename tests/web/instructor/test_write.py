"""The Write page: findings at their lines, and a text that is never lost."""

import multiprocessing
import operator
from functools import partial

import pytest

from problemgen import ProblemgenError
from problemgen.problems.source import bank_source
from problemgen.workflow.instructor import library
from problemgen.workflow.instructor.apart import run_apart, run_for_page
from tests.problems.samples import BOX, box
from tests.web.hosting import text_of
from tests.web.instructor.teaching import Fields

PAGE = "write/box"


def test_a_copy_of_a_bank_problem_keeps_its_text_and_its_chart(teacher):
    page = teacher.post("write/", problem="pump-operating-point")
    copy = teacher.root / "problems/my-pump-operating-point.toml"
    assert copy.read_text(encoding="utf-8") == bank_source("pump-operating-point").text
    assert "found nothing wrong" in page.text and "<svg" in page.text


@pytest.mark.parametrize("typed", ['formula = "a * nothing"', 'formula = "a * b'])
def test_a_finding_is_at_its_line_and_the_text_is_saved(teacher, typed):
    path, text = teacher.write("problems/box.toml", BOX), box('formula = "a * b"', typed)
    page = teacher.post(PAGE, text=text.replace("\n", "\r\n"), action="save")
    assert f"Mistake at line {text.splitlines().index(typed) + 1} ." in text_of(page)
    assert str(teacher.root) not in page.text
    assert path.read_bytes().decode() == text


def test_a_change_made_meanwhile_and_the_typed_text_are_both_kept(teacher):
    teacher.write("problems/box.toml", BOX)
    page = teacher.get(PAGE)
    path = teacher.write("problems/box.toml", "# theirs\n" + BOX)
    page = teacher.send(page, PAGE, text="# mine\n" + BOX, action="save")
    assert page.status_code == 409 and Fields(page).values["text"].startswith("# mine")
    teacher.send(page, PAGE, action="copy")
    assert path.read_text() == "# theirs\n" + BOX
    assert (teacher.root / "problems/my-box.toml").read_text() == "# mine\n" + BOX


def test_no_name_leads_out_of_the_folder(teacher):
    teacher.draft()
    outside = teacher.root.parent / "outside.toml"
    outside.write_text(BOX)
    (teacher.root / "problems/link.toml").symlink_to(outside)
    page = teacher.get()
    for name in ("../../outside", "..%2F..%2Foutside", str(outside.with_suffix("")), "link"):
        assert teacher.get(f"write/{name}").status_code == 404
        assert teacher.get(f"a/{name}/choose/").status_code == 404
        for path in ("write/", "a/hw/choose/problems"):
            assert teacher.send(page, path, problem=f"{name}.toml").status_code == 400


def test_a_problem_that_takes_too_long_is_stopped(teacher, monkeypatch):
    teacher.write("problems/box.toml", BOX)
    monkeypatch.setattr(library, "run_for_page", partial(run_for_page, seconds=0.001))
    page = teacher.get(PAGE)
    assert "was stopped" in page.text and Fields(page).values["text"].strip()
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("endless", [partial(sum, range(10**15)), partial(bytearray, 2**45)])
def test_endless_or_enormous_work_is_stopped(endless):
    with pytest.raises(ProblemgenError, match="was stopped"):
        run_apart(endless, seconds=0.5)


def test_a_crash_is_logged_and_reported(caplog):
    with pytest.raises(ProblemgenError, match="something went wrong"):
        run_for_page(partial(operator.truediv, 1, 0))
    assert "ZeroDivisionError" in caplog.text
