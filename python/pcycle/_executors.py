"""Runs jobs, and hands each back as it ends. Closing one of these generators abandons the rest."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, as_completed, wait
from numbers import Integral
from typing import Any, TypeAlias, TypeVar

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")
Ended: TypeAlias = Generator[tuple[Job, Outcome | BaseException], None, None]

#: A job whose process dies this often is taken to be the cause, as on Dask.
_MOST_TRIES = 3
#: So that no process is left for long if the sweep itself is killed.
_IDLE_SECONDS = 20


def run_all(run: Callable[[Job], Outcome], jobs: list[Job], executor: Any) -> Ended[Job, Outcome]:
    if hasattr(executor, "get_executor"):
        return _on_executor(run, jobs, executor.get_executor(pure=False))
    if hasattr(executor, "submit"):
        return _on_executor(run, jobs, executor)
    if executor is None or (isinstance(executor, Integral) and int(executor) > 0):
        return _on_local_processes(run, jobs, int(executor or 0))
    raise TypeError(f"executor: expected a number of processes, an Executor or a Dask client, found {executor!r}")


def _result(future: Future[Outcome]) -> Outcome | BaseException:
    if future.cancelled():
        return CancelledError("the executor cancelled this case")
    return future.exception() or future.result()


def _on_executor(run: Callable[[Job], Outcome], jobs: list[Job], executor: Executor) -> Ended[Job, Outcome]:
    running: dict[Future[Outcome], Job] = {}
    try:
        for job in jobs:
            try:
                running[executor.submit(run, job)] = job
            except BrokenExecutor as error:
                yield job, error
        for future in as_completed(running):
            outcome = _result(future)
            yield running.pop(future), outcome
    finally:
        for future in running:
            future.cancel()


def _on_local_processes(run: Callable[[Job], Outcome], jobs: list[Job], processes: int) -> Ended[Job, Outcome]:
    """A death breaks a whole pool, so each process has a pool to itself.

    Unlike the standard library's, loky's processes neither fork this one's threads nor run the user's script again.
    """
    import loky

    def new_pool() -> Any:
        return loky.ProcessPoolExecutor(1, timeout=_IDLE_SECONDS)

    waiting = deque((job, 1) for job in jobs)
    idle = [new_pool() for _ in range(min(len(jobs), processes or loky.cpu_count()))]
    running: dict[Future[Outcome], tuple[Job, int, Any]] = {}
    try:
        while waiting or running:
            while waiting and idle:
                try:
                    future = idle[-1].submit(run, waiting[0][0])
                except BrokenExecutor:
                    idle[-1] = new_pool()
                else:
                    running[future] = (*waiting.popleft(), idle.pop())
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job, tries, pool = running.pop(future)
                idle.append(pool)
                result = _result(future)
                if isinstance(result, BrokenExecutor) and tries < _MOST_TRIES:
                    waiting.appendleft((job, tries + 1))
                else:
                    yield job, result
    finally:
        for _, _, pool in running.values():
            pool.shutdown(kill_workers=True)
        for pool in idle:
            pool.shutdown()
