#include <freexl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <memory>

#include "base/fail.hpp"
#include "io/tables/table.hpp"

namespace pcycle {
namespace {

/// FreeXL opens only files, and the input may have been a pipe.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) : descriptor_(memfd_create("workbook", MFD_CLOEXEC)) {
    if (write(descriptor_, bytes.data(), bytes.size()) == static_cast<ssize_t>(bytes.size())) return;
    close(descriptor_);
    throw std::bad_alloc();
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

void check(int status) {
  if (status != FREEXL_OK)
    fail("the workbook is damaged or locked (FreeXL's error {}); save it as xlsx", status);
}

std::string text_of(const FreeXL_CellValue& cell) {
  if (cell.type == FREEXL_CELL_INT) return std::to_string(cell.value.int_value);
  if (cell.type == FREEXL_CELL_DOUBLE) return fmt::format("{}", cell.value.double_value);
  return cell.type == FREEXL_CELL_NULL || cell.value.text_value == nullptr ? "" : cell.value.text_value;
}

/// FreeXL shows a formula's cell as empty. A FORMULA record is type 6, and its size is 22 more than
/// that of the formula, which it also states.
bool has_formulas(std::string_view bytes) {
  constexpr std::size_t fixed_part = 22;
  const auto word = [&](std::size_t at) -> std::size_t {
    return static_cast<unsigned char>(bytes[at]) + 256U * static_cast<unsigned char>(bytes[at + 1]);
  };
  for (std::size_t at = 0; at + 4 + fixed_part <= bytes.size(); ++at) {
    const std::size_t formula = word(at + 2 + fixed_part);
    if (word(at) == 6 && formula > 0 && word(at + 2) == fixed_part + formula && word(at + 6) < 256)
      return true;
  }
  return false;
}

Workbook sheets_in(const MemoryFile& file) {
  const void* handle = nullptr;
  const int status = freexl_open(file.path().c_str(), &handle);
  const std::unique_ptr<const void, int (*)(const void*)> closer(handle, freexl_close);
  check(status);
  unsigned int locked = 0;
  check(freexl_get_info(handle, FREEXL_BIFF_PASSWORD, &locked));
  if (locked == FREEXL_BIFF_OBFUSCATED) fail("the workbook has a password; save it without one");
  unsigned int sheets = 0;
  check(freexl_get_info(handle, FREEXL_BIFF_SHEET_COUNT, &sheets));
  Workbook workbook{"xls"};
  CellBudget budget;
  for (unsigned int sheet = 0; sheet < sheets; ++sheet) {
    const char* name = nullptr;
    unsigned int rows = 0;
    unsigned short columns = 0;
    check(freexl_get_worksheet_name(handle, sheet, &name));
    check(freexl_select_active_worksheet(handle, sheet));
    check(freexl_worksheet_dimensions(handle, &rows, &columns));
    budget.spend(std::size_t{rows} * std::max<std::size_t>(columns, 1));
    Table& table = workbook.sheets.emplace_back(name == nullptr ? "" : name, 0);
    for (unsigned int number = 0; number < rows; ++number) {
      Row row{number + 1};
      for (unsigned short column = 0; column < columns; ++column) {
        FreeXL_CellValue cell{};
        check(freexl_get_cell_value(handle, number, column, &cell));
        row.cells.push_back(text_of(cell));
      }
      table.add(std::move(row));
    }
    table.drop_margin();
  }
  return workbook;
}

/// FreeXL crashes on some damaged files, so a copy of this process tries the file first.
bool survives_reading(const MemoryFile& file) {
  constexpr unsigned most_seconds = 60;
  const pid_t child = fork();
  if (child == 0) {
    for (const int fatal : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGALRM})
      static_cast<void>(std::signal(fatal, SIG_DFL));
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    close(STDERR_FILENO);
    alarm(most_seconds);
    try {
      sheets_in(file);
    } catch (...) {  // the parent will meet the same error
    }
    _exit(0);
  }
  int status = 0;
  while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

}  // namespace

bool is_xls(std::string_view bytes) { return bytes.starts_with("\xD0\xCF\x11\xE0"); }

Workbook read_xls(std::string_view bytes) {
  const MemoryFile file(bytes);
  if (!survives_reading(file)) fail("the workbook is damaged; save it again, as xlsx");
  Workbook workbook = sheets_in(file);
  if (has_formulas(bytes)) {
    workbook.notices.emplace_back(
        "cells with formulas were read as empty; if they matter, save the workbook as xlsx");
  }
  return workbook;
}

}  // namespace pcycle
