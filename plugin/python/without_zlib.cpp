// Takes the place of files/bytes.cpp where there is no zlib, so that pip needs none.

#include <cstring>
#include <fstream>
#include <iterator>

#include "files/bytes.hpp"
#include "files/lines.hpp"

namespace densesi {

std::string read_bytes(const std::string& path) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  if (!file) fail(fault::kWrongInput, name_of_input(path), ": cannot open the file (", std::strerror(errno), ")");
  std::string bytes(std::istreambuf_iterator<char>(file), {});
  if (starts_with(bytes, "\x1F\x8B"))
    fail(fault::kNotBuilt, name_of_input(path), ": this densesi was built without zlib. Unpack the file with gunzip");
  return bytes;
}

}  // namespace densesi
