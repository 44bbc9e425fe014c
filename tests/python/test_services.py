import pandas
import pytest

import pcycle

LINKS = "from,to,km\nA,B,100\nB,C,100\nC,D,100\nD,A,200\nA,C,100\n"
FRAME = pandas.DataFrame(
    {
        "Service ID": ["S1", "S2", "S3"],
        "A End": ["A", "C", "B"],
        "Z End": ["C", "A", "C"],
        "Rate": ["400G", "200G", "100G"],
        "Class": ["gold", None, "bronze"],
        "Max latency ms": [1, None, None],
    }
)


@pytest.fixture
def network(tmp_path):
    (tmp_path / "links.csv").write_text(LINKS)
    with pytest.warns(pcycle.Notice, match="100 Gbit/s"):
        return pcycle.read(tmp_path / "links.csv").with_demands(FRAME)


def test_a_frame_is_a_service_list_even_with_its_ids_as_the_index(network):
    first = {"id": "S1", "source": "A", "target": "C", "units": 4, "gbps": 400, "class": "gold", "max_latency_ms": 1}
    assert network.demands[:2] == [first, {"id": "S2", "source": "C", "target": "A", "units": 2, "gbps": 200}]
    with pytest.warns(pcycle.Notice):
        assert network.with_demands(FRAME.set_index("Service ID")) == network


def test_the_options_apply_where_a_row_does_not_say(network):
    design = pcycle.design(network, whole=True, max_latency_ms=2, unprotected="bronze")
    assert [(row["max_latency_ms"], row.get("protected")) for row in design.network.demands] == [
        (1, None),
        (2, None),
        (2, False),
    ]
    assert (design.spare_cost, design.worst_restored_km) == (16, 300)
    assert design.worst_latency_ms == pytest.approx(1.47)
    assert [row["service"] for row in pcycle.analyze(design, down="L2")["lost"]] == ["S3"]
    assert {row["service"] for row in pcycle.assign(design).to_records()} == {"S1", "S2", "S3", ""}


def test_a_limit_that_cannot_be_met_is_warned_of_and_listed(network):
    with pytest.warns(pcycle.Notice, match="service 'S2'.*at best 0.98 ms"):
        design = pcycle.design(network, max_latency_ms=0.5, unprotected=["bronze"])
    assert [(row["service"], row["least_latency_ms"]) for row in design.unprotected] == [("S2", pytest.approx(0.98))]


def test_a_sweep_takes_the_options(network):
    rows = pcycle.sweep([{"network": network, "unprotected": "bronze", "whole": True}], executor=1, progress=False)
    assert (rows[0]["unprotected_classes"], rows[0]["unprotected"], rows[0]["spare_cost"]) == (["bronze"], 0, 16)
