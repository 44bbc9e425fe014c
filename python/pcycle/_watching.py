"""A search runs on a thread of its own, so that the caller can answer Ctrl-C."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, fields
from typing import Any, TypeVar

from . import _core

Result = TypeVar("Result")
Wrapped = TypeVar("Wrapped")

_POLL_SECONDS = 0.05
_LOG = logging.getLogger("pcycle")


@dataclass(frozen=True, kw_only=True)
class Progress:
    #: What is minimised. While no design fits the capacities, it includes a high price for that.
    cost: float
    lower_bound: float
    gap: float
    seconds: float
    #: The one that `compare` is working on.
    scheme: str = ""
    #: For `forecast` and `expand`: how many designs have been made.
    designs: int = 0


class InterruptedStudy(KeyboardInterrupt):
    """Ctrl-C ended `compare`, `forecast`, `expand` or `evaluate`. `result` is what it would return, so far."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result


def study(
    search: Callable[[_core.Control], Result],
    wrap: Callable[[Result], Wrapped],
    progress: Callable[[Progress], object] | None,
) -> Wrapped:
    outcome: Future[Result] = Future()
    try:
        watch(search, outcome, progress)
    except KeyboardInterrupt as interrupt:
        if not outcome.done() or outcome.exception() is not None:
            raise
        raise InterruptedStudy(wrap(outcome.result())) from interrupt
    return wrap(outcome.result())


def watch(
    search: Callable[[_core.Control], Result], outcome: Future[Result], progress: Callable[[Progress], object] | None
) -> None:
    """However this ends, the search has ended too."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress: expected a function, found {progress!r}")
    control = _core.Control()

    def run() -> None:
        try:
            outcome.set_result(search(control))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name="pcycle search")
    try:
        thread.start()
        ended = False
        while not ended:
            ended = bool(wait([outcome], _POLL_SECONDS).done)
            for line in control.take_log():
                _LOG.info("%s", line)
            for news in control.take_news():
                if progress is not None:
                    progress(Progress(**{field.name: getattr(news, field.name) for field in fields(Progress)}))
    finally:
        control.stop()
        if thread.ident is not None:
            wait([outcome])
