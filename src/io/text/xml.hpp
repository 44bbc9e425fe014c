#pragma once

#include <pugixml.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcycle {

class XmlDocument;

/// An element that knows its line, or the lack of one. Names are compared without their prefix.
class Xml {
 public:
  Xml(const XmlDocument& document, pugi::xml_node node) : document_(&document), node_(node) {}

  explicit operator bool() const { return !node_.empty(); }
  [[nodiscard]] std::string_view name() const;
  [[nodiscard]] std::string place() const;
  [[noreturn]] void reject(std::string_view cause) const;

  /// All child elements, or those of one name.
  [[nodiscard]] std::vector<Xml> children(std::string_view name = "") const;
  [[nodiscard]] Xml find(std::string_view name) const;
  /// The one child of that name.
  [[nodiscard]] Xml at(std::string_view name) const;

  /// The text directly inside.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] double number() const;

  [[nodiscard]] std::optional<std::string> find_attribute(std::string_view name) const;
  [[nodiscard]] std::string attribute(std::string_view name) const;
  [[nodiscard]] std::string attribute_or_empty(std::string_view name) const {
    return find_attribute(name).value_or("");
  }
  [[nodiscard]] std::optional<double> number_in(std::string_view attribute) const;

 private:
  const XmlDocument* document_;
  pugi::xml_node node_;
};

/// Nothing is ever fetched, and a document that declares entities is refused.
class XmlDocument {
 public:
  explicit XmlDocument(std::string_view utf8);

  [[nodiscard]] Xml root() const { return {*this, document_.document_element()}; }
  [[nodiscard]] std::string place_of(std::ptrdiff_t offset) const;

 private:
  pugi::xml_document document_;
  std::vector<std::ptrdiff_t> line_ends_;
};

}  // namespace pcycle
