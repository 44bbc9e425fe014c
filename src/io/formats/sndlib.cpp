// The two formats of SNDlib, native text and XML, which hold the same things.

#include <algorithm>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/formats/formats.hpp"
#include "io/text/numbers.hpp"
#include "io/text/xml.hpp"

namespace pcycle {
namespace {

/// What both of SNDlib's formats hold that can only be settled once the whole file is read.
struct SndlibExtras {
  std::vector<double> routing_costs;  ///< one for each link
  std::string unit;                   ///< of the traffic, if the file names one
  bool routing_units = false;
  bool hop_limits = false;
  bool admissible_paths = false;

  /// A demand's value counts multiples of its routing unit.
  void add_demand(Draft& draft, DemandEntry demand, double routing_unit) {
    if (!(routing_unit > 0))
      fail("{}: the routing unit is {}; it must be above 0", demand.place, routing_unit);
    routing_units = routing_units || routing_unit != 1;
    demand.amount *= routing_unit;
    draft.add(std::move(demand));
  }

  void apply(Draft& draft) const {
    if (routing_units) draft.notices.add("multiplied each demand's value by its routing unit");
    if (!unit.empty()) draft.amounts.doubt = fmt::format("the file counts it in {}", quote(unit));
    if (std::ranges::any_of(routing_costs, [](double cost) { return cost != 0; })) {
      for (std::size_t i = 0; i < routing_costs.size(); ++i) draft.links[i].cost = routing_costs[i];
    }
    if (hop_limits) draft.notices.add("ignored the demands' limits on path length");
    if (admissible_paths) draft.notices.add("ignored the admissible paths; demands take cheapest routes");
  }
};

constexpr std::string_view white_space = " \t\n\f\v";

/// Words and brackets, without comments and the line that declares the format.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { advance(); }

  [[nodiscard]] bool done() const { return next_.empty(); }
  [[nodiscard]] std::string_view peek() const { return next_; }
  [[nodiscard]] std::string place() const { return fmt::format("line {}", line_); }

  bool accept(std::string_view token) {
    if (next_ != token) return false;
    advance();
    return true;
  }
  void expect(std::string_view token) {
    if (!accept(token)) reject(quote(token));
  }
  std::string word(std::string_view what) {
    if (done() || next_ == "(" || next_ == ")") reject(what);
    std::string word(next_);
    advance();
    return word;
  }
  double number(std::string_view what) {
    const auto value = parse_number(next_);
    if (!value) reject(fmt::format("a number for {}", what));
    advance();
    return *value;
  }
  /// Passes the bracket that closes the one just taken. Returns whether anything stood between.
  bool skip_group() {
    const bool filled = next_ != ")";
    for (int depth = 1; depth > 0; advance()) {
      if (done()) reject("')'");
      depth += static_cast<int>(next_ == "(") - static_cast<int>(next_ == ")");
    }
    return filled;
  }
  /// The next token and the rest of its line, as free text.
  std::string_view line() {
    if (done()) reject("')'");
    const std::string_view text(next_.data(), next_.size() + take(rest_, rest_.find('\n')).size());
    advance();
    return text;
  }
  [[noreturn]] void reject(std::string_view expected) const {
    fail("{}: expected {}, found {}", place(), expected, done() ? "the end of the file" : quote(next_));
  }

 private:
  void advance() {
    while (true) {
      const std::string_view blanks = take(rest_, rest_.find_first_not_of(white_space));
      // The last line end starts no line.
      line_ += std::ranges::count(blanks, '\n') - (rest_.empty() && blanks.ends_with('\n') ? 1 : 0);
      if (!rest_.starts_with('#') && !(rest_.starts_with('?') && next_.empty())) break;
      take(rest_, rest_.find('\n'));
    }
    next_ = take(rest_, std::max<std::size_t>(1, rest_.find_first_of(" \t\n\f\v()")));
  }

  std::string_view rest_;
  std::string_view next_;
  std::size_t line_ = 1;
};

class Reader {
 public:
  explicit Reader(std::string_view text) : tokens_(text) {}

  Draft read() {
    while (!tokens_.done()) section();
    interpret_positions(draft_);  // many files hold pixels where the format says degrees
    extras_.apply(draft_);
    return std::move(draft_);
  }

 private:
  void section() {
    const auto entries = [&](void (Reader::*entry)()) {
      tokens_.expect("(");
      while (!tokens_.accept(")")) (this->*entry)();
    };
    if (tokens_.accept("NODES")) return entries(&Reader::node);
    if (tokens_.accept("LINKS")) return entries(&Reader::link);
    if (tokens_.accept("DEMANDS")) return entries(&Reader::demand);
    if (tokens_.accept("META")) return entries(&Reader::meta);
    if (!tokens_.accept("ADMISSIBLE_PATHS"))
      tokens_.reject("META, NODES, LINKS, DEMANDS or ADMISSIBLE_PATHS");
    tokens_.expect("(");
    extras_.admissible_paths = tokens_.skip_group();
  }

  void meta() {
    const std::string_view line = tokens_.line();
    const std::size_t equals = line.find('=');
    if (equals != std::string_view::npos && trim(line.substr(0, equals)) == "unit")
      extras_.unit = trim(line.substr(equals + 1));
  }

  /// A line may end in lists that the format keeps for designs and options.
  void optional_lists() {
    while (tokens_.accept("(")) tokens_.skip_group();
  }

  void node() {
    NodeEntry entry{tokens_.place(), {tokens_.word("a node id or ')'")}};
    if (tokens_.accept("(") && !tokens_.accept(")")) {
      entry.node.position = Position{tokens_.number("the longitude"), tokens_.number("the latitude")};
      tokens_.expect(")");
    }
    optional_lists();
    draft_.add(std::move(entry));
  }

  template <class Entry>
  void ends(Entry& entry) {
    tokens_.expect("(");
    entry.source = tokens_.word("the source node");
    entry.target = tokens_.word("the target node");
    tokens_.expect(")");
  }

  void link() {
    LinkEntry entry{tokens_.place(), "", "", tokens_.word("a link id or ')'")};
    ends(entry);
    tokens_.number("the pre-installed capacity");
    tokens_.number("the cost of the pre-installed capacity");
    extras_.routing_costs.push_back(tokens_.number("the routing cost"));
    tokens_.number("the setup cost");
    tokens_.expect("(");
    while (!tokens_.accept(")")) {
      const double capacity = tokens_.number("a module's capacity");
      const double cost = tokens_.number("a module's cost");
      if (!entry.cost && capacity > 0) entry.cost = cost / capacity;
    }
    optional_lists();
    draft_.add(std::move(entry));
  }

  void demand() {
    DemandEntry entry{tokens_.place(), "", ""};
    tokens_.word("a demand id or ')'");
    ends(entry);
    const double routing_unit = tokens_.number("the routing unit");
    entry.amount = tokens_.number("the demand's value");
    if (!tokens_.accept("UNLIMITED")) {
      tokens_.number("the longest path (or UNLIMITED)");
      extras_.hop_limits = true;
    }
    optional_lists();
    extras_.add_demand(draft_, std::move(entry), routing_unit);
  }

  Tokens tokens_;
  Draft draft_{.format = "SNDlib native"};
  SndlibExtras extras_;
};

std::string end_of(const Xml& item, std::string_view end) { return std::string(trim(item.at(end).text())); }

}  // namespace

bool is_sndlib_native(std::string_view text) {
  if (trim(text).starts_with("?SNDlib")) return true;
  Tokens tokens(text);
  return (tokens.accept("NODES") || tokens.accept("META") || tokens.accept("DEMANDS")) &&
         tokens.peek() == "(";
}

Draft read_sndlib_native(std::string_view text) { return Reader(text).read(); }

bool is_sndlib_xml(const Xml& root) {
  return root.name() == "network" && (root.find("networkStructure") || root.find("demands"));
}

Draft read_sndlib_xml(const Xml& root) {
  Draft draft{.format = "SNDlib XML"};
  SndlibExtras extras;
  extras.unit = trim(root.find("meta").find("unit").text());
  const Xml nodes = root.find("networkStructure").find("nodes");
  for (const Xml& item : nodes.children("node")) {
    Node& node = draft.add(NodeEntry{item.place(), {item.attribute("id")}}).node;
    if (const Xml at = item.find("coordinates"))
      node.position = Position{at.at("x").number(), at.at("y").number()};
  }
  for (const Xml& item : root.find("networkStructure").find("links").children("link")) {
    auto& link = draft.add(
        LinkEntry{item.place(), end_of(item, "source"), end_of(item, "target"), item.attribute("id")});
    const Xml routing_cost = item.find("routingCost");
    extras.routing_costs.push_back(routing_cost ? routing_cost.number() : 0);
    for (const Xml& module : item.find("additionalModules").children("addModule")) {
      const double capacity = module.at("capacity").number();
      if (!link.cost && capacity > 0) link.cost = module.at("cost").number() / capacity;
    }
  }
  for (const Xml& item : root.find("demands").children("demand")) {
    const Xml routing_unit = item.find("routingUnit");
    extras.add_demand(
        draft,
        {item.place(), end_of(item, "source"), end_of(item, "target"), item.at("demandValue").number()},
        routing_unit ? routing_unit.number() : 1);
    extras.hop_limits = extras.hop_limits || item.find("maxPathLength");
    extras.admissible_paths = extras.admissible_paths || !item.find("admissiblePaths").children().empty();
  }
  if (nodes.find_attribute("coordinatesType") == "geographical" && !positions_to_locations(draft)) {
    draft.notices.add("the coordinates are called geographical but are off the globe; kept as a drawing");
  }
  extras.apply(draft);
  return draft;
}

}  // namespace pcycle
