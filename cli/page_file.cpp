#include "cli/page_file.hpp"

#include <fstream>

#include "cli/interrupts.hpp"
#include "report/page/page.hpp"
#include "support/system/exclusive_file.hpp"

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
