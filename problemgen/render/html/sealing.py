"""Encrypting a student's page under their id. templates/html/unseal.js undoes it.

Everything is made from PBKDF2-HMAC-SHA256, so that a browser needs only SHA-256. Nothing is
random, so the same class gives the same bytes.
"""

import hmac
import json
import zlib
from base64 import b64encode
from collections import Counter
from collections.abc import Collection
from hashlib import pbkdf2_hmac

from problemgen.course.students import folded_id

# Each guess at an id costs this many rounds. So does each student, in the export.
ROUNDS = 5000
_LOCATOR_BYTES, _NONCE_BYTES = 8, 12


def passwords(student_ids: Collection[str]) -> dict[str, str]:
    """By id, what opens its page. Ids that fold alike must be typed exactly.

    A browser cannot fold case as Python does, but the two agree on capitals.

    >>> passwords(["s01", "007", "7", "08"])
    {'s01': 'folded S01', '007': 'exact 007', '7': 'exact 7', '08': 'folded 8'}
    """
    folded = {each: folded_id(each).upper() for each in student_ids}
    counts = Counter(folded.values())
    return {
        each: f"folded {text}" if counts[text] == 1 else f"exact {each}"
        for each, text in folded.items()
    }


def locator_and_key(password: str, salt: str) -> tuple[str, bytes]:
    """The locator names a page without telling whose it is."""
    derived = pbkdf2_hmac("sha256", password.encode(), salt.encode(), ROUNDS)
    return derived[:_LOCATOR_BYTES].hex(), derived[_LOCATOR_BYTES:]


def sealed(value: object, key: bytes) -> str:
    """As JSON, compressed, encrypted, and in base64."""
    data = zlib.compress(json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode())
    # The nonce follows the content, so a page that is exported again reuses no key stream.
    nonce = hmac.digest(key, data, "sha256")[:_NONCE_BYTES]
    stream = pbkdf2_hmac("sha256", key, nonce, 1, len(data))
    hidden = int.from_bytes(data) ^ int.from_bytes(stream)
    return b64encode(nonce + hidden.to_bytes(len(data))).decode()
