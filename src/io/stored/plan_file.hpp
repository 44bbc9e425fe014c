#pragma once

#include <variant>

#include "pcycle/plan.hpp"

namespace pcycle {

std::string plan_text(const Plan& plan);
Plan parse_plan(std::string_view text);

/// For the commands that take either.
std::variant<Design, Plan> read_design_or_plan(const std::filesystem::path& path);

}  // namespace pcycle
