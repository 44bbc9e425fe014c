#include <algorithm>
#include <map>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/formats/formats.hpp"
#include "io/formats/gnpy.hpp"
#include "io/name_index.hpp"
#include "io/notices.hpp"
#include "io/words.hpp"

namespace pcycle {
namespace {

/// Files that follow GNPy's YANG models wrap the same content in one more object.
Json content(const Json& root) {
  for (const char* wrapper : {"gnpy-network-topology:topology", "gnpy-path-computation:services"}) {
    if (auto inner = root.find(wrapper)) return std::move(*inner);
  }
  return root;
}

std::optional<Json> find_path(const Json& object, std::initializer_list<std::string_view> keys) {
  std::optional<Json> found = object;
  for (const auto key : keys) found = found ? found->find(key) : std::nullopt;
  return found;
}

struct Element {
  enum class Kind { roadm, transceiver, line };
  Json json;
  std::string uid;
  Kind kind;
  double length_km;
  std::vector<std::size_t> next{};
  std::optional<std::size_t> site{};  ///< among the draft's nodes
  bool followed = false;
};

Element read_element(const Json& json) {
  const std::string spelt = json.at("type").text();
  const std::string type = keyword(spelt.substr(spelt.find(':') + 1));
  Element element{json, json.at("uid").id(), Element::Kind::line, 0};
  if (type == "roadm") {
    element.kind = Element::Kind::roadm;
  } else if (type == "transceiver") {
    element.kind = Element::Kind::transceiver;
  } else if (type == "fiber" || type == "ramanfiber") {
    const Json params = json.at("params");
    const Json unit = params.at("length_units");
    const auto km = km_in(unit.text());
    if (!km) unit.reject(fmt::format("expected km or m, found {}", quote(unit.text())));
    element.length_km = params.at("length").number_or_text() * *km;
    if (element.length_km < 0) params.reject("the length is negative");
  } else if (type != "edfa" && type != "fused" && type != "multibandamplifier") {
    json.at("type").reject(fmt::format("GNPy has no element of type {}", quote(spelt)));
  }
  return element;
}

class Topology {
 public:
  Topology(const Json& root, Draft& draft) : draft_(draft) {
    NameIndex uids("element");
    for (const Json& json : root.at("elements").items()) {
      uids.add(elements_.emplace_back(read_element(json)).uid);
      if (uids.place_of(elements_.back().uid) + 1 != elements_.size()) json.reject("its uid is used twice");
    }
    for (const Json& json : root.at("connections").items()) {
      const auto end = [&](std::string_view key) {
        const std::string uid = json.at(key).id();
        return at_place([&] { return json.place(); }, [&] { return uids.place_of(uid); });
      };
      auto& next = elements_[end("from_node")].next;
      next.push_back(end("to_node"));
    }
    for (Element& element : elements_) sort_unique(element.next);
  }

  void read() {
    find_sites();
    name_sites();
    for (const Element& start : elements_) {
      if (!start.site) continue;
      for (const std::size_t first : start.next) follow(start, *start.site, elements_[first]);
    }
    Tally loose_ends;
    for (const Element& element : elements_) {
      if (!element.site && !element.followed) loose_ends.add(element.json.place());
    }
    loose_ends.report(draft_.notices, "dropped", "element", "that no line from a site reaches");
    dead_ends_.report(draft_.notices, "dropped", "line", "that reaches no site");
    draft_.notices.push_back(fmt::format("joined fibres and amplifiers into {} between sites",
                                         counted(draft_.links.size(), "one-way link")));
    settle_gnpy_coordinates(draft_);
  }

 private:
  void add_site(Element& element) {
    element.site = draft_.nodes.size();
    Node& node = draft_.add(Draft::NodeEntry{element.json.place(), {element.uid}, {element.uid}}).node;
    const auto location = find_path(element.json, {"metadata", "location"});
    if (!location) return;
    if (const auto city = location->find("city")) node.name = trim(city->id());
    const auto lon = location->find("longitude");
    const auto lat = location->find("latitude");
    if (lon && lat) node.position = Position{lon->number_or_text(), lat->number_or_text()};
  }

  /// A ROADM is a site, and its transceivers belong to it. A transceiver without one is a site too.
  void find_sites() {
    for (Element& element : elements_) {
      if (element.kind == Element::Kind::roadm) add_site(element);
    }
    const auto attach = [&](Element& transceiver, const Element& roadm) {
      if (transceiver.kind != Element::Kind::transceiver || transceiver.site) return;
      if (roadm.kind != Element::Kind::roadm || !roadm.site) return;
      transceiver.site = roadm.site;
      draft_.nodes[*roadm.site].aliases.push_back(transceiver.uid);
    };
    for (Element& element : elements_) {
      for (const std::size_t next : element.next) {
        attach(element, elements_[next]);
        attach(elements_[next], element);
      }
    }
    for (Element& element : elements_) {
      if (element.kind == Element::Kind::transceiver && !element.site) add_site(element);
    }
  }

  /// After its city, where that is clear.
  void name_sites() {
    std::map<std::string, int> uses;
    for (const auto& entry : draft_.nodes) {
      ++uses[entry.node.id];
      ++uses[entry.node.name];
    }
    for (auto& entry : draft_.nodes) {
      if (!entry.node.name.empty() && uses[entry.node.name] == 1)
        entry.node.id = std::exchange(entry.node.name, "");
    }
  }

  void follow(const Element& start, std::size_t site, Element& first) {
    if (first.site == site) return;
    double length_km = 0;
    Element* at = &first;
    for (; !at->site; at = &elements_[at->next.front()]) {
      if (std::exchange(at->followed, true)) at->json.reject("two lines merge here, outside a ROADM");
      if (at->next.size() > 1) at->json.reject("the line splits here, outside a ROADM");
      if (at->next.empty()) return dead_ends_.add(at->json.place());
      length_km += at->length_km;
    }
    draft_.add(Draft::LinkEntry{(first.site ? start : first).json.place(), draft_.nodes[site].node.id,
                                draft_.nodes[at->site.value_or(site)].node.id, "", length_km});
  }

  Draft& draft_;
  std::vector<Element> elements_;
  Tally dead_ends_;
};

void read_requests(const Json& requests, Draft& draft) {
  constexpr double bits_in_a_gbit = 1e9;
  draft.in_gbits = true;
  Tally constrained;
  for (const Json& request : requests.items()) {
    const Json bandwidth = request.at("path-constraints").at("te-bandwidth").at("path_bandwidth");
    draft.add(Draft::DemandEntry{request.place(), request.at("source").id(), request.at("destination").id(),
                                 bandwidth.number_or_text() / bits_in_a_gbit});
    if (request.find("explicit-route-objects")) constrained.add(request.place());
  }
  constrained.report(draft.notices, "ignored the route constraints of", "request",
                     "and took cheapest routes");
}

}  // namespace

bool is_gnpy(const Json& root) {
  return root.is_object() && (content(root).find("connections") || content(root).find("path-request"));
}

Draft read_gnpy(const Json& root) {
  const Json body = content(root);
  Draft draft{.format = "GNPy JSON", .direction = Draft::Links::one_way};
  if (const auto name = body.find("network_name")) draft.name = name->id();
  const auto requests = body.find("path-request");
  if (!requests || body.find("elements")) Topology(body, draft).read();
  if (requests) read_requests(*requests, draft);
  if (body.find("synchronization"))
    draft.notices.emplace_back("ignored the requests to keep services disjoint");
  return draft;
}

}  // namespace pcycle
