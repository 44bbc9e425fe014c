#include <gtest/gtest.h>

#include "io/stored/equipment_file.hpp"
#include "support.hpp"

namespace pcycle::test {
namespace {

std::string gnpy_mode_text(const std::string& more = "", const std::string& name = "m") {
  return "{'format': '" + name + "', 'bit_rate': 100e9, 'min_spacing': 50e9, 'OSNR': 12" + more + "}";
}

std::string gnpy_type_text(const std::string& name, const std::string& modes = gnpy_mode_text(),
                           const std::string& range = "'min': 191.35e12, 'max': 196.1e12") {
  return "{'type_variety': '" + name + "', 'frequency': {" + range + "}, 'mode': [" + modes + "]}";
}

EquipmentFile gnpy_library_of(const std::string& types, const std::string& rest = "") {
  return parse_equipment(json("{'Transceiver': [" + types + "]" + rest + "}"));
}

std::string gnpy_notices_in(const EquipmentFile& file) {
  std::string all;
  for (const std::string& notice : file.notices) all += notice + "\n";
  return all;
}

std::pair<double, double> gnpy_line_of(const EquipmentFile& file) {
  return {file.equipment.line.start_thz, file.equipment.line.ghz};
}

TEST(GnpyEquipment, AModeTakesWholeSlotsAndItsReachIsCalledAnEstimate) {
  const EquipmentFile file = gnpy_library_of(gnpy_type_text(
      "t", "{'format': 'm', 'other_name': ['n'], 'bit_rate': 2e11, 'min_spacing': 4e10, 'OSNR': 14.5}"));
  ASSERT_EQ(file.equipment.transponders.at(0).modes.size(), 1U);
  const Mode& mode = file.equipment.transponders[0].modes[0];
  EXPECT_EQ(std::tuple(mode.name, mode.gbps, mode.ghz, mode.reach_km), std::tuple("m", 200, 50, 990));
  EXPECT_HAS(gnpy_notices_in(file), "estimated each mode's reach");
  EXPECT_HAS(gnpy_notices_in(file), "pcycle.read_equipment");
}

TEST(GnpyEquipment, TheYangFormReadsAsThePlainOne) {
  const EquipmentFile yang = parse_equipment(json(
      "{'gnpy-eqpt-config:equipment': {'Transceiver': [{'type_variety': 't', 'frequency': {'min': "
      "'191350000000000.0', "
      "'max': '196100000000000.0'}, 'mode': [{'format': 'm', 'bit_rate': '100000000000.0', 'cost': [null], "
      "'min_spacing': '50000000000.0', 'OSNR': '12.0'}]}]}}"));
  EXPECT_EQ(equipment_text(yang.equipment), equipment_text(gnpy_library_of(gnpy_type_text("t")).equipment));
}

TEST(GnpyEquipment, MarginsNoiseAndPenaltiesShortenTheReach) {
  const auto reach = [](const std::string& more, const std::string& rest = "") {
    return gnpy_library_of(gnpy_type_text("t", gnpy_mode_text(more)), rest)
        .equipment.transponders[0]
        .modes[0]
        .reach_km;
  };
  EXPECT_EQ(reach(""), 1770);
  EXPECT_EQ(reach("", ", 'SI': [{'sys_margins': 3}]"), 890);
  EXPECT_EQ(reach(", 'tx_osnr': 15"), 880);
  EXPECT_EQ(reach(", 'tx_osnr': 11"), 1);
  EXPECT_EQ(reach(", 'penalties': [{'chromatic_dispersion': 7000, 'penalty_value': 0.5}]"), 400);
  // Four ROADMs, so three links.
  EXPECT_EQ(reach(", 'penalties': [{'pdl': 2, 'penalty_value': 1}]", ", 'Roadm': [{'pdl': 1}]"), 240);
  EXPECT_EQ(reach(", 'penalties': [{'pmd': 6.1, 'penalty_value': 1}]", ", 'Roadm': [{'pmd': 3e-12}]"), 240);
}

TEST(GnpyEquipment, TheBandIsWhatEveryAmplifierThatGnpyMayChooseAllows) {
  const auto line = [](const std::string& amplifier, const std::string& rest = "") {
    return gnpy_line_of(
        gnpy_library_of(gnpy_type_text("t"),
                        ", 'SI': [{'f_min': 192.1e12, 'f_max': 195e12}], 'Edfa': [{'type_variety': 'usual', "
                        "'allowed_for_design': true}, {'type_variety': 'a', " +
                            amplifier + "}]" + rest));
  };
  const std::pair usual(191.325, 4775.0);
  const std::string narrow = "'f_min': 192e12, 'f_max': 196e12";
  EXPECT_EQ(line(narrow), usual);
  EXPECT_EQ(line(narrow + ", 'allowed_for_design': true"), std::pair(192.025, 3950.0));
  EXPECT_EQ(line(narrow, ", 'Roadm': [{'restrictions': {'booster_variety_list': ['a']}}]"),
            std::pair(192.025, 3950.0));
  EXPECT_EQ(line("'f_min': 186e12, 'f_max': 190e12, 'allowed_for_design': true"), usual);
  EXPECT_EQ(line("'advanced_config_from_json': 'Juniper-BoosterHG.json', 'allowed_for_design': true"),
            std::pair(191.425, 4650.0));
}

TEST(GnpyEquipment, TransceiversWithoutModesOrForAnotherBandAreLeftOut) {
  const std::string types = gnpy_type_text("L", gnpy_mode_text(), "'min': 186.5e12, 'max': 190e12") + "," +
                            gnpy_type_text("C") + ", {'type_variety': 'bare'}," +
                            gnpy_type_text("most", gnpy_mode_text(), "'min': 191.5e12, 'max': 196e12");
  const EquipmentFile file = gnpy_library_of(types);
  EXPECT_EQ(file.equipment.transponders.size(), 2U);
  EXPECT_EQ(gnpy_line_of(file), std::pair(191.475, 4550.0));
  EXPECT_HAS(gnpy_notices_in(file), "left out the transceiver 'bare', which has no mode");
  EXPECT_HAS(gnpy_notices_in(file),
             "left out the transceiver 'L', which tunes to too little of 191.325 to 196.1 THz");
  const std::string band = "'f_min': 186.5e12, 'f_max': 190e12";
  const EquipmentFile long_band = gnpy_library_of(
      types, ", 'SI': [{" + band + "}], 'Edfa': [{'allowed_for_design': true, " + band + "}]");
  EXPECT_EQ(long_band.equipment.transponders.at(0).name, "L");
  EXPECT_EQ(gnpy_line_of(long_band), std::pair(186.525, 3450.0));
}

TEST(GnpyEquipment, ACostIsAPriceOnlyIfItTellsTheTransceiversApart) {
  const auto price = [](const std::string& first, const std::string& second) {
    const std::string modes = gnpy_mode_text(first) + "," + gnpy_mode_text(second, "n");
    return gnpy_library_of(gnpy_type_text("t", modes) + "," +
                           gnpy_type_text("u", gnpy_mode_text(", 'cost': 1")))
        .equipment.transponders[0]
        .price;
  };
  EXPECT_EQ(price(", 'cost': 3", ", 'cost': 3"), 3);
  EXPECT_EQ(price(", 'cost': 1", ", 'cost': 1"), std::nullopt);
  EXPECT_EQ(price(", 'cost': 2", ", 'cost': 3"), std::nullopt);
  EXPECT_EQ(price("", ""), std::nullopt);
}

TEST(GnpyEquipment, AMistakeNamesItsPlaceInGnpysFile) {
  const auto error = [](const std::string& types) { return error_of([&] { gnpy_library_of(types); }); };
  EXPECT_HAS(error(""), "Transceiver: expected at least one with a mode");
  EXPECT_HAS(error(gnpy_type_text("t", "{'format': 'm', 'bit_rate': 1e11, 'min_spacing': 5e10}")),
             "Transceiver[0].mode[0]: 'OSNR' is missing");
  EXPECT_HAS(error(gnpy_type_text("t", "{'format': 'm', 'bit_rate': 100}")),
             "Transceiver[0].mode[0].bit_rate: expected 1e+06 to 1e+15 bit/s, found 100");
  EXPECT_HAS(error(gnpy_type_text("t") + "," + gnpy_type_text("t")),
             "Transceiver[1].type_variety: 't' is used twice");
  EXPECT_HAS(error(gnpy_type_text("t", gnpy_mode_text(), "'min': 196e12, 'max': 192e12")),
             "Transceiver[0].frequency: 'min' is above 'max'");
  EXPECT_HAS(error(gnpy_type_text("t", gnpy_mode_text(), "'min': 186e12, 'max': 190e12")),
             "none tunes to the band of the amplifiers, 191.3 to 196.1 THz");
  EXPECT_HAS(error_of([] { parse_equipment(json("{'Edfa': []}")); }), "'Transceiver' is missing");
}

}  // namespace
}  // namespace pcycle::test
