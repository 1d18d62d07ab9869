#include "report/file_names.hpp"

#include <fmt/format.h>

#include <map>

#include "support/input_error.hpp"
#include "support/names.hpp"

namespace crosspoint {

std::optional<std::string> misleading_extension(const std::filesystem::path& path, FileKind kind) {
  static const std::map<std::string, std::string> formats{
      {".html", "HTML"},   {".htm", "HTML"},       {".svg", "SVG"},  {".h5", "HDF5"},
      {".hdf5", "HDF5"},   {".png", "PNG"},        {".jpg", "JPEG"}, {".jpeg", "JPEG"},
      {".pdf", "PDF"},     {".eps", "PostScript"}, {".csv", "CSV"},  {".json", "JSON"},
      {".md", "Markdown"}, {".tex", "TeX"}};
  static const std::map<FileKind, std::pair<std::string, std::string>> written{
      {FileKind::results,
       {"HDF5", "--format csv or json prints the results, and --report writes a page"}},
      {FileKind::report,
       {"HTML",
        "name it .html. Its charts download as PNG and CSV, and `crosspoint draw` writes the "
        "network as SVG"}},
      {FileKind::picture, {"SVG", "name it .svg"}}};
  const auto named = formats.find(folded(path.extension().string()));
  const auto& [format, advice] = written.at(kind);
  if (named == formats.end() || named->second == format) {
    return std::nullopt;
  }
  return fmt::format("the name says {}, but what is written is {}; {}", named->second, format,
                     advice);
}

void check_extension(const std::filesystem::path& path, FileKind kind) {
  if (const auto complaint = misleading_extension(path, kind)) {
    throw InputError({path}, *complaint);
  }
}

}  // namespace crosspoint
