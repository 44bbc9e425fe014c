"""GNPy's equipment file as pcycle's, and plans that go back to GNPy with their modes and slots."""

import json
import re
import subprocess
import sys
import warnings
from pathlib import Path

import networkx
import pytest
from common import ROOT, script

import pcycle

if not (3, 11) <= sys.version_info < (3, 13):
    pytest.skip("GNPy needs Python 3.11 or 3.12", allow_module_level=True)

from gnpy.tools import cli_examples, convert_legacy_yang
from gnpy_cases import EXAMPLES, MESH, OPENROADM, SWEDEN, equipment_with, mode, parallel, ring, written

pytestmark = pytest.mark.filterwarnings("ignore::pcycle.Notice")

EQUIPMENT = EXAMPLES / "eqpt_config.json"


def ours(*modes, **more):
    """Each mode is (name, Gbit/s, GHz), of the transceiver that `equipment_with` makes."""
    listed = [{"name": name, "gbps": gbps, "ghz": ghz, "reach_km": 5000} for name, gbps, ghz in modes]
    return {"transponders": [{"name": "ours", "modes": listed}]} | more


def flexible_ring(km, equipment, units=2):
    graph = networkx.cycle_graph("ABCD")
    networkx.set_edge_attributes(graph, km, "length_km")
    return pcycle.assign(pcycle.design(graph, {("A", "B"): units}, grid="flex", equipment=equipment))


def reaches(equipment):
    return {(kind["name"], m["name"]): m["reach_km"] for kind in equipment["transponders"] for m in kind["modes"]}


def estimated(path):
    """As the command reads it."""
    return json.loads(pcycle._core.read_equipment(path)[0])


def requests_in(files):
    return [request for content in files.values() for request in content.get("path-request", [])]


def granted(folder, network, *options, run=cli_examples.path_requests_run):
    """Each (ROADMs, transceiver, mode, N, M) that `gnpy-path-request` grants for the folder. None may be blocked."""
    found = []
    for requests in sorted(folder.glob("requests-*.json")):
        run([*map(str, [network, requests, "-o", folder / "answers.json", *options])])
        content = json.loads((folder / "answers.json").read_text())
        for response in content.get("gnpy-path-computation:responses", content)["response"]:
            assert "no-path" not in response, (response["response-id"], response["no-path"]["no-path"])
            route = [each["path-route-object"] for each in response["path-properties"]["path-route-objects"]]
            uids = [each["num-unnum-hop"]["node-id"] for each in route if "num-unnum-hop" in each]
            roadms = [uid.removeprefix("roadm ") for uid in uids if re.fullmatch(r"roadm \w+|\w", uid)]
            kind = next(each["transponder"] for each in route if "transponder" in each)
            light = kind["transponder-type"], kind["transponder-mode"]
            slots = next(each["label-hop"] for each in route if "label-hop" in each)
            found += [(either_way(roadms), *light, slot["N"], slot["M"]) for slot in slots]
    return sorted(found)


def either_way(nodes):
    return min(tuple(nodes), tuple(reversed(nodes)))


def planned(plan):
    rows = [row for row in plan.to_records("lightpaths") if row["cycle"] is None]
    return sorted({(either_way(row["nodes"]), row["transponder"], row["mode"], row["n"], row["m"]) for row in rows})


@pytest.fixture(scope="module")
def mesh_plan():
    demands = {("Lannion_CAS", "Vannes_KBE"): 4, ("Brest_KLA", "Rennes_STA"): 8, ("Brest_KLA", "Lorient_KMA"): 1}
    return pcycle.assign(pcycle.design(MESH, demands, grid="flex", equipment=EQUIPMENT, gap=0.2))


def test_gnpy_path_request_grants_every_stretch_as_planned(tmp_path, mesh_plan):
    def command(arguments):
        program = Path(sys.executable).with_name("gnpy-path-request")
        subprocess.run([program, *arguments], capture_output=True, check=True)

    with warnings.catch_warnings(action="error", category=pcycle.Notice):
        files = pcycle.path_requests(mesh_plan, network=MESH, out=tmp_path)
    assert files == {path.name: json.loads(path.read_text()) for path in tmp_path.iterdir()}
    assert len(files) > 2
    assert granted(tmp_path, MESH, run=command) == planned(mesh_plan)


def test_a_full_band_and_a_second_fibre_pair_are_granted(tmp_path):
    gnpys = equipment_with(tmp_path, mode("m"))
    equipment = estimated(gnpys)
    assert (equipment["line"]["start_thz"], equipment["line"]["ghz"]) == (191.3375, 127 * 37.5)
    plan = flexible_ring(50, equipment, units=127)
    assert plan.fibres == 5
    pcycle.path_requests(plan, equipment=gnpys, out=tmp_path)
    assert granted(tmp_path, tmp_path / "network.json", "-e", gnpys) == planned(plan)


def test_a_fixed_grid_is_granted_at_its_spacing_and_rate(tmp_path):
    plan = ring(50, spacing_ghz=75, channel_rate=400, wavelengths=4)
    pcycle.path_requests(plan, out=tmp_path)
    found = granted(tmp_path, tmp_path / "network.json")
    assert {each[1:3] for each in found} == {("Voyager", "mode 2")}
    assert sorted((len(nodes) == 2, round(193.1 + n * 0.00625, 5), m) for nodes, _, _, n, m in found) == sorted(
        (row["cycle"] is None, round(row["frequency_thz"], 5), 6) for row in plan.to_records()
    )


def test_parallel_links_are_requested_on_their_own_lines(tmp_path):
    network = parallel(tmp_path / "n.json", short=(60, 0.2), long=(200, 0.2))
    gnpys = equipment_with(tmp_path, mode("m"))
    plan = pcycle.assign(pcycle.design(network, {("A", "B"): 1}, grid="flex", equipment=estimated(gnpys)))
    requests = requests_in(pcycle.path_requests(plan, network=network, equipment=gnpys, out=tmp_path))
    routes = [request["explicit-route-objects"]["route-object-include-exclude"] for request in requests]
    assert sorted(route[1]["num-unnum-hop"]["node-id"].split()[0] for route in routes) == ["long", "short"]
    assert len(granted(tmp_path, network, "-e", gnpys)) == 2


def test_slots_that_gnpy_will_refuse_are_warned_of(tmp_path):
    equipment = ours(("m", 100, 50), line={"start_thz": 191.275, "ghz": 50})
    with pytest.warns(pcycle.Notice, match="GNPy will refuse 2 of 2 requests.*A > B, with N=-288 and M=4"):
        pcycle.path_requests(flexible_ring(50, equipment, 1), equipment=equipment_with(tmp_path, mode("m")))


def test_a_stretch_that_no_request_can_state_is_refused(tmp_path):
    plan = flexible_ring(50, ours(("m", 100, 40)), units=3)
    with pytest.raises(pcycle.InputError, match="A > B: GNPy gives each carrier whole slots.*take 12, and not 10"):
        pcycle.path_requests(plan, equipment=equipment_with(tmp_path, mode("m")))
    with pytest.raises(pcycle.InputError, match="cannot request the stretch .*: no mode carries 800 Gbit/s"):
        pcycle.path_requests(ring(50), channel_rate=800)


def test_an_earlier_export_is_replaced_only_by_force_and_then_wholly(tmp_path):
    plan = ring(50)
    written(tmp_path / "requests-07.json", {})
    written(tmp_path / "notes.json", {})
    with pytest.raises(pcycle.InputError, match=r"requests-07\.json is there already; force=True"):
        pcycle.path_requests(plan, out=tmp_path)
    files = pcycle.path_requests(plan, out=tmp_path, force=True)
    assert {path.name for path in tmp_path.iterdir()} == {*files, "notes.json"}
    with pytest.raises(pcycle.InputError, match="would replace the network"):
        pcycle.path_requests(plan, network=tmp_path / "network.json", out=tmp_path, force=True)


def test_each_stretch_is_judged_once_in_its_planned_mode_and_slots(mesh_plan):
    rows = pcycle.signal_quality(mesh_plan, network=MESH)
    judged = [(either_way(row["nodes"]), row["transceiver"], row["mode"], row["n"], row["m"]) for row in rows]
    assert sorted(judged) == planned(mesh_plan)
    assert all(row["passes"] for row in rows)
    assert list(rows[0])[-4:] == ["reason", "carriers", "n", "m"]


def test_a_planned_mode_that_fails_is_not_swapped_for_an_easier_one(tmp_path):
    gnpys = equipment_with(tmp_path, mode("easy"), mode("hard", osnr=21))
    plan = flexible_ring(200, ours(("hard", 100, 50)))
    arc, route = pcycle.signal_quality(plan, equipment=gnpys)
    assert (arc["mode"], arc["passes"], route["passes"], route["carriers"]) == ("hard", False, True, 2)
    assert arc["margin_db"] == pytest.approx(
        pcycle.signal_quality(ring(200), equipment=gnpys, mode="hard")[0]["margin_db"]
    )
    assert pcycle.signal_quality(plan, equipment=gnpys, osnr_db=10)[0]["passes"]


def test_each_carrier_must_be_within_the_tuning_range(tmp_path):
    plan = flexible_ring(50, ours(("m", 100, 50), line={"ghz": 100}))
    for top, reason in [
        (191.4, None),
        (191.39, "no transceiver with a fitting mode tunes to the channels from 191.35 to 191.4 THz"),
    ]:
        rows = pcycle.signal_quality(plan, equipment=equipment_with(tmp_path, mode("m"), thz=(191.35, top)))
        assert {(row["mode"], row["reason"]) for row in rows} == {("m", reason)}


@pytest.mark.parametrize("function", [pcycle.signal_quality, pcycle.path_requests])
def test_what_cannot_apply_is_refused_with_the_reason(tmp_path, function):
    equipment = ours(("m", 100, 50))
    plan = flexible_ring(50, equipment)
    for name, value in [("channel_rate", 100), ("transceiver", "ours"), ("mode", "m")]:
        with pytest.raises(pcycle.InputError, match=f"^{name} does not apply on a flexible grid"):
            function(plan, **{name: value})
    with pytest.raises(pcycle.InputError, match=r"eqpt_config\.json.*lacks the plan's mode 'm' of 'ours'"):
        function(plan)
    with pytest.raises(pcycle.InputError, match="100 Gbit/s in 75 GHz, and the plan counts on 100 Gbit/s in 50 GHz"):
        function(plan, equipment=equipment_with(tmp_path, mode("m", ghz=75)))
    with pytest.raises(pcycle.InputError, match="cannot check an opaque plan: its carriers have no slots"):
        function(ring(50, equipment=equipment, opaque=True))


def test_a_saved_plan_is_judged_at_its_own_spacing_and_rate(tmp_path):
    ring(50, spacing_ghz=75, channel_rate=400).save(tmp_path / "plan.json")
    with warnings.catch_warnings(action="error", category=pcycle.Notice):
        rows = pcycle.signal_quality(tmp_path / "plan.json")
    assert {(row["transceiver"], row["mode"]) for row in rows} == {("Voyager", "mode 2")}


@pytest.mark.parametrize("path", [EQUIPMENT, OPENROADM])
def test_the_estimate_is_near_gnpys_reach_or_short_of_it(tmp_path, path):
    with warnings.catch_warnings(action="error", category=pcycle.Notice):
        equipment = pcycle.read_equipment(path)
    assert pcycle.read_equipment(written(tmp_path / "saved.json", equipment)) == equipment
    for name, km in reaches(estimated(path)).items():
        assert 0.6 * reaches(equipment)[name] - 20 <= km <= reaches(equipment)[name] + 70, name


def test_stretches_within_gnpys_reach_pass_on_its_openroadm_network():
    demands = {("Malmö", "Stockholm"): 4, ("Gothenburg", "Uppsala"): 2}
    plan = pcycle.assign(pcycle.design(SWEDEN, demands, grid="flex", equipment=OPENROADM, gap=0.3, time_limit=2))
    assert all(row["passes"] for row in pcycle.signal_quality(plan, network=SWEDEN, equipment=OPENROADM))


def test_a_mode_for_one_short_link_is_kept_and_a_hopeless_one_is_not(tmp_path):
    with pytest.warns(pcycle.Notice, match="left out the mode 'never' of 'ours'"):
        equipment = pcycle.read_equipment(equipment_with(tmp_path, mode("short", osnr=24), mode("never", osnr=40)))
    assert reaches(equipment) == {("ours", "short"): 80}
    with pytest.raises(pcycle.InputError, match="no mode passes even on a short link"):
        pcycle.read_equipment(equipment_with(tmp_path, mode("never", osnr=40)))


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*eqpt_config*.json")), ids=lambda path: path.stem)
def test_the_yang_form_of_each_of_gnpys_files_reads_as_the_plain_one(tmp_path, path):
    yang = convert_legacy_yang.legacy_to_yang(json.loads(path.read_text()))
    assert estimated(written(tmp_path / "yang.json", yang)) == estimated(path)


def test_a_file_that_gnpy_cannot_use_alone_keeps_the_estimate():
    path = EXAMPLES / "extra_eqpt_config.json"
    with pytest.warns(pcycle.Notice) as caught:
        assert pcycle.read_equipment(path) == estimated(path)
    assert re.search("estimated each mode's reach, since GNPy could not .*it has no 'SI'", str(caught[-1].message))


def test_without_gnpy_the_reach_is_estimated_and_a_notice_says_so(tmp_path):
    code = f"import sys\nsys.modules['gnpy'] = None\nimport pcycle\npcycle.read_equipment({str(EQUIPMENT)!r})\n"
    program = script(tmp_path, code, stderr=subprocess.STDOUT)
    assert re.search(r"estimated each mode's reach.*pcycle\[gnpy\]", program.communicate()[0])
    assert program.returncode == 0


def test_the_manuals_examples_print_what_they_say(capsys, monkeypatch, tmp_path):
    page = (ROOT / "docs/signal-quality.md").read_text().partition("## Equipment from GNPy")[2]
    examples = re.findall(r"```python\n(.*?)```\s+```text\n(.*?)```", page, re.DOTALL)
    assert len(examples) == 2
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, promised in examples:
        exec(code, names)
        assert capsys.readouterr().out == promised
