"""The manual's examples, run as written."""

import json
import re
import shlex
from pathlib import Path
from typing import get_args

import pytest

import problemgen
from problemgen.course import amendments, assignment_file
from problemgen.course.online import Online
from problemgen.course.policy import Policy
from problemgen.grading.results import Status
from problemgen.problems.loading import schema
from problemgen.problems.toml_files import Section
from problemgen.workflow.settle.change import ACTIONS
from tests.classroom import assignment_of
from tests.course_files import rows_of, run

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def follow(commands, monkeypatch):
    for line in "".join(commands).splitlines():
        program, *arguments = shlex.split(line)
        if program == "cd":
            monkeypatch.chdir(*arguments)
        else:
            result = run(*arguments)
            assert (program, result.exit_code) == ("problemgen", 0), result.output


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_first_assignment(monkeypatch):
    commands = blocks("instructors/first-assignment.md", "sh")
    follow(commands[:1], monkeypatch)
    Path("roster.csv").write_text("student_id,name\n4101,Sample One\n")
    follow(commands[1:4], monkeypatch)
    answers = Path("practice/students/S001/answers.csv")
    right = rows_of("practice/instructor/key.csv")[0]["answer"]
    answers.write_bytes(answers.read_bytes().replace(b",,m\r\n", f",{right},m\r\n".encode(), 1))
    follow(commands[4:], monkeypatch)
    assert [row["score"] for row in rows_of("practice/grades/scores.csv")] == ["2", "", ""]
    assert Path("practice/grades/feedback/S001.pdf").exists()
    assert {row["answer"] for row in rows_of("issued/students/4101/answers.csv")} == {""}
    assert not Path("issued/grades").exists()
    assert Path("practice/grades/feedback.zip").exists()


def test_init_suggests_the_commands_of_the_first_assignment():
    commands = blocks("instructors/first-assignment.md", "sh")
    suggested = [line.strip() for line in run("init", "hw1").output.splitlines()[-2:]]
    assert suggested == [commands[0].splitlines()[-1], commands[2].strip()]


def test_the_authoring_guide(monkeypatch):
    Path("charging.toml").write_text("\n".join(blocks("authors/writing-problems.md", "toml")))
    follow(blocks("authors/writing-problems.md", "sh"), monkeypatch)
    (check,) = problemgen.check(["charging.toml"])
    assert (check.findings, check.notes) == ([], [])
    assert Path("preview.pdf").exists()


def test_the_assignment_example():
    assignment = assignment_of(blocks("instructors/assignment-file.md", "toml")[0])
    assert assignment.entries[0][0].points == {"Q": 3, "H": 3, "P_shaft": 4}


def test_the_python_examples(capsys):
    for page in ("python-api.md", "solver.md"):
        exec("\n".join(blocks(f"developers/{page}", "python")), {})
    assert "926.1 N\n0.0239" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [
        page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme
    ] == []


def test_the_manual_mentions_every_public_name_option_and_key():
    pinned = json.loads((ROOT / "tests/data/interface.json").read_text())
    options = [text for each in pinned["commands"].values() for text in each if text[0] == "-"]
    known = [Policy, Online]
    known += [t for module in (assignment_file, amendments, schema) for t in vars(module).values()]
    tables = [t for t in known if isinstance(t, type) and issubclass(t, Section)]
    names = {*pinned["api"], *pinned["solver"], *ACTIONS, *get_args(Status)}
    names |= {command.split()[-1] for command in pinned["commands"]}
    names |= {word for option in options for word in option.split("=")}
    names |= {field.alias or key for t in tables for key, field in t.model_fields.items()}
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL))
    assert names - set(re.findall(r"[\w-]+", code)) == set()
