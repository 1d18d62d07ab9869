#include "crosspoint/cli/page_file.hpp"

#include <fstream>

#include "crosspoint/campaign/exclusive_file.hpp"
#include "crosspoint/cli/interrupts.hpp"
#include "crosspoint/report/page.hpp"

namespace crosspoint {

void check_page_file(const std::filesystem::path& path, bool overwrite) {
  const DeferredInterrupts deferral;
  const ExclusiveFile file(path);
  std::string start(200, '\0');
  std::ifstream old(path);
  old.read(start.data(), static_cast<std::streamsize>(start.size()));
  if (old.gcount() > 0 && start.find(R"(content="Crosspoint")") == std::string::npos &&
      !overwrite) {
    throw InputError({path}, "the file is not a report; choose another name, or pass --overwrite");
  }
}

void write_page_file(const std::filesystem::path& path, const Results& results) {
  const std::string page = report_page(results);
  const DeferredInterrupts deferral;
  ExclusiveFile(path).replace(page);
}

}  // namespace crosspoint
