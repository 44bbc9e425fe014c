// GML, by Michael Himsolt's "GML: A portable Graph File Format".

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/draft/record.hpp"
#include "io/formats/formats.hpp"
#include "io/text/limits.hpp"

namespace pcycle {
namespace {

/// The names of the characters from U+00A0 to U+00FF, which GML takes from HTML.
constexpr std::string_view latin_names =
    " nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3"
    " acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde"
    " Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute"
    " Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde"
    " auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute"
    " ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";

/// The character that `&name;` stands for, or 0.
int entity(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    name.remove_prefix(hex ? 2 : 1);
    int code = 0;
    const auto end = std::from_chars(name.data(), name.data() + name.size(), code, hex ? 16 : 10).ptr;
    return end == name.data() + name.size() && utf8proc_codepoint_valid(code) ? code : 0;
  }
  for (const auto& [word, code] :
       {std::pair("amp", '&'), {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}) {
    if (name == word) return code;
  }
  const std::size_t at = latin_names.find(fmt::format(" {} ", name));
  if (at == std::string_view::npos || name.find(' ') != std::string_view::npos) return 0;
  return 0xA0 + static_cast<int>(std::count(latin_names.begin(), latin_names.begin() + at, ' '));
}

/// An ampersand that starts no entity stays: the Topology Zoo has many.
std::string expand_entities(std::string_view text) {
  constexpr std::size_t longest_entity = 12;
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t size =
        text[i] == '&' ? text.substr(i, longest_entity).find(';') : std::string_view::npos;
    const int code = size == std::string_view::npos ? 0 : entity(text.substr(i + 1, size - 1));
    if (code == 0) {
      result += text[i];
      continue;
    }
    std::array<utf8proc_uint8_t, 4> bytes{};
    result.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
    i += size;
  }
  return result;
}

/// Words, strings with their quotes, and brackets.
class GmlTokens {
 public:
  explicit GmlTokens(std::string_view text) : rest_(text) {}

  [[nodiscard]] std::string place() const { return fmt::format("line {}", line_); }

  /// Empty at the end. A string that is never closed runs to the end.
  std::string_view next() {
    take(rest_.find_first_not_of(" \t\n"));
    while (rest_.starts_with('#')) {
      take(rest_.find('\n'));
      take(rest_.find_first_not_of(" \t\n"));
    }
    if (rest_.starts_with('"')) return take(std::min(rest_.find('"', 1), rest_.size()) + 1);
    return take(std::max<std::size_t>(1, rest_.find_first_of(" \t\n[]\"")));
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = pcycle::take(rest_, size);
    if (!rest_.empty()) line_ += static_cast<std::size_t>(std::ranges::count(taken, '\n'));
    return taken;
  }

  std::string_view rest_;
  std::size_t line_ = 1;
};

class GmlReader {
 public:
  explicit GmlReader(std::string_view text) : tokens_(text) {}

  Draft read() {
    bool seen = false;
    pairs(0, [&](std::string_view key, std::string_view value) {
      if (key != "graph" || value != "[") return skip(value, 1);
      if (std::exchange(seen, true)) fail("{}: a second graph starts here; keep one", tokens_.place());
      graph();
    });
    if (!seen) fail("there is no 'graph [ ... ]' in this file");
    finish_links(draft_);
    use_names_as_ids(draft_);
    return std::move(draft_);
  }

 private:
  /// Calls `action(key, value)` up to the end of the list. For a value "[" it must read that list.
  template <class Action>
  void pairs(std::size_t depth, const Action& action) {
    if (depth > limits::nesting) {
      fail("{}: the lists are nested deeper than the limit of {}", tokens_.place(), limits::nesting);
    }
    for (std::string_view key = tokens_.next(); key != (depth == 0 ? "" : "]"); key = tokens_.next()) {
      if (key.empty()) fail("{}: the file ends inside a list; a ']' is missing", tokens_.place());
      if (key.find_first_of("\"[]0123456789+-.") == 0) {
        fail("{}: expected a key, found {}", tokens_.place(), quote(key));
      }
      const std::string_view value = tokens_.next();
      if (value.empty() || value == "]") fail("{}: {} has no value", tokens_.place(), quote(key));
      if (value.starts_with('"') && !value.substr(1).ends_with('"')) {
        fail("{}: this string is never closed", tokens_.place());
      }
      action(keyword(key) == "graph" ? "graph" : key, value);
    }
  }

  void skip(std::string_view value, std::size_t depth) {
    if (value != "[") return;
    pairs(depth, [&](std::string_view, std::string_view inner) { skip(inner, depth + 1); });
  }

  static std::string text_of(std::string_view value) {
    return value.starts_with('"') ? expand_entities(value.substr(1, value.size() - 2)) : std::string(value);
  }

  /// An edge's `points [ point [ Longitude 10.1 Latitude 50.1 ] ... ]`. Those of a drawing are passed over.
  void points(std::vector<Location>& route) {
    pairs(3, [&](std::string_view key, std::string_view value) {
      if (value != "[" || loose(key) != "point") return skip(value, 4);
      Record point(tokens_.place());
      pairs(4, [&](std::string_view axis, std::string_view number) {
        number == "[" ? skip(number, 5) : point.add(std::string(axis), text_of(number));
      });
      const auto lon = point.take_number(Field::lon);
      const auto lat = point.take_number(Field::lat);
      if (lon && lat) return route.push_back({*lon, *lat});
      if (lon || lat) fail("{}: this point has no {}", point.place(), lon ? "Latitude" : "Longitude");
    });
  }

  /// Reads a node or an edge, and returns the values of the `required` keys. Of its inner lists, only a
  /// node's place in `graphics` and an edge's `route` are kept.
  std::vector<std::string> item(Record& record, const std::vector<std::string_view>& required,
                                std::vector<Location>* route = nullptr) {
    std::map<std::string, std::string, std::less<>> found;
    pairs(2, [&](std::string_view key, std::string_view value) {
      if (value == "[" && route != nullptr && loose(key) == "points") {
        points(*route);
      } else if (value == "[") {
        pairs(3, [&](std::string_view inner_key, std::string_view inner) {
          if (key == "graphics" && is_among(inner_key, "x y") && inner != "[")
            record.add(fmt::format("({})", inner_key), text_of(inner));
          skip(inner, 4);
        });
      } else if (std::ranges::count(required, loose(key)) == 0) {
        record.add(std::string(key), text_of(value));
      } else if (!found.emplace(loose(key), text_of(value)).second) {
        fail("{}: '{}' is given twice", record.place(), loose(key));
      }
    });
    std::vector<std::string> values;
    for (const std::string_view key : required) {
      if (!found.contains(key)) fail("{}: '{}' is missing", record.place(), key);
      values.push_back(found.find(key)->second);
    }
    return values;
  }

  void graph() {
    pairs(1, [&](std::string_view spelt, std::string_view value) {
      Record record(tokens_.place());
      const std::string key = loose(spelt);
      if (value == "[" && key == "node") {
        add_node(draft_, {record.place(), {item(record, {"id"})[0]}}, record);
      } else if (value == "[" && key == "edge") {
        std::vector<Location> route;
        const auto ends = item(record, {"source", "target"}, &route);
        LinkEntry link{record.place(), ends[0], ends[1]};
        link.traced = !route.empty();
        link.shape = std::move(route);
        add_link(draft_, std::move(link), record);
      } else if (value == "[") {
        skip(value, 2);
      } else if (key == "directed") {
        draft_.direction = text_of(value) == "0" ? Draft::Links::two_way : Draft::Links::one_way;
      } else if (key == "label" || key == "name") {
        draft_.name = text_of(value);
      }
    });
  }

  GmlTokens tokens_;
  Draft draft_{.format = "GML", .direction = Draft::Links::two_way};
};

}  // namespace

bool is_gml(std::string_view text) {
  constexpr int most_tokens_before = 40;  // such as Creator and Version
  GmlTokens tokens(text);
  for (int i = 0; i < most_tokens_before; ++i) {
    if (loose(tokens.next().substr(0, 6)) == "graph" && tokens.next() == "[") return true;
  }
  return false;
}

Draft read_gml(std::string_view text) { return GmlReader(text).read(); }

}  // namespace pcycle
