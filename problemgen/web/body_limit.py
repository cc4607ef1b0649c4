"""Only an instructor may send a large request: waitress stores it before the site sees it."""

from copy import copy

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from problemgen.exchange.files.limits import FILE_BYTES, MEGABYTE
from problemgen.web.instructor.access import is_instructors_path

# Both are above the site's own limits, so that a photo or a ZIP that is too large gets its page.
MOST_FROM_ANYONE = 10 * MEGABYTE
MOST_FROM_AN_INSTRUCTOR = 2 * FILE_BYTES


def limited_channel(app: Flask) -> type[HTTPChannel]:
    """For a server that is set to `MOST_FROM_ANYONE`."""

    class Request(HTTPRequestParser):
        path: str

        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            may_be_large = self.chunked or self.content_length >= MOST_FROM_ANYONE
            if may_be_large and is_instructors_path(app, self.path):
                self.adj = copy(self.adj)
                self.adj.max_request_body_size = MOST_FROM_AN_INSTRUCTOR

    class Channel(HTTPChannel):
        parser_class = Request

    return Channel
