import re

import pytest

from tests.course_files import ONE_PROBLEM, Course


@pytest.fixture
def tmp_path(tmp_path):
    """Deep enough that `generate`, looking nearby for its seed, does not read other tests' work."""
    (own := tmp_path / "own" / "folder").mkdir(parents=True)
    return own


@pytest.fixture
def course(tmp_path):
    """Two problems with nine parts, and three students. Nothing is issued yet."""
    return Course(tmp_path / "course")


@pytest.fixture
def issued(course):
    course.generate()
    return course


@pytest.fixture
def small(course):
    """One problem with two parts, for tests that do not look at the marking. Not issued yet."""
    course.write("assignment.toml", ONE_PROBLEM)
    return course


@pytest.fixture
def boxes(small):
    small.generate()
    return small


def pytest_make_parametrize_id(val):
    """A deadline may be set from the clock, but a test needs the same name in every process."""
    if isinstance(val, str) and (masked := re.sub(r"[\d-]{10}T[\d:]{8}", "time", val)) != val:
        return masked.encode("unicode_escape").decode()
    return None
