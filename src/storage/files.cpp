#include "isph/storage/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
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

/// Returns 0 or the error's number.
int sync_descriptor(int descriptor) { return ::fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno; }

void discard_partial_on(int error, const std::filesystem::path& path) {
  if (error == 0) return;
  ::unlink(partial_name(path).c_str());
  fail_to_write(path, error);
}

}  // namespace

std::filesystem::path partial_name(std::filesystem::path path) { return path += partial_suffix; }

void write_whole(const std::filesystem::path& path, std::string_view bytes) {
  write_partial(path, bytes);
  publish(path);
}

void write_partial(const std::filesystem::path& path, std::string_view bytes) {
  const int descriptor = ::open(partial_name(path).c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor < 0) fail_to_write(path, errno);
  int error = write_bytes(descriptor, bytes);
  if (error == 0) error = sync_descriptor(descriptor);
  if (::close(descriptor) != 0 && error == 0) error = errno;
  discard_partial_on(error, path);
}

void publish(const std::filesystem::path& path) {
  discard_partial_on(::rename(partial_name(path).c_str(), path.c_str()) == 0 ? 0 : errno, path);
}

void reserve_partial(const std::filesystem::path& path, std::int64_t size) {
  const int descriptor = ::open(partial_name(path).c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0) fail_to_write(path, errno);
  int error = EINTR;
  while (error == EINTR) error = ::fallocate(descriptor, 0, 0, size) == 0 ? 0 : errno;
  ::close(descriptor);
  discard_partial_on(error == EOPNOTSUPP || error == ENOSYS ? 0 : error, path);
}

void keep_as(const std::filesystem::path& path, const std::filesystem::path& other) {
  if (::access(path.c_str(), F_OK) != 0) return;
  ::unlink(other.c_str());
  if (::link(path.c_str(), other.c_str()) != 0 && ::rename(path.c_str(), other.c_str()) != 0)
    fail_to_write(other, errno);
}

void sync_folder(const std::filesystem::path& directory) {
  const int descriptor = ::open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;  // some file systems let no one open a folder
  const int error = sync_descriptor(descriptor);
  ::close(descriptor);
  if (error != 0) fail_to_write(directory, error);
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

void GrowingFile::cut_to(std::int64_t length) {
  if (::ftruncate(descriptor_, length) != 0) fail_to_write(path_, errno);
}

void GrowingFile::sync() {
  if (const int error = sync_descriptor(descriptor_); error != 0) fail_to_write(path_, error);
}

bool GrowingFile::try_lock() const {
  // On SMB shares a lock keeps even readers from the bytes that it covers, so it covers one that no file has.
  struct flock lock {};
  lock.l_type = F_WRLCK;
  lock.l_whence = SEEK_SET;
  lock.l_start = off_t{1} << 62;
  lock.l_len = 1;
  return ::fcntl(descriptor_, F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

}  // namespace isph
