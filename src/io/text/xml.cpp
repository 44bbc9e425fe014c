#include "io/text/xml.hpp"

#include <algorithm>
#include <new>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/text/limits.hpp"
#include "io/text/numbers.hpp"

namespace pcycle {
namespace {

std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

struct DepthCheck : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& /*node*/) override { return depth() <= static_cast<int>(limits::nesting); }
};

double number_from(const Xml& element, std::string_view what, const std::string& text) {
  const auto value = parse_number(trim(text));
  if (!value) element.reject(fmt::format("expected a number for {}, found {}", quote(what), quote(text)));
  return *value;
}

}  // namespace

XmlDocument::XmlDocument(std::string_view utf8) {
  for (std::size_t at = utf8.find('\n'); at != std::string_view::npos; at = utf8.find('\n', at + 1)) {
    line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
  }
  const auto result = document_.load_buffer(
      utf8.data(), utf8.size(), pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata_single,
      pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) fail("{}: not valid XML: {}", place_of(result.offset), result.description());
  for (const pugi::xml_node node : document_) {
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") != std::string::npos) {
      fail("{}: the file declares XML entities, which are never expanded; write their text in place",
           place_of(node.offset_debug()));
    }
    if (node.type() == pugi::node_element && node != document_.document_element()) {
      fail("{}: not valid XML: a second document starts here", place_of(node.offset_debug()));
    }
  }
  DepthCheck check;
  if (!document_.traverse(check)) fail("the XML is nested deeper than the limit of {}", limits::nesting);
}

std::string XmlDocument::place_of(std::ptrdiff_t offset) const {
  return fmt::format("line {}", 1 + (std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin()));
}

std::string_view Xml::name() const { return local(node_.name()); }
std::string Xml::place() const { return document_->place_of(node_.offset_debug()); }
void Xml::reject(std::string_view cause) const { fail("{}: {}", place(), cause); }

std::vector<Xml> Xml::children(std::string_view name) const {
  std::vector<Xml> found;
  for (const pugi::xml_node child : node_) {
    if (child.type() == pugi::node_element && (name.empty() || local(child.name()) == name)) {
      found.emplace_back(*document_, child);
    }
  }
  return found;
}

Xml Xml::find(std::string_view name) const {
  const auto found = children(name);
  if (found.size() > 1) found[1].reject(fmt::format("<{}> is given twice", name));
  return found.empty() ? Xml(*document_, {}) : found.front();
}

Xml Xml::at(std::string_view name) const {
  const Xml found = find(name);
  if (!found) reject(fmt::format("<{}> has no <{}>", printable(this->name()), name));
  return found;
}

std::string Xml::text() const {
  std::string all;
  for (const pugi::xml_node child : node_) all += child.value();
  return all;
}

double Xml::number() const { return number_from(*this, name(), text()); }

std::optional<std::string> Xml::find_attribute(std::string_view name) const {
  std::optional<std::string> found;
  for (const pugi::xml_attribute attribute : node_.attributes()) {
    if (local(attribute.name()) != name || std::string_view(attribute.name()).starts_with("xml")) continue;
    if (found) reject(fmt::format("{} is given twice", quote(name)));
    found = attribute.value();
  }
  return found;
}

std::string Xml::attribute(std::string_view name) const {
  auto found = find_attribute(name);
  if (!found) reject(fmt::format("<{}> has no {}", printable(this->name()), quote(name)));
  return std::move(*found);
}

std::optional<double> Xml::number_in(std::string_view attribute) const {
  const auto found = find_attribute(attribute);
  return found ? std::optional(number_from(*this, attribute, *found)) : std::nullopt;
}

}  // namespace pcycle
