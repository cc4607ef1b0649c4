from datetime import datetime

import pytest

from problemgen.exchange.downloads import Sender, identify_entry, is_written_by_lms

AFTERNOON = datetime(2026, 9, 14, 15, 5)
BLACKBOARD = "Problem_Set 1_tquill_attempt_2026-09-14-15-05-00"
BRIGHTSPACE = "81234-5507 - Tobias Quillfeather - Sep 14, 2026 305 PM"


def canvas(late=False):
    return Sender("canvas", {"canvas_id": "50398"}, "林雨桐", None, late)


def moodle(name="Zoë van der Meulen"):
    return Sender("moodle", {"moodle_participant": "88204"}, name, None, False)


def blackboard():
    return Sender("blackboard", {"username": "tquill"}, "", AFTERNOON, False)


def brightspace(time=AFTERNOON):
    return Sender("brightspace", {"brightspace_id": "81234"}, "Tobias Quillfeather", time, False)


@pytest.mark.parametrize("leading", ["", "phys_101_2026_autumn/submissions.zip/"])
@pytest.mark.parametrize(
    ("path", "sender"),
    [
        ("林雨桐_50398_771203_answers-1.csv", canvas()),
        ("林雨桐_LATE_50398_771203_1_2_a.csv", canvas(late=True)),
        ("林雨桐_50398_text.html", canvas()),
        ("林雨桐_50398_771203_work.zip/hw/a.csv", canvas()),
        ("LATE_anon_x7Qp2_771203_a.csv", Sender("canvas", {}, "", None, True)),
        ("Zoë van der Meulen_88204_assignsubmission_file/hw/a.csv", moodle()),
        ("Zoe\u0308 van der Meulen_88204_assignsubmission_file_/a.csv", moodle()),
        ("Zoë van der Meulen_88204_assignsubmission_file_my_a.csv", moodle()),
        ("Participant_88204_assignsubmission_onlinetext/a.html", moodle(name="")),
        (f"{BLACKBOARD}_my_answers.csv", blackboard()),
        ("set_101_2026_tquill_attempt_2026-09-14-15-05-00_a.csv", blackboard()),
        (f"{BRIGHTSPACE}/a.csv", brightspace()),
        (f"{BRIGHTSPACE} - a - b.csv", brightspace()),
        ("81234-5507 - Tobias Quillfeather - 14 September 2026 1505/a.csv", brightspace()),
        (
            "81234-5507 - Tobias Quillfeather - May 18, 2025 1224 AM/a.csv",
            brightspace(datetime(2025, 5, 18, 0, 24)),
        ),
        ("81234-5507 - Tobias Quillfeather - 4 elok. 2026 1505/a.csv", brightspace(None)),
        (
            "81234-5507 - Tobias Quillfeather - 14 de septiembre de 2026 1505/a.csv",
            brightspace(),
        ),
        ("81234-5507 - Tobias Quillfeather - 2026-09-14 1505/a.csv", brightspace()),
        ("81234-5507 - Tobias Quillfeather- Sep 14, 2026 305 PM - a.csv", brightspace()),
    ],
)
def test_names_in_bulk_downloads(leading, path, sender):
    assert identify_entry(leading + path) == sender


@pytest.mark.parametrize(
    "path",
    [
        "answers.csv",
        "students/20481937/answers.csv",
        "hw_3_20481937_answers.csv",
        "hw3_2026_20481937_answers.csv",
        "quill_2026_09_14_answers.csv",
        "PHYS_101_20481937_answers.csv",
        "2026-09 - notes - final/answers.csv",
    ],
)
def test_ordinary_names_have_no_sender(path):
    assert identify_entry(path) is None


@pytest.mark.parametrize(
    "chosen",
    ["x_88201_assignsubmission_file_a.csv", f"{BLACKBOARD}_a.csv", "lin_50311_771000_a.csv"],
)
def test_a_student_cannot_pose_as_a_classmate_through_a_file_name(chosen):
    assert identify_entry(f"林雨桐_50398_771203_{chosen}") == canvas()
    assert identify_entry(f"{BLACKBOARD}_{chosen}") == blackboard()
    assert identify_entry(f"{BRIGHTSPACE}/{chosen}") == brightspace()


@pytest.mark.parametrize(("name", "user"), [("doe_jane", "4101"), ("doe", "7"), ("lab1", "4101")])
def test_unusual_canvas_names_need_the_late_mark_or_a_known_id(name, user):
    late = identify_entry(f"{name}_LATE_{user}_91_a.csv")
    assert late == Sender("canvas", {"canvas_id": user}, name, None, True)
    assert identify_entry(f"{name}_{user}_91_a.csv") is None
    assert identify_entry(f"{name}_{user}_91_a.csv", canvas_ids={user}).name == name
    assert identify_entry("hw_7_20481937_a.csv", canvas_ids={"7"}) is None


def test_a_blackboard_username_with_an_underscore_is_found_among_the_known_ones():
    sender = identify_entry("hw_1_j_doe_attempt_2026-09-14-15-05-00_a.csv", {"doe", "j_doe"})
    assert sender.identifiers == {"username": "j_doe"}


@pytest.mark.parametrize(
    ("path", "litter"),
    [
        (f"{BLACKBOARD}.txt", True),
        (f"download/{BLACKBOARD}.txt", True),
        (f"{BLACKBOARD}_answers.txt", False),
        ("index.html", True),
        ("download/index.html", True),
        (f"{BRIGHTSPACE}/index.html", False),
    ],
)
def test_litter(path, litter):
    assert is_written_by_lms(path) is litter
