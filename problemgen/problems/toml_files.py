"""Reading TOML that people typed, with errors that name the file, the key and the cause."""

import codecs
import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat, ValidationError

from problemgen.errors import ProblemError, ProblemgenError, suggest

LARGEST_FILE = 500_000
# The parser's memory grows with the square of a key's parts.
_MOST_KEY_PARTS = 100
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_LONG_KEY = re.compile(rf"(?m)(?:^|[\[{{,])(?:{_KEY_PART}\.){{{_MOST_KEY_PARTS}}}")
# The cause and the remedy for each of pydantic's kinds of error. Its context fills the braces.
_FAULTS = {
    "string_type": ("this must be text", "Put text in quotes."),
    "string_too_short": ("it is empty", "Fill it in."),
    "string_too_long": ("it has more than {max_length} characters", "Shorten it."),
    **dict.fromkeys(
        ("float_type", "float_parsing"), ("this must be a number", "Write a number without quotes.")
    ),
    "finite_number": ("this must be a finite number", ""),
    **dict.fromkeys(
        ("int_type", "int_parsing", "int_from_float"),
        ("this must be a whole number", "Write it without quotes or a decimal point."),
    ),
    **dict.fromkeys(
        ("bool_type", "bool_parsing"),
        ("this must be true or false", "Write true or false, without quotes."),
    ),
    **dict.fromkeys(
        ("list_type", "tuple_type"), ("this must be a list", "Put it in square brackets: [ ... ].")
    ),
    **dict.fromkeys(
        ("dict_type", "model_type"), ("this must be a table", "Write it as {{ key = value }}.")
    ),
    "missing": ("the list is too short", "Add the item that is missing."),
    "too_short": ("it has {actual_length} items, but needs at least {min_length}", ""),
    "too_long": ("it has {actual_length} items, but may have at most {max_length}", ""),
    "greater_than": ("it must be greater than {gt:g}", ""),
    "greater_than_equal": ("it must be at least {ge:g}", ""),
    "less_than": ("it must be less than {lt:g}", ""),
    "less_than_equal": ("it must be at most {le:g}", ""),
    "literal_error": ("it must be {expected}", ""),
    "value_error": ("{error}", ""),
}
_OTHER_FAULT = ("this kind of value is not allowed here", "The manual shows what this key takes.")


Real = Annotated[FiniteFloat, Field(strict=True)]
NumberOrText = Real | str


class Section(BaseModel):
    """A TOML table whose keys are all known."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


S = TypeVar("S", bound=Section)


@contextmanager
def located(error_type: type[ProblemgenError], file: str = "", place: str = "") -> Iterator[None]:
    """Give a file and a key to the errors raised inside that have no file yet."""
    try:
        yield
    except ProblemgenError as error:
        if error.file:
            raise
        inner = ".".join(filter(None, [place, error.place]))
        raise error_type(error.cause, file=file, place=inner, remedy=error.remedy) from None


def at(place: str) -> AbstractContextManager[None]:
    """Name the key in any error raised inside."""
    return located(ProblemError, place=place)


def read_text(path: Path, error_type: type[ProblemgenError]) -> str:
    if not path.is_file():
        cause = "it is a folder, not a file" if path.is_dir() else "there is no such file"
        raise error_type(cause, file=path, remedy="Check the path.")
    if path.stat().st_size > LARGEST_FILE:
        raise error_type("the file is larger than 500 kB", file=path, remedy="Check the path.")
    with located(error_type, str(path)):
        return decode(path.read_bytes())


def decode(data: bytes) -> str:
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ProblemgenError(
            "the text is not UTF-8", place=f"line {line}", remedy="Save the file as UTF-8."
        ) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parse_toml(text: str) -> dict[str, Any]:
    if match := _LONG_KEY.search(text):
        line = text.count("\n", 0, match.start()) + 1
        raise ProblemgenError(
            f"a key has more than {_MOST_KEY_PARTS} parts joined by dots",
            place=f"line {line}",
            remedy="Check that it is the right file.",
        )
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        remedy = "Check the quotes, commas and brackets there."
        if "Unescaped" in str(error) or "Invalid hex" in str(error):
            remedy = "Put text that has backslashes in 'single quotes'."
        elif "Invalid value" in str(error) and any(quote in text for quote in "“”‘’"):
            remedy = 'Text needs "straight quotes", not curly ones.'
        elif "\xa0" in text:
            remedy = "The file has no-break spaces, which look like plain ones. Retype that line."
        place = "".join(re.findall(r"\(at (line \d+),", str(error))[-1:])
        cause = f"this is not valid TOML: {error}"
        raise ProblemgenError(cause, place=place, remedy=remedy) from None


def parse_section(model: type[S], data: Any) -> S:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # A mistyped key also makes its namesake missing; the typo is the cause.
        fault = min(error.errors(), key=lambda e: (e["type"] != "extra_forbidden", -len(e["loc"])))
        *parents, last = fault["loc"] or [""]
        if fault["type"] == "extra_forbidden":
            cause, remedy = "unknown key", suggest(str(last), _keys_at(model, parents))
        elif fault["type"] == "missing" and isinstance(last, str):
            cause, remedy = f"the key {last!r} is missing", "Add it."
        elif fault["type"] == "model_type" and "value" in _keys_at(model, fault["loc"]):
            cause, remedy = "a bare value is not enough", _as_table(str(last), fault["input"])
        else:
            wording = _FAULTS.get(fault["type"], _OTHER_FAULT)
            cause, remedy = (text.format(**fault.get("ctx", {})) for text in wording)
        raise ProblemgenError(cause, place=_place(data, fault["loc"]), remedy=remedy) from None


def _as_table(name: str, typed: object) -> str:
    value, _, unit = str(typed).partition(" ") if isinstance(typed, str) else (typed, "", "")
    key = "values" if isinstance(typed, list) else "value"
    return f'Write {name} = {{ {key} = {value}, unit = "{unit or "..."}" }}.'


def exactly_one(keys: Section, *names: str) -> None:
    if sum(getattr(keys, name) is not None for name in names) != 1:
        listed = ", ".join(f"`{name}`" for name in names)
        raise ProblemError(f"exactly one of {listed} is needed here")


def _place(data: Any, location: Sequence[str | int]) -> str:
    """The key's path, counting from 1, without the names that pydantic gives a union's members."""
    place = ""
    for key in location:
        if isinstance(data, dict) and key in data:
            place, data = f"{place}.{key}", data[key]
        elif isinstance(data, list) and isinstance(key, int) and key < len(data):
            place, data = f"{place}[{key + 1}]", data[key]
    return place.lstrip(".")


def _keys_at(model: type[Section], parents: Sequence[str | int]) -> list[str]:
    for key in parents:
        if key in model.model_fields:
            model = next(_sections_in(model.model_fields[str(key)].annotation), model)
    return [field.alias or name for name, field in model.model_fields.items()]


def _sections_in(annotation: Any) -> Iterator[type[Section]]:
    if not get_args(annotation) and isinstance(annotation, type):
        if issubclass(annotation, Section):
            yield annotation
    else:
        for argument in get_args(annotation):
            yield from _sections_in(argument)
