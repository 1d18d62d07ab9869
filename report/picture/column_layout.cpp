#include <algorithm>
#include <numeric>

#include "report/picture/geometry.hpp"
#include "report/picture/layout.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// Between two boxes of a column, where each port has a row.
constexpr double gap_in_rows = 0.4;

class ColumnLayout {
 public:
  explicit ColumnLayout(Sketch& sketch)
      : sketch_(sketch), inputs_(sketch.boxes.size()), outputs_(sketch.boxes.size()) {
    for (Edge& edge : sketch.edges) {
      outputs_[edge.from].push_back(&edge);
      inputs_[edge.to].push_back(&edge);
    }
  }

  void apply() {
    std::vector<std::vector<std::size_t>> columns(sketch_.headings.size());
    for (std::size_t box = 0; box < sketch_.boxes.size(); ++box) {
      columns[sketch_.boxes[box].column].push_back(box);
    }
    const double rows =
        std::ranges::max(mapped(columns, [this](const auto& boxes) { return rows_of(boxes); }));
    const bool has_blocks = std::ranges::any_of(sketch_.boxes, is_block);
    const auto gaps = static_cast<double>(columns.size() - 1);
    const double pitch = std::clamp(820 / gaps, has_blocks ? 135.0 : 64.0, 200.0);
    sketch_.size = {gaps * pitch + 2 * side_margin,
                    std::clamp(26 * rows, has_blocks ? 300.0 : 60.0, 704.0)};
    for (std::size_t column = 0; column < columns.size(); ++column) {
      stack(columns[column], side_margin + pitch * static_cast<double>(column));
    }
    for (std::size_t box = 0; box < sketch_.boxes.size(); ++box) {
      attach(sketch_.boxes[box], outputs_[box], true);
      attach(sketch_.boxes[box], inputs_[box], false);
    }
    std::ranges::for_each(sketch_.edges, [this](Edge& edge) { steer(edge); });
  }

 private:
  double rows_of(std::size_t box) const {
    const std::size_t ports = std::max({inputs_[box].size(), outputs_[box].size(), 1UL});
    const bool is_bundled = sketch_.is_grouped || sketch_.boxes[box].is_terminal();
    return is_bundled && !sketch_.boxes[box].label.empty() ? 1 : static_cast<double>(ports);
  }
  double rows_of(const std::vector<std::size_t>& boxes) const {
    return std::transform_reduce(boxes.begin(), boxes.end(), 0.0, std::plus{},
                                 [this](std::size_t box) { return rows_of(box); });
  }

  /// Each box gets a share of the height by its ports.
  void stack(std::vector<std::size_t>& column, double x) {
    const double row = sketch_.size.y / rows_of(column);
    double top = 0;
    for (const std::size_t number : column) {
      Box& box = sketch_.boxes[number];
      const double height = row * rows_of(number);
      box.centre = {x, top + height / 2};
      box.size = size_within(box, height, row);
      top += height;
    }
  }

  static Spot size_within(const Box& box, double height, double row) {
    if (box.is_terminal() || box.kind == Box::Kind::passage) {
      const double side = std::min(0.75 * height, box.is_terminal() ? 16.0 : 7.0);
      return {side, side};
    }
    if (is_block(box)) {
      return size_of_block(box);
    }
    const double width = box.kind == Box::Kind::buses ? 72 : 24;
    return {box.label.empty() ? width : 36, height - gap_in_rows * std::min(row, 40.0)};
  }

  /// The edges meet a box in the order of their other ends, so that they do not cross there.
  void attach(const Box& box, std::vector<Edge*>& edges, bool leaving) const {
    std::ranges::stable_sort(edges, {}, [&](const Edge* edge) {
      return sketch_.boxes[leaving ? edge->to : edge->from].centre.y;
    });
    const auto ports = static_cast<double>(edges.size());
    const double spacing = box.size.y / (ports - gap_in_rows);
    for (double port = 0.5; Edge * edge : edges) {
      (leaving ? edge->start : edge->end) =
          box.centre + Spot{(leaving ? 0.5 : -0.5) * box.size.x, (port++ - ports / 2) * spacing};
    }
  }

  /// An edge that skips columns takes the least bend that clears their boxes, if there is one.
  void steer(Edge& edge) const {
    const Spot middle = 0.5 * (edge.start + edge.end);
    const bool skips = sketch_.boxes[edge.to].column > sketch_.boxes[edge.from].column + 1;
    for (const double bend : {0, -24, 24, -60, 60, -120, 120, -200, 200, -280, 280, 0}) {
      edge.control = middle + Spot{0, bend};
      const double peak = along(edge, 0.5).y;
      if (!skips || (peak > 0 && peak < sketch_.size.y && !hits_a_box(edge, sketch_))) {
        return;
      }
    }
  }

  Sketch& sketch_;
  std::vector<std::vector<Edge*>> inputs_;
  std::vector<std::vector<Edge*>> outputs_;
};

}  // namespace

void lay_out_in_columns(Sketch& sketch) {
  ColumnLayout(sketch).apply();
}

}  // namespace crosspoint
