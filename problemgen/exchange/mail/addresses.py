"""What counts as a mail address, for rosters and for sending alike."""

import re

_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_ADDRESS = re.compile(rf"{_ATOM}(\.{_ATOM})*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+")


def usable_address(text: str) -> str | None:
    """The one address in `text` as every server takes it, or None.

    >>> usable_address("zoe@universität.example"), usable_address("a@example.edu, b@example.edu")
    ('zoe@xn--universitt-y5a.example', None)
    """
    local, _, domain = text.strip().rpartition("@")
    try:
        address = f"{local}@{domain.encode('idna').decode()}"
    except UnicodeError:
        return None
    return address if _ADDRESS.fullmatch(address) and "=?" not in address else None
