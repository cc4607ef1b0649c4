"""What has been mailed to whom: one JSON object a line, only ever appended to.

A `sending` line reaches the disk before a message reaches the server, and `sent` or `refused`
follows the server's reply. A `sending` line alone means that nobody knows whether it arrived.
"""

import json
import os
from datetime import datetime
from pathlib import Path
from typing import Literal, NamedTuple

from problemgen.errors import MailError

Event = Literal["sending", "sent", "refused"]


class LogEntry(NamedTuple):
    """A message that arrived or, unless `confirmed`, may have."""

    version: str
    address: str
    confirmed: bool


class MailLog:
    """The attempts to send one kind of mail. Use it while holding the folder's lock."""

    def __init__(self, path: Path, what: str) -> None:
        self._path = path
        self._what = what
        self._attempts: dict[str, list[LogEntry]] = {}
        data = path.read_bytes() if path.exists() else b""
        lines = data.splitlines(keepends=True)
        # A line that a full disk or a power cut left unfinished was never acted on.
        if lines and not lines[-1].rstrip().endswith(b"}") and not lines[-1].endswith(b"\n"):
            lines.pop()
        self._whole_lines: bytes | None = b"".join(lines)
        for number, line in enumerate(lines, 1):
            if line.strip():
                self._read(line, number)

    def last_attempt(self, student_id: str) -> LogEntry | None:
        attempts = self._attempts.get(student_id)
        return attempts[-1] if attempts else None

    def write(self, event: Event, student_id: str, version: str, address: str) -> None:
        entry = {
            "time": datetime.now().astimezone().isoformat(timespec="seconds"),
            "event": event,
            "what": self._what,
            "student_id": student_id,
            "version": version,
            "address": address,
        }
        with self._path.open("ab") as file:
            if self._whole_lines is not None:
                file.truncate(len(self._whole_lines))
                if self._whole_lines[-1:] not in (b"", b"\n"):
                    file.write(b"\n")
                self._whole_lines = None
            file.write(json.dumps(entry).encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())
        self._apply(entry)

    def _read(self, line: bytes, number: int) -> None:
        try:
            entry = json.loads(line)
            if entry["what"] == self._what:
                self._apply(entry)
        except (ValueError, KeyError, TypeError):
            raise MailError(
                "the log is damaged, so there is no telling who has been mailed",
                file=self._path,
                place=f"line {number}",
                remedy="Mend that line, or delete it and risk one repeated message.",
            ) from None

    def _apply(self, entry: dict[str, str]) -> None:
        attempts = self._attempts.setdefault(entry["student_id"], [])
        unconfirmed = LogEntry(entry["version"], entry["address"], confirmed=False)
        if entry["event"] != "sending" and attempts[-1:] == [unconfirmed]:
            attempts.pop()
        if entry["event"] != "refused":
            attempts.append(unconfirmed._replace(confirmed=entry["event"] == "sent"))
