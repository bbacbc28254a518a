#include "files/paths.hpp"

#include "files/lines.hpp"

namespace densesi {

namespace fs = std::filesystem;

bool is_gzip_name(const std::string& path) { return lower_case(fs::path(path).extension().string()) == ".gz"; }

fs::path target_of(fs::path path) {
  constexpr int kMostLinks = 40;  // as in Linux
  std::error_code error;
  for (int k = 0; k < kMostLinks && fs::is_symlink(path, error); ++k) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : canonical;
}

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code either_is_missing;
  return fs::equivalent(one, other, either_is_missing) || target_of(one) == target_of(other);
}

std::string extension_of(const std::string& path) {
  return lower_case((is_gzip_name(path) ? fs::path(path).stem() : fs::path(path)).extension().string());
}

}  // namespace densesi
