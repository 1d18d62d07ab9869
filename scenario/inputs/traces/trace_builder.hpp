#pragma once

#include <map>

#include "scenario/inputs/traces/address_reader.hpp"
#include "scenario/inputs/traces/operation.hpp"
#include "scenario/inputs/traces/trace_file.hpp"

namespace crosspoint {

/// Gathers the lines of one or more files, of whatever format, into a trace.
class TraceBuilder {
 public:
  /// Who sends a request: the processor of its file, that of its thread, or one that it names.
  enum class Sender { file, thread, processor };

  /// What a file says of each request.
  struct Layout {
    std::string format;  ///< Completes "it is read as ...".
    TraceTiming timing = TraceTiming::none;
    Sender sender = Sender::file;
    bool holds_addresses = true;
    bool has_operations = true;
    bool replays_fetches = true;  ///< Unless traffic.fetches is given.
    bool plays_in_order = false;  ///< A time that goes back is then no error.
  };

  struct Access {
    Operation operation = Operation::other;
    std::uint64_t target = 0;
    /// Without absolute times, those since the sender's last request.
    std::uint64_t ticks = 1;
    std::uint64_t sender = 0;
  };

  explicit TraceBuilder(const Traffic& traffic);

  /// Each file begins with this, even one that turns out to be empty.
  void open_file(const Origin& origin);
  /// Throws InputError if the file does not go with the earlier ones.
  void set_layout(Layout layout);
  void add(const Access& access);
  TraceFile finish() &&;

  /// The line that is being read.
  const Origin& origin() const { return origin_; }
  void move_to(std::size_t line) { origin_.line = line; }

  AddressReader& addresses() { return addresses_; }
  void warn(const std::string& warning);
  /// The file's times are in `unit`, which is not the cycle.
  void counts_in(const std::string& unit) { result_.time_unit = unit; }

 private:
  std::size_t lane_of(std::uint64_t sender);
  void append(const Access& access, bool is_write);
  std::string summary() const;

  std::optional<bool> fetches_;
  AddressReader addresses_;
  Origin origin_;
  std::size_t files_ = 0;
  Layout layout_;
  std::vector<std::string> formats_;
  std::shared_ptr<Trace> trace_;
  /// By file and thread. Lanes are numbered as they appear, and sorted at the end.
  std::map<std::pair<std::size_t, std::uint64_t>, std::size_t> lanes_;
  std::size_t fetches_left_out_ = 0;
  std::size_t non_requests_ = 0;
  std::size_t of_unknown_kind_ = 0;
  bool has_gone_back_ = false;
  TraceFile result_;
};

}  // namespace crosspoint
