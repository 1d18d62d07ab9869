#pragma once

#include <functional>

#include "scenario/traffic/trace.hpp"
#include "support/byte_reader.hpp"

namespace crosspoint {

/// What a trace says of time: nothing, when each request comes, or how long after the last. That
/// counts from its issue or from its answer.
enum class TraceTiming { none, absolute, since_issue, since_answer };

/// Begins the line that stands for the text of a file that is too long for a results file.
inline constexpr std::string_view omitted_text_mark = "# Too long to keep: ";

struct TraceFile {
  std::shared_ptr<const Trace> trace;
  /// What the results file keeps of each file: the text, or past 16 MiB in all only its size and
  /// checksum.
  std::vector<std::string> texts;
  std::string summary;  ///< Completes "it is read as ...".
  std::vector<std::string> warnings;

  TraceTiming timing = TraceTiming::none;
  std::string time_unit;  ///< Empty for cycles, or if the file does not say.
  std::string senders;    ///< "files" or "threads", where those stand for the processors.
  bool has_fetches = false;
};

/// The words of traffic.format that are for traces.
std::vector<std::string> trace_formats();

/// Reads the files of a trace in one pass, as the keys of `traffic` say. Throws InputError.
TraceFile read_trace(std::size_t files, const std::function<ByteReader(std::size_t)>& open,
                     const Traffic& traffic);

}  // namespace crosspoint
