"""For each kind of notice, a heading and what the instructor can do about it."""

from typing import NamedTuple


class Advice(NamedTuple):
    """`likely` is the change to offer first."""

    heading: str
    remedy: str
    likely: str = "override"


_BY_HAND = "Ask the student for a new file, or mark their work yourself and set the total."
_WHOSE = (
    "If the file is counted for the right student, leave it. If not, withdraw it. To count it for "
    "another student, correct its name, id and sheet code, and hand it in again."
)
_CHECK = "Check the answers against the student's file. Set the points of any part that is wrong."
_RESTORE = "Restore instructor/record.json from a backup, and make your corrections as amendments."
_ADVICE = {
    "unreadable-answer": Advice(
        "An answer cannot be read",
        "It has no points now. If you can tell what the student meant, set the part's points.",
    ),
    "blank-file": Advice(
        "A file has no answers",
        "It scores 0. To wait for the right file, withdraw this one.",
        "withdraw",
    ),
    "unreadable-file": Advice("A file cannot be read", _BY_HAND),
    "attachment": Advice(
        "A file is not an answer table",
        f"If it only shows their working, leave it. If it holds the answers: {_BY_HAND.lower()}",
    ),
    "identity": Advice("It is unclear whose file this is", _WHOSE, "withdraw"),
    "unknown-student": Advice(
        "A file is from nobody in the class",
        "If the student joined late, issue them a sheet. If the id is mistyped, correct it and "
        "hand the file in again. Then withdraw this one.",
        "withdraw",
    ),
    "sheet": Advice(
        "The sheet code is in doubt",
        "If the answers fit this key, leave it. If they are for another sheet, correct the code "
        "in the file, hand it in again, and withdraw this one.",
        "withdraw",
    ),
    "other-assignment": Advice(
        "A file is for another assignment", "Withdraw it, and ask for the right file.", "withdraw"
    ),
    "unknown-part": Advice("An answer is for a part that is not on the sheet", _CHECK),
    "absent-part": Advice("A part is missing from the file", _CHECK),
    "several-tables": Advice("A workbook has several tables of answers", _CHECK),
    "repaired": Advice("A split number was joined", _CHECK),
    "encoding": Advice("A file's characters were guessed", _CHECK),
    "several-submissions": Advice(
        "There are several submissions",
        "To count another one, withdraw the one that counts now.",
        "withdraw",
    ),
    "repeat": Advice(
        "The same answers came twice",
        "To count another file, withdraw the one that counts now.",
        "withdraw",
    ),
    "late": Advice(
        "Work was late",
        "To forgive it, extend the deadline. If no penalty was taken and you want one, take a "
        "share off the total, such as -10%.",
        "extend",
    ),
    "time": Advice(
        "A time cannot be read or trusted",
        "If the work was late, take a share off the total, such as -10%.",
    ),
    "no-time": Advice(
        "It is not known whether work was late",
        "Take a share off the total of each student who was late, then count the rest as on "
        "time. If the times name a time zone, set the course's own instead.",
        "on-time",
    ),
    "extension": Advice(
        "An extension names nobody in the class",
        "Give the extension to the right student, and leave this one. It has no effect.",
        "",
    ),
    "override": Advice(
        "An override needs a second look",
        "Set it again, remove it, or leave it. A line that names no student or part must be "
        "corrected in instructor/overrides.csv.",
    ),
    "copy": Advice(
        "Answers resemble a classmate's",
        "This is no proof, and no score has changed. Talk to the students before you change one.",
        "",
    ),
    "suspect-key": Advice(
        "A key may be wrong",
        "Work the part yourself. If the key is at fault, correct its formula, accept another "
        "answer, widen the tolerance or drop the part.",
        "formula",
    ),
    "not-submitted": Advice(
        "Answers were saved, but not submitted",
        "Extend the deadline, and ask the student to press Submit.",
        "extend",
    ),
    "saw-key": Advice(
        "Work came after the solutions were seen",
        "Withdraw it, or set the total.",
        "withdraw",
    ),
    "stray-file": Advice(
        "There is an extra file in the instructor folder",
        "Carry over anything that you need from it. Then move it out of that folder.",
        "",
    ),
    "record": Advice("The record of the sheets was edited", _RESTORE, ""),
    "key": Advice("A key does not fit its sheet", _RESTORE, ""),
}


def advice_for(kind: str) -> Advice:
    return _ADVICE.get(kind, Advice("Something needs a look", _CHECK))
