"""Adding to amendments.toml, with all its comments and its layout kept."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from problemgen.errors import AssignmentError
from problemgen.problems.toml_files import read_text


def with_setting(path: Path, keys: Sequence[str], value: object) -> bytes:
    """The file with `value` under nested `keys`, such as ("grading", "timezone")."""
    document = _read(path)
    table: Any = document
    for key in keys[:-1]:
        if key not in table:
            table[key] = tomlkit.table() if table is document else tomlkit.inline_table()
        table = table[key]
    table[keys[-1]] = value
    return _written(document)


def with_amendment(path: Path, keys: Mapping[str, object], comment: str = "") -> bytes:
    """The file with one more [[amend]]."""
    document = _read(path)
    if not (amendments := document.get("amend")):
        document["amend"] = tomlkit.aot()
        amendments = document["amend"]
    if isinstance(amendments, tomlkit.items.AoT):
        table = tomlkit.table()
        if comment:
            table.add(tomlkit.comment("".join(filter(str.isprintable, comment))))
        table.update(keys)
        amendments.append(table)
    else:
        amendments.append(dict(keys))
    return _written(document)


def _read(path: Path) -> tomlkit.TOMLDocument:
    return tomlkit.parse(read_text(path, AssignmentError) if path.exists() else "")


def _written(document: tomlkit.TOMLDocument) -> bytes:
    """A file with Windows line ends keeps them throughout."""
    text = document.as_string()
    return (text.replace("\r\n", "\n").replace("\n", "\r\n") if "\r\n" in text else text).encode()
