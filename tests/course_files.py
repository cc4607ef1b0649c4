"""A course on disk, for tests that go through the commands."""

import csv
import zipfile
from pathlib import Path

from click.testing import CliRunner

import problemgen
from problemgen.cli import cli
from tests.problems.samples import BOX
from tests.render.reading import flat_text

ASSIGNMENT = """
title = "Homework 1"
seed = "secret"

[[problems]]
path = "box.toml"

[[problems]]
id = "pump-operating-point"
"""
ONE_PROBLEM = 'title = "T"\nseed = "s"\n[[problems]]\npath = "box.toml"'


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def pdf_text(path):
    return flat_text(Path(path).read_bytes())


def snapshot(root):
    """Every file's bytes, by its path."""
    files = (path for path in sorted(Path(root).rglob("*")) if path.is_file())
    return {p.relative_to(root).as_posix(): p.read_bytes() for p in files if p.name != ".lock"}


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


class Course:
    def __init__(self, root):
        self.root, self.out = root, root / "issued"
        self.assignment, self.roster = root / "assignment.toml", root / "roster.csv"
        root.mkdir(exist_ok=True)
        self.write("assignment.toml", ASSIGNMENT)
        self.write("box.toml", BOX)
        self.enrol("s1", "s2", "s3")

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def edit(self, name, old, new):
        text = (self.root / name).read_text(encoding="utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def enrol(self, *ids):
        self.write("roster.csv", "student_id,name\n" + "".join(f"{i},Sample {i}\n" for i in ids))

    def generate(self, **options):
        options = {"solutions": False, "roster": self.roster} | options
        return problemgen.generate(self.assignment, self.out, **options)

    def grade(self, *files, **options):
        return problemgen.grade(self.out, files, **{"feedback": False} | options)

    def amend(self, text):
        self.write("issued/instructor/amendments.toml", text)

    def override(self, *rows):
        lines = ["student_id,part,points,reason", *rows]
        self.write("issued/instructor/overrides.csv", "\n".join(lines))

    def set(self, top="", grading=""):
        """Add top-level keys, and a [grading] table, to the assignment."""
        text = self.assignment.read_text(encoding="utf-8")
        self.write("assignment.toml", f"{top}\n{text}\n[grading]\n{grading}\n")

    def download(self, name, files):
        """A ZIP of `files`, each under the name that it has there."""
        with zipfile.ZipFile(self.root / name, "w") as archive:
            for entry, path in files.items():
                archive.writestr(zipfile.ZipInfo(entry), path.read_bytes())
        return self.root / name

    def form(self, name, *responses):
        """A form's export, with the right answers for each (time, student id)."""
        lines = [["Timestamp", "Student ID", *self.key(responses[0][1])]]
        for time, student_id in responses:
            lines.append([time, student_id, *(r["answer"] for r in self.key(student_id).values())])
        return self.write(name, "\n".join(map(",".join, lines)))

    def notices(self):
        return [(row["kind"], row["student_id"]) for row in self.table("attention")]

    def table(self, name):
        return rows_of(next(self.out.glob(f"*/{name}.csv")))

    def key(self, student_id):
        return {row["part"]: row for row in self.table("key") if row["student_id"] == student_id}

    def scores(self):
        return {row["student_id"]: (row["score"], row["status"]) for row in self.table("scores")}

    def answer(self, student_id, name=None, **changes):
        """Their issued answer file, filled from the key. `_1a=2` doubles 1a; text replaces it."""
        rows, key = (
            rows_of(self.out / "students" / student_id / "answers.csv"),
            self.key(student_id),
        )
        for row in rows:
            right, change = key[row["part"]]["answer"], changes.get(f"_{row['part']}")
            scaled = isinstance(change, int | float)
            row["answer"] = float(right) * change if scaled else right if change is None else change
        path = self.root / (name or f"{student_id}.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
        return path
