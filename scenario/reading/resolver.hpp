#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "scenario/keys/keys.hpp"
#include "scenario/reading/traffic_files.hpp"

namespace crosspoint {

struct PlatformFile;

/// Whether the processors keep refused requests unless processors.queue is given. They do for a
/// trace, which is work that must be done, except where the switches themselves drop packets.
bool keeps_refused_by_default(const Scenario& scenario);

/// Turns settings into scenarios that are fit to run: complete, consistent, and with their input
/// files read. Scenarios from one resolver share those files.
class Resolver {
 public:
  /// Input files are relative to `scenario_file`, or to the working folder when that is empty.
  explicit Resolver(std::filesystem::path scenario_file = {}, Attachments attachments = {})
      : scenario_file_(std::move(scenario_file)),
        inputs_(scenario_file_.parent_path(), std::move(attachments)) {}

  /// Throws InputError, naming the setting at fault.
  Scenario resolve(const Settings& settings);

  /// The text of every file read so far, by the name that the scenario gives it. A very long trace
  /// has a line with its size and checksum instead.
  const std::map<std::string, std::string>& input_files() const { return inputs_.texts(); }

 private:
  const std::string& read_table(const std::string& name, const Setting& file);
  const PlatformFile& inspect(const std::string& name, const Setting& file);
  void load_platform(Scenario& scenario, const Setting& file);
  void load_links(GraphLinks& links, const Setting& file);

  std::filesystem::path scenario_file_;
  InputFolder inputs_;
  TrafficFiles traffic_files_;
  std::map<std::string, std::shared_ptr<const LinkList>> link_lists_;
  std::map<std::string, std::shared_ptr<const PlatformFile>> platform_files_;
  std::map<std::string, std::shared_ptr<const Platform>> platforms_;
};

}  // namespace crosspoint
