#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pcycle/solve.hpp"

namespace pcycle {

/// A link that could be built, between two nodes of a network.
struct CandidateLink {
  Link link{};
  /// Of building it, in the units of the design's cost.
  double price = 0;
};

struct CandidatesFile {
  std::vector<CandidateLink> candidates{};
  std::vector<std::string> notices{};
};

/// Reads a list of links, which may have a `price`. Those without an id are named N1, N2 and so on. Throws
/// `InputError` with the place and the cause.
[[nodiscard]] CandidatesFile read_candidates(const std::filesystem::path& path, const Network& network);

struct Expansion {
  /// Against the network as it is.
  struct Saving {
    /// In working plus spare cost, net of the price.
    double amount = 0;
    /// The two designs' gaps leave the true saving between these.
    double least = 0;
    double most = 0;
    /// The demands that fewer failures lose now.
    std::vector<std::string> newly_protected{};
    /// Their units, less those of the demands that more failures lose on their new routes.
    Units protected_units = 0;
  };

  Design before{};
  std::vector<CandidateLink> candidates{};
  /// Of each candidate alone. None if it was not tried, or no design with it fits the capacities.
  std::vector<std::optional<Saving>> savings{};
  /// Places in `candidates`, in the order of their choice.
  std::vector<std::size_t> chosen{};
  /// Of those together, and the design that has them.
  Saving saving{};
  Design after{};
  /// `exhausted` once no further candidate pays.
  Stop stopped = Stop::unknown;
};

/// Tries each candidate, and then chooses greedily: the one that saves most, for as long as one saves
/// anything and exposes no more traffic. The time limit is for all designs together, and an interrupt gives
/// the results so far. Throws as `solve` does.
[[nodiscard]] Expansion expand(const Network& network, const std::vector<CandidateLink>& candidates,
                               const Options& options = {});

[[nodiscard]] std::string to_json(const Expansion& expansion);
/// A row for each candidate.
[[nodiscard]] std::string to_csv(const Expansion& expansion);
[[nodiscard]] std::string to_html(const Expansion& expansion);

}  // namespace pcycle
