import pytest

from ziglin_rigorous.system.context import precision


@pytest.fixture(autouse=True)
def _reference_precision():
    with precision(400):
        yield
