"""The sample class of tests/data/rosters, issued one short problem and answering it."""

import csv
import io
import signal
import subprocess
import sys
from pathlib import Path

import problemgen

ROSTERS = Path(__file__).parent / "data" / "rosters"
INES, SIOBHAN, TOBIAS, ZOE, NOA, YUTONG = CLASS = (
    *("20481937", "20475520", "00073105", "20490468", "20466014", "20488802"),
)
ASSIGNMENT = """
title = "Problem Set 1"
course = "PHYS 101"
seed = "test"

[[problems]]
id = "propeller-coefficients"
points = 20
"""


def issue(home, roster, **options):
    (home / "hw.toml").write_text(ASSIGNMENT)
    problemgen.generate(
        home / "hw.toml", home / "hw", roster=ROSTERS / roster, solutions=False, **options
    )
    return home / "hw"


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def answer_file(course, student_id, *, right=True):
    """The student's file, with every answer from the key, or with none that is near it."""
    key = read_rows(course / "instructor" / "key.csv")
    answers = {row["part"]: row["answer"] for row in key if row["student_id"] == student_id}
    rows = read_rows(course / "students" / student_id / "answers.csv")
    output = io.StringIO()
    writer = csv.DictWriter(output, rows[0])
    writer.writeheader()
    writer.writerows({**row, "answer": answers[row["part"]] if right else "0"} for row in rows)
    return output.getvalue()


def run_until_killed(function, call, *arguments):
    """Run a command in a process that dies, with no clean-up, at that call of a dotted name."""
    script = f"""
import os, pkgutil, signal
from problemgen.cli import main

owner, _, name = {function!r}.rpartition(".")
owner = pkgutil.resolve_name(owner)
real, calls = getattr(owner, name), []

def fatal(*arguments):
    calls.append(arguments)
    if len(calls) == {call}:
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    return real(*arguments)

setattr(owner, name, fatal)
main()
"""
    run = subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)], capture_output=True, timeout=120
    )
    assert run.returncode == (signal.SIGTERM if sys.platform == "win32" else -signal.SIGKILL), run
