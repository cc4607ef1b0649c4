"""A file for the browser to save."""

from io import BytesIO
from pathlib import Path

from flask import Response, send_file


def attachment(content: bytes | Path, name: str) -> Response:
    """No cache may keep it, since it holds somebody's sheet, link or score."""
    source = BytesIO(content) if isinstance(content, bytes) else content
    response = send_file(source, as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response
