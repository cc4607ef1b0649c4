"""What counts as a mail address, for rosters and for sending alike."""

import re
import unicodedata

import idna

_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~\xa1-\U0010ffff-]+"
_ADDRESS = re.compile(rf"{_ATOM}(\.{_ATOM})*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+")


def usable_address(text: str) -> str | None:
    """The one address in `text`, with its domain in ASCII by IDNA 2008, or None.

    >>> usable_address("zoë@straße.example"), usable_address("a@example.edu, b@example.edu")
    ('zoë@xn--strae-oqa.example', None)
    """
    local, _, domain = unicodedata.normalize("NFC", text.strip()).rpartition("@")
    if not local or not local.isprintable() or "=?" in local:
        return None
    try:
        address = (
            f"{local}@{domain if domain.isascii() else idna.encode(domain, uts46=True).decode()}"
        )
    except UnicodeError:
        return None
    return address if _ADDRESS.fullmatch(address) else None
