#pragma once

#include "commands.hpp"
#include "pcycle/analyze.hpp"
#include "pcycle/io.hpp"

namespace pcycle::cli {

/// The network with the traffic that the arguments ask for.
NetworkFile load(const InputArguments& arguments);

/// The same, with its notices said. It must have demands.
Network network_to_protect(const InputArguments& input);

/// Fails before any work is done if `output` cannot be written, or is itself an input.
void check_output(const std::string& output, const std::string& input);
/// Also if two are the same.
void check_outputs(const std::vector<std::string>& outputs, const InputArguments& input);

/// To a file, or to standard output for "-".
void save(const std::string& output, std::string_view text);

/// Reads a file of risk groups, and prints its notices.
std::vector<RiskGroup> load_groups(const GroupArguments& arguments, const Network& network);

}  // namespace pcycle::cli
