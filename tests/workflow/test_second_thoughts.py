"""Changing one's mind after the sheets are out."""

import pytest

from problemgen import AssignmentError
from tests.course_files import pdf_text, run, snapshot


@pytest.fixture
def graded(course):
    """s1 is right, s2 has the volume 4% high, and s3 has handed in nothing."""
    course.generate(solutions=True)
    course.grade(course.answer("s1"), course.answer("s2", _1b=1.04))
    return course


def regrade(course, amendment):
    course.amend(f"[[amend]]\n{amendment}")
    return [(result.score, result.max_score) for result in course.grade().results]


def override(course, rows):
    course.write("issued/instructor/overrides.csv", f"student_id,part,points,reason\n{rows}")
    return course.grade()


def test_a_widened_tolerance_changes_the_score_and_says_whose(graded):
    graded.amend('[[amend]]\npart = "1b"\ntolerance = "5%"')
    output = run("grade", graded.out, "--no-feedback").output
    assert "1 score changed:\n  s2  Sample s2  8 -> 9  +1" in output
    key = graded.key("s2")["1b"]
    assert float(key["high"]) == pytest.approx(1.05 * float(key["answer"]))
    graded.amend("")
    assert graded.grade().changes == (("s2", "Sample s2", 9, 8, 9, 9),)


@pytest.mark.parametrize(
    ("amendment", "scores"),
    [
        ('tolerance = "5%"', [(9, 9), (9, 9), (None, 9)]),
        ('part = "1b"\npoints = 3', [(11, 11), (8, 11), (None, 11)]),
        ('problem = "box"\npoints = 10', [(17, 17), (12, 17), (None, 17)]),
        ('part = "1b"\ndrop = true', [(8, 8), (8, 8), (None, 8)]),
        ('problem = "box"\ndrop = true', [(7, 7), (7, 7), (None, 7)]),
        ('problem = "box"\npart = "volume"\naccept = "1.04 * volume"', [(9, 9), (9, 9), (None, 9)]),
        ('part = "1b"\nformula = "1.04 * area * h"', [(8, 9), (9, 9), (None, 9)]),
    ],
)
def test_an_amendment_is_applied_and_the_issue_is_untouched(graded, amendment, scores):
    before = snapshot(graded.out / "students"), (graded.out / "instructor/record.json").read_bytes()
    assert regrade(graded, amendment) == scores
    after = snapshot(graded.out / "students"), (graded.out / "instructor/record.json").read_bytes()
    assert after == before


def test_another_option_can_be_accepted(graded):
    other = {"yes": "no", "no": "yes"}[graded.key("s3")["2f"]["answer"]]
    assert graded.grade(graded.answer("s3", _2f=other)).results[2].score == 8
    assert regrade(graded, 'part = "2f"\naccept = ["yes", "no"]')[2] == (9, 9)


def test_a_corrected_formula_rebuilds_the_key_and_solutions_on_the_same_givens(graded):
    old, givens = graded.key("s1"), graded.table("givens")
    solution = (graded.out / "instructor/solutions/s1.pdf").read_bytes()
    regrade(graded, 'part = "1a"\nformula = "a * b / 2"')
    for part in ("1a", "1b"):
        assert float(graded.key("s1")[part]["answer"]) == pytest.approx(
            float(old[part]["answer"]) / 2
        )
    assert graded.table("givens") == givens
    assert (graded.out / "instructor/solutions/s1.pdf").read_bytes() != solution
    graded.enrol("s4")
    graded.generate()
    a, b = (float(row["value"]) for row in graded.table("givens")[len(givens) :][:2])
    assert float(graded.key("s4")["1a"]["answer"]) == pytest.approx(a * b / 200)


@pytest.mark.parametrize(
    ("amendment", "words"),
    [
        ('part = "1b"\ntolerance = "0.5%"', "narrower"),
        ('part = "1b"\ntolerance = 3', "has no unit"),
        ('part = "9z"\ndrop = true', "does not name one part"),
        ('part = "1a"\nformula = "a + b"', "gives a length"),
        ('part = "1a"\nformula = "a * b * sqrt(-a / b)"', "no value on 3 sheets"),
        ('part = "1a"\naccept = "a"', "gives a length"),
        ('part = "1a"\ndorp = true', "Did you mean 'drop'"),
        ("drop = true", "need a `problem` or a `part`"),
    ],
)
def test_a_faulty_amendment_changes_nothing(graded, amendment, words):
    before = snapshot(graded.out / "grades")
    with pytest.raises(AssignmentError, match=rf"amendments\.toml: amend\[1\].*{words}"):
        regrade(graded, amendment)
    assert snapshot(graded.out / "grades") == before


def test_overrides_win_and_survive_every_run(graded):
    override(graded, "s2,1b,0.5,Right method, wrong sum\nS3,total,6,On paper\n")
    graded.generate()
    graded.grade()
    assert graded.scores() == {
        "s1": ("9", "graded"),
        "s2": ("8.5", "graded"),
        "s3": ("6", "graded"),
    }
    assert any("Right method, wrong sum" in row["diagnosis"] for row in graded.table("parts"))


def test_an_override_settles_an_unreadable_answer(graded):
    graded.grade(graded.answer("s3", _1a="see my page"))
    assert graded.scores()["s3"] == ("8", "attention")
    override(graded, "s3,1a,1,\n")
    assert graded.scores()["s3"] == ("9", "graded")


@pytest.mark.parametrize(
    "row", ["s9,1b,1,", "s2,7a,1,", "s2,1b,all,", "s2,1b,0,5,Split", "s2,1b,0,5"]
)
def test_an_override_that_cannot_be_applied_is_listed(graded, row):
    result = override(graded, row)
    assert [notice.message[:23] for notice in result.attention] == ["Line 2 was not applied:"]
    assert result.results[1].score == 8


def test_a_reissued_student_can_hand_in_either_sheet(graded):
    old_file, old_key = graded.answer("s3", "old.csv"), graded.key("s3")
    others = snapshot(graded.out / "students/s1")
    assert graded.generate(roster=None, reissue=["s3"]).issued == ("s3",)
    assert graded.key("s3")["2c"]["answer"] != old_key["2c"]["answer"]
    assert snapshot(graded.out / "students/s1") == others
    assert len(snapshot(graded.out / "students/s3")) == 2
    result = graded.grade(old_file).results[2]
    assert (result.score, result.sheet) == (9, old_key["1a"]["sheet"])
    result = graded.grade(graded.answer("s3", _2g="")).results[2]
    assert (result.score, result.sheet) == (8, graded.key("s3")["1a"]["sheet"])


def test_answers_are_withheld_until_the_assignment_says_otherwise(graded):
    for setting, shown in (("true", False), ("false", True)):
        text = graded.assignment.read_text().partition("[grading]")[0]
        graded.write("assignment.toml", f"{text}[grading]\nwithhold = {setting}")
        graded.generate()
        graded.grade(feedback=True)
        assert ("Worked solution" in pdf_text(graded.out / "grades/feedback/s2.pdf")) == shown


def test_dropping_a_part_is_a_change_for_those_who_had_it_wrong(graded):
    graded.amend('[[amend]]\npart = "1b"\ndrop = true')
    assert "8/9 -> 8/8" in run("grade", graded.out, "--no-feedback").output
    result = override(graded, "s2,1b,1,\n")
    assert (result.results[1].percent, len(result.attention)) == (100, 1)


def test_an_accepted_route_follows_through(graded):
    graded.amend('[[amend]]\npart = "1b"\naccept = "volume / 2"')
    parts = graded.grade(graded.answer("s3", _1a=1.3, _1b=0.65)).results[2].parts
    assert [part.verdict for part in parts[:2]] == ["wrong", "carried"]


def test_widening_a_tolerance_keeps_what_followed_from_the_answer(graded):
    key, givens = graded.key("s3"), graded.table("givens")
    pump = {r["name"]: float(r["value"]) for r in givens if r["student_id"] == "s3"}
    h0, a = pump["h0"], pump["a"]
    k = 1.2 * float(key["2b"]["answer"])
    head = h0 - a * (h0 - float(key["2a"]["answer"])) / (a + k)
    before = graded.grade(graded.answer("s3", _2b=1.2, _2c="", _2d=f"{head:.4g}")).results[2]
    assert before.parts[5].verdict == "carried"
    assert regrade(graded, 'part = "2b"\ntolerance = "25%"')[2] == (before.score + 1, 9)


def test_an_override_never_hides_a_missing_student(graded):
    override(graded, "s3,1a,1,A free point\n")
    assert graded.scores()["s3"] == ("1", "attention")


def test_an_override_is_not_silently_moved_to_a_reissued_sheet(graded):
    old = graded.key("s2")["1a"]["sheet"]
    override(graded, "s2,1b,0.5,\n")
    graded.generate(roster=None, reissue=["s2"])
    graded.grade(graded.answer("s2"))
    assert graded.scores()["s2"] == ("8.5", "attention")
    graded.write(
        "issued/instructor/overrides.csv", f"student_id,part,points,reason,sheet\ns2,1b,0.5,,{old}"
    )
    graded.grade()
    assert graded.scores()["s2"] == ("9", "graded")


def test_grades_that_predate_a_correction_cannot_leave_the_folder(graded):
    graded.write("issued/instructor/overrides.csv", "student_id,part,points\ns3,total,4")
    for command in (["export", graded.out, "--to", "canvas"], ["send", graded.out, "feedback"]):
        assert "Run problemgen grade first" in run(*command).stderr
    assert "no score -> 4" in run("grade", graded.out, "--no-feedback").output
    assert run("export", graded.out, "--to", "Canvas").exit_code == 0


def test_a_correction_saved_while_grade_runs_makes_its_grades_stale(graded):
    def save_meanwhile(*_):
        graded.write("issued/instructor/overrides.csv", "student_id,part,points\ns3,total,4")

    graded.grade(progress=save_meanwhile)
    assert "Run problemgen grade first" in run("export", graded.out, "--to", "canvas").stderr


def test_overrides_saved_under_another_name_are_listed(graded):
    graded.write("issued/instructor/overrides.csv.txt", "student_id,part,points\ns2,1b,1")
    assert [notice.file for notice in graded.grade().attention] == ["overrides.csv.txt"]


def test_the_old_sheets_answers_in_the_new_file_are_listed(graded):
    old = {f"_{label}": row["answer"] for label, row in graded.key("s3").items()}
    graded.generate(roster=None, reissue=["s3"])
    result = graded.grade(graded.answer("s3", **old))
    assert ([n.kind for n in result.attention], result.results[2].status) == (
        ["sheet"],
        "attention",
    )


def total_on_old_sheet(course, student_id):
    old = course.key(student_id)["1a"]["sheet"]
    course.generate(roster=None, reissue=[student_id])
    rows = f"student_id,part,points,sheet\n{student_id},total,6,{old}"
    course.write("issued/instructor/overrides.csv", rows)


def test_a_total_for_another_sheet_settles_nothing(graded):
    total_on_old_sheet(graded, "s2")
    graded.grade(graded.answer("s2", _1b="7 or 8"))
    assert graded.scores()["s2"] == ("8", "attention")


def test_a_total_for_either_sheet_counts_where_no_file_came(graded):
    total_on_old_sheet(graded, "s3")
    graded.grade()
    assert graded.scores()["s3"] == ("6", "graded")


def test_an_override_that_was_not_applied_is_not_said_to_be(graded):
    graded.generate(roster=None, reissue=["s3"])
    graded.grade(graded.answer("s3"))
    graded.amend('[[amend]]\npart = "1b"\ndrop = true')
    messages = [notice.message for notice in override(graded, "s3,1b,1,\n").attention]
    assert messages == ["Not applied to 1b, which was dropped."]


@pytest.mark.parametrize(
    ("name", "text", "in_doubt"),
    [
        ("overrides (copy).csv", "student_id,part,points\ns1,1a,0\ns2,1a,0", ["s2"]),
        ("overrides.csv.bak", "student_id,part,points\ns2,1a,0", []),
        ("amendments-LAPTOP.toml", '[[amend]]\npart = "1a"\ndrop = true', ["s1", "s2", "s3"]),
        ("amendments-LAPTOP.toml", "# Nothing yet", []),
    ],
)
def test_corrections_in_a_conflicted_copy_leave_scores_in_doubt(boxes, name, text, in_doubt):
    boxes.override("s1,1a,0,")
    boxes.write(f"issued/instructor/{name}", text)
    results = boxes.grade(boxes.answer("s1"), boxes.answer("s2")).results
    assert [r.student.student_id for r in results if r.status == "attention"] == in_doubt
