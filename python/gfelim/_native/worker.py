"""Runs the main thread's calls on another thread.

Python handles a signal only on the main thread and between its own instructions, so that thread
must not be in the library when Ctrl-C comes. OpenMP's threads then belong to the worker too, and
the child of a fork, which has lost them, starts afresh.
"""

from __future__ import annotations

import os
import queue
import sys
import threading
from collections.abc import Callable
from typing import Optional, TypeVar

T = TypeVar("T")
_Tasks = queue.SimpleQueue[Optional[Callable[[], None]]]

# A signal that the system gives to another thread does not end a wait.
_POLL_SECONDS = 0.1
# After this, an interrupted call is left to end by itself: it may be waiting for a pipe.
_GRACE_SECONDS = 0.5

_idle: list[_Tasks] = []
os.register_at_fork(after_in_child=_idle.clear)


def _work(tasks: _Tasks) -> None:
    while task := tasks.get():
        task()
        del task


def _hire() -> _Tasks | None:
    if threading.current_thread() is not threading.main_thread() or sys.is_finalizing():
        return None
    if _idle:
        return _idle.pop()
    tasks: _Tasks = queue.SimpleQueue()
    try:
        threading.Thread(target=_work, args=(tasks,), name="gfelim", daemon=True).start()
    except RuntimeError:  # at exit, or past a limit on threads
        return None
    return tasks


def run(call: Callable[[], T], interrupt: Callable[[], None]) -> T:
    """If a signal's handler raises, `call` may still be running: it must own all that it uses."""
    tasks = _hire()
    if tasks is None:
        return call()
    results: list[T] = []
    errors: list[BaseException] = []
    running = threading.Lock()
    running.acquire()

    def task() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)
        running.release()

    try:
        tasks.put(task)
        while not running.acquire(timeout=_POLL_SECONDS):
            pass
    except BaseException:
        interrupt()
        tasks.put(None)
        running.acquire(timeout=_GRACE_SECONDS)
        raise
    _idle.append(tasks)
    if errors:
        raise errors[0]
    return results[0]
