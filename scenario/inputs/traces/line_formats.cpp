#include "scenario/inputs/traces/line_formats.hpp"

#include <algorithm>
#include <array>

#include "scenario/inputs/labels.hpp"

namespace crosspoint {
namespace {

/// Takes the next word off `text`. It is empty at the end.
std::string_view take_word(std::string_view& text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t'; };
  const auto* const start = std::ranges::find_if_not(text, is_space);
  const auto* const end = std::find_if(start, text.end(), is_space);
  text = {end, text.end()};
  return {start, end};
}

bool is_used_up(std::string_view text) {
  return take_word(text).empty();
}

bool set_time(TraceLine& line, std::string_view word) {
  const auto time = digits_of(word);
  line.time = time.value_or(0);
  return time.has_value();
}

bool set_operation(TraceLine& line, std::string_view word) {
  line.operation = operation_named(word).value_or(Operation::none);
  return line.operation != Operation::none;
}

/// `0x4cbd56c0 W`, or as Ramulator 2 has it, `ST 0x4cbd56c0`.
[[gnu::flatten]] bool parse_ramulator(std::string_view text, TraceLine& line) {
  const std::string_view first = take_word(text);
  const std::string_view second = take_word(text);
  line.may_be_decimal = first == "LD" || first == "ST";
  line.address = line.may_be_decimal ? second : first;
  return set_operation(line, line.may_be_decimal ? first : second) && is_used_up(text);
}

/// The other instructions before a read, its address, and perhaps R, W or an address written back.
[[gnu::flatten]] bool parse_ramulator_cpu(std::string_view text, TraceLine& line) {
  const bool timed = set_time(line, take_word(text));
  line.address = take_word(text);
  line.may_be_decimal = true;
  const std::string_view third = take_word(text);
  line.operation = third == "W" ? Operation::write : Operation::read;
  line.written_back = third == "R" || third == "W" ? "" : third;
  return timed && !line.address.empty() && is_used_up(text);
}

[[gnu::flatten]] bool parse_dramsim3(std::string_view text, TraceLine& line) {
  line.address = take_word(text);
  return set_operation(line, take_word(text)) && set_time(line, take_word(text)) &&
         is_used_up(text);
}

/// `31: (128) write 0x400140 0x1234`, where the length and the data may be missing.
[[gnu::flatten]] bool parse_dramsys(std::string_view text, TraceLine& line) {
  const std::string_view time = take_word(text);
  if (!time.ends_with(':') || !set_time(line, time.substr(0, time.size() - 1))) {
    return false;
  }
  const std::string_view word = take_word(text);
  const std::string_view command = word.starts_with('(') ? take_word(text) : word;
  line.address = take_word(text);
  return (command == "read" || command == "write") && set_operation(line, command) &&
         !line.address.empty();
}

/// A digit and an address, or in the extended format a letter, an address and a size. Dinero
/// ignores the rest of the line. Its last two labels flush or invalidate the cache.
[[gnu::flatten]] bool parse_dinero(std::string_view text, TraceLine& line) {
  constexpr std::string_view labels = "012345rwimcv";
  constexpr std::array meanings{Operation::read,  Operation::write, Operation::fetch,
                                Operation::other, Operation::none,  Operation::none};
  const std::string_view label = take_word(text);
  const std::size_t place = label.size() == 1 ? labels.find(label[0]) : std::string_view::npos;
  if (place == std::string_view::npos) {
    return false;
  }
  line.operation = meanings[place % meanings.size()];
  line.address = take_word(text);
  const bool is_extended = place >= meanings.size();
  return !line.address.empty() && (!is_extended || could_be_address(take_word(text)));
}

/// ` L 1ffefff8a0,8`, among Valgrind's own messages and the lines that name superblocks.
[[gnu::flatten]] bool parse_lackey(std::string_view text, TraceLine& line) {
  const std::string_view kind = take_word(text);
  if (kind.size() != 1) {
    return kind.starts_with("==") || kind.starts_with("--") || kind == "SB";
  }
  const std::string_view place = take_word(text);
  line.address = {place.begin(), std::ranges::find(place, ',')};
  const std::string_view size = place.substr(std::min(place.size(), line.address.size() + 1));
  return (kind[0] == 'I' || kind[0] == 'L' || kind[0] == 'S' || kind[0] == 'M') &&
         set_operation(line, kind) && !line.address.empty() && digits_of(size) && is_used_up(text);
}

/// `0x7f85d3b852d3: W 0x7fffc7177908`. Variants of the tool add a size, a value or `TID: 2`.
[[gnu::flatten]] bool parse_pinatrace(std::string_view text, TraceLine& line) {
  const auto without_mark = [](std::string_view word) {
    return word.substr(0, word.find_last_not_of(";,") + 1);
  };
  const std::string_view instruction = take_word(text);
  const std::string_view kind = take_word(text);
  line.address = without_mark(take_word(text));
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
    if (!has_hex_prefix(word) && Heading(word).is_one_of("tid thread")) {
      line.thread = digits_of(without_mark(take_word(text)));
      if (!line.thread) {
        return false;
      }
    }
  }
  if (line.address == "(nil)") {
    line.address = "0";  // As printf writes a null pointer.
  }
  return has_hex_prefix(instruction) && instruction.ends_with(':') &&
         (kind == "R" || kind == "W") && set_operation(line, kind) && !line.address.empty();
}

bool has_bare_hexadecimal(std::span<const TraceLine> lines) {
  return std::ranges::any_of(lines, is_bare_hexadecimal, &TraceLine::address);
}

/// Decimal digits alone could be a cycle or a processor as well.
bool has_hexadecimal(std::span<const TraceLine> lines) {
  return has_bare_hexadecimal(lines) ||
         std::ranges::any_of(lines, has_hex_prefix, &TraceLine::address);
}

bool tells_ramulator(std::span<const TraceLine> lines) {
  return lines.front().may_be_decimal || has_hexadecimal(lines);
}

/// Its first column must be no clock and no label of Dinero, and its second no processor or module.
bool tells_ramulator_cpu(std::span<const TraceLine> lines) {
  constexpr std::uint64_t last_label = 5;
  return !has_hexadecimal(lines) && !std::ranges::is_sorted(lines, {}, &TraceLine::time) &&
         std::ranges::max(lines, {}, &TraceLine::time).time > last_label &&
         std::ranges::any_of(lines, [](const TraceLine& line) {
           return digits_of(line.address) > Trace::last_processor;
         });
}

}  // namespace

std::span<const LineFormat> line_formats() {
  using enum TraceTiming;
  static constexpr std::array<LineFormat, 8> formats{{
      {"ramulator", "a memory trace of Ramulator", "0x4cbd56c0 W", parse_ramulator, tells_ramulator,
       none},
      {"ramulator-cpu", "a CPU trace of Ramulator", "8 20841280", parse_ramulator_cpu,
       tells_ramulator_cpu, since_issue},
      {"dramsim3", "a trace of DRAMsim3", "0x2000D5C0 READ 30", parse_dramsim3, has_hexadecimal,
       absolute},
      {"dramsys", "a trace of DRAMSys", "31: read 0x400140", parse_dramsys, nullptr, absolute},
      {"dramsys-relative", "a relative trace of DRAMSys", "31: read 0x400140", parse_dramsys,
       nullptr, since_answer},
      {"dinero", "a trace of Dinero", "2 408ed4", parse_dinero, has_bare_hexadecimal, none},
      {"lackey", "a trace of Valgrind's lackey", " L 04222cac,8", parse_lackey, nullptr, none,
       false},
      {"pinatrace", "a trace of Pin's pinatrace", "0x401000: R 0x7ffc08", parse_pinatrace, nullptr,
       none},
  }};
  return formats;
}

}  // namespace crosspoint
