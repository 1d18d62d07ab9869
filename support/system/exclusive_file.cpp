#include "support/system/exclusive_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "support/input_error.hpp"

namespace crosspoint {
namespace {

void check(bool succeeded) {
  if (!succeeded) {
    throw std::system_error(errno, std::generic_category());
  }
}

class Descriptor {
 public:
  Descriptor(const std::filesystem::path& path, int flags)
      : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {
    check(number_ >= 0);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) {
      ::close(number_);
    }
  }

  int operator*() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

/// What flock() answers on Lustre without its option `flock`, on NFS without a lock daemon, and on
/// Cray's DVS, which passes on the kernel's own number for "not supported".
bool means_no_locks(int error) {
  constexpr int kernel_not_supported = 524;
  return error == ENOSYS || error == ENOLCK || error == ENOTSUP || error == kernel_not_supported;
}

/// The descriptor that holds the lock, or -1 if the file system has no locks.
int take_lock(const std::filesystem::path& path) {
  while (true) {
    Descriptor file(path, O_RDWR | O_CREAT | O_NOFOLLOW);
    if (::flock(*file, LOCK_EX | LOCK_NB) != 0) {
      const int error = errno;
      if (error != EWOULDBLOCK) {
        ::unlink(path.c_str());
      }
      if (means_no_locks(error)) {
        return -1;
      }
      throw std::system_error(error, std::generic_category());
    }
    // The lock file's last holder may have removed it between our opening and our locking it.
    struct stat held {};
    struct stat named {};
    check(::fstat(*file, &held) == 0);
    if (::stat(path.c_str(), &named) == 0 && named.st_ino == held.st_ino) {
      return file.release();
    }
  }
}

void write_draft(const std::filesystem::path& path, std::span<const char> bytes,
                 const std::filesystem::path& predecessor) {
  ::unlink(path.c_str());
  const Descriptor file(path, O_WRONLY | O_CREAT | O_EXCL);
  if (struct stat old{}; ::stat(predecessor.c_str(), &old) == 0) {
    ::fchmod(*file, old.st_mode);
  }
  while (!bytes.empty()) {
    const ssize_t written = ::write(*file, bytes.data(), bytes.size());
    check(written >= 0 || errno == EINTR);
    bytes = bytes.subspan(written > 0 ? static_cast<std::size_t>(written) : 0);
  }
  check(::fsync(*file) == 0);
}

}  // namespace

ExclusiveFile::ExclusiveFile(const std::filesystem::path& path) {
  try {
    path_ = std::filesystem::weakly_canonical(path);  // Write through a link, not over it.
    if (std::filesystem::exists(path_) && !std::filesystem::is_regular_file(path_)) {
      throw InputError({path}, "cannot write there, since it is not an ordinary file");
    }
    check(::access(path_.c_str(), W_OK) == 0 || errno == ENOENT);
    lock_ = take_lock(beside("lock"));
    // Two writers that shared a draft could rename each other's half-written one.
    draft_ = beside(is_locked() ? "draft" : fmt::format("{:08x}.draft", std::random_device()()));
  } catch (const std::system_error& error) {
    throw InputError(
        {path}, error.code().value() == EWOULDBLOCK
                    ? "another process is writing this file; wait for it, or choose another name"
                    : "cannot write the file: " + error.code().message());
  }
}

ExclusiveFile::~ExclusiveFile() {
  ::unlink(draft_.c_str());
  if (is_locked()) {
    ::unlink(beside("lock").c_str());
    ::close(lock_);
  }
}

std::filesystem::path ExclusiveFile::beside(const std::string& suffix) const {
  return path_.parent_path() / fmt::format(".{}.{}", path_.filename().string(), suffix);
}

void ExclusiveFile::replace(std::span<const char> bytes) const {
  try {
    write_draft(draft_, bytes, path_);
    check(::rename(draft_.c_str(), path_.c_str()) == 0);
  } catch (const std::system_error& error) {
    ::unlink(draft_.c_str());
    throw std::system_error(error.code(), "cannot write " + path_.string());
  }
}

}  // namespace crosspoint
