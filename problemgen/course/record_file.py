"""The issued record on disk. A released format is never changed: a new one gets a new number."""

import base64
import codecs
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from problemgen.course.assignment import Assignment, Task
from problemgen.course.folder import CourseFolder
from problemgen.course.format_versions import refuse_newer
from problemgen.course.online import Online
from problemgen.course.policy import Policy
from problemgen.course.record import ChecksumState, IssuedSheet, Record
from problemgen.course.students import Student
from problemgen.course.transaction import locked
from problemgen.errors import FolderError
from problemgen.problems.loading.problem import build_problem
from problemgen.problems.model import Problem
from problemgen.problems.source import Source
from problemgen.problems.tolerance import Tolerance
from problemgen.problems.variants.variant import Variant

FORMAT_VERSION = 2
PRINTED_FIELDS = ("title", "course", "due", "instructions", "paper", "hand_in")

Json = dict[str, Any]

_ADDED_IN_FORMAT_2: Json = {"hand_in": "file", "versions": 0, "online": {}}


@contextmanager
def locked_record(folder: CourseFolder) -> Iterator[Record]:
    """The record, under the folder's lock. A mistyped path leaves no folder behind."""
    _require_record(folder)
    with locked(folder):
        yield load_record(folder)


def _require_record(folder: CourseFolder) -> None:
    if not (folder.record.is_file() or folder.commit.is_dir()):
        raise FolderError(
            "no sheets were issued here: instructor/record.json is missing",
            file=folder.root,
            remedy="Name the folder that `problemgen generate --out` made.",
        )


def load_record(folder: CourseFolder) -> Record:
    _require_record(folder)
    try:
        text = folder.record.read_bytes()
        data = json.loads(text)
        refuse_newer(data["format_version"], FORMAT_VERSION, folder.record)
        return _read_record(_ADDED_IN_FORMAT_2 | data, _checksum_state(text, data))
    except (ValueError, KeyError, TypeError, OSError) as error:
        raise FolderError(
            f"the record is damaged ({type(error).__name__}: {error})",
            file=folder.record,
            remedy="Restore it from a backup. It is not meant to be edited.",
        ) from None


def record_bytes(record: Record) -> bytes:
    """JSON with a line for each entry, student and sheet, so that it can be searched and diffed."""
    assignment = record.assignment
    columns = {name: _columns(task.problem) for name, task in record.tasks.items()}
    head = {
        "format_version": FORMAT_VERSION,
        "seed": record.seed,
        "versions": record.versions,
        "from_format_1": record.from_format_1,
        **{name: getattr(assignment, name) for name in PRINTED_FIELDS},
        "tolerance": asdict(assignment.tolerance),
        "policy": assignment.policy.model_dump(mode="json"),
        "online": assignment.online.model_dump(mode="json"),
    }
    lists: dict[str, Iterator[Any]] = {
        "entries": ([_task_json(task) for task in entry] for entry in assignment.entries),
        "students": (
            {
                "student_id": student.student_id,
                "name": student.name,
                "email": student.email,
                "identifiers": dict(student.identifiers),
                "stem": record.stems[student.student_id],
            }
            for student in record.students.values()
        ),
        "sheets": (_sheet_json(sheet, columns) for sheet in record.sheets.values()),
    }
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), allow_nan=False).encode
    members = [f'"{key}":{encode(value)}' for key, value in head.items()]
    members += [f'"{key}":[\n' + ",\n".join(map(encode, v)) + "\n]" for key, v in lists.items()]
    body = (",\n".join(members) + "\n}\n").encode()
    return b'{\n"checksum":"%s",\n%s' % (_checksum(b"{" + body), body)


def _checksum(text: bytes) -> bytes:
    """Git and editors change line ends and indents, and add a byte-order mark."""
    tight = text.removeprefix(codecs.BOM_UTF8).translate(None, b" \t\r\n")
    return hashlib.sha256(tight).hexdigest().encode()


def _checksum_state(text: bytes, data: Json) -> ChecksumState:
    if "checksum" not in data:
        return "absent"
    stated = str(data["checksum"]).encode()
    rest = re.sub(rb'"checksum"\s*:\s*"\w*"\s*,', b"", text, count=1)
    return "fits" if _checksum(rest) == stated else "differs"


def _columns(problem: Problem) -> list[str]:
    return [*problem.tables, *problem.variables]


def _task_json(task: Task) -> Json:
    source = task.problem.source
    return {
        "id": source.id,
        "topic": source.topic,
        "points": dict(task.points),
        "tolerances": {name: asdict(tolerance) for name, tolerance in task.tolerances.items()},
        "columns": _columns(task.problem),
        "text": source.text,
        "first_markup": source.first_markup,
        "attachments": {
            name: base64.b64encode(data).decode()
            for name, data in sorted(source.attachments.items())
        },
    }


def _sheet_json(sheet: IssuedSheet, columns: Mapping[str, list[str]]) -> Json:
    variants = []
    for variant in sheet.variants:
        problem = variant.problem
        data: Json = {"id": problem.id, "values": [variant.values[n] for n in columns[problem.id]]}
        if problem.pool:
            data["parts"] = variant.parts
        if variant.orders:
            data["orders"] = variant.orders
        variants.append(data)
    return {
        "student_id": sheet.student_id,
        "name": sheet.name,
        "code": sheet.code,
        "edition": sheet.edition,
        "version": sheet.version,
        "variants": variants,
    }


def _read_record(data: Json, checksum: ChecksumState) -> Record:
    is_format_1 = data["format_version"] == 1
    assignment = Assignment(
        **{name: data[name] for name in PRINTED_FIELDS},
        tolerance=Tolerance(**data["tolerance"]),
        policy=Policy.model_validate(data["policy"]),
        online=Online.model_validate(data["online"]),
        entries=tuple(
            tuple(_read_task(t, is_format_1) for t in entry) for entry in data["entries"]
        ),
        seed=data["seed"],
    )
    columns = {task["id"]: task["columns"] for entry in data["entries"] for task in entry}
    problems = {task.problem.id: task.problem for task in assignment.tasks()}
    parts = {task.problem.id: tuple(task.points) for task in assignment.tasks()}

    def read_variant(variant: Json) -> Variant:
        name = variant["id"]
        values = dict(zip(columns[name], variant["values"], strict=True))
        asked = tuple(variant["parts"]) if "parts" in variant else parts[name]
        return Variant(problems[name], values, asked, variant.get("orders", {}))

    sheets = (
        IssuedSheet(
            s["student_id"],
            s["name"],
            s["code"],
            s["edition"],
            tuple(map(read_variant, s["variants"])),
            s.get("version", 0),
        )
        for s in data["sheets"]
    )
    students = (
        Student(s["student_id"], s["name"], s["email"], s["identifiers"]) for s in data["students"]
    )
    return Record(
        assignment,
        data["seed"],
        {student.student_id: student for student in students},
        {student["student_id"]: student["stem"] for student in data["students"]},
        {sheet.code: sheet for sheet in sheets},
        data["versions"],
        checksum,
        data.get("from_format_1", is_format_1),
    )


def _read_task(data: Json, is_format_1: bool) -> Task:
    attachments = {name: base64.b64decode(text) for name, text in data["attachments"].items()}
    first_markup = data.get("first_markup", is_format_1)
    source = Source(
        data["id"],
        data["text"],
        data["topic"],
        attachments,
        file=data["id"],
        first_markup=first_markup,
    )
    tolerances = {name: Tolerance(**fields) for name, fields in data["tolerances"].items()}
    return Task(build_problem(source), data["points"], tolerances)
