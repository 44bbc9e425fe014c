#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/xml.hpp"

struct zip;

namespace pcycle {

/// A ZIP archive of XML files, as a workbook or a KMZ map is. Names match in any letter case.
class Archive {
 public:
  /// The bytes must outlive it.
  explicit Archive(std::string_view bytes);

  [[nodiscard]] bool has(const std::string& name) const;
  /// In the archive's order.
  [[nodiscard]] std::vector<std::string> names() const;

  /// Calls `action` with the root of a part.
  void read(const std::string& name, const std::function<void(const Xml&)>& action);

 private:
  std::string unpack(const std::string& name);

  std::unique_ptr<::zip, void (*)(::zip*)> zip_;
  std::uint64_t unpacked_ = 0;
};

}  // namespace pcycle
