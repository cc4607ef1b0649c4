"""Kills, full disks, files held open and two runs at once."""

import itertools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from problemgen import FolderError, withdraw
from problemgen.course.folder import CourseFolder
from problemgen.course.transaction import locked
from tests.course_files import ONE_PROBLEM, snapshot

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and resource limits")

# Each child dies at the n-th change to the folder. Forking spares it the imports.
KILLER = """
import os, signal, sys, problemgen
from problemgen import generate, grade, withdraw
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
REWORD = "generate('assignment.toml', 'issued', reword=True, solutions=False)"
WITHDRAW = "withdraw('issued', 's1.csv')"


def visible(files):
    return {name: data for name, data in files.items() if "/.draft/" not in name}


@pytest.fixture(
    params=[GENERATE, GRADE, REWORD, WITHDRAW], ids=["generate", "grade", "reword", "withdraw"]
)
def job(request, course):
    """A job on a folder that has been used: its code, and a function that does the same."""
    course.write("assignment.toml", ONE_PROBLEM)
    course.generate()
    course.grade(course.answer("s1"), feedback=True)
    answers = course.answer("s2")
    course.enrol("s1", "s2", "s3", "s4")
    if request.param == REWORD:
        course.edit("box.toml", "The area", "The footprint")
    functions = {
        GENERATE: course.generate,
        GRADE: lambda: course.grade(answers, feedback=True),
        REWORD: lambda: course.generate(roster=None, reword=True),
        WITHDRAW: lambda: withdraw(course.out, "s1.csv"),
    }
    return request.param, functions[request.param]


@posix_only
def test_a_kill_at_any_point_is_mended_by_the_next_run(course, job, tmp_path):
    code, again = job
    start = shutil.copytree(course.out, tmp_path / "start")
    again()
    finished = snapshot(course.out)
    command = [sys.executable, "-c", KILLER.format(job=code)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=course.root, **pipes) as killer:
        for moment in itertools.count(1, 3):
            shutil.rmtree(course.out)
            shutil.copytree(start, course.out)
            print(moment, file=killer.stdin, flush=True)
            if (status := int(killer.stdout.readline())) == 0:
                break
            assert status == 9
            if not (course.out / "instructor/.commit").exists():
                assert visible(snapshot(course.out)) == snapshot(start)
                again()
            else:
                with locked(CourseFolder(course.out)):
                    pass
            assert snapshot(course.out) == finished
    assert moment > 10


@posix_only
def test_a_full_disk_leaves_the_earlier_state(course, job):
    code, again = job
    before = snapshot(course.out)
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))"
    script = f"from problemgen import generate, grade, withdraw; {limit}; {code}"
    done = subprocess.run([sys.executable, "-Bc", script], cwd=course.root, capture_output=True)
    assert b"Free some disk space" in done.stderr
    assert snapshot(course.out) == before
    again()
    assert snapshot(course.out) != before


def test_a_second_run_is_turned_away(course, job):
    with locked(CourseFolder(course.out)), pytest.raises(FolderError, match="another run"):
        job[1]()


@pytest.mark.parametrize("feedback", [True, False], ids=["replaced", "removed"])
@pytest.mark.parametrize("name", ["scores.csv", "feedback/s1.pdf"])
def test_a_file_that_is_held_open_is_named_and_nothing_changes(boxes, monkeypatch, name, feedback):
    boxes.grade(boxes.answer("s1"), feedback=True)
    before, really_replace = snapshot(boxes.out), Path.replace

    def replace_as_on_windows(path, target):
        if target == boxes.out / "grades" / name:
            raise PermissionError(13, "Permission denied", str(target))
        return really_replace(path, target)

    monkeypatch.setattr(Path, "replace", replace_as_on_windows)
    with pytest.raises(FolderError, match=rf"{Path(name).name}: .*open in Excel, a PDF viewer"):
        boxes.grade(boxes.answer("s1", _1b=7), feedback=feedback)
    assert snapshot(boxes.out) == before
