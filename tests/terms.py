"""Random terms, played against the product and against a simple model of each score."""

import random
from collections import Counter
from dataclasses import dataclass, field

import pytest

import problemgen

PARTS = ("1a", "1b")
# A blank or a right answer for each part, so that the model need know nothing of marking.
ANSWERS = [("1a", "1b"), ("1a",), ("1b",)]


@dataclass
class File:
    name: str
    right: tuple[str, ...]
    # An answer file holds the questions, so a rewording makes it another file.
    wording: int
    withdrawn: bool = False


@dataclass
class Pupil:
    files: list[File] = field(default_factory=list)
    # By part: the row's points, its reason, and what was right when it was written.
    overrides: dict = field(default_factory=dict)
    dropped: bool = False

    @property
    def right(self):
        counted = [file.right for file in self.files if not file.withdrawn]
        return counted[-1] if counted else None

    def covered(self, part):
        return [label for label in self.right or () if part in ("total", label)]

    def expected(self):
        points = {part: row[0] for part, row in self.overrides.items()}
        total = points.pop("total", None)
        if self.dropped or total == "EX":
            return None, "dropped" if self.dropped else "excused"
        if self.right is None and not points:
            return (total, "graded") if total == 1.25 else (None, "missing")
        in_doubt = any(row[2] != self.covered(part) for part, row in self.overrides.items())
        if total == 1.25:
            return total, "attention" if in_doubt else "graded"
        in_doubt |= self.right is None and len(points) < len(PARTS)
        score = sum(points.get(part, part in (self.right or ())) for part in PARTS)
        return score * (0.9 if total else 1), "attention" if in_doubt else "graded"


class Term:
    """Each action changes the folder and the model alike, and leaves the folder graded."""

    def __init__(self, course, seed):
        self.course, self.random, self.step = course, random.Random(seed), 0
        self.pupils, self.wording = {}, 0
        self.enrol(None, None)

    def play(self, steps):
        actions = [self.submit] * 4 + [self.withdraw, self.override] * 2
        actions += [self.enrol, self.undo, self.excuse, self.drop, self.reword, self.regrade]
        played = Counter()
        for self.step in range(steps):
            action = self.random.choice(actions)
            action(*self.random.choice(list(self.pupils.items())))
            played[action.__name__] += 1
            expected = {each: pupil.expected() for each, pupil in self.pupils.items()}
            for each, (score, status) in self.course.scores().items():
                found = float(score) if score else None, status
                assert found == pytest.approx(expected.pop(each)), (
                    action.__name__,
                    found,
                    self.pupils[each],
                )
            assert not expected
        return played

    def enrol(self, *_):
        self.pupils[f"s{len(self.pupils) + 1}"] = Pupil()
        self.course.enrol(*self.pupils)
        self.course.generate()
        self.course.grade()

    def submit(self, student_id, pupil):
        right = self.random.choice(ANSWERS)
        blanks = {f"_{part}": "" for part in PARTS if part not in right}
        name = f"file-{self.step}.csv"
        self.course.grade(self.course.answer(student_id, name, **blanks))
        # A copy of the file that counts, or of one that was withdrawn, is not taken in.
        copies = [f for f in pupil.files if (f.right, f.wording) == (right, self.wording)]
        counted = [file for file in pupil.files if not file.withdrawn]
        if not copies or not (copies[-1].withdrawn or copies[-1] is counted[-1]):
            pupil.files.append(File(name, right, self.wording))

    def withdraw(self, student_id, pupil, undo=False):
        files = [file for file in pupil.files if file.withdrawn == undo]
        if files and self.random.random() < 0.3:
            problemgen.withdraw(self.course.out, student=student_id, undo=undo)
        elif files:
            files = [self.random.choice(files)]
            problemgen.withdraw(self.course.out, files[0].name, undo=undo)
        for file in files:
            file.withdrawn = not undo

    def undo(self, student_id, pupil):
        self.withdraw(student_id, pupil, undo=True)

    def override(
        self, _, pupil, choices=(("1a", 0.5), ("1b", 0), ("total", 1.25), ("total", "-10%"))
    ):
        part, points = self.random.choice(choices)
        if not pupil.overrides.pop(part, None):
            pupil.overrides[part] = points, f"step {self.step}", pupil.covered(part)
        self.course.override(
            *(
                f"{each},{part},{points},{reason}"
                for each, other in self.pupils.items()
                for part, (points, reason, _) in other.overrides.items()
            )
        )
        self.course.grade()

    def excuse(self, student_id, pupil):
        self.override(student_id, pupil, [("total", "EX")])

    def drop(self, _, pupil):
        pupil.dropped = not any(other.dropped for other in self.pupils.values())
        dropped = [each for each, other in self.pupils.items() if other.dropped]
        self.course.amend(f"[students]\ndropped = {dropped}")
        self.course.grade()

    def reword(self, *_):
        self.course.edit("box.toml", "The area", "The area, again")
        self.course.generate(reword=True)
        self.wording += 1
        self.course.grade()

    def regrade(self, *_):
        assert self.course.grade().changes == ()
