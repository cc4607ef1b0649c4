"""The site's own key, with which it signs what it sends to an LMS."""

import hashlib
import secrets
import time
from typing import Any

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

_LIFETIME = 300


def new_private_key() -> str:
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    form = serialization.PrivateFormat.PKCS8
    return key.private_bytes(
        serialization.Encoding.PEM, form, serialization.NoEncryption()
    ).decode()


class ToolKey:
    def __init__(self, private_key: str) -> None:
        # Testing its primes again is slow, and the key was made here.
        key = serialization.load_pem_private_key(
            private_key.encode(), None, unsafe_skip_rsa_key_validation=True
        )
        assert isinstance(key, rsa.RSAPrivateKey)
        self._key = key
        form = serialization.PublicFormat.SubjectPublicKeyInfo
        self.public_key = key.public_key().public_bytes(serialization.Encoding.PEM, form).decode()
        self._id = hashlib.sha256(self.public_key.encode()).hexdigest()[:16]
        # For what only the site itself will read again.
        self.secret = hashlib.sha256(private_key.encode()).digest()

    def keyset(self) -> dict[str, Any]:
        numbers = RSAAlgorithm.to_jwk(self._key.public_key(), as_dict=True)
        key = {name: numbers[name] for name in ("kty", "n", "e")}
        return {"keys": [key | {"kid": self._id, "alg": "RS256", "use": "sig"}]}

    def sign(self, claims: dict[str, Any]) -> str:
        now = int(time.time())
        stamps = {"iat": now, "exp": now + _LIFETIME, "jti": secrets.token_urlsafe(16)}
        return jwt.encode(claims | stamps, self._key, "RS256", {"kid": self._id})
