#include "report/picture/springs.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/circle_layout.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/kamada_kawai_spring_layout.hpp>
#include <cmath>
#include <complex>

#include "report/picture/geometry.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using SpringGraph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                          boost::property<boost::edge_weight_t, double>>;

/// The method needs a distance between any two nodes, so separate parts get a long spring.
void join_parts(SpringGraph& graph) {
  std::vector<std::size_t> part(num_vertices(graph));
  const std::size_t parts = connected_components(graph, part.data());
  for (std::size_t other = 1; other < parts; ++other) {
    add_edge(0, static_cast<std::size_t>(std::ranges::find(part, other) - part.begin()), 2.0,
             graph);
  }
}

/// Turns the places so that their longest extent lies across the page.
std::vector<Spot> laid_flat(const std::vector<Spot>& places) {
  Spot sum;
  for (const Spot place : places) {
    sum = sum + place;
  }
  const Spot mean = 1 / static_cast<double>(places.size()) * sum;
  // The square of a complex number doubles its angle, so that opposite places add up.
  std::complex<double> squares;
  for (const Spot place : places) {
    const std::complex offset(place.x - mean.x, place.y - mean.y);
    squares += offset * offset;
  }
  const std::complex<double> turn = std::polar(1.0, -std::arg(squares) / 2);
  return mapped(places, [turn](Spot place) {
    const std::complex<double> turned = turn * std::complex(place.x, place.y);
    return Spot{turned.real(), turned.imag()};
  });
}

}  // namespace

std::vector<Spot> spring_layout(std::size_t count,
                                const std::vector<std::pair<std::size_t, std::size_t>>& links) {
  if (count < 3) {
    return std::vector<Spot>{{0, 0}, {1, 0}};
  }
  SpringGraph graph(count);
  for (const auto& [from, to] : links) {
    add_edge(from, to, 1.0, graph);
  }
  join_parts(graph);
  using Plane = boost::square_topology<>;
  std::vector<Plane::point_type> places(count);
  circle_graph_layout(graph, places.data(), std::sqrt(static_cast<double>(count)) / 2);
  const std::vector<Plane::point_type> circle = places;
  // Newton's steps can go round in circles, so their number is limited.
  const auto is_done = [steps = 400 * count](double force, auto /*node*/, const auto& /*graph*/,
                                             bool /*of_all*/) mutable {
    steps -= steps > 0 ? 1 : 0;
    return steps == 0 || !std::isfinite(force) || force < 1e-3;
  };
  kamada_kawai_spring_layout(graph, places.data(), get(boost::edge_weight, graph), Plane(),
                             boost::edge_length(1.0), is_done);
  const bool has_diverged = std::ranges::any_of(
      places, [](const Plane::point_type& place) { return !std::isfinite(place[0] + place[1]); });
  return laid_flat(mapped(has_diverged ? circle : places, [](const Plane::point_type& place) {
    return Spot{place[0], place[1]};
  }));
}

}  // namespace crosspoint
