// Files that the programs write.
#pragma once

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <functional>
#include <memory>

#include "base/failure.hpp"

namespace densesi {

using File = std::unique_ptr<FILE, int (*)(FILE*)>;

[[noreturn]] inline void fail_to_write(const std::string& path) {
  fail(PETSC_ERR_FILE_WRITE, path, ": cannot write the file (", std::strerror(errno), ")");
}

inline File open_for_writing(const std::string& path, const char* mode = "wb") {
  File file(std::fopen(path.c_str(), mode), std::fclose);
  if (!file) fail_to_write(path);
  return file;
}

inline File temporary_file() {
  File file(std::tmpfile(), std::fclose);
  if (!file) fail_to_write("a temporary file");
  return file;
}

// A full disk shows only here.
inline void finish(const std::string& path, FILE* file) {
  if (std::fflush(file) != 0 || std::ferror(file) != 0) fail_to_write(path);
}

inline void write_file(const std::string& path, const std::function<void(FILE*)>& write) {
  const File file = open_for_writing(path);
  write(file.get());
  finish(path, file.get());
}

}  // namespace densesi
