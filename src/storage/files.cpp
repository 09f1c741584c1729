#include "isph/storage/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "isph/core/errors.hpp"

namespace isph {
namespace {

[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error) {
  throw WriteError(fmt::format("cannot write {}: {}", path.string(), std::generic_category().message(error)));
}

/// Returns 0 or the error's number.
int write_bytes(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

}  // namespace

void write_whole(const std::filesystem::path& path, std::string_view bytes) {
  std::filesystem::path partial = path;
  partial += partial_suffix;
  const int descriptor = ::open(partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor < 0) fail_to_write(path, errno);
  int error = write_bytes(descriptor, bytes);
  if (error == 0 && ::fsync(descriptor) != 0 && errno != EINVAL) error = errno;
  if (::close(descriptor) != 0 && error == 0) error = errno;
  if (error == 0 && ::rename(partial.c_str(), path.c_str()) != 0) error = errno;
  if (error == 0) return;
  ::unlink(partial.c_str());
  fail_to_write(path, error);
}

GrowingFile::GrowingFile(std::filesystem::path path)
    : path_(std::move(path)),
      descriptor_(::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_to_write(path_, errno);
}

GrowingFile::~GrowingFile() { ::close(descriptor_); }

void GrowingFile::append(std::string_view record) {
  const off_t length = ::lseek(descriptor_, 0, SEEK_END);
  const int error = write_bytes(descriptor_, record);
  if (error == 0) return;
  std::error_code ignored;  // the first error is the one to report
  std::filesystem::resize_file(path_, length, ignored);
  fail_to_write(path_, error);
}

void GrowingFile::clear() {
  if (::ftruncate(descriptor_, 0) != 0) fail_to_write(path_, errno);
}

bool GrowingFile::try_lock() const {
  return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

}  // namespace isph
