import json
import signal
from concurrent.futures import ThreadPoolExecutor

import networkx
import pandas
import pytest
from common import NSF, ROOT, command

import pcycle

EQUIPMENT = ROOT / "examples/equipment.json"
RING = networkx.cycle_graph(6)
TRAFFIC = {(0, 3): 4, (1, 2): 1}
CANDIDATES = [{"source": 0, "target": 3, "price": 2}, {"source": 1, "target": 4, "price": 100}]


def savings(executor=None):
    found = pcycle.expand(RING, TRAFFIC, candidates=CANDIDATES, gap=0, executor=executor)
    assert pcycle.verify(found.after) == []
    return found.chosen, found.saving, [row["saving"] for row in found.candidates]


def test_expand_finds_the_chord_that_pays():
    # Before: 13 working and 5 copies of 6 links. After: 5 working, and 2 copies that the chord straddles.
    assert savings()[:2] == (["N1"], (13 + 30) - (5 + 12) - 2)


def test_expand_gives_the_same_on_every_executor():
    from distributed import Client, LocalCluster

    expected = savings()
    assert savings(1) == expected
    with ThreadPoolExecutor(2) as threads:
        assert savings(threads) == expected
    with LocalCluster(n_workers=1, processes=False, dashboard_address=None) as cluster, Client(cluster) as client:
        assert savings(client) == expected


def test_forecast_gives_the_commands_years(tmp_path):
    options = ["--years", 2, "--growth", 0.2, "--gap", 0.05, "--equipment", EQUIPMENT, "--opaque"]
    expected = json.loads(command("forecast", NSF, *options, "--out", tmp_path, "--json").stdout)
    found = pcycle.forecast(NSF, years=2, growth=0.2, gap=0.05, equipment=EQUIPMENT, opaque=True)
    assert found.years == expected["years"]
    assert found.plans[2] == pcycle.Plan.load(tmp_path / "2/plan.json")


def test_forecast_takes_a_frame_with_a_column_for_each_year():
    frame = pandas.DataFrame({"source": [0, 1], "target": [1, 2], 2030: [1, 0], 2031: [2, 3]})
    with pytest.warns(pcycle.Notice, match="0 units"):
        found = pcycle.forecast(RING, frame)
    assert [(row["year"], row["spare_cost"]) for row in found.years] == [(2030, 6), (2031, 18)]


def test_ctrl_c_gives_a_studys_results_so_far(request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))

    def press(_):
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(pcycle.InterruptedStudy) as caught:
        pcycle.forecast(NSF, years=50, growth=0.01, gap=0, time_limit=None, progress=press)
    assert 1 <= len(caught.value.result.years) < 50


def test_compare_prices_each_scheme_under_the_users_constraints():
    rows = pcycle.compare(NSF, schemes=["node", "1+1"], equipment=EQUIPMENT, opaque=True, max_hops=14, gap=0.05)
    assert all(row["equipment_cost"] > 0 and row["worst_latency_ms"] > 0 for row in rows)
    with pytest.raises(TypeError, match="protect"):
        pcycle.compare(NSF, protect="link")
