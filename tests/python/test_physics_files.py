"""How `signal_quality` takes GNPy's files: parallel lines, Raman fibres, and what GNPy rejects."""

import json
import re
import subprocess
import warnings

import pytest
from common import script
from gnpy_cases import (
    EXAMPLES,
    MESH,
    OPENROADM,
    example_equipment,
    fibre,
    gsnr_alone,
    gsnr_by_link,
    parallel,
    path_request,
    plan_of,
    plan_with_links,
    ring,
    two_sites,
    written,
)

import pcycle

pytestmark = pytest.mark.filterwarnings("ignore::pcycle.Notice")


@pytest.mark.parametrize("losses", [(0.33, 0.2), (0.2, 0.33)])
def test_parallel_lines_of_equal_length_each_get_their_own_gsnr(tmp_path, losses):
    network = parallel(tmp_path / "n.json", old=(500, losses[0]), new=(500, losses[1]))
    plan = plan_of(network)
    first, second = (row["link"] for row in plan.to_records("link_bill"))
    with pytest.warns(pcycle.Notice, match=f"link '{second}' is that with 'new east' and 'new west'"):
        found = gsnr_by_link(plan, network)
    assert [found[first], found[second]] == [gsnr_alone(tmp_path, 500, loss) for loss in losses]


def test_parallel_lines_keep_their_order_though_gnpy_splits_only_one(tmp_path):
    spans = {way: [fibre(f"new {way} {span}", 100) for span in range(2)] for way in ["east", "west"]}
    there, back = ([fibre(f"old {way}", 200, 0.28), spans[way]] for way in spans)
    network = two_sites(tmp_path / "n.json", there, back)
    plan = plan_of(network)
    found = gsnr_by_link(plan, network)
    old, new = (found[row["link"]] for row in plan.to_records("link_bill"))
    assert old == gsnr_alone(tmp_path, 200, 0.28) and new > old + 1


def test_opposite_lines_pair_by_length_whatever_their_order(tmp_path):
    there, back = [fibre("a", 60), fibre("b", 140)], [fibre("c", 140), fibre("d", 60)]
    network = two_sites(tmp_path / "n.json", there, back)
    for row in pcycle.signal_quality(plan_of(network), network=network):
        assert row["gsnr_db"] == gsnr_alone(tmp_path, row["length_km"], 0.2)


def test_links_from_elsewhere_find_their_lines_by_name_or_length(tmp_path):
    network = parallel(tmp_path / "n.json", long=(120, 0.2), far=(300, 0.2), short=(108, 0.2))
    short, long = gsnr_alone(tmp_path, 108, 0.2), gsnr_alone(tmp_path, 120, 0.2)
    assert gsnr_by_link(plan_with_links(x=110, y=100), network) == {"x": long, "y": short}
    assert gsnr_by_link(plan_with_links(**{"long west": 100, "y": 120}), network) == {"long west": long, "y": short}


def test_parallel_links_need_no_network_file():
    with warnings.catch_warnings(action="error", category=pcycle.Notice):
        rows = pcycle.signal_quality(plan_with_links(x=100, y=100), channel_rate=100)
    assert sorted(row["links"] for row in rows) == [["x"], ["y"]]


def test_a_link_without_lines_of_its_own_is_refused(tmp_path):
    with pytest.raises(pcycle.InputError, match=r"only 1 line each way between 'A' and 'B'.*'x', 'y'"):
        gsnr_by_link(plan_with_links(x=100, y=100), parallel(tmp_path / "n.json", only=(100, 0.2)))
    with pytest.raises(pcycle.InputError, match="no line each way between 'A' and 'B'"):
        gsnr_by_link(plan_with_links(x=100), two_sites(tmp_path / "n.json", [fibre("east")], []))


def raman_network(path, km=100):
    pumps = [{"power": 0.2, "frequency": 205e12, "propagation_direction": "counterprop"}]
    pumped = fibre("pumped", km) | {"type": "RamanFiber", "operational": {"temperature": 283, "raman_pumps": pumps}}
    booster = {"uid": "booster", "type": "Edfa", "type_variety": "std_medium_gain", "operational": {"delta_p": 0}}
    return two_sites(path, [[booster, pumped]], [fibre("plain", 20)])


def test_a_raman_fibre_is_judged_as_gnpy_path_request_judges_it(tmp_path):
    from gnpy.core.parameters import SimParams

    network = raman_network(tmp_path / "n.json")
    coarse = {"flag": True, "result_spatial_resolution": 10e3, "solver_spatial_resolution": 2e3}
    sim_params = written(tmp_path / "sim.json", {"raman_params": coarse})
    rows = pcycle.signal_quality(plan_of(network), network=network, sim_params=sim_params)
    assert [(True, rows[0]["gsnr_db"])] == path_request(tmp_path, network, rows, "--sim-params", sim_params)
    assert not SimParams().raman_params.flag


def test_a_raman_fibre_without_the_solver_is_refused(tmp_path):
    network = raman_network(tmp_path / "n.json")
    for sim_params in [None, written(tmp_path / "sim.json", {"raman_params": {"flag": False}})]:
        with pytest.raises(pcycle.InputError, match="'pumped' is a RamanFiber, so GNPy needs sim_params"):
            pcycle.signal_quality(plan_of(network), network=network, sim_params=sim_params)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda elements: elements["booster"].pop("operational"), "an amplifier with delta_p before it"),
        (lambda elements: elements["pumped"]["params"].pop("con_out"), "con_out"),
    ],
)
def test_what_gnpy_misses_in_a_raman_span_is_named(tmp_path, spoil, cause):
    content = json.loads(raman_network(tmp_path / "n.json").read_text())
    spoil({element["uid"]: element for element in content["elements"]})
    network = written(tmp_path / "n.json", content)
    with pytest.raises(pcycle.InputError, match=f"the RamanFiber 'pumped' needs {cause}"):
        pcycle.signal_quality(plan_of(network), network=network, sim_params=EXAMPLES / "sim_params.json")


def test_pumps_that_gnpy_drops_are_warned_of(tmp_path):
    network = raman_network(tmp_path / "n.json", km=200)
    sim_params = written(tmp_path / "sim.json", {"raman_params": {"flag": True}})
    with pytest.warns(pcycle.Notice, match="split the RamanFiber 'pumped' into spans without pumps"):
        pcycle.signal_quality(plan_of(network), network=network, sim_params=sim_params)


def test_the_callers_own_simulation_parameters_neither_count_nor_change():
    from gnpy.core.parameters import SimParams

    expected = pcycle.signal_quality(ring(50))
    SimParams.set_params({"raman_params": {"flag": True}})
    try:
        assert pcycle.signal_quality(ring(50)) == expected
        assert SimParams().raman_params.flag
    finally:
        SimParams.set_params({})


@pytest.mark.parametrize("argument", ["network", "equipment", "sim_params"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [(None, "No such file"), ("{", "line 1 column 2"), ("[]", ""), ("{}", ""), ('{"path-request": []}', "")],
)
def test_a_file_of_the_wrong_kind_is_named(tmp_path, argument, text, cause):
    path = tmp_path / "given.json" if text is None else written(tmp_path / "given.json", text)
    with pytest.raises(pcycle.InputError, match=f"^{re.escape(str(path))}: GNPy cannot [a-z ]+: .*{cause}"):
        pcycle.signal_quality(ring(50), **{argument: path})


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda content: content.pop("SI"), "'SI'"),
        (lambda content: content.pop("Transceiver"), "'Transceiver'.*give osnr_db"),
        (lambda content: content.update(Transceiver=[]), "'Transceiver'.*give osnr_db"),
        (lambda content: content["Span"][0].update(colour="red"), "colour"),
        (lambda content: content["SI"][0].update(spacing="wide"), "wide"),
        (lambda content: content["Edfa"][0].update(advanced_config_from_json="absent.json"), "absent.json"),
        (lambda content: content["Transceiver"][0]["mode"][0].update(baud_rate=64e9), "baud_rate.*min_spacing"),
        (lambda content: content["Transceiver"][0]["mode"][0].pop("bit_rate"), "bit_rate"),
    ],
)
def test_equipment_that_gnpy_rejects_is_named_with_the_cause(tmp_path, spoil, cause):
    spoil(content := example_equipment())
    with pytest.raises(pcycle.InputError, match=rf"spoilt\.json.*{cause}"):
        pcycle.signal_quality(ring(50), equipment=written(tmp_path / "spoilt.json", content))


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda content: content["elements"][-1].update(type_variety="glass"), "glass"),
        (lambda content: content["elements"][-1].update(type="Laser"), "Laser"),
        (lambda content: content["elements"][-1].update(type="RamanFiber"), "operational"),
        (lambda content: content["elements"][-1]["params"].pop("loss_coef"), "loss_coef"),
        (lambda content: content["connections"][-1].update(to_node="nowhere"), "nowhere"),
        (lambda content: content["connections"][-1].update(to_node="x west"), "loops at 'x west'"),
        (lambda content: content["connections"].append({"from_node": "x west", "to_node": "B"}), "splits at 'x west'"),
        (lambda content: content["connections"].pop(), "x west"),
    ],
)
def test_a_network_that_gnpy_rejects_is_named_with_the_cause(tmp_path, spoil, cause):
    spoil(content := json.loads(parallel(tmp_path / "n.json", x=(100, 0.2)).read_text()))
    with pytest.raises(pcycle.InputError, match=rf"spoilt\.json.*{cause}"):
        gsnr_by_link(plan_with_links(x=100), written(tmp_path / "spoilt.json", content))


@pytest.mark.parametrize("other", [EXAMPLES / "sim_params.json", MESH])
def test_another_of_gnpys_files_is_not_taken_for_equipment(other):
    with pytest.raises(pcycle.InputError, match="it is not an equipment file"):
        pcycle.signal_quality(ring(50), equipment=other)


def test_equipment_without_an_amplifier_for_its_band_is_refused_with_the_cure(tmp_path):
    with pytest.raises(pcycle.InputError, match=r"SI, 191\.35 to 196\.15 THz; narrow that band.*give a network"):
        pcycle.signal_quality(ring(50), equipment=OPENROADM)
    content = json.loads(OPENROADM.read_text())
    content["SI"][0]["f_max"] = 196.1e12
    assert all(
        row["passes"] for row in pcycle.signal_quality(ring(50), equipment=written(tmp_path / "e.json", content))
    )


def test_gnpy_remarks_only_on_equipment_that_the_caller_gave(caplog):
    pcycle.signal_quality(ring(50))
    assert "missing type_variety" not in caplog.text
    pcycle.signal_quality(ring(50), equipment=EXAMPLES / "eqpt_config.json")
    assert "missing type_variety" in caplog.text


def test_without_gnpy_the_error_names_the_extra_and_its_pythons(tmp_path):
    code = "import sys\nsys.modules['gnpy'] = None\nimport pcycle\npcycle.signal_quality('plan.json')\n"
    printed = script(tmp_path, code, stderr=subprocess.STDOUT).communicate()[0]
    assert re.search(r"ImportError: .*Python 3\.11 or 3\.12.*pcycle\[gnpy\]", printed)
