"""Many designs in one table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from . import _core
from ._cases import FIGURES, SERVICE_COLUMNS, Job, Loader, options_of, run_case
from ._executors import run_all
from ._node_link import File, Record, is_missing
from ._store import Store

if TYPE_CHECKING:
    import distributed


def sweep(
    cases: Iterable[Mapping[str, Any]],
    *,
    executor: int | Executor | distributed.Client | None = None,
    out: File | None = None,
    progress: bool = True,
) -> list[Record]:
    """Runs many designs, and returns a row for each case, in their order. `pandas.DataFrame` takes the result.

    A case holds the arguments of `design` by name, and may have a `name`, and `labels` for further columns.
    One that fails is a row with an `error`.
    `executor` is a number of local processes (by default one for each core), an `Executor` or a Dask client.
    Each design is saved in the folder `out` as it ends, and a case that has been saved there is not run again.
    """
    from tqdm.auto import tqdm

    store = None if out is None else Store(out)
    rows, rows_of, jobs = _prepare(cases)

    def fill(key: str, figures: Record) -> None:
        for row in rows_of[key]:
            row.update(figures, file=store and str(store.design_path(key)))

    missing = []
    for job in jobs:
        if store and (figures := store.figures(job.key)):
            fill(job.key, figures | {"reused": True})
        else:
            missing.append(job)
    done = len(rows) - sum(len(rows_of[job.key]) for job in missing)
    with (
        closing(run_all(run_case, missing, executor)) as ended,
        tqdm(total=len(rows), initial=done, unit="case", disable=not progress) as bar,
    ):
        for job, outcome in ended:
            if isinstance(outcome, BaseException):
                for row in rows_of[job.key]:
                    row["error"] = _in_words(outcome)
            else:
                if store:
                    store.save(job, outcome)
                fill(job.key, outcome.figures)
            bar.update(len(rows_of[job.key]))
    return rows


def _prepare(cases: Iterable[Mapping[str, Any]]) -> tuple[list[Record], dict[str, list[Record]], list[Job]]:
    """A blank row for each case, the rows of each job, and the jobs. Equal cases share one."""
    rows: list[Record] = []
    rows_of: dict[str, list[Record]] = {}
    jobs: dict[str, Job] = {}
    loader = Loader()
    for number, given in enumerate(cases):
        if not isinstance(given, Mapping):
            raise TypeError(f"case {number}: expected a dict such as {{'network': path}}, found {type(given).__name__}")
        case = {key: value for key, value in given.items() if not is_missing(value)}
        columns = {"gap": "gap_asked"} | SERVICE_COLUMNS
        options = {columns.get(name, name): value for name, value in options_of(case).items()}
        source = case.get("network")
        row = {
            "name": case.get("name", number),
            "network": fspath(source) if isinstance(source, str | PathLike) else None,
            **options,
            **dict.fromkeys(FIGURES),
        }
        row |= {"file": None, "reused": False, "error": None}
        row |= {name: case[name] for name in ("channel_rate", "traffic_column") if name in case}
        if isinstance(case.get("equipment"), str | PathLike):
            row["equipment"] = fspath(case["equipment"])
        if "srlg" in case:
            groups = case["srlg"]
            row["srlg"] = fspath(groups) if isinstance(groups, str | PathLike) else bool(groups)
        rows.append(row)
        try:
            labels = case.get("labels", {})
            if not isinstance(labels, Mapping) or labels.keys() & row.keys():
                raise _core.InputError(f"labels: expected a dict whose keys are not columns already, found {labels!r}")
            row |= labels
            row["network"], job = loader.load(case)
        except (_core.InputError, TypeError) as error:
            row["error"] = str(error)
            continue
        jobs.setdefault(job.key, job)
        rows_of.setdefault(job.key, []).append(row)
    return rows, rows_of, list(jobs.values())


def _in_words(error: BaseException) -> str:
    explains_itself = isinstance(error, _core.InputError | _core.NoDesignError)
    return str(error) if explains_itself else f"{type(error).__name__}: {error}"
