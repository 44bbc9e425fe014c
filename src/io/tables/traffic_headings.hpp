#pragma once

#include <string_view>

// What the words of a heading say of its numbers: that they count traffic, number things, or measure
// something else.

namespace pcycle {

constexpr std::string_view id_words =
    "id uid sid identifier uuid ref reference code key no nr num number name label ticket kennung";
constexpr std::string_view row_words = "row line index idx seq serial item pos fid oid objectid rowid";
/// These say that a column is a quantity, whatever its other words are.
constexpr std::string_view quantity_words =
    "quantity qty pcs multiplier multiplicity instances anzahl menge quantité cantidad";
constexpr std::string_view traffic_words = "traffic demand demands bandwidth bw throughput bitrate capacity";

/// How surely a heading names a service's id: "Circuit ID" more than "ID", and that more than "Circuit".
int id_rank(std::string_view heading);

/// Such as "Qty ordered", "No. of circuits" or "400G ports".
bool is_quantity(std::string_view heading);

/// Such as "Lambdas" or "No. of channels", with no other word to narrow it.
bool is_number_of_channels(std::string_view heading);

/// Whether text names a delay, money, or a unit such as dB, which is never that of traffic.
bool names_other_quantity(std::string_view text);

/// Whether a heading says in any way that its numbers are not traffic, as "Tier" and "Customer no" do.
bool measures_something_else(std::string_view heading);

}  // namespace pcycle
