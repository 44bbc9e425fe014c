#include "cycles/frontier/futures.hpp"

#include <tsl/robin_map.h>

#include <map>
#include <unordered_map>

#include "base/work.hpp"
#include "cycles/tuning.hpp"

namespace pcycle {
namespace {

constexpr std::uint32_t unlisted = 0;
constexpr int no_member = -1;

using NumberPair = std::array<std::uint32_t, 2>;
using Memo = tsl::robin_map<NumberPair, std::uint32_t, RangeHash>;

/// `compute` gives a number that is not known yet.
template <class Compute>
std::uint32_t recall(Memo& memo, NumberPair key, const Compute& compute) {
  const auto known = memo.find(key);
  return known != memo.end() ? known->second : memo.emplace(key, compute()).first->second;
}

/// The future before a splice, given the one after it. `symbol` is the layer's vertex, if that is a member.
PartialCycle earlier_future(const PartialCycle& later, Splice splice, int symbol) {
  std::array<int, Diagram::slots + 1> starts{};
  int holes = 0;
  for (int at = 0; at < later.size(); ++at) {
    if (later[at] == PartialCycle::hole) starts.at(++holes) = at + 1;
  }
  if (holes == 0 && !splice.on_cycle()) return later;

  PartialCycle earlier;
  int next = 0;  // among the holes as they were before the cycle was read anew
  const auto fill = [&] {
    const int hole = (holes + (splice.backwards ? splice.start - next - 1 : next - splice.start - 1)) % holes;
    for (int at = starts[hole]; at + 1 < starts[hole + 1]; ++at)
      earlier.push_back(later[splice.backwards ? starts[hole] + starts[hole + 1] - 2 - at : at]);
    ++next;
  };
  const int joins = static_cast<int>(splice.joins_left) + static_cast<int>(splice.joins_right);
  const int holes_before = splice.on_cycle() ? holes - 1 + joins : holes;
  for (int hole = 0; hole < std::max(holes_before, 1); ++hole) {
    if (hole == splice.hole) {
      if (!splice.joins_left && holes_before > 0) fill();
      if (symbol != no_member) earlier.push_back(static_cast<PartialCycle::Symbol>(symbol));
    }
    if (hole != splice.hole || !splice.joins_right) fill();
    if (holes_before > 0) earlier.push_back(PartialCycle::hole);
  }
  return earlier;
}

}  // namespace

/// Goes backwards through the layers. Most states share their list with many others, so each step on a list
/// is worked out once.
class Futures::Builder {
 public:
  explicit Builder(Futures& made) : made_(made) { made_.lists_.emplace_back(); }

  /// For each number of holes, the list of the one future in which no member joins.
  std::vector<std::uint32_t> last_lists() {
    std::vector<std::uint32_t> lists;
    for (PartialCycle holes; size_of(lists) < Diagram::slots; holes.push_back(PartialCycle::hole))
      lists.push_back(number_of({number_of(holes)}));
    return lists;
  }

  /// The lists of the `count` states before a layer. Its closed cycles have the list `closed`.
  std::vector<std::uint32_t> lists_before(const Diagram::Layer& layer, int symbol, int count,
                                          const std::vector<std::uint32_t>& lists, std::uint32_t closed) {
    constexpr std::uint32_t none_yet = ~0U;
    std::vector<std::uint32_t> before(count, none_yet);
    std::vector<Splice> splices = layer.splices;
    for (Splice& splice : splices) {
      // To the term, a vertex that only lengthens a path might as well stay off.
      if (symbol == no_member && splice.joins_left != splice.joins_right)
        splice = {.start = splice.start, .backwards = splice.backwards};
    }
    for (int state = 0; state <= layer.states(); ++state) {
      for (const Diagram::Arc arc : layer.arcs_into(state)) {
        const std::uint32_t list =
            earlier_list(state < layer.states() ? lists[state] : closed, splices[arc.splice], symbol);
        before[arc.from] = before[arc.from] == none_yet ? list : united(before[arc.from], list);
      }
    }
    std::replace(before.begin(), before.end(), none_yet, unlisted);
    made_.work_ += work::visit / 2 * size_of(layer.arcs);
    made_.bytes_ += 4.0 * count;
    return before;
  }

 private:
  using List = std::vector<std::uint32_t>;

  [[nodiscard]] bool is_full() const {
    const auto buckets =
        earlier_futures_.bucket_count() + earlier_lists_.bucket_count() + unions_.bucket_count();
    const double memos = sizeof(Memo::value_type) * static_cast<double>(buckets);
    return made_.bytes_ + memos + 2.0 * sizeof(PartialCycle) * size_of(future_numbers_) >
           tuning::most_bytes_a_term;
  }

  std::uint32_t number_of(const PartialCycle& future) {
    const auto [known, is_new] = future_numbers_.try_emplace(future, size_of(made_.futures_));
    if (is_new) {
      made_.futures_.push_back(future);
      made_.bytes_ += sizeof(PartialCycle);
    }
    made_.work_ += work::move / 2;
    return known->second;
  }

  std::uint32_t number_of(const List& list) {
    made_.work_ += work::visit / 2 * size_of(list);
    if (list.size() > tuning::most_futures_a_state) return unlisted;
    const auto hash = static_cast<std::uint32_t>(Random::scramble(RangeHash()(list)));
    for (std::uint32_t attempt = 0;; ++attempt) {
      const std::uint32_t number = recall(list_numbers_, {hash, attempt}, [&] {
        made_.lists_.push_back(list);
        made_.bytes_ += sizeof(List) + 4.0 * size_of(list);
        return size_of(made_.lists_) - 1;
      });
      if (made_.lists_[number] == list) return number;
    }
  }

  std::uint32_t earlier_list(std::uint32_t list, Splice splice, int symbol) {
    if (list == unlisted || is_full()) return unlisted;
    const std::uint32_t step = splice.number() + Splice::numbers * (splice.on_cycle() ? symbol + 1 : 0);
    return recall(earlier_lists_, {list, step}, [&] {
      scratch_.clear();
      for (const std::uint32_t future : made_.lists_[list]) {
        scratch_.push_back(recall(earlier_futures_, {future, step}, [&] {
          return number_of(earlier_future(made_.futures_[future], splice, symbol));
        }));
      }
      sort_unique(scratch_);
      return number_of(scratch_);
    });
  }

  std::uint32_t united(std::uint32_t one, std::uint32_t other) {
    if (one == other) return one;
    if (one == unlisted || other == unlisted) return unlisted;
    return recall(unions_, {std::min(one, other), std::max(one, other)}, [&] {
      const List& a = made_.lists_[one];
      const List& b = made_.lists_[other];
      scratch_.clear();
      std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(scratch_));
      return number_of(scratch_);
    });
  }

  Futures& made_;
  std::unordered_map<PartialCycle, std::uint32_t, PartialCycle::Hash> future_numbers_;
  Memo list_numbers_;
  Memo earlier_futures_;
  Memo earlier_lists_;
  Memo unions_;
  List scratch_;
};

Futures::Futures(const Term& term, const Diagram& diagram, const Deadline& deadline) {
  std::map<int, int> symbols;  // by layer
  for (const int end : term.ends()) symbols.emplace(diagram.layer_of[end], size_of(symbols));
  for (const int obstacle : term.obstacles()) symbols.emplace(diagram.layer_of.at(obstacle), term.obstacle());
  first_layer_ = symbols.begin()->first;
  const int last_layer = symbols.rbegin()->first;
  list_of_.resize(last_layer - first_layer_ + 1);

  Builder builder(*this);
  const std::vector<std::uint32_t> last_lists = builder.last_lists();
  for (const int holes : diagram.layers[last_layer].holes) list_of_.back().push_back(last_lists[holes]);
  for (int layer = last_layer; layer > first_layer_ && !deadline.passed(); --layer) {
    const auto member = symbols.find(layer);
    list_of_[layer - first_layer_ - 1] = builder.lists_before(
        diagram.layers[layer], member == symbols.end() ? no_member : member->second,
        diagram.layers[layer - 1].states(), list_of_[layer - first_layer_], last_lists[0]);
  }
}

PartialCycle Futures::completed(const PartialCycle& past, std::uint32_t future) const {
  PartialCycle cycle;
  const PartialCycle::Symbol* next = futures_[future].begin();
  for (const PartialCycle::Symbol symbol : past) {
    if (symbol != PartialCycle::hole) {
      cycle.push_back(symbol);
      continue;
    }
    for (; *next != PartialCycle::hole; ++next) cycle.push_back(*next);
    ++next;
  }
  // The past has no holes if the cycle is not begun, or if order is nothing to the term.
  for (; next != futures_[future].end(); ++next) {
    if (*next != PartialCycle::hole) cycle.push_back(*next);
  }
  return cycle;
}

}  // namespace pcycle
