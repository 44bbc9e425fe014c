#pragma once

#include <memory>

#include "commands.hpp"
#include "report/table_folder.hpp"

namespace pcycle::cli {

/// Fails before any work is done if an output cannot be written, is also an input, or is named twice. Empty
/// names are passed over.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

/// The same for a command that may also write tables. Returns their folder, or null if none is asked for.
std::unique_ptr<TableFolder> checked_folder(const TableArguments& tables, bool of_plan,
                                            std::vector<std::string> outputs,
                                            const std::vector<std::string>& inputs);

/// To a file, or to standard output for "-".
void save(const std::string& output, std::string_view text);

}  // namespace pcycle::cli
