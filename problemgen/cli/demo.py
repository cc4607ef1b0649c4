"""The `demo` command."""

import shutil
import sys
from pathlib import Path

import click

from problemgen.cli.grade import summarise
from problemgen.cli.terminal import counted, jobs_option, progress_bars, quoted, say


@click.command()
@click.argument(
    "directory", metavar="[DIR]", default="output/demo", type=click.Path(path_type=Path)
)
@jobs_option
def demo(directory: Path, jobs: int) -> None:
    """Do the whole job on a sample class.

    It issues thirty sheets, makes up answers of mixed quality, and grades them, in output/demo
    unless DIR is given. It is safe to run twice.

    \b
    Examples:
      problemgen demo
      problemgen demo try-it
    """
    from problemgen.course.folder import CourseFolder
    from problemgen.course.record_file import load_record
    from problemgen.grading.results import PartResult
    from problemgen.workflow.demo import demo as run

    with progress_bars() as progress:
        result = run(directory, jobs=jobs, progress=progress)
    say(f"Issued {counted(len(result.results), 'sample sheet')}: {directory / 'students'}")
    say(f"Made up their answers: {directory / 'sample-inputs' / 'submissions'}")
    summarise(result)
    say("Among the sample answers (see grades/feedback/<id>.pdf):")
    tasks = load_record(CourseFolder(directory)).tasks

    def is_from_chart(part: PartResult) -> bool:
        problem = tasks[part.problem].problem
        steps = problem.steps.keys() & {part.name, *problem.ancestors[part.name]}
        return any(problem.steps[name].reading for name in steps)

    parts = [(each.student.student_id, part) for each in result.results for part in each.parts]
    for heading, verdict in (("Follow-through", "carried"), ("A diagnosis", "wrong")):
        for student_id, part in parts:
            if part.verdict == verdict and part.diagnosis and not is_from_chart(part):
                say(f"  {heading}: {student_id}, part {part.label}. {part.diagnosis}")
                break
    for notice in result.attention:
        if notice.kind == "copy":
            say(f"  A copy flag: {notice.student_id}. {notice.message.partition(':')[0]}.")
    say(f"To start your own: {_program()} init hw1")
    say(f"To see the sample class on the site: {_program()} serve {quoted(directory)}")


def _program() -> str:
    """`make demo` installs into an environment that is not on the PATH."""
    is_off_path = Path(sys.argv[0]).stem == "problemgen" and not shutil.which("problemgen")
    return quoted(sys.argv[0]) if is_off_path else "problemgen"
