"""The verdicts of `signal_quality`, beside GNPy's own."""

import math
import re
import subprocess
import sys
from pathlib import Path

import pytest
from common import ROOT
from gnpy_cases import (
    MESH,
    OPENROADM,
    SWEDEN,
    equipment_with,
    fibre,
    gsnr_alone,
    mode,
    parallel,
    path_request,
    plan_of,
    ring,
    two_sites,
)

import pcycle

pytestmark = pytest.mark.filterwarnings("ignore::pcycle.Notice")


def test_stretches_that_are_too_long_for_gnpy_are_listed():
    with pytest.warns(pcycle.Notice, match=r"1 of 2 stretches fail; the worst is 0 > 3 > 2 > 1, by \d"):
        arc, route = pcycle.signal_quality(ring(800), osnr_db=17)
    assert (arc["length_km"], arc["passes"], route["nodes"], route["passes"]) == (2400, False, [0, 1], True)
    assert (arc["reason"], route["reason"]) == ("the GSNR is too low", None)
    assert route["margin_db"] == pytest.approx(route["gsnr_db"] - 17 - 2)
    released = ["nodes", "links", "length_km", "working", "restored", "gsnr_db", "mean_gsnr_db", "margin_db", "passes"]
    assert list(route) == [*released, "transceiver", "mode", "penalty_db", "reason"]


def test_the_mean_gsnr_is_that_of_gnpys_transmission_example(tmp_path):
    plan = pcycle.assign(pcycle.design(MESH, {("Lannion_CAS", "Vannes_KBE"): 1}, cost="km"), wavelengths=76)
    like_the_reference = equipment_with(tmp_path, mode("100G"), thz=(191.35, 195.1))
    (route,) = (r for r in pcycle.signal_quality(plan, network=MESH, equipment=like_the_reference) if r["working"])
    means = []
    for ends in [("trx Lannion_CAS", "trx Vannes_KBE"), ("trx Vannes_KBE", "trx Lannion_CAS")]:
        command = [Path(sys.executable).with_name("gnpy-transmission-example"), MESH, *ends]
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        means.append(float(re.search(r"Final GSNR \(0.1 nm\): \S*?(\d+\.\d+) dB", printed)[1]))
    assert route["mean_gsnr_db"] == pytest.approx(min(means), abs=0.01)


def test_the_verdicts_are_those_of_gnpy_path_request(tmp_path):
    design = pcycle.design(SWEDEN, {("Malmö", "Stockholm"): 1}, cost="km")
    rows = pcycle.signal_quality(pcycle.assign(design), network=SWEDEN, equipment=OPENROADM)
    theirs = path_request(tmp_path, SWEDEN, rows, "-e", OPENROADM, trx="trx_{}", roadm="roadm_{}")
    assert [(row["passes"], row["gsnr_db"]) for row in rows] == theirs
    assert any(row["passes"] for row in rows)
    # The easiest mode needs 12 dB and the system 2 more, so these fail by their penalties alone.
    assert any(not row["passes"] and row["gsnr_db"] > 14 for row in rows)


def test_a_penalty_comes_off_the_margin_and_beyond_its_table_nothing_passes(tmp_path):
    table = [{"chromatic_dispersion": 0, "penalty_value": 1.5}, {"chromatic_dispersion": 3000, "penalty_value": 1.5}]
    equipment = equipment_with(tmp_path, mode("short", penalties=table))
    with pytest.warns(pcycle.Notice, match="1 of 2 stretches fail.*: the mode does not tolerate the chromatic disp"):
        arc, route = pcycle.signal_quality(ring(100), equipment=equipment)
    assert (route["penalty_db"], route["margin_db"]) == (1.5, pytest.approx(route["gsnr_db"] - 11 - 2 - 1.5))
    assert (arc["passes"], arc["margin_db"], arc["penalty_db"]) == (False, -math.inf, math.inf)
    assert [row["passes"] for row in pcycle.signal_quality(ring(100), equipment=equipment, osnr_db=0)] == [False, True]


def test_a_receiver_that_gets_too_little_power_fails(tmp_path):
    equipment = equipment_with(tmp_path, mode("deaf", **{"rx-channel-power-min-dbm": -5}))
    rows = pcycle.signal_quality(ring(100), equipment=equipment)
    assert [row["reason"] for row in rows] == ["the mode does not tolerate the received power"] * 2


def test_a_detailed_receiver_is_judged_by_its_error_rate_unless_an_osnr_is_given(tmp_path):
    receiver = {"k1": 0.5, "k2": 0.5, "BER-threshold": 0.02, "snr_trx_db_0.1nm": 8, "snr_prx_db_0.1nm": 70}
    receiver["rx-ref-channel-power-dbm"] = -10
    equipment = equipment_with(tmp_path, mode("noisy", detailed_rx=receiver))
    network = parallel(tmp_path / "n.json", only=(100, 0.2))
    (row,) = pcycle.signal_quality(plan_of(network), network=network, equipment=equipment)
    assert [(False, row["gsnr_db"])] == path_request(tmp_path, network, [row], "-e", equipment)
    assert not row["passes"] and row["gsnr_db"] > 11 + 2
    (row,) = pcycle.signal_quality(plan_of(network), network=network, equipment=equipment, osnr_db=11)
    assert row["margin_db"] == pytest.approx(row["gsnr_db"] - 11 - 2)


@pytest.mark.parametrize("losses", [(0.2, 0.33), (0.33, 0.2)])
def test_the_worse_direction_decides(tmp_path, losses):
    network = two_sites(tmp_path / "n.json", [fibre("east", 500, losses[0])], [fibre("west", 500, losses[1])])
    (row,) = pcycle.signal_quality(plan_of(network), network=network)
    assert (row["gsnr_db"], row["margin_db"] + 11 + 2) == (gsnr_alone(tmp_path, 500, 0.33),) * 2


def test_the_manuals_example_prints_what_it_says(capsys, monkeypatch):
    page = (ROOT / "docs/signal-quality.md").read_text()
    code, promised = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", page, re.DOTALL).groups()
    monkeypatch.chdir(ROOT)
    exec(code, {})
    assert capsys.readouterr().out == promised
