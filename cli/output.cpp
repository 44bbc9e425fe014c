#include "output.hpp"

#include <cstdio>
#include <set>

namespace pcycle::cli {

void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  std::set<std::filesystem::path> taken;
  std::error_code missing;
  for (const std::string& output : outputs) {
    if (output.empty()) continue;
    if (!taken.insert(std::filesystem::weakly_canonical(std::filesystem::absolute(output), missing)).second)
      fail("{}: two outputs name this same file", printable(output));
    if (output == "-") continue;
    for (const std::string& input : inputs) {
      if (std::filesystem::equivalent(output, input, missing))
        fail("{}: this is an input file; write to another", printable(output));
    }
    check_writable(output);
  }
}

std::unique_ptr<TableFolder> checked_folder(const TableArguments& tables, bool of_plan,
                                            std::vector<std::string> outputs,
                                            const std::vector<std::string>& inputs) {
  if (tables.force && tables.folder.empty())
    fail("--force is for --csv; a file that you name is always replaced");
  std::unique_ptr<TableFolder> folder;
  if (!tables.folder.empty()) {
    folder = std::make_unique<TableFolder>(tables.folder, of_plan, tables.force);
    for (const std::filesystem::path& path : folder->paths()) outputs.push_back(path.string());
  }
  check_outputs(outputs, inputs);
  return folder;
}

void save(const std::string& output, std::string_view text) {
  if (output != "-") return write_atomically(output, text);
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    fail("cannot write to standard output");
  }
}

}  // namespace pcycle::cli
