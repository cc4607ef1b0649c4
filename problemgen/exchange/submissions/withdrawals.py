"""Files that were taken in and no longer count. Nothing is ever deleted."""

import unicodedata
from collections.abc import Hashable, Sequence
from contextlib import suppress
from hashlib import file_digest
from pathlib import Path, PurePath
from typing import NamedTuple

from problemgen.course.submissions import Notice
from problemgen.errors import FolderError, listed, suggest
from problemgen.exchange.submissions.received import FileContents
from problemgen.exchange.submissions.store import Received


class Target(NamedTuple):
    """`name` is the received file's own, or that of a file or a row inside it."""

    received: Received
    name: str


def without_withdrawn(files: Sequence[FileContents]) -> tuple[list[FileContents], list[Notice]]:
    """A withdrawn upload or response stays so in every later download."""
    marked = [(c, mark) for c in files if c.received.withdrawn and (mark := _mark(c))]
    if not marked:
        return list(files), []
    gone = {c for c, _ in marked}
    inner = {_identity(c) for c, mark in marked if mark.name != c.received.name}
    message = "Withdrawn, so not graded. `problemgen withdraw --undo` brings it back."
    notices = (Notice("withdrawn", c.owner, mark.name, message, False) for c, mark in marked)
    kept = [c for c in files if c not in gone and _identity(c) not in inner]
    return kept, list(dict.fromkeys(notices))


def select(
    files: Sequence[FileContents], name: str, student_id: str, batch: int | None, *, undo: bool
) -> list[Target]:
    """What to withdraw or bring back. An empty `name` or `student_id` stands for any."""
    pool = [c for c in files if student_id in ("", c.owner) and batch in (None, c.batch)]
    matches = _named(pool, name) if name else dict.fromkeys(pool, "")
    if not matches:
        cause = f"nothing that was taken in fits {_described(name, student_id, batch)}"
        remedy = suggest(name, dict.fromkeys(c.file for c in pool)) if name else ""
        raise FolderError(cause, remedy=remedy or "scores.csv and attention.csv name the files.")
    eligible = set(without_withdrawn(files)[0])
    matches = {c: root for c, root in matches.items() if (c in eligible) != undo}
    if not matches:
        state = "is not withdrawn" if undo else "is withdrawn already"
        raise FolderError(f"{_described(name, student_id, batch)} {state}")
    chosen = _one_file(matches, name, undo) if name else matches
    if undo:
        return _marks_on(list(chosen), files)
    whole = (not student_id and len(root) <= len(c.received.name) for c, root in chosen.items())
    targets = (
        Target(c.received, c.received.name if is_whole else c.file)
        for c, is_whole in zip(chosen, whole, strict=True)
    )
    return list(dict.fromkeys(targets))


def _mark(contents: FileContents) -> Target | None:
    received = contents.received
    name = next((n for n in (received.name, contents.file) if n in received.withdrawn), None)
    return None if name is None else Target(received, name)


def _identity(contents: FileContents) -> Hashable:
    return contents.owner, contents.key, contents.upload if contents.digest else None


def _marks_on(chosen: list[FileContents], files: Sequence[FileContents]) -> list[Target]:
    """The marks that keep these from counting, which may be on copies in other downloads."""
    wanted = set(map(_identity, chosen))
    marks = [_mark(c) for c in chosen]
    marks += [
        Target(c.received, c.file)
        for c in files
        if c.file != c.received.name and c.file in c.received.withdrawn and _identity(c) in wanted
    ]
    return list(dict.fromkeys(mark for mark in marks if mark))


def _named(pool: Sequence[FileContents], name: str) -> dict[FileContents, str]:
    """Each file that `name` fits, with its path up to the end of that name. Exact fits win."""
    given = unicodedata.normalize("NFC", PurePath(name).as_posix())
    exact = {c: given for c in pool if given == c.file or f"{c.path}/".startswith(f"{given}/")}
    if exact:
        return exact
    loose = {c: root for c in pool if (root := _loose_fit(c, given))}
    # The store knows monday/answers.csv and friday/answers.csv by one name, but not by one digest.
    digest = _digest_on_disk(Path(name)) if len(loose) > 1 else ""
    return {c: root for c, root in loose.items() if c.received.sha256 == digest} or loose


def _digest_on_disk(path: Path) -> str:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file_digest(file, "sha256").hexdigest()
    return ""


def _loose_fit(contents: FileContents, given: str) -> str:
    """The name may be the end of the stored path, or a longer path to the file on disk."""
    pieces = contents.path.split("/")
    roots = ["/".join(pieces[:count]) for count in range(len(pieces), 0, -1)]
    fits = (
        r for r in (contents.file, *roots) if r.endswith(f"/{given}") or given.endswith(f"/{r}")
    )
    return next(fits, "")


def _one_file(matches: dict[FileContents, str], name: str, undo: bool) -> dict[FileContents, str]:
    """Of one student's files of that name, the newest goes first and comes back last."""
    files = {
        (root, c.batch if len(root) >= len(c.received.name) else 0): c
        for c, root in matches.items()
    }
    if len(files) == 1:
        return matches
    owners = {c.owner for c in matches}
    batches = [batch for _, batch in files]
    if len(owners) > 1 or "" in owners or len(set(batches)) < len(batches):
        choices = [
            f"{root} (batch {c.batch}{f', from {c.owner}' if c.owner and root == c.file else ''})"
            for (root, _), c in files.items()
        ]
        raise FolderError(
            f"{name!r} fits several files: {listed(choices)}",
            remedy="Give more of its path, or add --student or --batch.",
        )
    batch = (min if undo else max)(c.batch for c in matches)
    return {c: root for c, root in matches.items() if c.batch == batch}


def _described(name: str, student_id: str, batch: int | None) -> str:
    what = [repr(name) if name else "the work", student_id and f"of {student_id}"]
    return " ".join(filter(None, [*what, f"in batch {batch}" if batch else ""]))
