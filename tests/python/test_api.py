import json
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import networkx
import pandas
import pytest
from common import NSF, ROOT, SAMPLE, command, script

import pcycle

ENDLESS = {"traffic": "uniform:1:20", "gap": 0, "time_limit": None}


def square():
    """Two units on the chord take one copy of the square."""
    return networkx.Graph(["AB", "BC", "CD", "DA", "AC"]), {("A", "C"): 2}


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"protect": "link", "method": "enumerate", "traffic": "uniform:2:9", "seed": 5},
        {"protect": "node-single", "cost": "km", "max_hops": 12, "max_km": 15000, "gap": 0.01, "threads": 1},
        {"detour": 1, "few_cycles": 0.02, "gap": 0.02},
    ],
)
def test_a_design_is_the_very_file_that_the_command_writes(options, tmp_path):
    flags = [word for name, value in options.items() for word in ("--" + name.replace("_", "-"), value)]
    pcycle.design(NSF, **options).save(tmp_path / "d.json")
    assert (tmp_path / "d.json").read_text() == command("design", NSF, *flags, "-o", "-").stdout


def test_the_figures_of_a_design_worked_out_on_paper():
    design = pcycle.design(*square())
    assert (design.working_cost, design.spare_cost, design.lower_bound) == (2, 4, 4)
    assert (design.redundancy, design.gap, design.stopped, design.protect) == (2, 0, "gap", "node")
    (cycle,) = design.cycles
    assert (sorted(cycle.nodes), cycle.copies, design.mean_cycle_length) == (list("ABCD"), 1, 4)
    links = pandas.DataFrame(design.to_records("links")).set_index(["source", "target"])
    assert links.loc["A", "C"][["working", "spare"]].tolist() == [2, 0]
    assert links.spare.sum() == 4
    assert pandas.DataFrame(design.to_records()).hops.tolist() == [4]
    assert design.to_records("demands")[0]["route"] == ["A", "C"]
    assert ElementTree.fromstring(design._repr_svg_()).tag.endswith("svg")


def test_growth_keeps_what_is_deployed(tmp_path):
    graph, demands = square()
    pcycle.design(graph, demands).save(tmp_path / "d.json")
    grown = pcycle.design(graph, {("A", "C"): 4}, keep=tmp_path / "d.json")
    assert [(cycle.copies, cycle.kept) for cycle in grown.cycles] == [(2, 1)]


def test_changing_what_a_design_returns_does_not_change_it():
    design = pcycle.design(*square())
    design.to_records()[0]["links"].clear()
    design.network.demands[0]["route_links"].clear()
    assert len(design.cycles[0].links) == 4
    assert len(design.network.demands[0]["route_links"]) == 1


@pytest.mark.parametrize("sample", sorted((ROOT / "tests/samples").glob("design-*.json")), ids=lambda path: path.stem)
def test_designs_pickle_and_save_whole(sample, tmp_path):
    design = pcycle.Design.load(sample)
    copy = pickle.loads(pickle.dumps(design))
    copy.save(tmp_path / "d.json")
    assert json.loads((tmp_path / "d.json").read_text()) == json.loads(sample.read_text())
    assert pcycle.verify(copy) == []
    assert copy == design != pcycle.design(*square())


def test_networks_pickle_and_save_whole(tmp_path):
    network = pcycle.read(SAMPLE)
    pickle.loads(pickle.dumps(network)).save(tmp_path / "n.json")
    assert (tmp_path / "n.json").read_text() == command("convert", SAMPLE, "-o", "-").stdout


def test_verify_names_a_shortfall(tmp_path):
    pcycle.design(*square()).save(path := tmp_path / "d.json")
    path.write_text(path.read_text().replace('"units": 2', '"units": 3'))
    assert any("2 of 3 units restored" in fault for fault in pcycle.verify(path))


def test_analyze_and_compare_give_the_commands_json(tmp_path):
    design = pcycle.design(NSF)
    design.save(tmp_path / "d.json")
    (tmp_path / "groups.csv").write_text("duct,L1,L2\n")
    flags = ["--json", "--cut-rate", 3, "--repair-time", 5, "--srlg", tmp_path / "groups.csv"]
    expected = json.loads(command("analyze", tmp_path / "d.json", *flags).stdout)
    for srlg in ({"duct": {"L1", "L2"}}, tmp_path / "groups.csv"):
        assert pcycle.analyze(design, cut_rate=3, repair_hours=5, srlg=srlg) == expected
    assert pcycle.analyze(design) == json.loads(command("analyze", tmp_path / "d.json", "--json").stdout)
    expected = json.loads(command("compare", NSF, "--gap", 0.05, "--json", "--schemes", "ring,shared-segment").stdout)
    assert pcycle.compare(NSF, gap=0.05, schemes=["ring", "shared-segment"]) == expected["schemes"]


def test_a_certificate_is_proven_and_its_prices_are_advice():
    design = pcycle.design(networkx.cycle_graph(3), {(0, 1): 2})
    assert pcycle.verify_bound(design) == pcycle.BoundCheck(verdict="proven", bound=6, reason="")
    (row,) = design.to_records("marginal_costs")
    assert (row["marginal_working"], row["marginal_protection"]) == pytest.approx((1, 3))
    assert sorted(row["cost_share"] for row in design.to_records("cost_shares")) == pytest.approx([0] * 5 + [1])
    without = pcycle.design(networkx.cycle_graph(3), {(0, 1): 2}, protect="path")
    assert pcycle.verify_bound(without).verdict == "unchecked"
    assert not pcycle.verify_bound(without)
    with pytest.raises(pcycle.InputError, match="certificate"):
        without.to_records("marginal_costs")


def test_a_bad_file_raises_the_commands_message(tmp_path):
    (path := tmp_path / "n.json").write_text('{"nodes": [{"id": "A"}], "links": [{"source": "A", "target": "B"}]}')
    with pytest.raises(pcycle.InputError) as caught:
        pcycle.read(path)
    assert command("convert", path).stderr == f"error: {caught.value}\n"
    assert type(pickle.loads(pickle.dumps(caught.value))) is pcycle.InputError


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"protect": "nodes"}, "protect: expected node|node-single|link|segment|path, found 'nodes'"),
        ({"gap": "1%"}, "gap: expected a number, found '1%'"),
        ({"gap": float("nan")}, "the gap is nan"),
        ({"seed": -1}, "seed: expected a whole number"),
        ({"seed": None}, "seed: expected a whole number"),
        ({"max_hops": 4.5}, "max_hops: expected a whole number"),
        ({"detour": False}, "detour: expected a whole number"),
        ({"traffic": "uniform:5"}, "expected uniform:LO:HI"),
        ({"traffic": "uniform:1:5", "demands": {}}, "not both"),
        ({"demands": {}}, "there are no demands"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(pcycle.InputError) as caught:
        pcycle.design(NSF, **options)
    assert message in str(caught.value)


def test_full_links_raise_with_the_channels_that_are_lacking():
    graph, demands = square()
    networkx.set_edge_attributes(graph, 1, "capacity")
    with pytest.raises(pcycle.NoDesignError, match="from 'A' to 'C': 1 more"):
        pcycle.design(graph, demands)


def test_unprotected_traffic_warns_at_the_callers_line():
    with pytest.warns(pcycle.Notice, match="cannot protect 3 units .* bridge") as caught:
        design = pcycle.design(networkx.Graph(["AB"]), {("A", "B"): 3})
    assert caught[0].filename == __file__
    assert design.unprotected == [{"link": "L1", "units": 3, "reason": "bridge"}]


def test_progress_comes_on_the_calling_thread_and_ends_at_the_result():
    seen = []
    design = pcycle.design(NSF, progress=lambda now: seen.append((threading.current_thread(), now)))
    assert {thread for thread, _ in seen} == {threading.current_thread()}
    assert seen[0][1].cost > seen[-1][1].cost == design.spare_cost
    assert seen[-1][1].lower_bound == design.lower_bound


def test_an_exception_from_the_callback_ends_the_search():
    before = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        pcycle.design(networkx.grid_2d_graph(8, 8), **ENDLESS, progress=lambda _: 1 / 0)
    assert threading.active_count() == before


def test_ctrl_c_gives_the_best_design_so_far(tmp_path):
    # The callback can print only if the search leaves the GIL free.
    text = f"""
import networkx, pcycle, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    pcycle.design(networkx.grid_2d_graph(8, 8), **{ENDLESS}, progress=lambda _: print("searching", flush=True))
except KeyboardInterrupt as interrupt:
    print(interrupt.design.stopped, pcycle.verify(interrupt.design))
"""
    program = script(tmp_path, text)
    assert program.stdout.readline() == "searching\n"
    program.send_signal(signal.SIGINT)
    assert program.communicate()[0].endswith("interrupted []\n")


def test_threads_give_the_same_designs_as_one_after_another():
    network = pcycle.read(NSF)

    def run(seed):
        method = ["cg", "enumerate", "cg-mip"][seed % 3]
        return pcycle.design(network, traffic="uniform:1:20", seed=seed, method=method)

    with ThreadPoolExecutor(6) as threads:
        assert list(threads.map(run, range(12))) == list(map(run, range(12)))


@pytest.mark.filterwarnings("ignore::pcycle.Notice")
def test_compare_says_that_it_leaves_out_a_nodes_risk_group():
    graph = networkx.cycle_graph(3)
    graph.nodes[0]["srlg"] = ["site"]
    with pytest.warns(pcycle.Notice, match="compared without the network's risk groups"):
        pcycle.compare(graph, {(0, 1): 1})


@pytest.mark.filterwarnings("ignore::pcycle.Notice")
def test_channel_rate_goes_wherever_a_file_does(tmp_path):
    links, traffic = tmp_path / "links.csv", tmp_path / "traffic.csv"
    links.write_text("a,b\nb,c\nc,a\n")
    traffic.write_text("a,b,250\n")
    network = pcycle.read(links)
    assert network.with_demands(traffic, channel_rate=100).demands[0]["units"] == 3
    assert pcycle.Network.from_networkx(network.to_networkx(), traffic, channel_rate=50).demands[0]["units"] == 5
    assert pcycle.design(links, traffic, channel_rate=100).spare_cost == 9
    assert pcycle.design(network, {("a", "b"): 250}, channel_rate=100).spare_cost == 9
    assert pcycle.compare(links, traffic, channel_rate=100)[0]["working_cost"] == 3
    (row,) = pcycle.sweep([{"network": links, "demands": traffic, "channel_rate": 100}], executor=1, progress=False)
    assert (row["channel_rate"], row["spare_cost"]) == (100, 9)
    for arguments in [{"traffic": "uniform:1:2"}, {}]:
        with pytest.raises(pcycle.InputError, match="channel_rate"):
            pcycle.design(network, channel_rate=100, **arguments)


def test_the_solvers_log_goes_to_logging_and_compare_reports_progress(caplog):
    seen = []
    with caplog.at_level("INFO", logger="pcycle"):
        pcycle.compare(NSF, gap=0.5, progress=seen.append)
    assert {now.scheme for now in seen} >= {"link", "node", "node-single", "ring", "shared-link", "shared-path"}
    assert "scheme shared-path" in caplog.messages
    assert sum(line.startswith("seconds in ") for line in caplog.messages) >= 6


def test_groups_come_from_a_mapping_a_file_or_the_graph(tmp_path):
    graph = networkx.Graph()
    for ends in ["AB", "AC", "CB", "AD", "DE", "EB"]:
        graph.add_edge(*ends, id=ends, **({"srlg": "duct"} if ends in {"AB", "AC"} else {}))
    demands = {("A", "B"): 1}
    (tmp_path / "g.csv").write_text("duct,AB,AC\n")
    for srlg in [{"duct": ["AB", "AC"]}, tmp_path / "g.csv", True]:
        design = pcycle.design(graph, demands, srlg=srlg)
        assert design.spare_cost == 4
        assert len(design.to_records("failures")) == 1
    assert pcycle.design(graph, demands, dual=True).spare_cost == 5
    with pytest.raises(pcycle.InputError, match="unknown link 'XY'"):
        pcycle.design(graph, demands, srlg={"duct": ["XY"]})
    rows = pcycle.sweep([{"network": graph, "demands": demands, "srlg": srlg} for srlg in [False, True]])
    assert [(row["srlg"], row["spare_cost"]) for row in rows] == [(False, 3), (True, 4)]


def test_tables_spare_the_users_files_and_a_plan_can_be_analysed(tmp_path):
    plan = pcycle.Plan.load(ROOT / "tests/samples/plan-v1.json")
    for result in (plan, plan.design):
        (tmp_path / "links.csv").write_text("mine")
        with pytest.raises(pcycle.InputError, match="did not write"):
            result.write_tables(tmp_path)
        result.write_tables(tmp_path, force=True)
        assert (tmp_path / "links.csv").read_text().startswith("link,")
    assert pcycle.analyze(plan) == pcycle.analyze(ROOT / "tests/samples/plan-v1.json")
    assert len(pcycle.analyze(plan)["demands"]) == len(plan.design.network.demands)
