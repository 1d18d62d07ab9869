#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace crosspoint {

enum class FileKind { results, report, picture };

/// Why the name misleads, if its extension is that of a well-known format other than the kind's.
std::optional<std::string> misleading_extension(const std::filesystem::path& path, FileKind kind);

/// Throws that as an InputError.
void check_extension(const std::filesystem::path& path, FileKind kind);

}  // namespace crosspoint
