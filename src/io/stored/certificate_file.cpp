#include "io/stored/stored.hpp"

namespace pcycle {

/// The key "link", "node" or "failure".
static void failure_key(Stored& io, std::size_t& failure) {
  std::string kind = io.reading() ? "failure" : kind_of_failure(io, failure, "failure");
  for (const char* key : {"node", "link"}) {
    if (io.has(key, false)) kind = key;
  }
  io.required(kind, [&](Stored& id) { transfer_failure(id, kind, failure); });
}

static void transfer(Stored& io, Certificate::Price& row) {
  failure_key(io, row.failure);
  if (io.has("demand", row.demand.has_value())) {
    io.required("demand", from_one(present(row.demand)));
  } else {
    io.required("ends", two_nodes(row.a, row.b));
    if (io.reading() && row.b < row.a) std::swap(row.a, row.b);
  }
  io.required("price", row.price);
}

static void transfer(Stored& io, Certificate::Lengths& lengths) {
  failure_key(io, lengths.failure);
  io.optional("of_cycles", lengths.of_cycles);
  io.required("links", lengths.links);
}

/// A file has the prices in three lists: for links' failures, for nodes' failures, and for all other needs.
void transfer(Stored& io, Certificate& certificate) {
  Certificate::ByLink links;
  std::vector<Certificate::Price> segments;
  std::vector<Certificate::Price> needs;
  for (const Certificate::Price& row : certificate.prices) {
    const std::string kind = row.demand ? "need" : kind_of_failure(io, row.failure, "need");
    if (kind == "link") {
      links.emplace_back(io.file().failures.value()[failure_at(row.failure)].links.front(), row.price);
    } else {
      (kind == "node" ? segments : needs).push_back(row);
    }
  }
  constexpr Spacing indented{"\n "};
  constexpr Spacing rows{"\n ", "", "\n  "};
  io.required("bound", certificate.bound);
  io.required("scale", certificate.scale);
  io.required("links", links, indented);
  io.defaulted("segments", segments, rows);
  io.optional("needs", needs, rows);
  io.optional("capacities", certificate.capacities, indented);
  io.optional("lengths", certificate.lengths, rows);
  if (!io.reading()) return;
  for (const auto& [id, price] : links) {
    const Link& link = io.file().network->link(id);
    const auto [a, b] = std::minmax(link.source, link.target);
    certificate.prices.push_back({index(Failures::of(id)), a, b, {}, price});
  }
  std::ranges::copy(segments, std::back_inserter(certificate.prices));
  std::ranges::copy(needs, std::back_inserter(certificate.prices));
}

}  // namespace pcycle
