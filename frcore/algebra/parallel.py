"""Spread independent work over forked processes, which inherit the model for free."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, BinaryIO, TypeVar

from frcore.algebra.heads import Head

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")


def usable_jobs(jobs: int | None) -> int:
    """The number of processes to use; by default one for each core. Forking is safe only without threads."""
    threading = sys.modules.get("threading")
    if not hasattr(os, "fork") or (threading and threading.active_count() > 1):
        return 1
    return jobs or min(16, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def balanced(parts: Iterable[tuple[int, _Part]], shares: int) -> list[list[_Part]]:
    """Deal out parts with their costs, the dearest first, each to the share that has least."""
    loads = [0] * shares
    found: list[list[_Part]] = [[] for _ in loads]
    for cost, part in sorted(parts, key=lambda pair: -pair[0]):
        lightest = loads.index(min(loads))
        loads[lightest] += cost
        found[lightest].append(part)
    return [share for share in found if share]


def forked_map(
    function: Callable[[_Part], _Result],
    shares: Sequence[_Part],
    shared: Iterable[object],
    state: Callable[[], object] = lambda: None,
) -> list[_Result]:
    """Apply `function` to each share; this process takes the first.

    Objects in `shared` come back as themselves. A worker that fails, or that changes `state()`, has its share
    done again here, so that errors and warnings are those of a run with one process.
    """
    if len(shares) < 2:
        return [function(share) for share in shares]
    import pickle
    import signal

    known = {id(item): item for item in shared}
    workers: list[tuple[int, BinaryIO] | None] = []
    try:
        for share in shares[1:]:
            workers.append(_start(function, share, known, state))
        results = [function(shares[0])]
        for worker, share in zip(workers, shares[1:], strict=True):
            _KNOWN.update(known)
            try:
                results.append(pickle.load(worker[1]) if worker else function(share))
            except (EOFError, pickle.UnpicklingError):
                results.append(function(share))
        return results
    finally:
        _KNOWN.clear()
        for process, pipe in filter(None, workers):
            pipe.close()
            with suppress(OSError):
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)


# Pickle finds this by name while a result is loaded. A fork keeps the addresses of objects.
_KNOWN: dict[int, object] = {}


def _known(address: int) -> object:
    return _KNOWN[address]


def _start(
    function: Callable[[_Part], object], share: _Part, known: dict[int, object], state: Callable[[], object]
) -> tuple[int, BinaryIO] | None:
    import pickle

    def reduce(item: object) -> tuple[Any, ...]:
        if id(item) in known:
            return _known, (id(item),)
        if isinstance(item, Head) and item.recipe:
            return item.recipe
        raise pickle.PicklingError(f"{item} was made in a worker")

    reading, writing = os.pipe()
    try:
        process = os.fork()
    except OSError:
        os.close(reading)
        os.close(writing)
        return None
    if process:
        os.close(writing)
        return process, os.fdopen(reading, "rb")
    try:
        os.close(reading)
        silence = os.open(os.devnull, os.O_WRONLY)
        for stream in (1, 2):
            os.dup2(silence, stream)
        before = state()
        result = function(share)
        if state() == before:
            # With a large buffer, the pickling is done while the parent is still busy with its own share.
            with os.fdopen(writing, "wb", buffering=1 << 25) as pipe:
                pickler = pickle.Pickler(pipe, pickle.HIGHEST_PROTOCOL)
                pickler.dispatch_table = dict.fromkeys({Head, *map(type, known.values())}, reduce)
                pickler.dump(result)
    finally:
        os._exit(0)
