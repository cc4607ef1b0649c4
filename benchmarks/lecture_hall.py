"""A large class on disk: its assignment, its issued folder and its answer files."""

import csv
import shutil
import sys
from pathlib import Path

import numpy as np

from benchmarks.measuring import Command, seconds
from problemgen.course.folder import CourseFolder
from problemgen.course.record import Record
from problemgen.course.record_file import load_record
from tests.classroom import SIX_PROBLEMS, assignment_text, realistic_submissions

PROBLEMGEN = Path(sys.executable).with_name("problemgen")
JOBS = 2


class LectureHall:
    def __init__(self, root: Path, size: int) -> None:
        self.root, self.size = root / str(size), size
        self.folder, self.answers = CourseFolder(self.root / "issued"), self.root / "answers"
        self.root.mkdir(exist_ok=True)
        # With one seed, `generate` would load the other classes to compare their numbers.
        text = assignment_text(SIX_PROBLEMS, seed=f"test {size}")
        (self.root / "assignment.toml").write_text(text)
        rows = "".join(f"{20_000_000 + n},Sample Student {n}\n" for n in range(size))
        (self.root / "roster.csv").write_text(f"student_id,name\n{rows}")

    def generate(self, *options: str, jobs: int = JOBS) -> Command:
        files = [self.root / "assignment.toml", "--roster", self.root / "roster.csv"]
        return [PROBLEMGEN, "generate", *files, "--out", self.folder.root, "--jobs", jobs, *options]

    def grade(self, *options: str) -> Command:
        return [PROBLEMGEN, "grade", self.folder.root, self.answers, "--jobs", JOBS, *options]

    def time_generate(self, *options: str, jobs: int = JOBS) -> float:
        shutil.rmtree(self.folder.root, ignore_errors=True)
        return seconds(self.generate(*options, jobs=jobs))

    def time_grade(self) -> float:
        self.hand_in()
        for path in (self.folder.grades, self.folder.submissions):
            shutil.rmtree(path, ignore_errors=True)
        return seconds(self.grade("--no-feedback"))

    def record(self) -> Record:
        if not self.folder.record.exists():
            self.time_generate("--no-solutions")
        return load_record(self.folder)

    def hand_in(self) -> None:
        """Each student's own answer file, filled in as by a class of mixed ability."""
        if self.answers.exists():
            return
        submissions = realistic_submissions(self.record(), np.random.default_rng(0))
        self.answers.mkdir()
        for submission in submissions:
            issued = self.folder.answer_file(submission.student_id).read_text(encoding="utf-8-sig")
            header, *rows = csv.reader(issued.splitlines())
            for row in rows:
                row[4] = submission.answers[row[2]].text if row[2] in submission.answers else ""
            path = self.answers / f"{submission.student_id}.csv"
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows([header, *rows])
