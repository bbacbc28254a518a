// Lets a benchmark put plain BLAS and LAPACK in the place of each kernel of our own. docs/performance.md has their
// names.
#pragma once

#include <cstdlib>
#include <string>

namespace densesi {

#if defined(DENSESI_STOCK_KERNELS)
// The environment is read at each call, so that one process can take turns.
inline bool is_stock(const std::string& kernel) {
  const char* chosen = std::getenv("DENSESI_STOCK");
  const std::string list = "," + std::string(chosen == nullptr ? "" : chosen) + ",";
  return list == ",all," || list.find("," + kernel + ",") != std::string::npos;
}
#else
constexpr bool is_stock(const char* /*kernel*/) { return false; }
#endif

}  // namespace densesi
