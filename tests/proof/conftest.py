import pytest

from ziglin_rigorous.system.context import precision


@pytest.fixture(autouse=True)
def working_precision():
    with precision(128):
        yield
