#pragma once

#include "base/choices.hpp"
#include "pcycle/plan.hpp"

// How the command line and the design file spell each choice.

namespace pcycle {

constexpr Names<Protection, 5> protection_names{{{"node", Protection::node},
                                                 {"node-single", Protection::node_single},
                                                 {"link", Protection::link},
                                                 {"segment", Protection::segment},
                                                 {"path", Protection::path}}};
constexpr Names<Cost, 4> cost_names{
    {{"hops", Cost::hops}, {"km", Cost::km}, {"file", Cost::file}, {"equipment", Cost::equipment}}};
constexpr Names<Grid, 2> grid_names{{{"fixed", Grid::fixed}, {"flex", Grid::flex}}};
constexpr Names<Method, 3> method_names{
    {{"cg", Method::cg}, {"cg-mip", Method::cg_mip}, {"enumerate", Method::enumerate}}};
constexpr Names<BillItem::Kind, 5> item_names{{{"transponder", BillItem::Kind::transponder},
                                               {"regenerator", BillItem::Kind::regenerator},
                                               {"pool transponder", BillItem::Kind::pool},
                                               {"fibre pair", BillItem::Kind::fibre},
                                               {"amplifier", BillItem::Kind::amplifier}}};
constexpr Names<Stop, 5> stop_names{{{"unknown", Stop::unknown},
                                     {"gap", Stop::gap},
                                     {"time-limit", Stop::time_limit},
                                     {"interrupted", Stop::interrupted},
                                     {"exhausted", Stop::exhausted}}};

}  // namespace pcycle
