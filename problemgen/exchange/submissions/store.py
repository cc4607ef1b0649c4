"""The submissions as received: one uncompressed ZIP for each batch, and an index."""

import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from hashlib import sha256
from itertools import groupby
from pathlib import Path

from problemgen.course.folder import CourseFolder, safe_name
from problemgen.course.format_versions import refuse_newer
from problemgen.course.transaction import Draft
from problemgen.errors import FolderError
from problemgen.exchange.files.archives import is_litter
from problemgen.exchange.files.zips import ZIP_FAULTS
from problemgen.exchange.site.attempts import stored_attempts

FORMAT_VERSION = 2

_BATCH_ARCHIVE = re.compile(r"([0-9]{3,6})\.zip")


class Absent(Enum):
    """Why the store has no bytes for a file."""

    TOO_LARGE = auto()
    LOST = auto()


@dataclass(slots=True, eq=False)
class Received:
    name: str
    batch: int
    sha256: str
    # Its name in the batch's ZIP. A file that was too large to keep has none.
    entry: str
    encoding: str | None
    # It was the only file given to `grade`, so it did not merely lie in a folder.
    given_alone: bool = False
    # Its own name, or the names of files or rows inside it, which no longer count.
    withdrawn: list[str] = field(default_factory=list)
    # Format 1 took files in under the largest limits, and what it graded must stay graded.
    from_format_1: bool = False


class Store:
    """`batch` is the number of the next batch. Only the methods that take a draft write."""

    def __init__(self, folder: CourseFolder) -> None:
        self.directory = folder.submissions
        self.index = folder.submissions_index
        self.files, self.withdrawn_attempts = _read_index(self.index)
        self.site = stored_attempts(folder)
        on_disk = (_BATCH_ARCHIVE.fullmatch(path.name) for path in self.directory.glob("*.zip"))
        used = [*(file.batch for file in self.files), *(int(m[1]) for m in on_disk if m)]
        self.batch = max(used, default=0) + 1
        self._restored: dict[int, Path] = {}

    def archive(self, batch: int) -> Path:
        return self.directory / f"{batch:03}.zip"

    def strays(self) -> list[Path]:
        """Files in the store's folder that it does not list, such as a sync tool's copies."""
        own = {self.index, *map(self.archive, {file.batch for file in self.files})}
        found = (path for path in self.directory.rglob("*") if path not in own)
        return sorted(path for path in found if path.is_file() and not is_litter(path.name))

    def read(self, batch: int | None = None) -> Iterator[tuple[Received, bytes | Absent]]:
        wanted = [file for file in self.files if batch in (None, file.batch)]
        for number, files in groupby(wanted, key=lambda file: file.batch):
            with ExitStack() as stack:
                archive = None
                with suppress(OSError, *ZIP_FAULTS):
                    path = self._restored.get(number, self.archive(number))
                    archive = stack.enter_context(zipfile.ZipFile(path))
                for file in files:
                    yield file, _stored_bytes(archive, file)

    @contextmanager
    def new_batch(self, draft: Draft) -> Iterator["Batch"]:
        with ExitStack() as stack:
            batch = Batch(draft, self.archive(self.batch), stack)
            yield batch
        self.files += batch.files

    def restore(self, draft: Draft, batch: int, found: Mapping[str, bytes]) -> None:
        """Write a batch's ZIP anew, with lost files that were `found` again, by their digests."""
        target = self.archive(batch)
        if target.is_file():
            draft.write(draft.folder.replaced("damaged", target.name), target.read_bytes())
        with zipfile.ZipFile(draft.path(target), "w") as archive:
            for file, data in self.read(batch):
                if isinstance(content := found.get(file.sha256, data), bytes):
                    _write_entry(archive, file, content)
        self._restored[batch] = draft.path(target)

    def write_index(self, draft: Draft) -> None:
        if self.files or self.withdrawn_attempts or self.index.exists():
            draft.update(self.index, self.index_bytes())

    def index_bytes(self) -> bytes:
        lines = ",\n".join(map(_index_line, self.files))
        head = f'"format": {FORMAT_VERSION}'
        if self.withdrawn_attempts:
            head += f', "withdrawn_attempts": {json.dumps(self.withdrawn_attempts)}'
        return f'{{{head}, "files": [\n{lines}\n]}}\n'.encode()


class Batch:
    """The files that one run adds. Its ZIP is made when the first of them needs it."""

    def __init__(self, draft: Draft, target: Path, stack: ExitStack) -> None:
        self._draft, self._target, self._stack = draft, target, stack
        self._archive: zipfile.ZipFile | None = None
        self.files: list[Received] = []

    def add(self, file: Received, data: bytes | Absent) -> None:
        self.files.append(file)
        if isinstance(data, bytes):
            file.entry = f"{len(self.files):05}-{safe_name(file.name.rpartition('/')[2])}"
            if self._archive is None:
                path = self._draft.path(self._target)
                self._archive = self._stack.enter_context(zipfile.ZipFile(path, "w"))
            _write_entry(self._archive, file, data)


def _write_entry(archive: zipfile.ZipFile, file: Received, data: bytes) -> None:
    # The default date is fixed; the system is fixed too, so the bytes never vary.
    entry = zipfile.ZipInfo(file.entry)
    entry.create_system, entry.external_attr = 3, 0o644 << 16
    archive.writestr(entry, data)


def _stored_bytes(archive: zipfile.ZipFile | None, file: Received) -> bytes | Absent:
    if not file.entry:
        return Absent.TOO_LARGE
    try:
        data = archive.read(file.entry) if archive else None
    except (*ZIP_FAULTS, KeyError):
        return Absent.LOST
    # Another computer's ZIP of the same number may have other files under the same names.
    return data if data is not None and sha256(data).hexdigest() == file.sha256 else Absent.LOST


def _index_line(file: Received) -> str:
    return json.dumps({name: getattr(file, name) for name in Received.__slots__})


def _read_index(path: Path) -> tuple[list[Received], list[str]]:
    """The files, and the names of the site's attempts that are withdrawn."""
    if not path.exists():
        return [], []
    try:
        index = json.loads(path.read_bytes())
        refuse_newer(index["format"], FORMAT_VERSION, path)
        older = {"from_format_1": index["format"] == 1}
        files = [
            Received(**older | file | {"name": str(file["name"]), "batch": int(file["batch"])})
            for file in index["files"]
        ]
        return files, list(index.get("withdrawn_attempts", []))
    except (ValueError, KeyError, TypeError):
        raise FolderError(
            "the index is damaged",
            file=path,
            remedy="Restore it from a backup. Failing that, move its folder out of instructor/, "
            "and give grade the ZIPs in it one at a time, in order. Delete nothing.",
        ) from None
