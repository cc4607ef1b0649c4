"""The submissions as received: one uncompressed ZIP for each batch, and an index."""

import json
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Self

from problemgen.course.folder import safe_name
from problemgen.course.transaction import Draft
from problemgen.errors import FolderError
from problemgen.exchange.files.zips import ZIP_FAULTS

FORMAT_VERSION = 1

_RESTORE = "Restore it from a backup, or remove its folder and give grade all the files again."


@dataclass(slots=True)
class Received:
    name: str
    batch: int
    sha256: str
    # Its name in the batch's ZIP. A file that was too large to keep has none.
    entry: str
    encoding: str | None


class Store:
    """Adds one batch through the draft. Leaving its `with` block writes the index."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._index = draft.folder.submissions / "index.json"
        self._open = ExitStack()
        self._archive: zipfile.ZipFile | None = None
        self.earlier = _read_index(self._index)
        self.added: list[Received] = []
        self.batch = max((file.batch for file in self.earlier), default=0) + 1

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        self._open.close()
        if failure is None and (files := self.earlier + self.added):
            lines = ",\n".join(map(_index_line, files))
            text = f'{{"format": {FORMAT_VERSION}, "files": [\n{lines}\n]}}\n'
            self._draft.update(self._index, text.encode())

    def add(self, file: Received, data: bytes | None) -> None:
        if data is not None:
            file.entry = f"{len(self.added) + 1:05}-{safe_name(file.name.rpartition('/')[2])}"
            # The default date is fixed; the system is fixed too, so the bytes never vary.
            entry = zipfile.ZipInfo(file.entry)
            entry.create_system, entry.external_attr = 3, 0o644 << 16
            self._new_archive().writestr(entry, data)
        self.added.append(file)

    def read_earlier(self) -> Iterator[tuple[Received, bytes | None]]:
        for batch, files in groupby(self.earlier, key=lambda file: file.batch):
            path = self._archive_path(batch)
            with ExitStack() as stack:
                archive = None
                for file in files:
                    try:
                        if file.entry and archive is None:
                            archive = stack.enter_context(zipfile.ZipFile(path))
                        data = archive.read(file.entry) if archive and file.entry else None
                    except (*ZIP_FAULTS, KeyError):
                        raise FolderError(
                            "these stored submissions are missing or damaged",
                            file=path,
                            remedy=_RESTORE,
                        ) from None
                    yield file, data

    def _archive_path(self, batch: int) -> Path:
        return self._draft.folder.submissions / f"{batch:03}.zip"

    def _new_archive(self) -> zipfile.ZipFile:
        if self._archive is None:
            target = self._archive_path(self.batch)
            if target.exists():
                raise FolderError(
                    f"it is missing or does not list {target.name}",
                    file=self._index,
                    remedy=_RESTORE,
                )
            self._archive = self._open.enter_context(zipfile.ZipFile(self._draft.path(target), "w"))
        return self._archive


def _index_line(file: Received) -> str:
    return json.dumps({field: getattr(file, field) for field in Received.__slots__})


def _read_index(path: Path) -> list[Received]:
    if not path.exists():
        return []
    try:
        index = json.loads(path.read_bytes())
        if index["format"] > FORMAT_VERSION:
            raise FolderError(
                f"it has format version {index['format']}, and this problemgen "
                f"reads {FORMAT_VERSION}",
                file=path,
                remedy="Upgrade problemgen.",
            )
        return [
            Received(str(f["name"]), int(f["batch"]), f["sha256"], f["entry"], f["encoding"])
            for f in index["files"]
        ]
    except (ValueError, KeyError, TypeError):
        raise FolderError("the index is damaged", file=path, remedy=_RESTORE) from None
