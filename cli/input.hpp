#pragma once

#include "commands.hpp"
#include "pcycle/analyze.hpp"
#include "pcycle/io.hpp"

namespace pcycle::cli {

/// The network with the traffic that the arguments ask for.
NetworkFile load(const InputArguments& arguments);

/// Prints each with the name of the file.
void say_notices(const std::string& path, const std::vector<std::string>& notices);

/// The same for a network, whose notices may be about its file of demands or of sites.
void say_input_notices(const InputArguments& input, const std::vector<std::string>& notices);

/// As `load`, with its notices said. It must have demands.
NetworkFile network_to_protect(const InputArguments& input);

std::vector<std::string> files_of(const InputArguments& input);

/// Reads a file of risk groups, and prints its notices.
std::vector<RiskGroup> load_groups(const GroupArguments& arguments, const Network& network);

ReadOptions read_options_of(const InputArguments& arguments);

/// Nothing for an empty name.
std::optional<Equipment> load_equipment(const std::string& path);

}  // namespace pcycle::cli
