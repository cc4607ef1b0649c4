import pytest

from tests.lti_site import issue_two, joined


@pytest.fixture(scope="session")
def two_assignments(tmp_path_factory):
    return issue_two(tmp_path_factory.mktemp("lti"))


@pytest.fixture
def lti(two_assignments, tmp_path, monkeypatch):
    """The LMS is registered, and no course is linked."""
    with joined(two_assignments, tmp_path / "site", monkeypatch) as each:
        yield each


@pytest.fixture
def linked(lti):
    """The activity a1, in the course fluids, opens hw1."""
    lti.link()
    return lti
