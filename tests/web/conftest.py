import pytest

from tests.web.hosting import PROBLEM, Hosting, hours_from_now


@pytest.fixture
def homework(small):
    """Two numbers and a choice, due in an hour. Not issued yet."""
    small.write("box.toml", PROBLEM)
    small.edit("assignment.toml", 'seed = "s"', f'seed = "s"\ndue = {hours_from_now(1)}')
    return small


@pytest.fixture
def hosting(homework):
    homework.generate()
    return Hosting(homework)


@pytest.fixture
def s1(hosting):
    return hosting.student("s1")
