// A folder of its own for a test's files, on each rank.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace densesi::test {

class ScratchFolder {
 public:
  ScratchFolder() { EXPECT_NE(mkdtemp(path_.data()), nullptr); }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  auto count_files() const { return std::distance(std::filesystem::directory_iterator(path_), {}); }

 private:
  std::string path_ = testing::TempDir() + "densesi-XXXXXX";
};

}  // namespace densesi::test
