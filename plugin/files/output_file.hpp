// Files that the programs write. No name passes through a shell, and a file is replaced whole or not at all.
#pragma once

#include <string>
#include <string_view>

#include "files/paths.hpp"

struct gzFile_s;

namespace densesi {

// A name that ends in .gz is gzipped. The name "-" is standard output.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // Only commit() reports a failed write, so that one rank may write between collective calls.
  void write(std::string_view bytes);
  void commit();

 private:
  int open_descriptor();

  std::string path_, target_, temporary_;  // there is no temporary file for a pipe or a device
  gzFile_s* file_ = nullptr;
  int error_ = 0;
};

void write_file(const std::string& path, std::string_view bytes);

bool is_standard_output(const std::string& path);

// Leaves the file as it is.
void require_writable(const std::string& path);

}  // namespace densesi
