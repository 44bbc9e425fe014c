#include <algorithm>
#include <map>

#include "base/containers.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/draft/name_index.hpp"
#include "io/formats/formats.hpp"
#include "io/text/headings.hpp"

namespace pcycle {
namespace {

/// RFC 7951 may put a module's name before a key or an identity.
std::string without_module(const std::string& name) { return name.substr(name.find(':') + 1); }

/// The object that has `key`, inside the wrappers of GNPy's YANG models, gnpy-api or TransportPCE.
std::optional<Json> holder_of(const Json& object, std::string_view key) {
  if (!object.is_object()) return std::nullopt;
  if (object.find(key)) return object;
  constexpr std::string_view wrappers =
      "api gnpy-api request input topology topology-file service services service-file";
  for (const std::string& name : object.keys()) {
    if (!is_among(without_module(name), wrappers)) continue;
    const auto inner = object.find(name);
    if (auto found = inner ? holder_of(*inner, key) : std::nullopt) return found;
  }
  return std::nullopt;
}

/// Nothing if a key is missing, or has YANG's empty value, [null].
std::optional<Json> find_path(const Json& object, std::initializer_list<std::string_view> keys) {
  std::optional<Json> found = object;
  for (const auto key : keys) {
    found = found ? found->find(key) : std::nullopt;
    if (found && found->is_array() && found->items().size() == 1 && found->items()[0].is_null())
      found.reset();
  }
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
  const std::string type = keyword(without_module(spelt));
  Element element{json, json.at("uid").id(), Element::Kind::line, 0};
  if (type == "roadm") {
    element.kind = Element::Kind::roadm;
  } else if (type == "transceiver") {
    element.kind = Element::Kind::transceiver;
  } else if (type == "fiber" || type == "ramanfiber") {
    const Json params = json.at("params");
    const Json unit = params.at("length_units");
    const auto km = km_in(without_module(unit.text()));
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
    for (const Element& element : elements_) {
      if (!element.site && !element.followed)
        draft_.notices.count(element.json.place(), "dropped", "element", "that no line from a site reaches");
    }
    draft_.notices.add("joined fibres and amplifiers into {} between sites",
                       counted(draft_.links.size(), "one-way link"));
    settle_gnpy_coordinates(draft_);
  }

 private:
  void add_site(Element& element) {
    element.site = draft_.nodes.size();
    Node& node = draft_.add(NodeEntry{element.json.place(), {element.uid}, {element.uid}}).node;
    const auto location = find_path(element.json, {"metadata", "location"});
    if (!location) return;
    if (const auto city = find_path(*location, {"city"})) node.name = trim(city->id());
    const auto lon = find_path(*location, {"longitude"});
    const auto lat = find_path(*location, {"latitude"});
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
      if (at->next.empty())
        return draft_.notices.count(at->json.place(), "dropped", "line", "that reaches no site");
      length_km += at->length_km;
    }
    draft_.add(LinkEntry{(first.site ? start : first).json.place(), draft_.nodes[site].node.id,
                         draft_.nodes[at->site.value_or(site)].node.id, "", length_km});
  }

  Draft& draft_;
  std::vector<Element> elements_;
};

void read_requests(const Json& requests, Draft& draft) {
  constexpr double bits_in_a_gbit = 1e9;
  draft.amounts = {.unit = gigabits, .unshared = true};
  for (const Json& request : requests.items()) {
    const Json bandwidth = request.at("path-constraints").at("te-bandwidth").at("path_bandwidth");
    DemandEntry& demand =
        draft.add(DemandEntry{request.place(), request.at("source").id(), request.at("destination").id(),
                              bandwidth.number_or_text() / bits_in_a_gbit});
    if (const auto id = request.find("request-id")) demand.service.id = id->id();
    if (request.find("explicit-route-objects"))
      draft.notices.count(request.place(), "ignored the route constraints of", "request",
                          "and took cheapest routes");
  }
}

}  // namespace

void settle_gnpy_coordinates(Draft& draft) {
  const auto at_zero = [](const NodeEntry& entry) {
    const auto [x, y] = entry.node.position.value_or(Position{});
    return x == 0 && y == 0;
  };
  if (!std::ranges::all_of(draft.nodes, at_zero)) return interpret_positions(draft);
  for (auto& entry : draft.nodes) entry.node.position.reset();
}

bool is_gnpy(const Json& root) { return holder_of(root, "connections") || holder_of(root, "path-request"); }

Draft read_gnpy(const Json& root) {
  Draft draft{.format = "GNPy JSON", .direction = Draft::Links::one_way};
  const auto services = holder_of(root, "path-request");
  if (const auto topology = holder_of(root, "elements"); topology || !services) {
    if (const auto name = find_path(topology.value_or(root), {"network_name"})) draft.name = name->id();
    Topology(topology.value_or(root), draft).read();
  }
  if (services) read_requests(services->at("path-request"), draft);
  if (services && services->find("synchronization"))
    draft.notices.add("ignored the requests to keep services disjoint");
  return draft;
}

}  // namespace pcycle
