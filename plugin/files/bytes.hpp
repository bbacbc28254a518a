// The bytes of an input file.
#pragma once

#include <string>

namespace densesi {

// Unpacked, if the file is gzipped. The path "-" is standard input.
std::string read_bytes(const std::string& path);

// What messages call the file.
inline std::string name_of_input(const std::string& path) { return path == "-" ? "standard input" : path; }

}  // namespace densesi
