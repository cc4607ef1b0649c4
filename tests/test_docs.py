"""The manual's examples, run as written."""

import re
import shlex
from pathlib import Path

import pytest

import problemgen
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
    follow(commands[:4], monkeypatch)
    answers = Path("practice/students/S001/answers.csv")
    right = rows_of("practice/instructor/key.csv")[0]["answer"]
    answers.write_bytes(answers.read_bytes().replace(b",,m\r\n", f",{right},m\r\n".encode(), 1))
    follow(commands[4:], monkeypatch)
    assert [row["score"] for row in rows_of("practice/grades/scores.csv")] == ["2", "", ""]
    assert Path("practice/grades/feedback/S001.pdf").exists()
    assert {row["answer"] for row in rows_of("issued/students/S001/answers.csv")} == {""}
    assert not Path("issued/grades").exists()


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
    exec("\n".join(blocks("developers/python-api.md", "python")), {})
    assert "926.1 N\n0.0239" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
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
