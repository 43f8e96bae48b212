import threading

import pytest
from flint import ctx

from ziglin_rigorous.system import limits
from ziglin_rigorous.system.context import precision


def test_contexts_nest_and_are_restored_after_an_error():
    before = ctx.prec, ctx.cap
    with precision(100):
        assert (ctx.prec, ctx.cap) == (100, limits.ORDER + 1)
        with pytest.raises(ZeroDivisionError), precision(300):
            raise ZeroDivisionError
        assert ctx.prec == 100
    assert (ctx.prec, ctx.cap) == before


def test_another_thread_waits_its_turn():
    entered = threading.Event()

    def other():
        with precision(300):
            entered.set()

    thread = threading.Thread(target=other)
    with precision(100):
        thread.start()
        assert not entered.wait(0.05)
    thread.join()
    assert entered.is_set()
