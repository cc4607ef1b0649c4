import pytest

from tests.web.instructor.teaching import Teacher


@pytest.fixture
def teacher(tmp_path):
    """At a site on an empty folder."""
    (tmp_path / "course").mkdir()
    return Teacher.of(tmp_path / "course")
