#pragma once

#include <filesystem>
#include <span>

namespace crosspoint {

/// Writes a temporary file beside `path`, flushes it to the disk and renames it, so that `path`
/// holds the old bytes or the new ones whatever happens. Throws std::system_error.
void replace_file(const std::filesystem::path& path, std::span<const char> bytes);

/// Throws std::system_error if replace_file() could not even begin. Leaves nothing behind.
void probe_writable(const std::filesystem::path& path);

}  // namespace crosspoint
