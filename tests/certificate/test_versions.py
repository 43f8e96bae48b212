"""Certificates that were once issued verify for good. Never regenerate these files."""

import pytest
from certificate.samples import VERSIONS

from ziglin_rigorous.certificate.document import VERSION, read_document
from ziglin_rigorous.certificate.verifier import verify_document


@pytest.mark.parametrize("name", ["reversor", "curve", "polygon", "range"])
@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_a_stored_certificate_verifies(version, name):
    document = read_document(VERSIONS / str(version) / f"{name}.json")
    assert document["version"] == version
    assert verify_document(document).statement == document["statement"]
