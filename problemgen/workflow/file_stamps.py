"""Noticing that a folder's files have changed, without reading them."""

from collections.abc import Hashable
from pathlib import Path

from problemgen.course.folder import CourseFolder


def stamp_of(*paths: Path) -> Hashable:
    """It differs once any of these files has been written, made or removed."""
    return tuple(map(_file_stamp, paths))


def _file_stamp(path: Path) -> Hashable:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def folder_stamp(folder: CourseFolder) -> Hashable:
    """Of all that decides a score, but for the site's attempts."""
    corrections = folder.amendments, folder.overrides, folder.overridden, folder.settled
    return stamp_of(folder.record, *corrections, folder.submissions, folder.up_to_date)
