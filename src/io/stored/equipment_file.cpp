#include "io/stored/equipment_file.hpp"

#include "base/words.hpp"
#include "io/formats/gnpy_equipment.hpp"
#include "io/stored/stored.hpp"
#include "io/text/decode.hpp"
#include "io/text/files.hpp"
#include "network/equipment.hpp"

namespace pcycle {
namespace {

/// A key that is misspelt would silently drop a price or a limit.
void allow_only(const Stored& io, std::string_view keys) {
  if (!io.reading()) return;
  for (const std::string& key : io.json().keys()) {
    if (!is_among(key, keys) && !is_among(key, "name comment description"))
      io.json().reject(
          fmt::format("the key {} is not known; expected {}", quote(key), quote_all(split(keys, " "))));
  }
}

}  // namespace

static void transfer(Stored& io, Mode& mode) {
  allow_only(io, "name gbps ghz reach_km");
  io.required("name", mode.name);
  io.required("gbps", mode.gbps);
  io.required("ghz", mode.ghz);
  io.required("reach_km", mode.reach_km);
}

static void transfer(Stored& io, Transponder& type) {
  allow_only(io, "name price modes");
  io.required("name", type.name);
  io.optional("price", type.price);
  io.required("modes", type.modes, {" ", "\n    ", "\n    "});
}

static void transfer(Stored& io, LineSystem& line) {
  allow_only(io, "ghz start_thz price price_per_km amplifier_price span_km");
  io.defaulted("ghz", line.ghz);
  io.defaulted("start_thz", line.start_thz);
  io.optional("price", line.price);
  io.optional("price_per_km", line.price_per_km);
  io.optional("amplifier_price", line.amplifier_price);
  io.defaulted("span_km", line.span_km);
}

void transfer(Stored& io, Equipment& equipment) {
  allow_only(io, "currency guard_ghz transponders line");
  io.optional("currency", equipment.currency);
  io.optional("guard_ghz", equipment.guard_ghz);
  io.required("transponders", equipment.transponders, item_per_line);
  io.defaulted("line", equipment.line, own_line);
}

EquipmentFile parse_equipment(std::string_view text) {
  const Json root = Json::parse(text);
  EquipmentFile file =
      is_gnpy_equipment(root) ? read_gnpy_equipment(root) : EquipmentFile{read_stored<Equipment>(root)};
  check_equipment(file.equipment);
  return file;
}

EquipmentFile read_equipment(const std::filesystem::path& path) {
  return in_file(path, [&] {
    Notices notices;
    return parse_equipment(decode_text(read_bytes(path, limits::design_file_mib), notices));
  });
}

std::string equipment_text(const Equipment& equipment) { return stored_text(equipment, Network()); }

}  // namespace pcycle
