// The names of files.
#pragma once

#include <filesystem>
#include <string>

namespace densesi {

bool is_gzip_name(const std::string& path);

// Follows links, also to a file that does not exist yet.
std::filesystem::path target_of(std::filesystem::path path);

// Also if the file does not exist yet.
bool is_same_file(const std::string& one, const std::string& other);

// In lower case, with its point, and without any .gz after it.
std::string extension_of(const std::string& path);

}  // namespace densesi
