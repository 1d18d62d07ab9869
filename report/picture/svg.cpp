#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/markup.hpp"
#include "report/picture/geometry.hpp"
#include "report/text/text_grid.hpp"

namespace crosspoint {
namespace {

constexpr std::string_view ink = "#1c2430";
constexpr std::string_view unknown_line = "#8793a3";
constexpr std::string_view unknown_fill = "#eef2f6";
constexpr std::string_view marker = "#c000c0";
constexpr double least_width = 680;

/// From pale blue through yellow to dark red. It darkens steadily, so it reads in grey too.
std::string colour_of(double busy) {
  constexpr std::array<std::array<double, 3>, 5> stops{
      {{190, 214, 235}, {168, 200, 170}, {232, 180, 60}, {222, 98, 38}, {140, 10, 30}}};
  const double place = std::clamp(busy, 0.0, 1.0) * (stops.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  std::string colour = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    colour += fmt::format("{:02x}",
                          std::lround(std::lerp(stops[below][channel], stops[below + 1][channel],
                                                place - static_cast<double>(below))));
  }
  return colour;
}

std::string colour_or(const std::optional<double>& busy, std::string_view unknown) {
  return busy ? colour_of(*busy) : std::string(unknown);
}

std::string pair_of(Spot spot) {
  return fmt::format("{:.1f},{:.1f}", spot.x, spot.y);
}

std::string text_at(Spot spot, const std::string& text, const std::string& attributes = "") {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}"{}>{}</text>)"
                     "\n",
                     spot.x, spot.y, attributes, escaped(text));
}

std::string centred(Spot spot, const std::string& text, double font,
                    std::string_view colour = ink) {
  return text_at(
      spot + Spot{0, 0.35 * font}, text,
      fmt::format(R"( font-size="{:.3g}" text-anchor="middle" fill="{}")", font, colour));
}

std::string tooltip(const Drawn& part, const std::string& remark = "") {
  const std::string others = part.count > 1 ? fmt::format(" and {} more", part.count - 1) : "";
  const std::string busy =
      part.busy ? fmt::format(": {}{:.0f}% busy", others.empty() ? "" : "up to ", 100 * *part.busy)
                : "";
  return "<title>" + escaped(part.name + others + busy + remark) + "</title>";
}

std::string rectangle(Spot centre, Spot size, const std::string& fill, double rounding,
                      const std::string& inside = "") {
  return fmt::format(
      R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" rx="{:.1f}" fill="{}" stroke="{}" stroke-width=".7">{}</rect>)"
      "\n",
      centre.x - size.x / 2, centre.y - size.y / 2, size.x, size.y, rounding, fill, ink, inside);
}

std::string ring(Spot centre, Spot size) {
  return fmt::format(
      R"(<rect class="busiest" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" rx="10" fill="none" stroke="{}" stroke-width="2.5"/>)"
      "\n",
      centre.x - size.x / 2 - 5, centre.y - size.y / 2 - 5, size.x + 10, size.y + 10, marker);
}

std::string cross_at(Spot spot) {
  return fmt::format(R"(<path d="M{}l10,10m-10,0l10,-10" stroke="{}" stroke-width="2"/>)"
                     "\n",
                     pair_of(spot - Spot{5, 5}), ink);
}

class Painter {
 public:
  explicit Painter(const Sketch& sketch)
      : sketch_(sketch), in_columns_(sketch.arrangement == Sketch::Arrangement::columns) {}

  std::string paint() const {
    // The busiest lines go on top.
    std::vector<Edge> edges = sketch_.edges;
    std::ranges::stable_sort(edges, {}, &Edge::busy);
    std::string lines;
    std::string details;
    std::string marks;
    for (const Edge& edge : edges) {
      lines += line_of(edge);
      details += arrow_of(edge) + buffer_of(edge);
      marks += edge.failed ? cross_at(along(edge, 0.5)) : "";
      marks += edge.is_busiest ? ring(along(edge, 0.5), {12, 12}) : "";
    }
    for (const Box& box : sketch_.boxes) {
      details += shape_of(box) + label_of(box);
      marks += box.is_busiest ? ring(box.centre, box.size) : "";
    }
    return headings() + "<g fill=\"none\">\n" + lines + "</g>\n" + details + marks;
  }

 private:
  std::string headings() const {
    std::string text;
    for (std::size_t column = 0; column < sketch_.headings.size(); ++column) {
      const auto first = std::ranges::find(sketch_.boxes, column, &Box::column);
      text += centred({first->centre.x, -14}, sketch_.headings[column], 12);
    }
    return text;
  }

  static std::string line_of(const Edge& edge) {
    return fmt::format(
        R"(<path class="link" d="M{}Q{} {}" stroke="{}" stroke-width="{:.1f}"{}>{}</path>)"
        "\n",
        pair_of(edge.start), pair_of(edge.control), pair_of(edge.end),
        colour_or(edge.busy, unknown_line), 1.2 + edge.busy.value_or(0),
        edge.failed ? R"( stroke-dasharray="3 3")" : "",
        tooltip(edge, edge.failed ? ": failed" : ""));
  }

  std::string arrow_of(const Edge& edge) const {
    if (in_columns_ || edge.failed || sketch_.boxes[edge.from].host ||
        sketch_.boxes[edge.to].host) {
      return "";
    }
    const Spot heading = direction_of(edge.end - edge.start);
    const Spot base = along(edge, 0.5) - 3 * heading;
    const double half = sketch_.boxes[edge.from].size.x > 40 ? 5 : 3;
    return fmt::format(
        R"(<path d="M{}L{} {}z" fill="{}"/>)"
        "\n",
        pair_of(base + 2.2 * half * heading), pair_of(base + half * right_of(heading)),
        pair_of(base - half * right_of(heading)), colour_or(edge.busy, unknown_line));
  }

  std::string buffer_of(const Edge& edge) const {
    if (edge.buffer == Edge::Buffer::none) {
      return "";
    }
    const bool at_start = edge.buffer == Edge::Buffer::at_start;
    const Spot port = at_start ? edge.start : edge.end;
    const Spot size = in_columns_ ? Spot{9, 6} : Spot{5, 5};
    const Spot outwards =
        in_columns_ ? Spot{at_start ? 1.0 : -1.0, 0} : direction_of(edge.control - port);
    const std::string full =
        edge.fullness ? fmt::format(": {:.0f}% full", 100 * *edge.fullness) : "";
    return rectangle(port + size.x / 2 * outwards, size, colour_or(edge.fullness, "#fff"), 0,
                     "<title>buffer" + full + "</title>");
  }

  static std::string shape_of(const Box& box) {
    const std::string fill = colour_or(box.busy, unknown_fill);
    if (box.kind != Box::Kind::buses) {
      const double rounding = box.is_terminal() ? 0 : 3;
      return rectangle(box.centre, box.size, fill,
                       box.kind == Box::Kind::processor ? box.size.x / 2 : rounding, tooltip(box));
    }
    constexpr std::size_t most_bars = 8;
    const std::size_t bars = std::min(box.count, most_bars);
    std::string shapes = rectangle(box.centre, box.size, "#fff", 3, tooltip(box));
    for (std::size_t bar = 0; bar < bars; ++bar) {
      const double share = (static_cast<double>(bar) + 0.5) / static_cast<double>(bars) - 0.5;
      shapes += rectangle(box.centre + Spot{share * box.size.x, 0}, {5, box.size.y}, fill, 0,
                          tooltip(box));
    }
    return shapes;
  }

  static std::string label_of(const Box& box) {
    if (box.host || box.label.empty()) {
      return "";
    }
    if (box.is_terminal()) {
      const bool is_first = box.column == 0;
      const double font = std::min(11.0, 1.15 * box.size.y);
      return text_at(
          box.centre + Spot{(is_first ? -1 : 1) * (box.size.x / 2 + 7), 0.35 * font}, box.label,
          fmt::format(R"( font-size="{:.3g}"{})", font, is_first ? R"( text-anchor="end")" : ""));
    }
    const std::vector<std::string> lines = wrapped(box.label, block_letters);
    std::string text;
    double y = -7 * static_cast<double>(lines.size() - 1);
    for (const std::string& line : lines) {
      const double font =
          std::min(11.0, 1.6 * box.size.x / static_cast<double>(display_width(line)));
      text += centred(box.centre + Spot{0, y}, line, font, box.busy > 0.7 ? "#fff" : ink);
      y += 14;
    }
    return text;
  }

  const Sketch& sketch_;
  bool in_columns_;
};

std::string colour_bar(Spot start) {
  constexpr int steps = 50;
  constexpr double step = 4;
  std::string bar;
  for (int place = 0; place < steps; ++place) {
    bar += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="12" fill="{}"/>)",
                       start.x + 24 + step * place, start.y - 10, step + 0.5,
                       colour_of((place + 0.5) / steps));
  }
  return text_at(start, "0%") + bar + "\n" +
         text_at(start + Spot{30 + step * steps, 0}, "100% busy");
}

/// A sample of each shape that the picture has, with its name.
std::string key_of(const Sketch& sketch, const std::string& ringed, Spot next) {
  std::string key;
  const auto add = [&](bool occurs, const std::string& name, const std::string& sample) {
    if (occurs) {
      key += sample + text_at(next + Spot{14, 4}, name);
      next.x += 38 + 6.5 * static_cast<double>(name.size());
    }
  };
  const auto has = [&](Box::Kind kind) {
    return std::ranges::count(sketch.boxes, kind, &Box::kind) > 0;
  };
  const std::string fill(unknown_fill);
  add(has(Box::Kind::processor), "processor", rectangle(next, {12, 12}, fill, 6));
  add(has(Box::Kind::module), "module", rectangle(next, {12, 12}, fill, 0));
  add(has(Box::Kind::passage), "fork or register", rectangle(next, {7, 7}, fill, 3));
  add(std::ranges::any_of(sketch.edges,
                          [](const Edge& edge) { return edge.buffer != Edge::Buffer::none; }),
      "buffer", rectangle(next, {9, 6}, "#fff", 0));
  add(std::ranges::any_of(sketch.edges, &Edge::failed), "failed link", cross_at(next));
  add(std::ranges::any_of(sketch.edges, &Edge::is_busiest) ||
          std::ranges::any_of(sketch.boxes, &Box::is_busiest),
      ringed, ring(next, {6, 6}));
  return key;
}

}  // namespace

std::string to_svg(const Sketch& sketch, const Captions& captions) {
  constexpr double left = 16;
  const double width = std::max(least_width, sketch.size.x);
  std::string body;
  double y = 6;
  const auto write = [&](const std::string& text, double font, const std::string& attributes) {
    // No letter is measured, so the lines are cut for rather wide ones.
    for (const std::string& line :
         wrapped(text, static_cast<std::size_t>((width - 2 * left) / (0.58 * font)))) {
      y += 1.4 * font;
      body += text_at({left, y}, line, attributes);
    }
  };
  write(captions.title, 15, R"( font-size="15" font-weight="bold")");
  y += sketch.headings.empty() ? 4 : 40;
  body += fmt::format("<g transform=\"translate({})\">\n{}</g>\n",
                      pair_of({(width - sketch.size.x) / 2, y}), Painter(sketch).paint());
  y += sketch.size.y + 24;
  body += key_of(sketch, captions.ring, {left + 8, y});
  y += 12;
  if (std::ranges::any_of(sketch.boxes, [](const Box& box) { return box.busy.has_value(); })) {
    body += colour_bar({left, y + 18});
    y += 26;
  }
  std::ranges::for_each(captions.notes, [&](const std::string& note) { write(note, 12, ""); });
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="Crosspoint" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}")"
      R"( font-family="system-ui, sans-serif" font-size="12" fill="{2}" role="img">)"
      "\n<title>{3}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{4}</svg>\n",
      width, y + 14, ink, escaped(captions.title), body);
}

}  // namespace crosspoint
