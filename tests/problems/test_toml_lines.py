"""From the path of a key to its line."""

import tomllib

import pytest

from problemgen.problems.source import bank_files
from problemgen.problems.toml_lines import entries, line_of

TEXT = """\
statement = '''
[step.v]
unit = "x"'''
require = [ # [not] = a "key
  "a < 1.5",
  "b > 2",
]
given."a".range = [1.5, 2]
[ step.v ]
mistakes = [
  { formula = "a", says = "]" },
  { formula = "b" },
]
[[figure]]
[[figure]]
[[figure.curves]]
line = "dashed"
"""


@pytest.mark.parametrize(
    ("place", "line"),
    [
        ("require[2]", 6),
        ("given.a.range", 8),
        ("step.v.unit", 9),
        ("step.v.mistakes[2].formula", 12),
        ("figure[2].over", 15),
        ("figure[2].curves[1].line", 17),
        ("line 4", 4),
        ("pool", None),
        ("", None),
    ],
)
def test_a_key_is_found_or_else_its_table(place, line):
    assert line_of(TEXT, place) == line


def paths(data, path=""):
    if isinstance(data, dict):
        for key, value in data.items():
            yield from paths(value, f"{path}.{key}".lstrip("."))
    elif isinstance(data, list):
        for number, value in enumerate(data, start=1):
            yield from paths(value, f"{path}[{number}]")
    if path:
        yield path


def test_it_finds_the_keys_that_the_parser_finds():
    for path in bank_files().values():
        text = path.read_text("utf-8")
        assert entries(text).keys() == set(paths(tomllib.loads(text))), path
