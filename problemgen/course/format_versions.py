"""Each stored file says which format it has, so that an older problemgen never misreads it."""

from pathlib import Path

from problemgen.errors import FolderError


def refuse_newer(version: int, newest: int, file: Path) -> None:
    if version > newest:
        raise FolderError(
            f"it has format version {version}, and this problemgen reads up to version {newest}",
            file=file,
            remedy="Upgrade problemgen.",
        )
