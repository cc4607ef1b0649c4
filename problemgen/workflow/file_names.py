"""Names for the files that people give us, kept as near to their own as every system allows."""

import re

_UNSAFE = re.compile(
    r'[\x00-\x1f<>:"|?*\ud800-\udfff]|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d)\b)', re.I
)


def storable_name(sent: str) -> str:
    r"""The last part of a name, in a form that every system can store.

    >>> [*map(storable_name, ["../../Doe, J_4101_answers.csv", r"C:\x\nul.csv", ".."])]
    ['Doe, J_4101_answers.csv', '_nul.csv', '._']
    """
    return _UNSAFE.sub("_", re.split(r"[/\\]", sent)[-1]) or "_"


def roster_name(sent: str) -> str:
    """It is short, and is not that of a hidden file.

    >>> roster_name("Class list ME201.csv"), roster_name("../.list.csv"), roster_name("")
    ('Class list ME201.csv', 'list.csv', 'roster.csv')
    """
    stem, dot, suffix = storable_name(sent or "roster.csv").rpartition(".")
    return storable_name((stem[:40] + dot + suffix[:15]).lstrip("."))
