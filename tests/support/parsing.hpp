// Reads matrices from text in the tests of the file formats.
#pragma once

#include "files/load.hpp"
#include "files/output_file.hpp"
#include "support/dense.hpp"
#include "support/scratch_folder.hpp"

namespace densesi::test {

inline FileMatrix first_matrix(const std::string& bytes) { return parse_matrices("f", bytes).matrices.at(0); }
inline Dense parsed(const std::string& bytes) { return Dense(first_matrix(bytes).matrix); }
inline std::vector<std::string> notes_on(const std::string& bytes) { return parse_matrices("f", bytes).notes; }

// The same text for both is one file that is named twice. The names choose among its matrices, as ":K" does.
inline FilePencil pencil_of(const std::string& bytes_a, const std::string& bytes_b = "", const std::string& name_a = "",
                            const std::string& name_b = "") {
  const ScratchFolder folder;
  const std::string path_a = folder / "a", path_b = bytes_b.empty() ? "" : bytes_b == bytes_a ? path_a : folder / "b";
  write_file(path_a, bytes_a);
  if (!path_b.empty()) write_file(path_b, bytes_b);
  return read_pencil(path_a + name_a, path_b + name_b);
}

inline std::string replaced(std::string bytes, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = bytes.find(from, at)) != std::string::npos; at += to.size())
    bytes.replace(at, from.size(), to);
  return bytes;
}

}  // namespace densesi::test
