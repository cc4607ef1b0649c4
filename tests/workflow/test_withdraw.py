"""Taking files back, and mending the store."""

import shutil

import pytest

import problemgen
from problemgen import FolderError
from tests.course_files import run, snapshot

FULL, HALF, MISSING = ("2", "graded"), ("1", "graded"), ("", "missing")


def withdraw(course, *files, **options):
    return problemgen.withdraw(course.out, files, **options)


def test_a_wrong_file_is_withdrawn_and_brought_back(boxes):
    boxes.grade(boxes.answer("s1"), feedback=True)
    wrong = boxes.answer("s1", "wrong.csv", _1b=7)
    boxes.grade(wrong, feedback=True)
    before = snapshot(boxes.out)
    output = run("withdraw", boxes.out, "wrong.csv").output
    assert "Withdrew 1 file: wrong.csv" in output
    assert "1 -> 2" in output
    assert snapshot(boxes.out)["grades/feedback/s1.pdf"] != before["grades/feedback/s1.pdf"]
    boxes.grade(wrong, feedback=True)
    assert (boxes.scores()["s1"], boxes.notices()) == (FULL, [("withdrawn", "s1")])
    run("withdraw", boxes.out, wrong, "--undo")
    assert snapshot(boxes.out) == before


@pytest.mark.parametrize("name", ["one.zip/a/s1.csv", "a/s1.csv", "s1.csv", "one.zip/a"])
def test_a_file_in_a_download_stays_withdrawn_in_the_next(boxes, name):
    files = {"a/s1.csv": boxes.answer("s1"), "b/s2.csv": boxes.answer("s2")}
    boxes.grade(boxes.download("one.zip", files))
    assert withdraw(boxes, name).files == ("one.zip/a/s1.csv",)
    boxes.grade(boxes.download("two.zip", files | {"s3.csv": boxes.answer("s3")}))
    assert list(boxes.scores().values()) == [MISSING, FULL, FULL]
    withdraw(boxes, student="S1", undo=True)
    assert boxes.scores()["s1"] == FULL


def test_a_withdrawn_download_does_not_take_the_next_ones_files_with_it(boxes):
    files = {"s1.csv": boxes.answer("s1"), "s2.csv": boxes.answer("s2")}
    boxes.grade(boxes.download("one.zip", files))
    withdraw(boxes, "one.zip")
    boxes.grade(boxes.download("two.zip", {"s1.csv": files["s1.csv"]}))
    assert list(boxes.scores().values()) == [FULL, MISSING, MISSING]


def test_one_students_rows_leave_a_form(boxes):
    rows = [("2027-02-01 10:00", "s1"), ("2027-02-01 11:00", "s2")]
    boxes.grade(boxes.form("form.csv", *rows))
    assert withdraw(boxes, student="s2").files == ("form.csv (row 3)",)
    boxes.grade(boxes.form("form.csv", *rows, ("2027-02-01 12:00", "s3")))
    assert list(boxes.scores().values()) == [FULL, MISSING, FULL]


def test_of_one_students_files_of_one_name_the_newest_goes_first(boxes):
    boxes.grade(boxes.answer("s1"))
    boxes.grade(boxes.answer("s1", _1b=7))
    for undo, score in [(False, FULL), (False, MISSING), (True, FULL), (True, HALF)]:
        withdraw(boxes, "s1.csv", undo=undo)
        assert boxes.scores()["s1"] == score


def test_a_name_that_is_unknown_or_unclear_changes_nothing(boxes):
    for student_id in ("s1", "s2"):
        boxes.grade(boxes.answer(student_id, "answers.csv"))
    before = snapshot(boxes.out)
    for name, words in [("answer.csv", "Did you mean"), ("answers.csv", "batch 2, from s2")]:
        with pytest.raises(FolderError, match=words):
            withdraw(boxes, name)
    with pytest.raises(FolderError, match="is not withdrawn"):
        withdraw(boxes, student="s1", undo=True)
    assert snapshot(boxes.out) == before
    withdraw(boxes, "answers.csv", student="s1")
    assert list(boxes.scores().values()) == [MISSING, FULL, MISSING]


@pytest.mark.parametrize("damage", [b"", None])
def test_a_lost_zip_is_mended_by_its_files_and_keeps_its_place(boxes, damage):
    first, other = boxes.answer("s1", "first.csv"), boxes.answer("s2")
    boxes.grade(first, other)
    boxes.grade(boxes.answer("s1", _1b=7))
    stored = boxes.out / "instructor/submissions/001.zip"
    whole = stored.read_bytes()
    stored.unlink() if damage is None else stored.write_bytes(damage)
    with pytest.raises(FolderError, match=r"001\.zip: .*held first\.csv, s2\.csv.*--batch 1"):
        boxes.grade()
    withdraw(boxes, batch=1)
    assert list(boxes.scores().values()) == [HALF, MISSING, MISSING]
    boxes.grade(first, other)
    withdraw(boxes, batch=1, undo=True)
    assert (list(boxes.scores().values()), stored.read_bytes()) == ([HALF, FULL, MISSING], whole)


@pytest.mark.parametrize("name", ["002 (conflicted copy).zip", "002.zip"])
def test_another_computers_batch_is_named_and_can_be_taken_in(boxes, name):
    boxes.grade(boxes.answer("s1"))
    theirs = shutil.copytree(boxes.out, boxes.root / "theirs")
    problemgen.grade(theirs, boxes.answer("s2"), feedback=False)
    stray = boxes.out / "instructor/submissions" / name
    shutil.copy(theirs / "instructor/submissions/002.zip", stray)
    (notice,) = boxes.grade(boxes.answer("s3")).attention
    assert notice.file.endswith(name)
    assert list(boxes.scores().values()) == [FULL, ("", "attention"), FULL]
    boxes.grade(stray.rename(boxes.root / name))
    assert (list(boxes.scores().values()), boxes.notices()) == ([FULL] * 3, [])


@pytest.mark.parametrize("name", ["amendments (1).toml", "submissions/index-LAPTOP.json"])
def test_a_conflicted_copy_of_another_file_is_named(boxes, name):
    boxes.write(f"issued/instructor/{name}", "")
    (notice,) = boxes.grade().attention
    assert notice.file.endswith(name)


def test_a_path_on_disk_picks_out_one_of_two_files_with_one_name(boxes):
    for day, factor in (("monday", 1), ("friday", 7)):
        (boxes.root / day).mkdir()
        boxes.grade(boxes.answer("s1", f"{day}/answers.csv", _1b=factor))
    problemgen.withdraw(boxes.out, boxes.root / "monday/answers.csv")
    assert boxes.scores()["s1"] == ("1", "graded")
