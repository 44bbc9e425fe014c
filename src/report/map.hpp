#pragma once

#include <string>
#include <vector>

#include "pcycle/design.hpp"
#include "report/labels.hpp"

namespace pcycle {

/// These differ in lightness, so they stay distinct in grey and under colour blindness. Where they do not,
/// dashes tell them apart.
namespace colour {
constexpr std::string_view working = "#0b4a7a";
constexpr std::string_view spare = "#93cdf0";
constexpr std::string_view cycle = "#007a5a";
constexpr std::string_view lost = "#d55e00";
constexpr std::string_view faint = "#ccd3da";
constexpr std::string_view land = "#fdfdfa";
constexpr std::string_view sea = "#edf3f8";
constexpr std::string_view coast = "#cfdae3";
constexpr std::string_view ink = "#1c2733";
}  // namespace colour

constexpr std::string_view svg_font = R"(font-family="Helvetica, Arial, 'Liberation Sans', sans-serif")";

/// A design's network as SVG, for the page and the figure alike.
class Map {
 public:
  explicit Map(const Design& design);

  /// The box that holds the nodes and their labels.
  [[nodiscard]] Point corner() const { return corner_; }
  [[nodiscard]] Point size() const { return size_; }
  [[nodiscard]] Point point(NodeId node) const { return layout_.points[index(node)]; }
  /// The `d` of a path along these links. Parallel links bow apart.
  [[nodiscard]] std::string path(const std::vector<LinkId>& links) const;
  /// The same for a link that the network does not have yet, and the point halfway along it.
  [[nodiscard]] std::string path(const Link& link) const;
  [[nodiscard]] Point middle(const Link& link) const;

  /// The land in the box, and beyond each side by this share of the box's longer side. Nothing unless the
  /// nodes stand at their longitudes and latitudes.
  [[nodiscard]] std::string land(double beyond) const;
  /// A window is seldom of the box's shape, and shows more than it.
  static constexpr double room_to_pan = 0.5;
  /// A link is as wide as its working and spare units, with the working part inside.
  [[nodiscard]] std::string links() const;
  /// The labels that need zooming in are there but hidden.
  [[nodiscard]] std::string nodes() const;
  /// 20 high, and `legend_width` wide.
  [[nodiscard]] std::string legend() const;
  static constexpr double legend_width = 560;
  /// What a reader should know about the nodes' places, and whose the coastline is.
  [[nodiscard]] std::string caveat() const;

 private:
  [[nodiscard]] std::string bowed_path(const Link& link, double bow) const;
  [[nodiscard]] bool shows_land() const;

  const Design& design_;
  NodeLayout layout_;
  double radius_;
  double font_size_;
  std::vector<Units> working_;
  std::vector<Units> spare_;
  std::vector<MapLabel> labels_;
  double heaviest_ = 1;
  double width_a_unit_ = 0;
  std::vector<double> bows_;
  Point corner_;
  Point size_;
};

}  // namespace pcycle
