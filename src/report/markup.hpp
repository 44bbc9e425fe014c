#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pcycle {

/// Users' text, safe inside an element or an attribute of HTML or SVG.
std::string escaped(std::string_view text);

/// Replaces each `{{name}}` in one pass, so that no value is itself searched.
std::string filled(std::string_view pattern,
                   std::initializer_list<std::pair<std::string_view, std::string>> values);

/// A warning that unfolds into a list; nothing if there are no items.
std::string warning_list(std::string_view title, const std::vector<std::string>& items);

/// A file of src/report/page, which the build makes part of the library.
std::string_view page_file(std::string_view name);

}  // namespace pcycle
