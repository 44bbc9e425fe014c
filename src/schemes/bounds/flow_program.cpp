#include "schemes/bounds/flow_program.hpp"

#include <cmath>
#include <numeric>

#include "base/invariant.hpp"
#include "base/work.hpp"
#include "schemes/tuning.hpp"

namespace pcycle {
namespace {

/// A row with more pressure may soon have a length, so it adds to the curvature.
constexpr float nearly_tight = -0.05F;

std::vector<int> failures_of(const std::vector<Commodity>& commodities) {
  std::vector<int> all;
  for (const Commodity& commodity : commodities)
    all.insert(all.end(), commodity.failures.begin(), commodity.failures.end());
  sort_unique(all);
  return all;
}

Windows::Width width_for(Spare spare) {
  return spare == Spare::turning_cycles ? Windows::Width::wide : Windows::Width::narrow;
}

}  // namespace

FlowProgram::FlowProgram(const Graph& graph, std::vector<Commodity> commodities, Spare spare)
    : graph_(graph),
      commodities_(std::move(commodities)),
      is_narrow_(spare != Spare::turning_cycles),
      windows_(graph, width_for(spare)),
      causes_(failures_of(commodities_)),
      failure_count_(size_of(causes_)),
      spare_(windows_.all().size()) {
  std::vector<double> cut(causes_.size());
  for (const Commodity& commodity : commodities_) {
    Flow& flow = flows_.emplace_back();
    for (const int failure : commodity.failures) {
      flow.layers.push_back(place_in(causes_, failure));
      cut[flow.layers.back()] += static_cast<double>(commodity.units);
    }
  }
  if (spare != Spare::any) {
    const int first = is_narrow_ ? graph.vertex_count() : 0;
    for (int i = 0; i < (is_narrow_ ? graph.edge_count() : graph.vertex_count()); ++i)
      causes_.push_back(first + i);
    for (const Windows::Loop& loop : windows_.loops())
      loops_.push_back({{failure_count_ + loop.element - first}});
  }
  base_.resize(causes_.size() * spare_.size());
  pressure_.resize(base_.size());
  // An edge needs about as many spare units as a failure cuts.
  const double typical = std::accumulate(cut.begin(), cut.end(), 0.0) / failure_count_;
  stiffness_ = tuning::flow_stiffness * size_of(spare_) / (typical * graph.edge_count());
  loop_stiffness_ = tuning::loop_stiffness * stiffness_;
  match_stiffness_ = tuning::match_stiffness * stiffness_;
}

double FlowProgram::size(const Graph& graph, const std::vector<Commodity>& commodities, Spare spare) {
  return (size_of(failures_of(commodities)) + graph.edge_count()) * Windows::count(graph, width_for(spare));
}

void FlowProgram::start_with(const SimpleCycle& cycle, double copies) {
  const auto [windows, loops] = windows_.along(cycle);
  for (int layer = 0; layer < size_of(causes_); ++layer) {
    for (const int window : windows)
      pressure_[row(layer, window)] -= static_cast<float>(stiffness_of(layer) * copies);
  }
  for (const int window : windows) spare_[window] += copies;
  for (const int loop : loops) {
    loops_[loop].shares.push_back({windows, copies});
    load(loops_[loop], windows, copies);
  }
}

double FlowProgram::cost() const {
  double sum = 0;
  for (int window = 0; window < size_of(spare_); ++window) sum += spare_[window] * cost_of(window);
  return sum;
}

double FlowProgram::length_of(const Flow& flow, const std::vector<int>& windows) const {
  float length = 0;
  for (const int layer : flow.layers) {
    for (const int window : windows) length += std::max(pressure_[row(layer, window)], 0.0F);
  }
  return length;
}

void FlowProgram::load(const Flow& flow, const std::vector<int>& windows, double units) {
  for (const int layer : flow.layers) {
    for (const int window : windows)
      pressure_[row(layer, window)] += static_cast<float>(stiffness_of(layer) * units);
  }
}

/// What the search for paths goes by. Of paths with no length, it prefers one with few windows and much room.
float FlowProgram::guide_length(std::size_t at) const {
  constexpr float tie_break = 1e-4F;
  constexpr float memory = 0.3F;
  return std::max(pressure_[at], 0.0F) + memory * base_[at] + tie_break / (1 - std::min(pressure_[at], 0.0F));
}

/// Adds the shortest path to the flow's shares, with `units` on it. Of paths with no length, it prefers one
/// with few windows and much room. Returns the work done.
template <class Ends>
double FlowProgram::offer_path(Flow& flow, const Ends& ends, double units) {
  double spent = 0;
  if (guide_layers_ != flow.layers) {
    guide_layers_ = flow.layers;
    guide_.assign(spare_.size(), 0);
    for (const int layer : flow.layers) {
      for (int window = 0; window < size_of(guide_); ++window)
        guide_[window] += guide_length(row(layer, window));
    }
    spent += 2 * work::dense_entry * size_of(spare_) * size_of(flow.layers);
  }
  Windows::Path path = windows_.shortest(ends, guide_);
  std::erase_if(flow.shares, [](const Share& share) { return share.units <= 0; });
  const auto is_same = [&](const Share& share) { return share.windows == path.windows; };
  if (!path.windows.empty() && std::none_of(flow.shares.begin(), flow.shares.end(), is_same)) {
    if (units > 0) load(flow, path.windows, units);
    flow.shares.push_back({std::move(path.windows), units});
  }
  // The next commodity of these failures is to see the room that this one takes.
  if constexpr (std::is_same_v<Ends, Windows::Way>) shift_commodity(flow);
  for (const Share& share : flow.shares) {
    for (const int window : share.windows) {
      guide_[window] = 0;
      for (const int layer : flow.layers) guide_[window] += guide_length(row(layer, window));
    }
  }
  return spent + work::subproblem + 3 * work::sparse_entry * path.steps_searched;
}

/// Moves units from the longest path in use to the shortest.
void FlowProgram::shift_commodity(Flow& flow) {
  if (flow.shares.size() < 2) return;
  std::pair<double, Share*> shortest{std::numeric_limits<double>::infinity(), nullptr};
  std::pair<double, Share*> longest{0, nullptr};
  for (Share& share : flow.shares) {
    const double length = length_of(flow, share.windows);
    if (length < shortest.first) shortest = {length, &share};
    if (length > longest.first && share.units > 0) longest = {length, &share};
  }
  if (longest.first <= shortest.first) return;
  Share& gaining = *shortest.second;
  Share& losing = *longest.second;
  int tight = 0;
  const auto soon_tight = static_cast<float>(-stiffness_ * losing.units / 2);
  for_each_difference(gaining.windows, losing.windows, [&](int window, int more, int less) {
    for (const int layer : flow.layers)
      tight += pressure_[row(layer, window)] > (more > less ? soon_tight : 0) ? 1 : 0;
  });
  const double moved =
      std::min(losing.units, (longest.first - shortest.first) / (stiffness_ * std::max(tight, 1)));
  gaining.units += moved;
  losing.units -= moved;
  load(flow, gaining.windows, moved);
  load(flow, losing.windows, -moved);
}

/// Takes a Newton step on each path, and then on the multiplier.
void FlowProgram::shift_loop(Flow& flow) {
  for (Share& share : flow.shares) {
    const auto tight = std::count_if(share.windows.begin(), share.windows.end(), [&](int window) {
      return pressure_[row(flow.layers.front(), window)] > nearly_tight;
    });
    const double curvature = match_stiffness_ + loop_stiffness_ * static_cast<double>(tight);
    const double moved = std::max(-share.units, (flow.pressure - length_of(flow, share.windows)) / curvature);
    if (moved == 0) continue;
    share.units += moved;
    flow.pressure -= match_stiffness_ * moved;
    load(flow, share.windows, moved);
  }
  const double step = tuning::length_step * (std::max(flow.pressure, 0.0) - flow.base);
  flow.base += step;
  flow.pressure += step;
}

/// Takes a Newton step on each window's spare units.
void FlowProgram::shift_spare() {
  const int count = size_of(spare_);
  std::vector<float> earned(count);
  std::vector<float> tight(count);
  for (int layer = 0; layer < size_of(causes_); ++layer) {
    const float* const pressure = &pressure_[row(layer, 0)];
    const auto stiffness = static_cast<float>(stiffness_of(layer));
#pragma omp simd
    for (int i = 0; i < count; ++i) {
      earned[i] += std::max(pressure[i], 0.0F);
      tight[i] += pressure[i] > nearly_tight ? stiffness : 0.0F;
    }
  }
  std::vector<float> relief(count);
  for (int window = 0; window < count; ++window) {
    const auto loops = std::span(windows_.all()[window].loops).first(loops_.empty() ? 0 : 2);
    double profit = earned[window] - cost_of(window);
    for (const int loop : loops) profit -= std::max(loops_[loop].pressure, 0.0) / 2;
    const double curvature =
        std::max<double>(tight[window], stiffness_) + (loops_.empty() ? 0
                                                       : is_narrow_   ? match_stiffness_
                                                                      : match_stiffness_ / 2);
    const double added = std::max(profit / curvature, -spare_[window]);
    spare_[window] += added;
    relief[window] = static_cast<float>(added);
    for (const int loop : loops) loops_[loop].pressure += match_stiffness_ * added / 2;
  }
  for (int layer = 0; layer < size_of(causes_); ++layer) {
    float* const pressure = &pressure_[row(layer, 0)];
    const auto stiffness = static_cast<float>(stiffness_of(layer));
#pragma omp simd
    for (int i = 0; i < count; ++i) pressure[i] -= stiffness * relief[i];
  }
}

void FlowProgram::move_lengths() {
  constexpr float negligible = 1e-7F;  // subnormal numbers are slow
  float* const base = base_.data();
  float* const pressure = pressure_.data();
  const std::size_t rows = base_.size();
#pragma omp simd
  for (std::size_t i = 0; i < rows; ++i) {
    const float moved = base[i] + tuning::length_step * (std::max(pressure[i], 0.0F) - base[i]);
    const float next = moved < negligible ? 0 : moved;
    pressure[i] += next - base[i];
    base[i] = next;
  }
}

double FlowProgram::round() {
  double spent = 0;
  guide_layers_.clear();
  for (int left = std::min(size_of(flows_) / tuning::rounds_a_sweep + 1, tuning::most_paths_a_round);
       left > 0; --left) {
    Flow& flow = flows_[next_flow_];
    const Commodity& commodity = commodities_[next_flow_];
    const auto has_length = [&](const Share& share) { return length_of(flow, share.windows) > 0; };
    if (sweeps_ == 0 || std::any_of(flow.shares.begin(), flow.shares.end(), has_length))
      spent += offer_path(flow, commodity.way, sweeps_ == 0 ? static_cast<double>(commodity.units) : 0);
    ensure(!flow.shares.empty(), "a commodity has a path");
    next_flow_ = (next_flow_ + 1) % flows_.size();
    sweeps_ += next_flow_ == 0 ? 1 : 0;
  }
  for (int left = (size_of(loops_) + tuning::rounds_for_all_loops - 1) / tuning::rounds_for_all_loops;
       left > 0; --left) {
    spent += offer_path(loops_[next_loop_], windows_.loops()[next_loop_], 0);
    next_loop_ = (next_loop_ + 1) % loops_.size();
  }
  for (int pass = 0; pass < tuning::flow_passes; ++pass) {
    for (Flow& flow : flows_) shift_commodity(flow);
    spent += work::visit * size_of(flows_);
    if (!is_narrow_ && sweeps_ < tuning::sweeps_to_fit_start) continue;
    shift_spare();
    for (Flow& loop : loops_) shift_loop(loop);
    move_lengths();
    spent += 2 * work::dense_entry * size_of(base_) + work::move * size_of(loops_);
  }
  return spent;
}

}  // namespace pcycle
