"""Whose file it is, which of several counts, and what lateness costs."""

import zipfile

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


@pytest.mark.parametrize(
    "setting", ["late_penalty = 1", "marked_late_penalty = 1.0", 'late_penalty = "1.0"']
)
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


def moodle_download(course, day, **changes):
    """As Moodle names it each time, with its file dated on the `day` of February."""
    path = course.root / "ENGR-Homework-12.zip"
    with zipfile.ZipFile(path, "w") as archive:
        entry = zipfile.ZipInfo(MOODLE_FILE, (2027, 2, day, 9, 0, 0))
        archive.writestr(entry, course.answer("s1", **changes).read_bytes())
    return path


@pytest.mark.parametrize(
    ("policy", "days", "expected"),
    [
        ("latest", (3, 5), HALF),
        ("latest", (5, 3), ("1", "attention")),
        ("first", (3, 5), FULL),
        ("first", (5, 3), ("2", "attention")),
        ("best", (5, 3), FULL),
    ],
)
def test_moodle_downloads_are_checked_against_the_dates_in_them(boxes, policy, days, expected):
    boxes.amend(f'[grading]\nsubmissions = "{policy}"')
    boxes.grade(moodle_download(boxes, days[0]))
    boxes.grade(moodle_download(boxes, days[1], _1b=7))
    assert boxes.scores()["s1"] == expected


def test_an_old_moodle_download_that_is_given_again_is_not_trusted(boxes):
    for day, factor in ((3, 7), (5, 1), (3, 7)):
        boxes.grade(moodle_download(boxes, day, _1b=factor))
    assert boxes.scores()["s1"] == ("1", "attention")


def test_nothing_shows_the_order_of_unzipped_moodle_downloads(boxes):
    for folder, factor in (("friday", 1), ("monday", 7)):
        boxes.write(f"{folder}/{MOODLE_FILE}", boxes.answer("s1", _1b=factor).read_text("utf-8"))
        boxes.grade(boxes.root / folder)
    assert boxes.scores()["s1"] == ("1", "attention")
    problemgen.withdraw(boxes.out, "monday")
    assert boxes.scores()["s1"] == FULL


def test_a_file_without_a_time_leaves_the_others_in_the_order_of_theirs(boxes):
    boxes.grade(boxes.answer("s1", _1a=7, _1b=7))
    for day, factor in ((5, 1), (3, 7)):
        name = f"hw_s1_attempt_2027-02-0{day}-09-00-00_answers.csv"
        boxes.grade(boxes.answer("s1", name, _1b=factor))
    assert boxes.scores()["s1"] == FULL


def test_the_best_is_in_doubt_if_an_unreadable_answer_could_make_another_better(boxes):
    boxes.amend('[grading]\nsubmissions = "best"')
    boxes.grade(boxes.answer("s1", _1b="3 or 4"), boxes.answer("s2", _1b="3 or 4"))
    boxes.grade(boxes.answer("s1", _1b=7), boxes.answer("s2"))
    assert list(boxes.scores().values())[:2] == [("1", "attention"), FULL]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("1b,8.5", ("9.5", "attention")),
        ("total,15", ("15", "attention")),
        ("1b,1.1", ("2.1", "graded")),
        ("total,2.4", ("2.4", "graded")),
    ],
)
def test_points_above_the_maximum_apply_and_are_listed(boxes, row, expected):
    boxes.override(f"s1,{row},")
    boxes.grade(boxes.answer("s1"))
    assert (boxes.scores()["s1"], boxes.notices()) == (expected, [("override", "s1")])


def test_points_for_a_part_that_has_none_are_measured_against_the_sheet(boxes):
    boxes.amend('[[amend]]\npart = "1b"\npoints = 0')
    boxes.override("s1,1b,0.1,", "s2,1b,85,")
    boxes.grade(boxes.answer("s1"), boxes.answer("s2"))
    assert list(boxes.scores().values())[:2] == [("1.1", "graded"), ("86", "attention")]


def test_a_deduction_does_not_settle_whose_work_it_is(boxes):
    boxes.override("s1,total,-10%,Late")
    boxes.grade(mistyped(boxes, "late.csv"))
    assert (boxes.scores()["s1"], boxes.notices()[0]) == (("0", "attention"), ("identity", "s1"))


@pytest.mark.parametrize(
    ("heading", "time"),
    [
        ("Timestamp", "3/2/2027 10:00"),
        ("Timestamp", "2027-02-03"),
        ("타임스탬프", "2027. 2. 3 오후 3:05:30"),
    ],
)
def test_a_time_that_cannot_be_read_is_not_assumed_to_be_in_time(boxes, heading, time):
    penalise(boxes, "assume_on_time = true")
    form = boxes.form("form.csv", (time, "s1"), (time, "s2"), ("", "s3"))
    boxes.edit("form.csv", "Timestamp", heading)
    attention = boxes.grade(form).attention
    assert list(boxes.scores().values()) == [("2", "attention"), ("2", "attention"), FULL]
    assert attention[-1].student_id == "s2" and repr(time) in attention[-1].message
    boxes.amend("")
    boxes.grade()
    assert boxes.scores()["s1"] == FULL


def test_nor_is_one_in_the_name_of_an_upload(boxes):
    penalise(boxes, "assume_on_time = true")
    boxes.grade(boxes.answer("s1", "81-55 - Sample s1 - 3 lutego 2027 1505 - answers.csv"))
    assert (boxes.scores()["s1"], boxes.notices()) == (("2", "attention"), [("time", "s1")])


@pytest.mark.parametrize(("time", "score"), [("27/02/03 10:00", "2"), ("2028-01-31 10:00", "0")])
def test_a_time_in_another_year_than_the_deadline_is_not_trusted(boxes, time, score):
    penalise(boxes)
    boxes.grade(boxes.form("form.csv", (time, "s1")))
    assert boxes.scores()["s1"] == (score, "attention")


def test_doubts_about_points_times_and_order_can_be_left(boxes):
    penalise(boxes, "assume_on_time = true")
    boxes.grade(moodle_download(boxes, 5), boxes.answer("s2"))
    boxes.grade(moodle_download(boxes, 3, _1b=7), boxes.form("form.csv", ("3/2/2027 10:00", "s3")))
    problemgen.settle(boxes.out, problemgen.Change("override", "s2", "1b", "8.5"))
    assert {status for _, status in boxes.scores().values()} == {"attention"}
    items = tuple(item.id for item in problemgen.attention(boxes.out))
    problemgen.settle(boxes.out, problemgen.Change("leave", items=items))
    assert list(boxes.scores().values()) == [HALF, ("9.5", "graded"), FULL]
