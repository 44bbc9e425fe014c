import os
import shutil
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import distributed
import networkx
import numpy
import pandas
import psutil
import pytest
from common import NSF, script

import pcycle

#: It takes all its time, so that there is a moment to kill its process.
SLOW = {"network": networkx.grid_2d_graph(6, 6), "traffic": "uniform:1:20", "gap": 0, "time_limit": 1.5}


def seeds(count, case=None):
    return [(case or {"network": NSF, "traffic": "uniform:1:20"}) | {"seed": seed} for seed in range(count)]


def wait_for(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.02)
    pytest.fail("it never happened")


def assert_all_saved(rows):
    assert [row["error"] for row in rows] == [None] * len(rows)
    for row in rows:
        assert pcycle.verify(row["file"]) == []
        assert pcycle.Design.load(row["file"]).spare_cost == row["spare_cost"]


def test_rows_are_in_the_cases_order_and_match_single_designs(tmp_path, capsys):
    cases = seeds(5)
    rows = pcycle.sweep(iter(cases), out=tmp_path)
    assert_all_saved(rows)
    assert [pcycle.Design.load(row["file"]) for row in rows] == [pcycle.design(**case) for case in cases]
    assert pandas.DataFrame(rows).seed.tolist() == list(range(5))
    assert "5/5" in capsys.readouterr().err


def test_a_rerun_does_only_what_is_missing_or_changed(tmp_path):
    other = shutil.copy(NSF, tmp_path / "other.json")
    cases = [*seeds(5), {"network": other}]
    first = pcycle.sweep(cases, executor=1, out=tmp_path)
    Path(first[0]["file"]).unlink()
    Path(first[1]["file"]).write_text("{")
    cases[2]["protect"] = "link"
    cases[3] |= {"name": "renamed", "time_limit": 60.0, "seed": numpy.int64(3), "network": pcycle.read(NSF)}
    other.write_text(other.read_text().replace('"units": 1', '"units": 2', 1))
    second = pcycle.sweep(cases, executor=1, out=tmp_path)
    assert_all_saved(second)
    assert [row["reused"] for row in second] == [False, False, False, True, True, False]
    assert second[4] == first[4] | {"reused": True}


def test_a_failed_case_is_a_row_with_its_error(tmp_path):
    full = networkx.Graph([(a, b, {"capacity": 1}) for a, b in ["AB", "BC", "CA"]])
    failing = {
        "cannot read": {"network": tmp_path / "missing.json"},
        "no option 'protection'": {"network": NSF, "protection": "link"},
        "'network' is missing": {},
        "the gap is 2": {"network": NSF, "gap": 2},
        "seed: expected a whole number": {"network": NSF, "seed": 1.5},
        "would be enough": {"network": full, "demands": {("A", "B"): 2}},
    }
    good, *rows = pcycle.sweep([{"network": NSF, "time_limit": numpy.float64("inf")}, *failing.values()], out=tmp_path)
    assert_all_saved([good])
    for words, row in zip(failing, rows, strict=True):
        assert words in row["error"]
        assert row.keys() == good.keys()
        assert row["spare_cost"] is None


def test_cases_may_come_from_pandas_and_carry_labels():
    cases = pandas.DataFrame([{"network": NSF, "max_hops": 10, "labels": {"batch": 7}}, {"network": NSF}])
    limited, free = pcycle.sweep(cases.to_dict("records"), executor=1)
    assert (limited["max_hops"], limited["batch"], free["max_hops"]) == (10, 7, None)
    assert limited["spare_cost"] > free["spare_cost"]


def test_any_executor_serves_and_no_folder_is_needed():
    with ThreadPoolExecutor(2) as threads:
        rows = pcycle.sweep(seeds(2) * 2, executor=threads, progress=False)
    assert [row["spare_cost"] for row in rows] == [pcycle.design(**case).spare_cost for case in seeds(2)] * 2


def test_a_local_process_that_is_killed_loses_nothing(tmp_path):
    def worker():
        return next((child for child in psutil.Process().children() if "LokyProcess" in str(child.cmdline())), None)

    with ThreadPoolExecutor(1) as background:
        rows = background.submit(pcycle.sweep, seeds(2, SLOW), executor=1, out=tmp_path)
        wait_for(lambda: list(tmp_path.glob("figures/*.json")))
        wait_for(worker).kill()
        assert_all_saved(rows.result())


def test_ctrl_c_keeps_what_has_ended(tmp_path):
    cases = f"[{{'network': {str(NSF)!r}}}, {{'network': grid, 'traffic': 'uniform:1:9', 'gap': 0, 'time_limit': 600}}]"
    text = f"""
import networkx, pcycle, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
grid = networkx.grid_2d_graph(8, 8)
try:
    pcycle.sweep({cases}, executor=2, out=".")
except KeyboardInterrupt:
    print("interrupted")
"""
    program = script(tmp_path, text, start_new_session=True)
    wait_for(lambda: list(tmp_path.glob("figures/*.json")))
    os.killpg(program.pid, signal.SIGINT)
    assert program.communicate()[0] == "interrupted\n"
    assert len(list(tmp_path.glob("designs/*.json"))) == 1
    assert pcycle.sweep([{"network": NSF}], out=tmp_path)[0]["reused"]


def test_a_dask_worker_that_is_killed_midway_loses_nothing(tmp_path):
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as cluster,
        distributed.Client(cluster) as client,
        ThreadPoolExecutor(1) as background,
    ):
        pids = client.run(os.getpid)
        rows = background.submit(pcycle.sweep, seeds(6, SLOW), executor=client, out=tmp_path)
        wait_for(lambda: list(tmp_path.glob("figures/*.json")))
        victim = wait_for(lambda: next((worker for worker, tasks in client.processing().items() if tasks), None))
        os.kill(pids[victim], signal.SIGKILL)
        assert not rows.done()
        assert_all_saved(rows.result())
        assert len({row["file"] for row in rows.result()}) == 6
        assert pids[victim] not in client.run(os.getpid).values()
