// FreeXL gives the text of an xls workbook, in any code page. All other cells come from biff.cpp.

#include <freexl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <memory>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/tables/biff.hpp"
#include "io/tables/workbook.hpp"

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

/// FreeXL's active sheet, with the cells of `typed` in their places.
void read_active_sheet(const void* handle, const BiffSheet& typed, CellBudget& budget, Table& table) {
  unsigned int rows = 0;
  unsigned short columns = 0;
  check(freexl_worksheet_dimensions(handle, &rows, &columns));
  budget.spend(std::size_t{rows} * std::max<std::size_t>(columns, 1));
  for (unsigned int number = 0; number < rows; ++number) {
    Row row{number + 1};
    for (unsigned short column = 0; column < columns; ++column) {
      FreeXL_CellValue cell{};
      check(freexl_get_cell_value(handle, number, column, &cell));
      const bool text = cell.type == FREEXL_CELL_TEXT || cell.type == FREEXL_CELL_SST_TEXT;
      if (const auto found = typed.cells.find({number, column}); found != typed.cells.end()) {
        row.put(column, found->second);
      } else {
        row.put(column, {text && cell.value.text_value != nullptr ? cell.value.text_value : ""});
      }
    }
    table.add(std::move(row));
  }
  table.drop_margin();
}

Workbook sheets_in(const MemoryFile& file, std::string_view bytes) {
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
  auto typed = read_biff_sheets(bytes, budget);
  if (typed.size() != sheets) std::erase_if(typed, [](const BiffSheet& sheet) { return !sheet.worksheet; });
  if (typed.size() != sheets) fail("the workbook is damaged; save it again, as xlsx");
  for (unsigned int sheet = 0; sheet < sheets; ++sheet) {
    const char* spelt = nullptr;
    check(freexl_get_worksheet_name(handle, sheet, &spelt));
    const std::string name = spelt == nullptr ? "" : spelt;
    if (typed[sheet].hidden) workbook.note_hidden(name);
    if (typed[sheet].hidden || !typed[sheet].worksheet) continue;
    check(freexl_select_active_worksheet(handle, sheet));
    read_active_sheet(handle, typed[sheet], budget, workbook.sheets.emplace_back(name, 0));
    if (typed[sheet].empty_formulas) {
      workbook.notices.push_back(fmt::format(
          "in sheet {}, some formulas were read as empty, since no value was saved with them", quote(name)));
    }
  }
  return workbook;
}

/// FreeXL crashes on some damaged files, so a copy of this process tries the file first.
bool survives_reading(const MemoryFile& file, std::string_view bytes) {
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
      sheets_in(file, bytes);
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

Workbook read_xls(std::string_view bytes) {
  const MemoryFile file(bytes);
  if (!survives_reading(file, bytes)) fail("the workbook is damaged; save it again, as xlsx");
  return sheets_in(file, bytes);
}

}  // namespace pcycle
