"""Where the bank and the templates are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_HOME = _PACKAGE if (_PACKAGE / "bank").is_dir() else _PACKAGE.parent

BANK = _HOME / "bank"
TEMPLATES = _HOME / "templates"
