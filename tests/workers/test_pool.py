"""How our own processes end."""

import os
import time
from concurrent.futures import BrokenExecutor
from multiprocessing.connection import Connection
from unittest import mock

import pytest

from vcolor._workers.pool import start_pool, stop_pool


@pytest.mark.parametrize("broken", [False, True])
def test_no_pipe_is_closed_twice(broken):
    """The pool's own thread closes pipes too, and a descriptor may by then be another file's."""
    closed, close = [], Connection._close

    def close_slowly(connection):
        closed.append(connection)
        time.sleep(0.03)
        close(connection)

    pool = start_pool(2)
    assert pool.submit(abs, -1).result() == 1
    with mock.patch.object(Connection, "_close", close_slowly):
        if broken:
            assert isinstance(pool.submit(os._exit, 1).exception(), BrokenExecutor)
        stop_pool(pool)
    assert len(closed) == len(set(closed)) > 0
