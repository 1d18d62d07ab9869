#include <crosspoint/crosspoint.hpp>
#include <iostream>

int main() try {
  crosspoint::Campaign campaign;
  campaign.set("processors.count", 16).set("sweep.processors.load", "[0.1, 0.2, 0.3, 0.4]");

  std::stop_source stop;
  const auto stop_halfway = [&](const crosspoint::Campaign::Progress& progress) {
    if (2 * progress.points_done >= progress.points) {
      stop.request_stop();
    }
  };
  campaign.run_with(
      {.results_file = "study.h5", .on_progress = stop_halfway, .stop = stop.get_token()});
  std::cout << crosspoint::Records::load("study.h5").pending() << " points are left\n";
  campaign.run_with({.results_file = "study.h5"}).print(std::cout);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
