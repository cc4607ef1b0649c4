"""Writing one file so that a kill or a full disk leaves the earlier one whole."""

import os
from pathlib import Path


def write_whole(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    # A fixed name, so that the next run clears away what a killed one left.
    unfinished = path.with_name(f".{path.name}.part")
    try:
        with unfinished.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def content_of(path: Path) -> bytes:
    """A file that is not there is as good as an empty one."""
    return path.read_bytes() if path.is_file() else b""
