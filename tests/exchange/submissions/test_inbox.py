import io
import zipfile
from datetime import datetime

import pytest

from problemgen.course.folder import CourseFolder
from problemgen.course.students import Student
from problemgen.course.transaction import locked, transaction
from problemgen.errors import FolderError
from problemgen.exchange.files import limits
from problemgen.exchange.submissions.inbox import collect
from problemgen.exchange.submissions.student_index import SheetParts, StudentIndex

ANA, BEN, CAI = "00073105", "B2041", "5550"
SHEETS = {ANA: "KTRB-BBBBBB", BEN: "KTRB-CCCCCC", CAI: "KTRB-DDDDDD"}
STUDENTS = [
    Student(ANA, "Ana Sámple", "ana@example.edu", {"canvas_id": "410", "moodle_participant": "1"}),
    Student(
        BEN, "Ben Example", "b_ex@example.edu", {"canvas_id": "420", "moodle_participant": "2"}
    ),
    Student(CAI, "Cai Specimen"),
]
ISSUED = {code: SheetParts(student, ("1a", "1b")) for student, code in SHEETS.items()}


def answers(student, value="1", sheet=None):
    start = f"{student},{SHEETS[student] if sheet is None else sheet}"
    return f"student_id,sheet,part,question,answer,unit\n{start},1a,,{value},m\n{start},1b,,,m\n"


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


class Course:
    def __init__(self, root):
        self.root, self.folder = root, CourseFolder(root / "course")
        self.class_index = StudentIndex(STUDENTS, ISSUED)

    def write(self, files):
        for name, content in files.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_bytes(
                content.encode() if isinstance(content, str) else content
            )

    def collect(self, *names, **options):
        with locked(self.folder), transaction(self.folder) as draft:
            return collect(draft, [self.root / name for name in names], self.class_index, **options)

    def take(self, files, **options):
        self.write(files)
        return self.collect(*files, **options)


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


def work(result):
    return sorted((s.student_id, s.answers["1a"].text) for s in result.submissions)


def noticed(result):
    return sorted((n.kind, n.student_id, n.affects_score) for n in result.notices)


@pytest.mark.parametrize(
    ("entry", "time", "late"),
    [
        ("exampleben_LATE_420_900_answers.csv", None, True),
        ("exampleben_770_900_answers.csv", None, False),
        ("Ben Example_2_assignsubmission_file/answers.csv", None, False),
        ("Ben Example_1_assignsubmission_file_answers.csv", None, False),
        ("HW_3_b_ex_attempt_2026-09-14-15-05-00_a.csv", datetime(2026, 9, 14, 15, 5), False),
        ("9-8 - Example Ben - Sep 14, 2026 305 PM/a.csv", datetime(2026, 9, 14, 15, 5), False),
    ],
)
def test_each_lms_names_the_sender(course, entry, time, late):
    litter = ["index.html", "__MACOSX/._a", "~$a.xlsx", "HW_3_b_ex_attempt_2026-09-14-15-05-00.txt"]
    files = {entry: "part,answer\n1a,5\n1b,6", **dict.fromkeys(litter, "x")}
    result = course.take({"all.zip": zipped(files)})
    (found,) = result.submissions
    assert (found.student_id, found.sheet) == (BEN, SHEETS[BEN])
    assert (found.time, found.marked_late, result.notices) == (time, late, [])


def test_a_zip_in_a_zip_and_files_that_are_not_answers(course):
    own = zipped({"hw/answers.csv": answers(ANA), "hw/working.pdf": b"%PDF-1.7"})
    files = {
        "sampleana_410_100_hw.zip": own,
        "exampleben_420_200_photo.jpg": b"\xff\xd8\xff\xe0",
        "specimencai_430_300_hw.zip": own[:50],
    }
    result = course.take({"all.zip": zipped(files)})
    assert work(result) == [(ANA, "1")]
    assert noticed(result) == [
        ("attachment", ANA, False),
        ("attachment", BEN, True),
        ("unreadable-file", CAI, True),
    ]


def test_a_download_renamed_like_a_canvas_entry(course):
    files = {"exampleben_420_200_a.csv": answers(ANA)}
    assert work(course.take({"phys_101_2026_hw.zip": zipped(files)})) == [(BEN, "1")]


@pytest.mark.parametrize(
    ("typed", "student"), [("73105", ANA), ("73105.0", ANA), ("b2041", BEN), ("b_ex", BEN)]
)
def test_an_altered_id_still_matches(course, typed, student):
    result = course.take({"a.csv": answers(typed, sheet="")})
    assert (work(result), result.notices) == ([(student, "1")], [])


def test_a_long_id_that_a_spreadsheet_rounded(course):
    sheets = {"KTRB-BBBBBB": SheetParts("202612345678", ("1a", "1b"))}
    course.class_index = StudentIndex([Student("202612345678")], sheets)
    result = course.take({"a.csv": answers("2.02612E+11", sheet="KTRB-BBBBBB")})
    assert (work(result), result.notices) == ([("202612345678", "1")], [])


def test_ids_that_differ_only_in_zeros(course):
    sheets = {"KTRB-BBBBBB": SheetParts("007", ("1a", "1b")), "KTRB-C": SheetParts("07", ("1a",))}
    course.class_index = StudentIndex([Student("007"), Student("07")], sheets)
    result = course.take(
        {"a.csv": answers("7", "1", "KTRB-BBBBBB"), "b.csv": answers("7", "2", "")}
    )
    assert work(result) == [("007", "1")]
    assert noticed(result) == [("identity", "007", True), ("identity", "07", True)]


@pytest.mark.parametrize(
    ("name", "content", "graded"),
    [
        ("exampleben_420_900_a.csv", answers(ANA, "2"), [(BEN, "2")]),
        ("exampleben_420_900_a.csv", answers(BEN, "2") + answers(ANA, "3"), [(BEN, "2")]),
        (f"{BEN}.csv", answers(ANA, "2"), []),
        ("Ben Example hw3.csv", answers(ANA, "2"), []),
        (f"{BEN}.csv", answers(ANA, "2", SHEETS[BEN]), [(BEN, "2")]),
        (f"{BEN}.csv", answers(BEN, "2", SHEETS[ANA]), [(BEN, "2")]),
        ("a.csv", answers(ANA, "2", SHEETS[BEN]), []),
        ("a.csv", answers("9999", "2", SHEETS[ANA]), []),
        ("strangersam_990_900_a.csv", answers(ANA, "2"), []),
        ("form.csv", f"Email,Student ID,1a\nb_ex@example.edu,{ANA},2", []),
    ],
)
def test_a_classmates_id_never_competes_with_their_work(course, name, content, graded):
    course.take({"sampleana_410_100_a.csv": answers(ANA)})
    result = course.take({name: content})
    assert work(result) == [(ANA, "1"), *graded]
    assert all(s.sheet == SHEETS[s.student_id] for s in result.submissions)
    assert any(n.kind == "identity" and n.affects_score for n in result.notices)


def test_a_copied_file_leaves_its_sources_status_alone(course):
    result = course.take({f"{ANA}.csv": answers(ANA), f"{BEN}.csv": answers(ANA)})
    assert noticed(result) == [("identity", ANA, False), ("identity", BEN, True)]


def test_sheet_codes(course):
    old = {"KTRB-FFFFFF": SheetParts(ANA, ("1a", "1b"))}
    course.class_index = StudentIndex(STUDENTS, old | ISSUED)
    result = course.take(
        {
            "a.csv": answers(ANA, sheet="ktrb ffffff"),
            f"{ANA}.csv": answers(ANA, sheet=""),
            "c.csv": answers(BEN, sheet="WXZQ-CCCCCC"),
            "d.csv": answers(CAI, sheet="KTRB-DDDDDX"),
            "e.csv": answers("nobody", sheet=""),
        }
    )
    assert [s.sheet for s in result.submissions] == [SHEETS[ANA], "KTRB-FFFFFF", SHEETS[CAI]]
    assert noticed(result) == [
        ("other-assignment", BEN, True),
        ("sheet", ANA, True),
        ("sheet", CAI, True),
        ("unknown-student", "", True),
    ]


def test_rows_that_are_unknown_absent_or_repaired(course):
    result = course.take({"a.csv": answers(ANA, "0,5").replace("1b,,,", "9z,,3,")})
    assert (work(result), result.submissions[0].decimal_mark) == ([(ANA, "0,5")], ",")
    assert noticed(result) == [
        ("absent-part", ANA, False),
        ("repaired", ANA, False),
        ("unknown-part", ANA, True),
    ]


def test_a_form_downloaded_twice(course):
    rows = [f"1/2/2026 10:{minute:02},{ANA},{minute % 2}," for minute in range(11)]
    header = "Timestamp,Student ID,1a,1b\n"
    course.take({"form.csv": header + "\n".join(rows[:2])})
    result = course.take({"form.csv": header + "\n".join(rows)})
    ordered = sorted(result.submissions, key=lambda s: (s.batch, s.file))
    assert "".join(s.answers["1a"].text for s in ordered) == "01010101010"
    assert {s.time for s in ordered} == {None}
    assert noticed(result) == [("time", "", False)]


def test_earlier_batches_are_read_again_and_repeats_count_once(course):
    course.take({"a.csv": answers(ANA), "b.csv": answers(BEN, "")})
    (course.root / "b.csv").unlink()
    assert course.take({"moved/z.csv": answers(ANA)}).new_files == 0
    course.take({"all.zip": zipped({"sampleana_LATE_410_100_a.csv": answers(ANA)})})
    course.take({"a.csv": answers(ANA, "2")})
    found = [(s.student_id, s.batch, s.marked_late) for s in course.collect().submissions]
    assert found == [(ANA, 1, True), (ANA, 3, False), (BEN, 1, False)]


def test_two_students_identical_files_are_both_kept(course):
    course.take({f"{ANA}.csv": "part,answer\n1a,5"})
    assert work(course.take({f"{BEN}.csv": "part,answer\n1a,5"})) == [(ANA, "5"), (BEN, "5")]


def test_a_later_file_settles_an_unreadable_one(course):
    assert noticed(course.take({f"{ANA}.csv": "oops"})) == [("unreadable-file", ANA, True)]
    assert noticed(course.take({f"{ANA}.csv": answers(ANA)})) == [("unreadable-file", ANA, False)]


def test_an_encoding_is_remembered(course):
    guessed = course.take({"a.csv": answers(ANA, "łuk").encode("cp1250")})
    assert noticed(guessed) == [("encoding", ANA, False)]
    course.collect(encoding="cp1250")
    assert (work(course.collect()), course.collect().notices) == ([(ANA, "łuk")], [])


def test_the_store_is_the_same_whatever_the_order_or_place(tmp_path):
    files = {"a.csv": answers(ANA), "b.csv": answers(BEN)}
    first, second = Course(tmp_path / "one"), Course(tmp_path / "two")
    first.take(files)
    second.take(dict(reversed(files.items())))
    for name in ("index.json", "001.zip"):
        assert len({(c.folder.submissions / name).read_bytes() for c in (first, second)}) == 1
    with zipfile.ZipFile(first.folder.submissions / "001.zip") as archive:
        assert archive.read("00001-a.csv").decode() == answers(ANA)


@pytest.mark.parametrize("given", [".", "course", "course/students"])
def test_answers_filled_in_place(course, given):
    course.write(
        {
            f"course/students/{ANA}/answers.csv": answers(ANA),
            f"course/students/{ANA}/sheet.pdf": "%PDF",
            f"course/students/{BEN}/answers.csv": answers(BEN, ""),
            "course/instructor/key.csv": answers(CAI),
            "course/grades/parts.csv": answers(CAI),
        }
    )
    result = course.collect(given)
    assert (work(result), noticed(result)) == ([(ANA, "1")], [("skipped", "", False)])
    assert course.collect(given, "course/instructor/key.csv").new_files == 0


def test_a_missing_path_stores_nothing(course):
    course.write({"a.csv": answers(ANA)})
    with pytest.raises(FolderError, match=r"typo\.csv: there is no such"):
        course.collect("a.csv", "typo.csv")
    assert not course.folder.submissions.exists()


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("index.json", '{"format": 9}', "format version 9"),
        ("index.json", "{", "damaged"),
        ("001.zip", "", "damaged"),
    ],
)
def test_a_store_that_cannot_be_trusted_is_refused(course, name, content, cause):
    course.take({"a.csv": answers(ANA)})
    (course.folder.submissions / name).write_text(content)
    with pytest.raises(FolderError, match=cause):
        course.collect()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0" * 1_000_001, "1 MB"),
        (zipped({"a.csv": "0" * 1_000_001}), "1 MB"),
        (zipped(dict.fromkeys("ab", "0" * 900_000)), "when unpacked"),
        (zipped(dict.fromkeys("abcdef", "")), "5 files"),
        (zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d": ""})})})}), "3 archives"),
        (zipped({}), "no files"),
    ],
    ids=range(6),
)
def test_past_a_limit_the_batch_goes_on(course, monkeypatch, content, cause):
    monkeypatch.setattr(limits, "FILE_BYTES", 1_000_000)
    monkeypatch.setattr(limits, "ARCHIVE_ENTRIES", 5)
    course.take({f"{BEN}.zip": content, "z.csv": answers(ANA)})
    result = course.collect()
    (notice,) = result.notices
    assert (work(result), notice.student_id) == ([(ANA, "1")], BEN)
    assert cause in notice.message


def test_no_archive_entry_is_written_to_disk(course):
    assert work(course.take({"all.zip": zipped({"../../out.csv": answers(ANA)})})) == [(ANA, "1")]
    assert not list(course.root.parent.glob("out.csv")) + list(course.root.rglob("out.csv"))
