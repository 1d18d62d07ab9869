// Writes the manual page or docs/reference/commands-and-keys.md, from the tables that the program
// works by.
//
//   crosspoint-manuals page|reference FILE
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <fstream>

#include "cli/syntax.hpp"
#include "report/listing.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

using Rows = std::vector<std::vector<TableCell>>;

Table command_table() {
  Rows rows;
  for (const CommandInfo& command : commands()) {
    rows.push_back({fmt::format("crosspoint {} {}", command.name, command.argument), command.help});
  }
  return table_of({"name", "description"}, rows);
}

Table option_table() {
  Rows rows;
  for (const OptionInfo& option : all_options()) {
    std::vector<std::string> takers;
    for (const CommandInfo& command : commands()) {
      if (command.takes(option)) {
        takers.push_back(command.name);
      }
    }
    rows.push_back(
        {option.synopsis(), option.help,
         takers.size() == commands().size() ? "all" : fmt::to_string(fmt::join(takers, ", "))});
  }
  return table_of({"name", "description", "commands"}, rows);
}

Table exit_table() {
  return table_of(
      {"code", "description"},
      {{"0", "Done, also with saturated points"},
       {"1", "A point failed, or the results could not be stored"},
       {"2", "Bad input"},
       {"3",
        "--check found a verdict other than within, on any measure; or a figure did not reproduce"},
       {"130", "SIGINT or SIGTERM; -o keeps the finished points"}});
}

std::vector<Topic> sections() {
  std::vector<Topic> all{
      {"commands", command_table}, {"options", option_table}, {"exit status", exit_table}};
  all.insert(all.end(), all_topics().begin(), all_topics().end());
  return all;
}

void write_reference(std::ostream& out) {
  out << "# Reference\n\n`cmake --build build --target reference` writes this page from the "
         "program's own tables.\n`crosspoint --help` and `crosspoint list` print the same.\n";
  for (const Topic& topic : sections()) {
    const Table table = topic.table();
    out << "\n## " << capitalised(topic.name) << "\n\n|";
    std::string rule = "|";
    for (const Table::Column& column : table.columns) {
      out << ' ' << capitalised(column.name) << " |";
      rule += "---|";
    }
    out << '\n' << rule << '\n';
    for (std::size_t row = 0; row < table.rows; ++row) {
      out << "| `" << to_text(table.columns[0].cell(row)) << "` |";
      for (std::size_t column = 1; column < table.columns.size(); ++column) {
        out << ' ' << boost::replace_all_copy(to_text(table.columns[column].cell(row)), "|", "\\|")
            << " |";
      }
      out << '\n';
    }
  }
}

/// `text` as a line of roff, escaped so that it cannot be taken for a request.
std::string roff(std::string text) {
  boost::replace_all(text, "\\", "\\e");
  boost::replace_all(text, "-", "\\-");
  return fmt::format("\\&{}\n", text);
}

void write_page(std::ostream& out) {
  out << ".TH CROSSPOINT 1 \"\" \"crosspoint " CROSSPOINT_VERSION "\"\n.nh\n.ad l\n"
      << ".SH NAME\ncrosspoint \\- simulate interconnection networks and judge their models\n"
      << ".SH SYNOPSIS\n.B crosspoint\n.I COMMAND\n[\\fIFILE\\fR] [\\fIOPTION\\fR]...\n"
      << ".SH DESCRIPTION\n"
      << roff(purpose)
      << roff(
             "A scenario is a TOML file of the keys below. Results go to standard output, and the "
             "log to standard error. To begin:")
      << ".PP\n.EX\n"
      << roff("crosspoint example switches > study.toml")
      << roff("crosspoint run study.toml -o study.h5 --report study.html") << ".EE\n";
  for (const Topic& topic : sections()) {
    const Table table = topic.table();
    out << ".SH " << boost::to_upper_copy(topic.name) << '\n';
    for (std::size_t row = 0; row < table.rows; ++row) {
      out << ".TP\n.B\n"
          << roff(to_text(table.columns[0].cell(row))) << roff(to_text(table.columns[1].cell(row)));
      for (std::size_t column = 2; column < table.columns.size(); ++column) {
        if (const std::string text = to_text(table.columns[column].cell(row)); !text.empty()) {
          out << ".br\n" << roff(capitalised(table.columns[column].name) + ": " + text);
        }
      }
    }
  }
  out << ".SH SEE ALSO\n"
      << roff(
             "The manual and its tutorials are in share/doc/crosspoint, under the prefix of the "
             "installation.");
}

}  // namespace
}  // namespace crosspoint

int main(int argc, char** argv) try {
  const std::string kind = argc == 3 ? argv[1] : "";
  if (kind != "page" && kind != "reference") {
    throw std::invalid_argument("usage: crosspoint-manuals page|reference FILE\n");
  }
  std::ofstream file;
  file.exceptions(std::ios::failbit | std::ios::badbit);
  file.open(argv[2]);
  (kind == "page" ? crosspoint::write_page : crosspoint::write_reference)(file);
  file.close();
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
