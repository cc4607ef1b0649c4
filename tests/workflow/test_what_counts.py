"""Whose file it is, which of several counts, and what lateness costs."""

import pytest

import problemgen
from problemgen import AssignmentError

FULL, HALF, MISSING = ("2", "graded"), ("1", "graded"), ("", "missing")
CANVAS_ROSTER = (
    "Student,ID,SIS User ID,SIS Login ID,Section\n"
    '"Sample, Ana",4101,s1,ana,A\n"Sample, Ben",4102,s2,ben,A\n"Sample, Cai",4103,s3,cai,A\n'
)
MOODLE_FILE = "Sample s1_7_assignsubmission_file/answers.csv"


@pytest.fixture
def canvas(small):
    small.write("roster.csv", CANVAS_ROSTER)
    small.generate()
    return small


def penalise(course, more=""):
    course.amend(f'[grading]\ndeadline = 2027-02-01T12:00:00\nlate_penalty = "10%"\n{more}')


@pytest.mark.parametrize("names", ["aaa", "aba", "abc"])
@pytest.mark.parametrize("with_others", [False, True])
def test_right_then_wrong_then_the_first_answers_again(boxes, names, with_others):
    for name, factor in zip(names, (1, 7, 1), strict=True):
        file = boxes.answer("s1", f"{name}.csv", _1b=factor)
        boxes.grade(file, *[boxes.answer("s2")] * (with_others and names != "aba"))
    boxes.grade()
    assert boxes.scores()["s1"] == FULL


@pytest.mark.parametrize("entry", [MOODLE_FILE, "sampleana_4101_90{}_answers.csv"])
def test_the_same_through_an_lms(canvas, entry):
    entry = entry.replace("Sample s1", "Ana Sample")
    for number, factor in enumerate((1, 7, 1)):
        files = {entry.format(number): canvas.answer("s1", _1b=factor)}
        canvas.grade(canvas.download(f"download{number}.zip", files))
    assert canvas.scores()["s1"] == FULL
    canvas.grade(canvas.root / "download1.zip")
    assert canvas.scores()["s1"] == FULL


def test_an_upload_that_is_only_downloaded_again_does_not_replace_a_later_file(boxes):
    upload = {MOODLE_FILE: boxes.answer("s1", "old.csv", _1b=7)}
    boxes.grade(boxes.download("one.zip", upload))
    boxes.grade(boxes.answer("s1"))
    boxes.grade(boxes.download("two.zip", upload | {"s2.csv": boxes.answer("s2")}))
    assert boxes.scores()["s1"] == FULL


def test_a_folder_that_is_given_again_changes_nothing(boxes):
    (boxes.root / "inbox").mkdir()
    for name, factor in (("a", 1), ("b", 7)):
        boxes.answer("s1", f"inbox/{name}.csv", _1b=factor)
        boxes.grade(boxes.root / "inbox")
    assert boxes.grade(boxes.root / "inbox").new_files == 0
    assert boxes.scores()["s1"] == HALF


def mistyped(course, name):
    rows = "".join(f"s1,{part},{row['answer']}\n" for part, row in course.key("s2").items())
    return course.write(name, f"student_id,part,answer\n{rows}")


def test_a_mistyped_id_leaves_the_upload_standing_until_a_person_decides(canvas):
    canvas.grade(canvas.download("all.zip", {"sampleana_4101_900_a.csv": canvas.answer("s1")}))
    canvas.grade(mistyped(canvas, "late.csv"))
    assert (canvas.scores()["s1"], canvas.notices()) == (("2", "attention"), [("identity", "s1")])
    problemgen.withdraw(canvas.out, "late.csv")
    assert canvas.scores()["s1"] == FULL


def test_a_mistyped_id_is_listed_where_its_owner_handed_in_nothing(boxes):
    boxes.grade(mistyped(boxes, "late.csv"))
    assert boxes.scores()["s1"] == ("0", "attention")


def test_a_groups_upload_is_listed_under_both_and_nobody_is_flagged(canvas):
    canvas.grade(canvas.download("all.zip", {"group1_4102_9001_answers.csv": canvas.answer("s1")}))
    assert canvas.notices() == [("identity", "s1"), ("identity", "s2")]
    assert list(canvas.scores().values()) == [("", "attention"), ("", "attention"), MISSING]


def test_a_second_file_from_an_account_goes_with_the_first(boxes):
    folder = "Another Name_7_assignsubmission_file"
    files = {f"{folder}/a.csv": boxes.answer("s1"), f"{folder}/a.pdf": boxes.write("a", "%PDF-1.7")}
    boxes.grade(boxes.download("all.zip", files))
    assert (boxes.scores()["s1"], boxes.notices()) == (FULL, [("attachment", "s1")])


def test_a_table_of_many_students_has_no_one_owner(small):
    small.enrol("1001", "1002")
    small.generate()
    penalise(small)
    rows = ("2027-02-01 10:00", "1001"), ("2027-02-01 13:00", "1002")
    small.grade(small.form("ENGR 1001 HW3.csv", *rows))
    assert list(small.scores().values()) == [FULL, ("1.8", "graded")]


def test_times_with_an_offset_need_a_timezone(boxes):
    penalise(boxes)
    rows = ("2027-02-01T16:00:00Z", "s1"), ("2027-02-02T03:00:00+09:00", "s2")
    (notice,) = boxes.grade(boxes.form("form.csv", *rows)).attention
    assert "`timezone`" in notice.message
    assert list(boxes.scores().values())[:2] == [("2", "attention")] * 2
    penalise(boxes, 'timezone = "America/New_York"')
    boxes.grade()
    assert list(boxes.scores().values())[:2] == [FULL, ("1.8", "graded")]


def test_work_without_a_time_gets_one_notice(boxes):
    penalise(boxes)
    (notice,) = boxes.grade(boxes.answer("s1"), boxes.answer("s2")).attention
    assert notice.message.endswith("2 students: s1, s2.")
    assert boxes.scores()["s2"] == ("2", "attention")
    penalise(boxes, "assume_on_time = true")
    assert (boxes.grade().attention, boxes.scores()["s2"]) == ((), FULL)


def test_work_that_canvas_marks_late(canvas):
    penalise(canvas)
    names = {"s1": "sampleana_4101", "s2": "sampleben_LATE_4102", "s3": "samplecai_LATE_4103"}
    files = {f"{name}_900_a.csv": canvas.answer(each) for each, name in names.items()}
    canvas.grade(canvas.download("all.zip", files))
    assert list(canvas.scores().values()) == [FULL, ("2", "attention"), ("2", "attention")]
    penalise(canvas, 'marked_late_penalty = "25%"\nextensions.S3 = 2027-02-09')
    canvas.grade()
    assert list(canvas.scores().values()) == [FULL, ("1.5", "graded"), FULL]


def test_every_day_has_its_minute_of_grace(boxes):
    penalise(boxes)
    times = {"s1": "01 12:00:59", "s2": "02 12:00:30", "s3": "02 12:01:00"}
    boxes.grade(boxes.form("form.csv", *((f"2027-02-{t}", each) for each, t in times.items())))
    assert [score for score, _ in boxes.scores().values()] == ["2", "1.8", "1.6"]


@pytest.mark.parametrize("setting", ["late_penalty = 1", "marked_late_penalty = 1.0"])
def test_a_penalty_of_1_is_unclear(small, setting):
    small.set("due = 2027-02-01", setting)
    with pytest.raises(AssignmentError, match=r'late_penalty: 1 is unclear\. Write "1%" or "100%"'):
        small.generate()
    small.edit("assignment.toml", setting, 'late_penalty = "100%"')
    small.generate()
    assert len(small.grade().results) == 3


def test_a_flood_of_notices_is_collapsed(boxes):
    rows = "".join(f"x{number},1a,1\n" for number in range(1000))
    attention = boxes.grade(boxes.write("all.csv", f"student_id,part,answer\n{rows}")).attention
    assert len(attention) == 20
    assert attention[-1].message.startswith("And 981 more")


def test_of_two_files_that_came_together_the_one_given_again_is_the_latest(boxes):
    files = boxes.answer("s1", "a.csv"), boxes.answer("s1", "b.csv", _1b=7)
    boxes.grade(*files)
    assert boxes.scores()["s1"] == ("2", "attention")
    boxes.grade(files[1])
    assert boxes.scores()["s1"] == HALF


def test_an_old_download_graded_after_a_newer_one_is_not_trusted(canvas):
    for number, factor in ((950, 1), (900, 7)):
        files = {f"sampleana_4101_{number}_answers.csv": canvas.answer("s1", _1b=factor)}
        canvas.grade(canvas.download(f"{number}.zip", files))
    assert canvas.scores()["s1"] == ("1", "attention")
    problemgen.withdraw(canvas.out, "900.zip")
    assert canvas.scores()["s1"] == FULL


def test_first_answers_named_again_among_other_files_leave_the_score_in_doubt(boxes):
    first = boxes.answer("s1", "a.csv")
    boxes.grade(first)
    boxes.grade(boxes.answer("s1", "b.csv", _1b=7))
    boxes.grade(first, boxes.answer("s2"))
    assert boxes.scores()["s1"] == ("1", "attention")


def test_a_file_named_with_a_mistyped_id_does_not_replace_an_upload_in_silence(canvas):
    canvas.grade(canvas.download("d.zip", {"sampleana_4101_900_a.csv": canvas.answer("s1")}))
    rows = "".join(f"s1,{part},{row['answer']}\n" for part, row in canvas.key("s2").items())
    canvas.grade(canvas.write("s1.csv", f"student_id,part,answer\n{rows}"))
    assert canvas.scores()["s1"][1] == "attention"
    assert ("identity", "s1") in canvas.notices()


def test_an_override_that_looks_like_a_bonus_is_listed(boxes):
    boxes.override("s1,total,+1,Bonus")
    boxes.grade(boxes.answer("s1"))
    assert boxes.scores()["s1"] == ("1", "attention")


def test_a_form_column_that_is_not_recognised_leaves_the_score_in_doubt(boxes):
    form = boxes.form("form.csv", ("2027-02-01 10:00", "s1"), ("2027-02-01 11:00", "s2"))
    boxes.edit("form.csv", "1b", "Second answer")
    boxes.grade(form)
    assert boxes.scores()["s1"] == ("1", "attention")
    problemgen.withdraw(boxes.out, form)
    boxes.edit("form.csv", "Second answer", "1b")
    boxes.grade(form)
    assert boxes.scores()["s1"] == FULL
