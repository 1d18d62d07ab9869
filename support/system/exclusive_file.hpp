#pragma once

#include <filesystem>
#include <span>

namespace crosspoint {

/// The sole right to write a file, for as long as this object lives. The system releases the lock
/// when the process dies, so a crash leaves no stale one.
class ExclusiveFile {
 public:
  /// Throws InputError if another process has the right, or the file cannot be written.
  explicit ExclusiveFile(const std::filesystem::path& path);
  ExclusiveFile(const ExclusiveFile&) = delete;
  ExclusiveFile& operator=(const ExclusiveFile&) = delete;
  ~ExclusiveFile();

  /// False on a file system without locks, where nothing keeps a second writer out.
  bool is_locked() const { return lock_ >= 0; }

  /// Writes a draft beside the file, flushes it to the disk and renames it, so that the name holds
  /// the old bytes or the new ones whatever happens. Throws std::system_error.
  void replace(std::span<const char> bytes) const;

 private:
  std::filesystem::path beside(const std::string& suffix) const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  int lock_ = -1;
};

}  // namespace crosspoint
