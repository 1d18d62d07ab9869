#include "crosspoint/campaign/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

namespace crosspoint {
namespace {

/// A new file beside `target`, which is removed again unless it takes the target's place.
class TemporaryFile {
 public:
  explicit TemporaryFile(const std::filesystem::path& target)
      : target_(std::filesystem::weakly_canonical(target)),  // Write through a link, not over it.
        path_(fmt::format("{}.{:08x}.tmp", target_.string(), std::random_device()())),
        descriptor_(::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
    check(descriptor_ >= 0);
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    ::close(descriptor_);
    ::unlink(path_.c_str());
  }

  void write(std::span<const char> bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
      check(written >= 0 || errno == EINTR);
      bytes = bytes.subspan(written > 0 ? static_cast<std::size_t>(written) : 0);
    }
  }

  void commit() const {
    check(::fsync(descriptor_) == 0);
    check(::rename(path_.c_str(), target_.c_str()) == 0);
  }

 private:
  void check(bool succeeded) const {
    if (!succeeded) {
      throw std::system_error(errno, std::generic_category(), "cannot write " + target_.string());
    }
  }

  std::filesystem::path target_;
  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace

void replace_file(const std::filesystem::path& path, std::span<const char> bytes) {
  const TemporaryFile file(path);
  file.write(bytes);
  file.commit();
}

void probe_writable(const std::filesystem::path& path) {
  const TemporaryFile file(path);
}

}  // namespace crosspoint
