// The keys that name the file of a matrix or a trace, and say how it is read.
#include "scenario/inputs/matrices/matrix_file.hpp"
#include "scenario/inputs/traces/columns.hpp"
#include "scenario/inputs/traces/trace_file.hpp"
#include "scenario/keys/key_table.hpp"

namespace crosspoint::key_table {
namespace {

Domain<std::string> formats() {
  std::vector<std::string> names{"automatic"};
  for (const auto& of_a_kind : {trace_formats(), matrix_formats()}) {
    for (const std::string& name : of_a_kind) {
      add_unique(names, name);
    }
  }
  return one_of(names);
}

Domain<std::uint64_t> address_bases() {
  Domain<std::uint64_t> bases = whole_numbers(10, 16);
  bases.allowed = "10 or 16";
  bases.read = [read = bases.read](const Value& value) {
    const auto base = read(value);
    return base == 10U || base == 16U ? base : std::nullopt;
  };
  return bases;
}

std::vector<Key> trace_keys() {
  constexpr std::size_t most_columns = 256;
  const auto roles = one_of(column_roles());
  const auto offsets =
      or_word<std::uint64_t>(whole_numbers(0, Trace::last_tick), "first", Traffic::first_tick);
  return only(
      {"to a trace", [](const Scenario& scenario) { return scenario.traffic.replayed(); }},
      {{"traffic.columns",
        field(&Traffic::columns,
              or_word<std::vector<std::string>>(
                  list_of(roles, most_columns, "a list of the words " + roles.allowed), "automatic",
                  {})),
        "What each column of a trace's table holds, whatever its header says."},
       {"traffic.address_base",
        field(&Traffic::address_base, or_absent(address_bases(), "automatic")),
        "The base of a trace's addresses that do not begin with 0x."},
       {"traffic.fetches", field(&Traffic::fetches, or_absent(flags(), "automatic")),
        "Whether a trace's instruction fetches are replayed, as reads; automatic leaves out only "
        "those of lackey."},
       {"traffic.ticks_per_cycle",
        field(&Traffic::ticks_per_cycle, or_absent(numbers(1e-6, 1e15), "automatic")),
        "The units of a trace's time that make one cycle; automatic is 1."},
       {"traffic.tick_offset",
        field(&Traffic::tick_offset,
              or_word<std::uint64_t>(offsets, "automatic", Traffic::automatic_offset)),
        "The time in a trace that becomes cycle 0; first means the time of its first request. "
        "Automatic is 0, or first if the trace would otherwise end beyond the last cycle that can "
        "be replayed."}});
}

}  // namespace

std::vector<Key> file_keys() {
  std::vector<Key> keys{
      {"traffic.file", field(&Traffic::files, one_or_each(texts("a file name"), "processor")),
       "The file of a matrix or a trace, relative to the scenario file. A trace can have one per "
       "processor, as a list or a name with wildcards.",
       read_by_pattern("traffic.file"), required},
      {"traffic.format", field(&Traffic::format, formats()),
       "How traffic.file is laid out; automatic tells that from its contents.",
       read_by_pattern("traffic.file")},
      {"traffic.row_sums",
       field(&Traffic::row_sums, one_of<RowSums>({{"automatic", RowSums::automatic},
                                                  {"ignored", RowSums::ignored},
                                                  {"relative", RowSums::relative},
                                                  {"absolute", RowSums::absolute}})),
       "Whether the sums of the matrix's rows set the processors' loads. With relative, the loads "
       "are in proportion to the sums, and processors.load is their mean. With absolute, each load "
       "is its row's sum times processors.load. Automatic ignores the sums, and warns if they "
       "differ widely.",
       Condition{"to a matrix with processors.load", [](const Scenario& scenario) {
                   return scenario.traffic.pattern == "matrix" && scenario.load_driven();
                 }}}};
  std::ranges::move(trace_keys(), std::back_inserter(keys));
  return keys;
}

}  // namespace crosspoint::key_table
