"""Changes by `settle`: the scores that follow, the list, and undoing them."""

import shutil
from pathlib import Path

import pytest

from problemgen import Change, FolderError, ProblemgenError, attention, export, settle, undo
from tests.course_files import run, snapshot

OVERRIDE = Change("override", "s1", "1b", "0.5", "Right method")


@pytest.fixture
def graded(small):
    """s1 has 1b unreadable, s2 has it 2% out, and s3 is two days late at 10% a day."""
    small.set("due = 2027-01-10T17:00:00", 'late_penalty = "10%"\nassume_on_time = true')
    small.generate()
    late = small.form("form.csv", ("2027-01-12 09:00:00", "s3"))
    small.grade(small.answer("s1", _1b="3 or 4"), small.answer("s2", _1b=1.02), late)
    return small


def kinds(course):
    return [(item.notice.kind, item.notice.student_id) for item in attention(course.out)]


def leave(course, place=0):
    return settle(course.out, Change("leave", items=(attention(course.out)[place].id,)))


def files(course):
    return {name: data for name, data in snapshot(course.out).items() if "undo.json" not in name}


@pytest.mark.parametrize(
    ("change", "moves"),
    [
        (OVERRIDE, {"s1": (1, 1.5)}),
        (Change("override", "S1", "Total", "-50%"), {"s1": (1, 0.5)}),
        (Change("excuse", "s1"), {"s1": (1, None)}),
        (Change("extend", "s3", value="2027-01-11T17:00"), {"s3": (1.6, 1.8)}),
        (Change("extend", "s3", value="2027-01-12"), {"s3": (1.6, 2)}),
        (Change("withdraw", value="s2.csv"), {"s2": (1, None)}),
        (Change("tolerance", part="1b", value="3%"), {"s2": (1, 2)}),
        (Change("accept", part="box.volume", value="1.02 * volume"), {"s2": (1, 2)}),
        (
            Change("points", part="1a", value="1,5"),
            {"s1": (1, 1.5), "s2": (1, 1.5), "s3": (1.6, 2)},
        ),
        (Change("drop", part="1a"), {"s1": (1, 0), "s2": (1, 0), "s3": (1.6, 0.8)}),
    ],
)
def test_a_change_does_what_its_preview_says_and_is_undone_byte_for_byte(graded, change, moves):
    before = files(graded)
    preview = settle(graded.out, change, dry_run=True)
    assert {each.student_id: (each.before, each.after) for each in preview.changes} == moves
    assert files(graded) == before

    assert settle(graded.out, change, expect=preview.token) == preview
    for student_id, (_, score) in moves.items():
        assert graded.scores()[student_id][0] == ("" if score is None else f"{score:g}")
    settled = files(graded)
    graded.grade()
    assert files(graded) == settled

    assert {
        each.student_id: (each.after, each.before) for each in undo(graded.out).changes
    } == moves
    assert files(graded) == before


def test_an_override_leaves_the_files_that_typing_it_would(graded, tmp_path):
    overrides = graded.out / "instructor/overrides.csv"
    shutil.copytree(graded.out, tmp_path / "copy")
    settle(tmp_path / "copy", OVERRIDE)
    overrides.write_bytes(overrides.read_bytes() + b"s1,1b,0.5,Right method\r\n")
    graded.grade()
    assert snapshot(tmp_path / "copy").items() >= snapshot(graded.out).items()


@pytest.mark.parametrize(
    "change",
    [
        OVERRIDE,
        Change("override", "s1", "total", "2"),
        Change("excuse", "s1"),
        Change("withdraw", value="s1.csv"),
        Change("drop", part="1b"),
    ],
)
def test_an_item_that_is_settled_leaves_the_list(graded, change):
    assert kinds(graded) == [("unreadable-answer", "s1"), ("late", "s3")]
    settle(graded.out, change)
    assert kinds(graded) == [("late", "s3")]


def test_a_change_answers_a_remark_but_not_a_doubt_that_it_leaves(graded):
    doubt, remark = (item.id for item in attention(graded.out))
    settle(graded.out, Change("override", "s1", "1a", "0", items=(doubt,)))
    settle(graded.out, Change("override", "s3", "total", "-5%", items=(remark,)))
    assert kinds(graded) == graded.notices() == [("unreadable-answer", "s1")]


def test_points_answer_a_doubt_about_a_file(boxes):
    boxes.grade(boxes.write("s1.csv", "student_id,part,answer\ns1,1a,1\ns1,1b,1\ns1,9z,1"))
    items = tuple(item.id for item in attention(boxes.out))
    assert ("unknown-part", "s1") in kinds(boxes)
    settle(boxes.out, Change("override", "s1", "1b", "1", items=items))
    assert (kinds(boxes), boxes.scores()["s1"]) == ([], ("1", "graded"))


def test_what_is_left_as_it_is_stays_settled_until_the_student_hands_in_more(graded):
    assert leave(graded).changes == ()
    graded.grade()
    assert graded.scores()["s1"] == ("1", "graded")
    assert graded.notices() == [("late", "s3")]
    graded.grade(graded.answer("s1", _1b="5 or 6"))
    assert graded.scores()["s1"] == ("1", "attention")


def test_a_suspect_key_that_was_left_stays_settled_as_its_counts_change(small):
    ids = [f"s{n}" for n in range(9)]
    small.enrol(*ids)
    small.generate()
    small.grade(*(small.answer(each, _1b=2) for each in ids))
    override = Change("override", "s1", "1b", "1")
    effect = settle(small.out, override, dry_run=True)
    assert (kinds(small), effect.settled, effect.raised) == ([("suspect-key", "")], (), ())
    assert settle(small.out, Change("drop", part="1a"), dry_run=True).lowered == 9
    leave(small)
    settle(small.out, override)
    assert kinds(small) == []


def test_a_row_copied_from_attention_csv_settles_it(graded):
    shutil.copy(graded.out / "grades/attention.csv", graded.out / "instructor/settled.csv")
    assert "changed after" in run("export", graded.out, "--to", "moodle").output
    assert graded.grade().attention == ()


def test_unknown_times_must_be_decided(graded):
    graded.amend("[grading]\nassume_on_time = false")
    with pytest.raises(ProblemgenError, match="cannot be left"):
        leave(graded)
    assert [item.notice.kind for item in settle(graded.out, Change("on-time")).settled] == [
        "no-time"
    ]


def test_a_withdrawn_file_counts_again(graded):
    settle(graded.out, Change("withdraw", value="s2.csv"))
    settle(graded.out, Change("restore", "s2", value="s2.csv", batch=1))
    assert graded.scores()["s2"] == ("1", "graded")


def test_an_edit_made_after_the_preview_is_never_overwritten(graded):
    preview = settle(graded.out, OVERRIDE, dry_run=True)
    graded.override("s1,1b,1,By a colleague")
    before = snapshot(graded.out)
    with pytest.raises(FolderError, match="in the meantime"):
        settle(graded.out, OVERRIDE, expect=preview.token)
    assert snapshot(graded.out) == before
    assert "in place of" in settle(graded.out, OVERRIDE, dry_run=True).summary


def test_undo_refuses_a_file_that_has_changed_since(graded):
    first = settle(graded.out, OVERRIDE)
    settle(graded.out, Change("excuse", "s2"))
    with pytest.raises(FolderError, match="has changed since"):
        undo(graded.out, first.token)
    undo(graded.out)
    graded.edit("issued/instructor/overrides.csv", "Right", "Good")
    before = snapshot(graded.out)
    with pytest.raises(FolderError, match="has changed since"):
        undo(graded.out)
    assert snapshot(graded.out) == before


def test_undo_brings_back_the_doubt_about_an_overtaken_override(graded):
    settle(graded.out, OVERRIDE)
    graded.grade(graded.answer("s1"))
    settle(graded.out, Change("remove-override", "s1", "1b"))
    assert graded.scores()["s1"] == ("2", "graded")
    undo(graded.out)
    assert graded.scores()["s1"] == ("1.5", "attention")


def test_an_override_names_a_reissued_sheet(graded):
    graded.generate(reissue=["s2"])
    graded.grade(graded.answer("s2", "new.csv"))
    settle(graded.out, Change("override", "s2", "1a", "0"))
    assert graded.scores()["s2"] == ("1", "graded")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (Change("override", "s1", "1b", "lots"), "not a number of points"),
        (Change("override", "s1", "1b", "+1"), "not added"),
        (Change("override", "s1", "9z", "1"), "no part '9z'"),
        (Change("override", "s9", "1a", "1"), "does not name one student"),
        (Change("override", "s1", "1a"), "needs a value"),
        (Change("remove-override", "s1", "1a"), "would change nothing"),
        (Change("extend", "s3", value="Friday"), "not a date"),
        (Change("extend", "s3", value="2027-01-09"), "forward"),
        (Change("tolerance", part="1a", value="0.1%"), "narrower"),
        (Change("points", part="1a", value="nan"), "number"),
        (Change("formula", part="1a", value="a +"), ""),
        (Change("timezone", value="../../etc/passwd"), "not a time zone"),
        (Change("withdraw", value="../s1.csv"), "no file called"),
        (Change("leave", items=("gone",)), "not on the list"),
        (Change("overide"), "Did you mean"),
    ],
)
def test_a_faulty_change_writes_nothing(graded, change, words):
    before = snapshot(graded.out)
    with pytest.raises(ProblemgenError, match=words or None):
        settle(graded.out, change)
    assert snapshot(graded.out) == before


def test_the_command_lists_previews_changes_and_undoes(graded):
    assert "An answer cannot be read: s1, s1.csv" in run("settle", graded.out).output
    change = "settle", graded.out, "override", "--student", "s1", "--part", "1b", "--value", "1"
    assert "1 score would change" in run(*change, "--dry-run").output
    assert "1 -> 2" in run(*change).output
    assert "2 -> 1" in run("settle", graded.out, "undo").output


def test_format_1_of_the_history_is_still_undone(graded):
    stored = Path(__file__).parents[2] / "data/formats/undo-1"
    shutil.copytree(stored, graded.out, dirs_exist_ok=True)
    assert graded.grade().results[0].score == 1.5
    assert [(each.before, each.after) for each in undo(graded.out).changes] == [(1.5, 1)]


@pytest.mark.parametrize(("is_undone", "score"), [(False, ""), (True, "1")])
def test_scores_that_missed_a_change_are_not_exported(graded, monkeypatch, is_undone, score):
    change, really_replace = Change("withdraw", value="s2.csv"), Path.replace
    if is_undone:
        settle(graded.out, change)

    def replace_as_on_windows(path, target):
        if target == graded.out / "grades/scores.csv":
            raise PermissionError(13, "Permission denied", str(target))
        return really_replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace_as_on_windows)
        with pytest.raises(FolderError, match=r"scores.csv: .*was made.*run problemgen grade"):
            undo(graded.out) if is_undone else settle(graded.out, change)
    with pytest.raises(FolderError, match="changed after these were graded"):
        export(graded.out, "moodle")
    graded.grade()
    assert graded.scores()["s2"][0] == score
    assert export(graded.out, "moodle").students == (3 if is_undone else 2)
