"""The report in headless Chromium."""

import csv
import json
from collections import Counter
from pathlib import Path

import pytest
from conftest import NSF, ROOT, design_with_names
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for flag in ["headless=new", "no-sandbox", "disable-dev-shm-usage", "disable-background-networking"]:
        options.add_argument(flag)
    options.add_argument("window-size=1400,1000")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options=options, service=Service("/usr/bin/chromedriver")) as driver:
        yield driver


@pytest.fixture
def show(browser, pcycle):
    """Opens r.html, by default the report of d.json. Afterwards, checks that it logged and fetched nothing."""

    def open_page(*command):
        pcycle(*command or ("report", "d.json", "-o", "r.html", "--csv", "out"))
        browser.get("about:blank")
        browser.get_log("performance")
        browser.get(Path("r.html").resolve().as_uri())
        WebDriverWait(browser, 60, 0.02).until_not(lambda _: browser.find_elements(By.CSS_SELECTOR, "[aria-busy]"))
        return lambda selector: browser.find_elements(By.CSS_SELECTOR, selector)

    yield open_page
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
    assert urls - {"data:,"} == {Path("r.html").resolve().as_uri()}


def texts(elements):
    return [element.get_attribute("textContent") for element in elements]


def test_clicking_a_node_shows_the_paths_of_the_design(pcycle, show):
    pcycle("design", NSF, "-o", "d.json")
    design = json.loads(Path("d.json").read_text())
    find = show()
    assert f"{design['summary']['redundancy']:.1%}" in find("header")[0].text
    failed = Counter(node for demand in design["network"]["demands"] for node in demand["route"][1:-1]).most_common()[
        0
    ][0]
    find(".node circle")[[node["id"] for node in design["network"]["nodes"]].index(failed)].click()
    shown = Counter()
    for path, units in zip(texts(find(".arc .path")), texts(find(".arc .units")), strict=True):
        shown[tuple(path.split(" → "))] += int(units.split()[0])

    offered = set()
    for cycle in design["cycles"]:
        twice = cycle["nodes"] * 2
        for a, b in [pair for entry in cycle["node_failures"] if entry["node"] == failed for pair in entry["bypasses"]]:
            offered.add(tuple(twice[twice.index(a) : twice.index(b, twice.index(a)) + 1]))
    assert set(shown) <= offered
    planned = Counter()
    for row in csv.DictReader(Path("out/switching.csv").read_text().splitlines()):
        if row["failed"] == failed:
            planned[tuple(row["path"].split(" > "))] += int(row["units"])
    assert shown == planned
    assert shown.total() == sum(d["units"] for d in design["network"]["demands"] if failed in d["route"][1:-1])
    assert len(find(".node.switches")) == len({end for path in shown for end in (path[0], path[-1])})


def test_the_keyboard_reaches_failures_zoom_and_sorting(browser, pcycle, show):
    pcycle("design", NSF, "-o", "d.json")
    find = show()

    def press(element, key):
        browser.execute_script("arguments[0].focus()", element)
        ActionChains(browser).send_keys(key).perform()

    press(find(".link")[0], Keys.ENTER)
    assert find("#panel h2")[0].text.startswith("Link L1:")
    width = float(find("#map")[0].get_dom_attribute("viewBox").split()[2])
    press(find("#map")[0], "+")
    assert float(find("#map")[0].get_dom_attribute("viewBox").split()[2]) < width
    press(find("#choose-cycle")[0], Keys.DOWN)
    assert find("#panel h2")[0].text == "Cycle 1"
    assert find("#overlay .cycle")[0].get_attribute("d").count("M") == int(texts(find("tbody td"))[2])
    press(find("#tabs button")[1], Keys.ENTER)
    press(find("th button")[5], Keys.ENTER)
    working = [int(text) for text in texts(find("tbody td:nth-child(6)"))]
    assert len(working) == 21
    assert working == sorted(working)
    assert len(find("#plot .cost, #plot .bound")) == 2


def test_markup_in_names_stays_text(pcycle, show):
    names = ["</script><img src=x>", "<!--<script>", "{{data}}", "\"'&amp;"]
    design_with_names(pcycle, names)
    find = show()
    assert texts(find("#choose-node option"))[1:] == names
    find(".node circle")[1].click()
    assert find("#panel h2")[0].text == "Node <!--<script> fails"
    assert find("h1")[0].text == names[0]
    assert find("img") == []
    assert "Unprotected" in find("header")[0].text


def test_a_duct_and_a_pair_of_links_show_their_planned_paths(pcycle, show):
    Path("n.csv").write_text(
        "id,source,target,srlg\nab,A,B,<duct>\nac,A,C,<duct>\ncb,C,B,\nad,A,D,\nde,D,E,\neb,E,B,\n"
    )
    Path("t.csv").write_text("source,target,units\nA,B,1\n")
    pcycle("design", "n.csv", "--demands", "t.csv", "--own-srlg", "--dual", "-o", "d.json")
    find = show()

    def path():
        (text,) = texts(find(".arc .path"))
        return "".join(sorted(text.split(" → ")))

    Select(find("#choose-group")[0]).select_by_visible_text("<duct>")
    assert path() == "ABDE"
    Select(find("#choose-link")[0]).select_by_value("0")
    Select(find("#choose-second")[0]).select_by_value("4")
    assert "ab + de" in find("#panel h2")[0].text
    assert path() == "ABC"


def units_lost(find):
    return sum(int(text.split()[0].replace(",", "")) for text in texts(find("#panel .loss")))


@pytest.mark.parametrize("rule", ["link", "node", "segment", "path"])
def test_any_pair_or_group_loses_what_analyze_says(browser, pcycle, show, rule):
    network = json.loads(NSF.read_text())
    for place, link in enumerate(network["links"]):
        link["srlg"] = [f"duct {place % 6}"]
    network["nodes"][0]["srlg"] = ["duct 0"]
    Path("n.json").write_text(json.dumps(network))
    pcycle("design", "n.json", "--protect", rule, "--gap", 0.1, "-o", "d.json")
    analysis = json.loads(pcycle("analyze", "d.json", "--own-srlg", "--json").stdout)
    find = show()
    places = {link["id"]: place for place, link in enumerate(network["links"])}
    pairs = [sorted(places[link] for link in pair["links"]) for pair in analysis["pairs"]]
    shown = browser.execute_script("return arguments[0].map((p) => unitsOf(outageOf(worseOrderOf(p)).lost))", pairs)
    assert shown == [pair["lost"] for pair in analysis["pairs"]]

    first, second = (find(".link")[place] for place in pairs[0])
    browser.execute_script("arguments[0].focus()", first)
    ActionChains(browser).send_keys(Keys.ENTER).perform()
    browser.execute_script("arguments[0].focus()", second)
    ActionChains(browser).key_down(Keys.SHIFT).send_keys(Keys.ENTER).key_up(Keys.SHIFT).perform()
    assert " + ".join(analysis["pairs"][0]["links"]) in find("#panel h2")[0].text
    assert units_lost(find) == analysis["pairs"][0]["lost"] > 0
    for number, group in enumerate(analysis["groups"]):
        Select(find("#choose-group")[0]).select_by_value(str(number))
        assert units_lost(find) == group["lost"]


def test_a_plan_shows_its_spectrum_and_its_regenerator_sites(pcycle, show):
    pcycle("design", NSF.with_name("germany.json"), "-o", "design.json")
    pcycle("assign", "design.json", "--reach", 600, "-o", "d.json")
    plan = json.loads(Path("d.json").read_text())
    find = show()
    assert (
        len(find("#map .regenerator")) == len({node for each in plan["channels"] for node in each["regenerators"]}) > 0
    )
    assert len(find("#spectrum .band")) == len(plan["fibres"])
    working, spare = find("#spectrum .working")[0], find("#spectrum .spare")[0]
    assert working.value_of_css_property("fill") != spare.value_of_css_property("fill")
    assert min(working.size["width"], spare.size["width"]) > 0
    find(".node circle")[0].click()
    assert "fails" in find("#panel h2")[0].text


def test_the_prices_layer_ranks_the_links_as_the_table_does(pcycle, show):
    pcycle("design", NSF, "-o", "d.json")
    find = show()
    assert find("svg .price") == []
    find("#show-prices")[0].click()
    assert find(".price.share-4")
    links = csv.DictReader(Path("out/links.csv").read_text().splitlines())
    dearest = max(float(row["cost_share"]) for row in links)
    assert float(texts(find(".choice"))[0].split(": ")[-1][:-1]) == pytest.approx(100 * dearest, abs=0.1)
    pcycle("design", NSF, "--dual", "--gap", 0.01, "-o", "d.json")
    find = show()
    find("#show-prices")[0].click()
    assert " + " in texts(find(".choice"))[-1]


@pytest.mark.parametrize("box", ["#find-service", "#filter"])
def test_a_search_for_an_id_shows_the_service_under_each_failure(pcycle, show, box):
    Path("n.csv").write_text("from,to,km\nA,B,100\nB,C,100\nC,D,100\nD,A,200\nA,C,900\n")
    Path("s.csv").write_text("id,from,to,Gbps,class,max latency ms\nS1,A,B,100,,\n<b>S2,B,D,400,gold,2.5\n")
    pcycle("design", "n.csv", "--demands", "s.csv", "--cost", "km", "-o", "d.json")
    find = show()
    find(box)[0].send_keys("<b>s2")
    assert texts(find("#panel h2")) == ["Service <b>S2: B \N{EN DASH} D"]
    assert find("#exposed") == []
    assert "400 Gbit/s, class gold" in find("#panel")[0].text
    assert texts(find("#latency"))[0].startswith("Worst latency 2.45 ms; its limit is 2.5 ms")
    assert texts(find(".fate b")) == ["Link L2: B \N{EN DASH} C", "Link L3: C \N{EN DASH} D", "Node C"]
    assert [text[-23:] for text in texts(find(".fate span"))] == [
        f"{ms} ms from end to end" for ms in (2.45, 2.45, 1.47)
    ]


def test_a_flexible_plan_shows_its_slots_by_service_and_mode(pcycle, show):
    Path("s.csv").write_text("id,from,to,Gbps\n<b>,Seattle,Houston,400\nS2,Ithaca,Atlanta,100\n")
    flex = ["--grid", "flex", "--equipment", NSF.with_name("equipment.json"), "--gap", 1]
    pcycle("design", NSF, "--demands", "s.csv", *flex, "-o", "design.json")
    pcycle("assign", "design.json", "-o", "d.json")
    plan = json.loads(Path("d.json").read_text())
    find = show()
    stretches = plan["lightpaths"][0]["stretches"]
    boxes = find("#spectrum [data-demand='0']")
    assert len(boxes) == sum(len(stretch["links"]) for stretch in stretches)
    assert stretches[0]["mode"] in find("p.key")[0].text
    assert "transponders" in find("#equipment-key")[0].text
    assert "pool transponder" in find("#bill")[0].text
    boxes[0].click()
    assert find("#panel h2")[0].text.startswith("Service <b>")
    assert "slots on cycle" in find("#panel")[0].text


def test_a_search_says_what_it_did_not_find_and_which_service_is_exposed(pcycle, show):
    Path("n.csv").write_text("from,to,km\nA,B,100\nB,C,100\nC,A,100\n")
    Path("s.csv").write_text("id,from,to,Gbps,max latency ms\nS0042,A,B,100,0.5\n")
    pcycle("design", "n.csv", "--demands", "s.csv", "-o", "d.json")
    find = show()
    find("#find-service")[0].send_keys("42")
    assert texts(find("#panel h2")) == ["No service has the id 42"]
    find("#panel .choice")[0].click()
    assert texts(find("#exposed")) == ["Not restored under 1 failure."]
    assert Path("out/demands.csv").read_text().endswith(",1\n")


ALL_RIDES = """
const failures = [...design.links, ...design.nodes, ...design.failures];
return failures.flatMap((failure) => responseOf(failure).arcs.flatMap((arc) => arc.rides.map((ride) =>
  [failure.name || failureName(design.failures.indexOf(failure)), ride.demand + 1, ride.units, arc.cycle + 1,
   ride.firstCopy + 1, arc.nodes.map(nodeName).join(' > ')].map(String))));
"""


@pytest.mark.parametrize("sample", sorted(path.stem for path in (ROOT / "tests/samples").glob("[dp]*.json")))
def test_the_page_holds_every_route_and_every_row_of_the_switching_table(browser, show, sample):
    show("report", ROOT / f"tests/samples/{sample}.json", "-o", "r.html", "--csv", "out")
    stored = json.loads((ROOT / f"tests/samples/{sample}.json").read_text())
    ids = [node["id"] for node in stored.get("design", stored)["network"]["nodes"]]
    browser.execute_script("design.nodes.forEach((node, i) => { node.name = arguments[0][i]; })", ids)
    rows = csv.DictReader(Path("out/switching.csv").read_text().splitlines())
    columns = ["failed", "demand", "units", "cycle", "first_copy", "path"]
    assert sorted(browser.execute_script(ALL_RIDES)) == sorted([row[column] for column in columns] for row in rows)
    routes = browser.execute_script("return [...design.demands.units.keys()].map((i) => pathName(routeOf(i)))")
    demands = csv.DictReader(Path("out/demands.csv").read_text().splitlines())
    assert routes == [row["route"].replace(" > ", " → ") for row in demands]


def design_a_lattice(pcycle, side):
    """Writes d.json for a crowded lattice of named nodes. Returns the number of demands."""
    places = [(x, y) for x in range(side) for y in range(side)]
    nodes = [{"id": f"{x}/{y}", "name": f"Town {x}/{y}", "lon": x / 2, "lat": 43 + y / 10} for x, y in places]
    ends = [((x, y), other) for x, y in places for other in [(x + 1, y), (x, y + 1)] if other in places]
    links = [{"source": "{}/{}".format(*a), "target": "{}/{}".format(*b)} for a, b in ends]
    Path("n.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    pcycle("design", "n.json", "--traffic", "uniform:1:5", "--protect", "link", "--time-limit", 0.1, "-o", "d.json")
    return len(places) * (len(places) - 1) // 2


def test_a_large_page_is_small_and_shows_more_labels_on_zooming(browser, pcycle, show):
    demands = design_a_lattice(pcycle, 14)
    find = show("report", "d.json", "-o", "r.html")
    assert browser.execute_script("return byId('numbers').textContent.length") < 15 * demands
    at_first = len(find(".label[display=inline]"))
    for _ in range(4):
        find("#zoom-in")[0].click()
    assert 10 < at_first < 120
    assert len(find(".label[display=inline]")) == 14 * 14

    find("#tabs button")[2].click()
    find("#filter")[0].send_keys("town 7/7")
    passing = sum("7/7" in demand["route"] for demand in json.loads(Path("d.json").read_text())["network"]["demands"])
    assert find("#pager span")[0].text == f"1 to 25 of {passing:,}"

    Select(find("#choose-node")[0]).select_by_visible_text("Town 7/7")
    find("#panel .loss")[0].click()
    lines = WebDriverWait(browser, 10).until(lambda _: find("#panel li"))
    assert len(lines) == 200
    find("#panel details button")[0].click()
    assert len(find("#panel li")) == min(400, passing - 195)


def test_the_map_of_an_expansion_has_land_and_zooms(show):
    Path("c.csv").write_text("from,to,price\nSeattle,Houston,1\n")
    find = show("expand", NSF, "--candidates", "c.csv", "--gap", 0.2, "--report", "r.html")
    assert len(find("#candidates .land")) == len(find(".candidate")) == 1
    width = float(find("#candidates")[0].get_dom_attribute("viewBox").split()[2])
    find("#zoom-in")[0].click()
    assert float(find("#candidates")[0].get_dom_attribute("viewBox").split()[2]) < width


@pytest.mark.parametrize(("lon", "lat", "is_land"), [(-100, 40, True), (-90, 27, False), (-87.5, 47.6, False)])
def test_land_lies_under_kansas_and_not_under_the_gulf_or_lake_superior(browser, pcycle, show, lon, lat, is_land):
    places = [(lon, lat), (-120, 35), (-75, 42)]
    nodes = [{"id": place, "lon": x, "lat": y} for place, (x, y) in enumerate(places)]
    links = [{"source": place, "target": (place + 1) % 3} for place in range(3)]
    Path("n.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    pcycle("design", "n.json", "--traffic", "uniform:1:1", "-o", "d.json")
    find = show()
    test = "const { e, f } = arguments[0].transform.baseVal[0].matrix; return arguments[1].isPointInFill({x: e, y: f})"
    assert browser.execute_script(test, find(".node")[0], find(".land")[0]) == is_land
    assert "Natural Earth" in find("figcaption")[0].text
