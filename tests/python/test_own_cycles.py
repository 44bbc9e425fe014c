import subprocess
import sys

import networkx
import numpy
import pandas
import pytest
from common import NSF, ROOT, command
from matplotlib.figure import Figure

import pcycle

SQUARE = networkx.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])


def test_evaluate_takes_plain_lists_and_counts_a_repeat_as_a_copy():
    once = pcycle.evaluate(SQUARE, [[0, 1, 2, 3]], {(0, 2): 3}, protect="link")
    assert (once.restorability, once.exact, once.design) == (2 / 3, True, None)
    assert [(row["units"], row["restored"]) for row in once.failures] == [(3, 2)]
    twice = pcycle.evaluate(SQUARE, [[0, 1, 2, 3], (3, 2, 1, 0)], {(0, 2): 3}, protect="link", gap=0)
    assert (twice.spare_cost, twice.lower_bound, pcycle.verify(twice.design)) == (8, 7, [])
    with pytest.raises(pcycle.InputError, match="^cycle 2: no link joins '1' and '3'"):
        pcycle.evaluate(SQUARE, [[0, 1, 2], [0, 1, 3]], {(0, 2): 3})


def test_listed_cycles_are_candidates_and_lists_can_be_kept():
    triangles = pcycle.list_cycles(SQUARE, max_hops=3)
    assert sorted(sorted(cycle.nodes) for cycle in triangles) == [[0, 1, 2], [0, 2, 3]]
    design = pcycle.design(SQUARE, {(0, 2): 2}, cycles=triangles)
    assert (design.spare_cost, pcycle.verify_bound(design).bound) == (6, 6)
    assert pcycle.design(SQUARE, {(0, 2): 2}, keep=[[0, 1, 2]]).spare_cost == 6
    (row,) = pcycle.sweep([{"network": SQUARE, "demands": {(0, 2): 2}, "cycles": triangles}], progress=False)
    assert row["spare_cost"] == 6


def test_demands_may_be_a_matrix():
    matrix = numpy.zeros((4, 4))
    matrix[0, 2] = matrix[2, 0] = 2
    expected = pcycle.design(SQUARE, {(0, 2): 2})
    assert pcycle.design(SQUARE, matrix) == pcycle.design(SQUARE, pandas.DataFrame(matrix)) == expected
    with pytest.raises(pcycle.InputError, match="for 4 nodes"):
        pcycle.design(SQUARE, matrix[:3])


def test_the_switching_plan_and_the_history_are_records(tmp_path):
    design = pcycle.design(NSF)
    design.write_tables(tmp_path)
    table, records = pandas.read_csv(tmp_path / "switching.csv"), pandas.DataFrame(design.to_records("switching"))
    assert list(records.columns) == list(table.columns)
    assert records.units.tolist() == table.units.tolist()
    assert design.to_records("history")[-1]["cost"] == design.spare_cost


def test_write_lp_writes_the_commands_program(tmp_path):
    pcycle.write_lp(NSF, tmp_path / "a.lp", protect="link")
    command("design", NSF, "--protect", "link", "--write-lp", tmp_path / "b.lp")
    assert (tmp_path / "a.lp").read_text() == (tmp_path / "b.lp").read_text()


def test_each_figure_names_what_it_draws():
    def legend(draw, *arguments):
        ax = Figure().subplots()
        assert draw(*arguments, ax=ax) is ax
        return [text.get_text() for text in ax.get_legend().get_texts()]

    design = pcycle.design(SQUARE, {(0, 2): 2})
    assert legend(pcycle.plot.network, design) == ["spare", "working"]
    assert legend(pcycle.plot.cycles, SQUARE, [[0, 1, 2]]) == ["cycle 1, × 1"]
    assert legend(pcycle.plot.failure, design, (2, 0)) == ["restoration", "failed", "switches"]
    assert legend(pcycle.plot.spectrum, pcycle.assign(design)) == ["working", "spare"]


def test_no_name_on_a_figure_covers_another():
    boxes = [text.get_window_extent() for text in pcycle.plot.network(NSF, ax=Figure().subplots()).texts]
    assert len(boxes) == 14
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 14


def test_the_example_measures_its_heuristic_on_the_five_networks():
    printed = subprocess.run([sys.executable, ROOT / "examples/greedy.py"], capture_output=True, text=True, check=True)
    rows = [line.split() for line in printed.stdout.splitlines()[1:]]
    assert len(rows) == 5
    assert all(float(greedy) >= float(bound) and links == "100.0%" for _, greedy, bound, _, links, _ in rows)


def test_copies_are_read_in_any_form_and_other_keys_are_named():
    def cost(cycles):
        return pcycle.evaluate(SQUARE, cycles, {(0, 2): 1}).spare_cost

    assert cost([{"nodes": [0, 1, 2], "count": 3}]) == cost([([0, 1, 2], 3)]) == cost([((0, 1, 2), 3)]) == 9
    with pytest.warns(pcycle.Notice, match="times"):
        assert cost([{"nodes": [0, 1, 2], "times": 3}]) == 3


def test_a_frame_of_span_loads_is_not_rerouted():
    graph = networkx.Graph([(0, 1, {"km": 1}), (1, 2, {"km": 1}), (0, 2, {"km": 5})])
    loads = pandas.DataFrame({"source": [0, 1, 0], "target": [1, 2, 2], "working": [1, 1, 1]})
    with pytest.warns(pcycle.Notice):
        assert pcycle.design(graph, loads, cost="km").working_cost == 7


def test_rows_without_headings_are_no_matrix():
    with pytest.raises(pcycle.InputError, match="no headings"):
        pcycle.design(SQUARE, pandas.DataFrame([(0, 2, 3), (1, 3, 2)]))
