import pytest

from tests.course_files import Course


@pytest.fixture
def course(tmp_path):
    """Two problems with nine parts, and three students. Nothing is issued yet."""
    return Course(tmp_path / "course")


@pytest.fixture
def issued(course):
    course.generate()
    return course
