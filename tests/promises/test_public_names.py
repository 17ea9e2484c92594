import pytest

from tests.support import public_names


@pytest.fixture(scope="module")
def names():
    return public_names.current()


def test_no_public_name_has_disappeared(names):
    """Programs rely on these. Bring the name back, if only as an alias: no line ever leaves the list."""
    assert sorted(public_names.promised() - names) == []


def test_every_public_name_is_promised(names):
    """If a new name is meant to stay, run: python -m tests.support.public_names"""
    assert sorted(names - public_names.promised()) == []
