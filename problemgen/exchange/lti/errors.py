"""What can go wrong between the site and an LMS."""

from problemgen.errors import ProblemgenError


class LtiError(ProblemgenError):
    """A launch, a registration or a request to an LMS that was refused."""


class NoAnswerError(LtiError):
    """The LMS cannot be reached at all, so the next request would fail too."""


class StatusError(LtiError):
    """The LMS answered with an HTTP status other than success."""

    def __init__(self, cause: str, status: int) -> None:
        super().__init__(cause)
        self.status = status
