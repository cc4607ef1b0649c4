"""A problem's files: finding them, and keeping them as they read when it was loaded."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from problemgen.errors import ProblemError, suggest
from problemgen.problems.toml_files import read_text
from problemgen.resources import BANK

_LARGEST_ATTACHMENT = 5_000_000


@dataclass(frozen=True)
class Source:
    """The text of a problem, and the charts, schematics and images that it uses.

    With a `folder`, attachments are read from there or from the bank, and kept. Without one,
    as in an issued record, only those that were kept exist. A problem that was issued in
    record format 1 has the `first_markup`, in which only `$...$` is maths.
    """

    id: str
    text: str
    topic: str = ""
    attachments: dict[str, bytes] = field(default_factory=dict)
    file: str = field(default="", compare=False)
    folder: Path | None = field(default=None, compare=False)
    first_markup: bool = False

    def attachment(self, name: str) -> bytes:
        if name not in self.attachments:
            self.attachments[name] = self._find(name).read_bytes()
        return self.attachments[name]

    def _find(self, name: str) -> Path:
        if self.folder is None:
            raise ProblemError(f"the file {name!r} was not kept with the problem")
        if "\0" in name or not (path := (self.folder / name).resolve()).is_relative_to(self.folder):
            raise ProblemError(
                f"{name!r} is outside the problem's folder",
                remedy="Put the file beside the problem, or in a folder below it.",
            )
        if not path.is_file():
            if name not in _bank_attachments():
                raise ProblemError(
                    f"there is no file {name!r} beside the problem or in the bank",
                    remedy=suggest(name, _bank_attachments()),
                )
            path = _bank_attachments()[name]
        if path.stat().st_size > _LARGEST_ATTACHMENT:
            raise ProblemError(f"{name!r} is larger than 5 MB", remedy="Use a smaller file.")
        return path


@cache
def bank_files() -> Mapping[str, Path]:
    """Bank problems by id, in order of topic. Files such as `x.chart.toml` are left out."""
    return {path.stem: path for path in sorted(BANK.glob("*/*.toml")) if "." not in path.stem}


@cache
def _bank_attachments() -> Mapping[str, Path]:
    return {path.name: path for path in sorted(BANK.glob("*/*.*.toml"))}


def bank_source(problem_id: str) -> Source:
    if problem_id not in bank_files():
        remedy = suggest(problem_id, bank_files()) or "`problemgen list` shows them all."
        raise ProblemError(f"the bank has no problem {problem_id!r}", remedy=remedy)
    path = bank_files()[problem_id]
    return file_source(path, topic=path.parent.name)


def file_source(path: Path, topic: str = "") -> Source:
    text = read_text(path, ProblemError)
    return Source(path.stem, text, topic, file=str(path), folder=path.parent.resolve())


def find_source(reference: str | Path) -> Source:
    """A bank id, or the path of a problem file."""
    path = Path(reference)
    is_path = isinstance(reference, Path) or path.suffix or len(path.parts) > 1
    is_path = is_path or (path.exists() and str(reference) not in bank_files())
    return file_source(path) if is_path else bank_source(str(reference))
