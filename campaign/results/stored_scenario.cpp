#include "campaign/results/stored_scenario.hpp"

#include <algorithm>

#include "scenario/inputs/traces/trace_file.hpp"
#include "scenario/reading/resolver.hpp"

namespace crosspoint {

StoredScenario stored_scenario(const Provenance& given, std::size_t point) {
  const Document document = read_document(given.text, given.file_name, given.overrides);
  if (point >= count_points(document)) {
    throw InputError("the stored scenario does not have this point");
  }
  Settings settings = settings_at(document, point);
  Attachments files;
  bool is_whole = true;
  for (const auto& [name, text] : given.input_files) {
    files[name] = std::make_shared<std::string>(text);
    is_whole = is_whole && !text.starts_with(omitted_text_mark);
  }
  if (!is_whole) {
    std::erase_if(settings,
                  [](const Setting& each) { return each.key().name.starts_with("traffic."); });
    settings.emplace_back(*find_key("processors.load"), Value{0.5}, Origin{});
  }
  return {Resolver(given.file_name, std::move(files)).resolve(settings), is_whole};
}

}  // namespace crosspoint
