"""Kills, full disks, files held open and two runs at once."""

import itertools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from problemgen import FolderError
from problemgen.course.folder import CourseFolder
from problemgen.course.transaction import locked
from tests.course_files import snapshot

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and resource limits")

# Each child dies at the n-th change to the folder. Forking spares it the imports.
KILLER = """
import os, signal, sys, problemgen
from problemgen import generate, grade
for line in sys.stdin:
    if not (child := os.fork()):
        left = [int(line)]
        def count(event, arguments):
            writes = event == "open" and "w" in str(arguments[1]) and "issued" in str(arguments[0])
            if writes or event in ("os.rename", "os.rmdir"):
                left[0] -= 1
                if not left[0]:
                    os.kill(os.getpid(), signal.SIGKILL)
        sys.addaudithook(count)
        {job}
        os._exit(0)
    print(os.waitpid(child, 0)[1], flush=True)
"""
GENERATE = "generate('assignment.toml', 'issued', roster='roster.csv', solutions=False)"
GRADE = "grade('issued', 's2.csv')"


def visible(files):
    return {name: data for name, data in files.items() if "/.draft/" not in name}


@pytest.fixture(params=[GENERATE, GRADE], ids=["generate", "grade"])
def job(request, course):
    """A job on a folder that has been used: its code, and a function that does the same."""
    course.write("assignment.toml", 'title = "T"\nseed = "s"\n[[problems]]\npath = "box.toml"')
    course.generate()
    course.grade(course.answer("s1"), feedback=True)
    answers = course.answer("s2")
    course.enrol("s1", "s2", "s3", "s4")
    again = (
        course.generate
        if request.param == GENERATE
        else lambda: course.grade(answers, feedback=True)
    )
    return request.param, again


@posix_only
def test_a_kill_at_any_point_is_mended_by_the_next_run(course, job, tmp_path):
    code, again = job
    start = shutil.copytree(course.out, tmp_path / "start")
    again()
    finished = snapshot(course.out)
    command = [sys.executable, "-c", KILLER.format(job=code)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=course.root, **pipes) as killer:
        for moment in itertools.count(1, 2):
            shutil.rmtree(course.out)
            shutil.copytree(start, course.out)
            print(moment, file=killer.stdin, flush=True)
            if (status := int(killer.stdout.readline())) == 0:
                break
            assert status == 9
            if not (course.out / "instructor/.commit").exists():
                assert visible(snapshot(course.out)) == snapshot(start)
            again()
            assert snapshot(course.out) == finished
    assert moment > 10


@posix_only
def test_a_full_disk_leaves_the_earlier_state(course, job):
    code, again = job
    before = snapshot(course.out)
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))"
    script = f"from problemgen import generate, grade; {limit}; {code}"
    done = subprocess.run([sys.executable, "-Bc", script], cwd=course.root, capture_output=True)
    assert b"Free some disk space" in done.stderr
    assert snapshot(course.out) == before
    again()
    assert snapshot(course.out) != before


def test_a_second_run_is_turned_away(course, job):
    with locked(CourseFolder(course.out)), pytest.raises(FolderError, match="another run"):
        job[1]()


def test_a_table_open_in_excel_is_named_and_nothing_changes(issued, monkeypatch):
    issued.grade(issued.answer("s1"))
    before, really_open = snapshot(issued.out), Path.open

    def open_as_on_windows(path, mode="r", *arguments, **options):
        if path == issued.out / "grades/scores.csv" and "+" in mode:
            raise PermissionError(13, "Permission denied", str(path))
        return really_open(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_as_on_windows)
    with pytest.raises(FolderError, match=r"scores\.csv: .*open in Excel"):
        issued.grade(issued.answer("s2"))
    assert snapshot(issued.out) == before
