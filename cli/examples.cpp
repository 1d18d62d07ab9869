#include "cli/examples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "campaign/papers/shipped.hpp"
#include "cli/console.hpp"
#include "support/names.hpp"
#include "support/system/exclusive_file.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

namespace fs = std::filesystem;

std::vector<ShippedFile> files_read_by(const ShippedFile& example) {
  std::vector<ShippedFile> files;
  std::ranges::copy_if(shipped_examples(), std::back_inserter(files), [&](const ShippedFile& file) {
    return example.text.find(fmt::format("\"{}\"", file.name)) != std::string_view::npos;
  });
  return files;
}

/// Writes nothing unless all the files can take their places.
void write_whole(const ShippedFile& example, const Options& options) {
  const bool names_file = options.output.extension() == fs::path(example.name).extension();
  const fs::path folder = names_file ? options.output.parent_path() : options.output;
  std::map<fs::path, std::string_view> texts{
      {names_file ? options.output : folder / example.name, example.text}};
  for (const ShippedFile& file : files_read_by(example)) {
    texts[folder / file.name] = file.text;
  }
  for (const auto& [path, text] : texts) {
    if (exists(path) && !options.overwrite && read_text_file(path) != text) {
      throw InputError({path},
                       "the file holds something else; choose another place, or pass --overwrite");
    }
  }
  std::error_code error;
  if (!folder.empty() && !fs::create_directories(folder, error) && error) {
    throw InputError({folder}, "cannot make the folder: " + error.message());
  }
  for (const auto& [path, text] : texts) {
    ExclusiveFile(path).replace(text);
  }
  log_notice(
      "wrote " +
      enumerated(mapped(texts, [](const auto& file) { return file.first.string(); }), "and"));
}

}  // namespace

GivenScenario given_scenario(const Options& options) {
  if (!options.example.empty()) {
    const ShippedFile& example = example_named(options.example);
    GivenScenario given{options.example, std::string(example.text)};
    for (const ShippedFile& file : files_read_by(example)) {
      given.attachments[std::string(file.name)] = std::make_shared<std::string>(file.text);
    }
    return given;
  }
  if (options.argument.empty() && options.overrides.empty()) {
    throw InputError(
        "give a scenario file, or its keys with --set; to start with, try --example switches");
  }
  return {options.argument, options.argument.empty() ? "" : read_text_file(options.argument)};
}

void write_example(const Options& options) {
  const ShippedFile& example = example_named(options.argument);
  if (!options.output.empty()) {
    write_whole(example, options);
    return;
  }
  std::cout << example.text << std::flush;
  if (const std::vector<ShippedFile> files = files_read_by(example); !files.empty()) {
    log_notice(
        fmt::format("it reads {0}; `crosspoint example {1} -o FOLDER` writes it whole, and "
                    "`crosspoint run --example {1}` runs it",
                    enumerated(names_of(files), "and"), options.argument));
  }
}

}  // namespace crosspoint
