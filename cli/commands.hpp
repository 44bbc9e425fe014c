#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "pcycle/analyze.hpp"
#include "pcycle/compare.hpp"
#include "pcycle/plan.hpp"

// What each command is given. main.cpp alone knows the argument parser.

namespace pcycle::cli {

enum class Exit {
  done = 0,
  fault = 1,
  bad_input = 2,
  no_design = 3,
  unproven = 4,
  internal_error = 70,
  interrupted = 130
};

struct InputArguments {
  std::string network{};
  std::string format{};
  std::string demands{};
  std::string traffic{};
  double channel_rate = 0;  ///< 0: not given
  std::uint64_t seed = 1;
  std::string nodes{};
  std::string traffic_column{};
  std::optional<double> snap_km{};
};

/// Where risk groups come from.
struct GroupArguments {
  std::string file;
  bool own = false;  ///< the network's
};

struct TableArguments {
  std::string folder;
  bool force = false;
};

/// What `design` and the studies all take.
struct ProblemArguments {
  InputArguments input;
  GroupArguments groups;
  Options options;
  std::string keep;
  std::string cycles;
  std::string unprotected;
  std::string equipment;
  bool verbose = false;
};

struct DesignArguments : ProblemArguments {
  std::string output;
  std::string lp_file;
  std::string report;
  bool strict = false;
};

/// Where a study's results go, beside its summary.
struct StudyOutputs {
  std::string report;
  std::string table;
  bool json = false;
};

struct ForecastArguments : ProblemArguments {
  std::optional<int> years;
  std::optional<double> growth;
  AssignOptions lighting;
  std::string folder;
  bool json = false;
};

struct ExpandArguments : ProblemArguments {
  std::string candidates;
  std::string output;
  StudyOutputs outputs;
};

struct EvaluateArguments : ProblemArguments {
  std::string given;
  std::string output;
  StudyOutputs outputs;
};

struct ConvertArguments {
  InputArguments input;
  std::string output;
  std::string ducts;
  std::optional<double> within_m;
  std::optional<double> along_km;
};

struct CompareArguments : ProblemArguments {
  CompareOptions which;
  StudyOutputs outputs;
};

struct AssignArguments {
  std::string design;
  AssignOptions options;
  std::string equipment;
  std::string keep;
  std::string output;
  TableArguments tables;
  std::string report;
};

struct VerifyArguments {
  std::string file;
  bool bound = false;
  std::optional<double> time_limit;
};

struct ReportArguments {
  std::string design;
  std::string output;
  TableArguments tables;
};

struct AnalyzeArguments {
  std::string design;
  AnalysisOptions options;
  std::string down;
  GroupArguments groups;
  bool json = false;
};

enum class ReportKind { page, figure, geojson };

/// By its name. Fails for any other.
ReportKind report_kind(const std::string& output);
std::string report_text(const Design& design, ReportKind kind);
std::string report_text(const Plan& plan, ReportKind kind);

Exit run_assign(const AssignArguments& arguments);
Exit run_compare(const CompareArguments& arguments);
Exit run_forecast(const ForecastArguments& arguments);
Exit run_expand(const ExpandArguments& arguments);
Exit run_evaluate(const EvaluateArguments& arguments);
Exit run_report(const ReportArguments& arguments);
Exit run_analyze(const AnalyzeArguments& arguments);
Exit run_convert(const ConvertArguments& arguments);
Exit run_design(const DesignArguments& arguments);
Exit run_verify(const VerifyArguments& arguments);

}  // namespace pcycle::cli
