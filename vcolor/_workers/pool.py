"""The processes behind `workers`: how many there are, and how ours start and end."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import suppress
from typing import Any

_CLEAN_UP_SECONDS = 1


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def width_of(executor: Executor) -> int:
    """How many tasks run at once. `Executor` has no such query, so this asks the usual kinds."""
    if hasattr(executor, "_max_workers"):
        return executor._max_workers
    client: Any = getattr(executor, "_client", None)
    if hasattr(client, "nthreads"):  # Dask
        if client.status in ("closing", "closed"):
            raise ValueError("workers: the executor's Dask client is closed")
        return sum(client.nthreads().values()) or core_count()
    return core_count()


def imports_main(executor: Executor) -> bool:
    """Whether its workers start by importing the user's script."""
    context = getattr(executor, "_mp_context", None)
    return context is not None and context.get_start_method() != "fork"


def start_pool(size: int) -> ProcessPoolExecutor:
    if multiprocessing.current_process().daemon:
        raise ValueError("workers: a daemonic process cannot start others; use workers=1 here")
    return ProcessPoolExecutor(size, initializer=_serve_parent)


def start_fork_server(pool: ProcessPoolExecutor, size: int) -> Future[None]:
    """With a fork server, the first `submit` waits while that imports the script. This does not."""
    started: Future[None] = Future()

    def start() -> None:
        try:
            for _ in range(size):
                pool.submit(int)
        except Exception as error:
            return started.set_exception(error)
        started.set_result(None)

    if multiprocessing.get_start_method() == "forkserver":
        threading.Thread(target=start, daemon=True).start()
    else:
        started.set_result(None)
    return started


def stop_pool(pool: ProcessPoolExecutor) -> None:
    """End the workers now, even in mid-round."""
    processes = list((pool._processes or {}).values())
    # A task or a result that is half sent would block the shutdown until its pipe is closed. The
    # pool's thread may close one too when a worker dies, so we go before it or else after it.
    with suppress(AttributeError, OSError):
        if pool._broken:
            pool._executor_manager_thread.join(_CLEAN_UP_SECONDS)  # type: ignore[attr-defined]
        pool._call_queue._reader.close()  # type: ignore[attr-defined]
        pool._result_queue._writer.close()  # type: ignore[attr-defined]
    for process in processes:
        process.kill()
    pool.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in ("SIGTERM", "SIGHUP"):  # A fork has the handlers of the command.
        if hasattr(signal, name) and callable(signal.getsignal(getattr(signal, name))):
            signal.signal(getattr(signal, name), signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent is not None:
        parent.join()
        os._exit(1)
