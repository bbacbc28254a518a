#include "files/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cstring>
#include <filesystem>
#include <utility>

#include "files/lines.hpp"

namespace densesi {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_write(const std::string& path, int error) {
  fail(fault::kWrongInput, path, ": cannot write the file (", std::strerror(error), ")");
}

// The standard stream that the path leads to, or -1. To replace its file would lose what is printed.
int stream_behind(const std::string& path) {
  if (path == "-") return STDOUT_FILENO;
  struct stat file {
  }, stream{};
  for (int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (stat(path.c_str(), &file) != 0 || fstat(descriptor, &stream) != 0) continue;
    if (file.st_dev == stream.st_dev && file.st_ino == stream.st_ino) return descriptor;
  }
  return -1;
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  const int descriptor = open_descriptor();
  if (descriptor < 0) fail_to_write(path_, errno);
  file_ = gzdopen(descriptor, is_gzip_name(path_) ? "wb" : "wbT");
  if (file_ == nullptr) error_ = ENOMEM;
}

OutputFile::~OutputFile() {
  gzclose(file_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

int OutputFile::open_descriptor() {
  if (const int stream = stream_behind(path_); stream >= 0) return dup(stream);
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) return open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  if (exists ? access(path_.c_str(), W_OK) != 0 : errno != ENOENT) return -1;
  const fs::path target = target_of(path_);
  if (!target.has_filename()) return errno = EISDIR, -1;
  std::string name = target.parent_path() / ".densesi-XXXXXX";
  const int descriptor = mkostemp(name.data(), O_CLOEXEC);
  if (descriptor < 0) return -1;
  target_ = target;
  temporary_ = name;
  const mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor, exists ? old.st_mode & 0777 : 0666 & ~mask);
  return descriptor;
}

void OutputFile::write(std::string_view bytes) {
  if (error_ == 0 && gzfwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) error_ = errno;
}

void OutputFile::commit() {
  if (gzclose(std::exchange(file_, nullptr)) != Z_OK && error_ == 0) error_ = errno;
  if (error_ == 0 && !temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) error_ = errno;
  if (error_ != 0 && error_ != EPIPE) fail_to_write(path_, error_);  // a reader that has left wants no more
  temporary_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

bool is_standard_output(const std::string& path) { return path != "/dev/null" && stream_behind(path) == STDOUT_FILENO; }

void require_writable(const std::string& path) {
  std::error_code is_missing;
  if (fs::is_fifo(path, is_missing)) return;  // its reader would take the trial for the end
  const OutputFile trial(path);
}

}  // namespace densesi
