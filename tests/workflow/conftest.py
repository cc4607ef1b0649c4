import pytest


@pytest.fixture
def tmp_path(tmp_path):
    """Deep enough that `generate`, looking nearby for its seed, does not read other tests' work."""
    (path := tmp_path / "own" / "folder").mkdir(parents=True)
    return path
