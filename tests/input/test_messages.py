"""A stranger's text stays text in a message."""

import pickle

import pytest

from ziglin_rigorous.errors import Rejected, printable, quoted, require, suggestion


def test_control_and_direction_characters_are_spelled_out():
    assert printable("é\x1b[2J\n\u202e\ud800") == "é\\x1b[2J\\n\\u202e\\ud800"


def test_quotations_are_short():
    assert (quoted("abc", 3), quoted("abcd", 3)) == ("'abc'", "'abc…'")


def test_suggestions():
    assert suggestion("lamda", ["A", "lambda"]) == "Did you mean 'lambda'?"
    assert suggestion("zzz", ["b", "a\a"]) == "Known: a\\x07, b."
    assert suggestion("zzz", []) == "Known: none."


def test_a_rejection_names_its_hypothesis_and_crosses_processes():
    require(True, "period", "false")
    with pytest.raises(Rejected) as error:
        require(False, "period", "false")
    assert str(pickle.loads(pickle.dumps(error.value))) == "period: false"
