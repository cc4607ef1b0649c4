"""What `export` and `send` take from an issued folder."""

from pathlib import Path

from problemgen.course.folder import CourseFolder


def handouts(folder: CourseFolder, stem: str, what: str) -> dict[str, Path]:
    """One student's `sheets` or `feedback`, by the names that the student will see."""
    if what == "feedback":
        return {"feedback.pdf": folder.feedback(stem)}
    return {path.name: path for path in (folder.sheet(stem), folder.answer_file(stem))}
