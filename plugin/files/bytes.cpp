#include "files/bytes.hpp"

#include <unistd.h>
#include <zlib.h>

#include <cstring>
#include <memory>

#include "backend/capacity.hpp"
#include "base/sizes.hpp"
#include "files/formats.hpp"
#include "files/numbers.hpp"

namespace densesi {
namespace {

constexpr Index kLongestLine = 10'000'000;  // holds a row of any table that a dense solver can take

// Digits pack to a tenth at best, but tables of zeros much further: only both figures together stop a gzip.
constexpr Index kLargestExpansion = 100;
constexpr Index kAlwaysUnpacked = 500'000'000;

void require_room_to_grow(const std::string& name, const std::string& bytes) {
  constexpr Real kAlwaysFitsInMemory = 1e8;
  const Real doubled = 2 * static_cast<Real>(bytes.size());
  if (doubled > kAlwaysFitsInMemory && doubled > available_memory()) {
    fail(fault::kMemory, name, ": the file does not fit in memory: it goes on after ", readable_size(doubled / 2));
  }
}

}  // namespace

std::string read_bytes(const std::string& path) {
  const std::string name = name_of_input(path);
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(
      path == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rb"), gzclose);
  if (!file) fail(fault::kWrongInput, name, ": cannot open the file (", std::strerror(errno), ")");
  std::string bytes, chunk(1 << 16, '\0');
  Index line_start = 0;
  for (int count = 0; (count = gzread(file.get(), chunk.data(), chunk.size())) > 0;) {
    const std::size_t line_end = chunk.find_last_of("\r\n", count - 1);
    if (line_end != std::string::npos) line_start = length(bytes) + static_cast<Index>(line_end);
    if (bytes.size() + count > bytes.capacity()) require_room_to_grow(name, bytes);
    bytes.append(chunk, 0, count);
    if (length(bytes) - line_start > kLongestLine && !is_petsc_binary(bytes) && !is_op4_binary(bytes)) {
      refuse_foreign_bytes(name, bytes);
      fail(fault::kWrongInput, name, ": a line is longer than ", kLongestLine / 1'000'000,
           " MB, so this is no matrix in a known format");
    }
    const Index packed = gzoffset(file.get());  // negative for a pipe
    if (length(bytes) > std::max(kAlwaysUnpacked, kLargestExpansion * packed) && gzdirect(file.get()) == 0) {
      fail(fault::kWrongInput, name, ": the gzip data expands past ", kAlwaysUnpacked / 1'000'000, " MB",
           packed < 0 ? "" : text(" and ", kLargestExpansion, " times its size"),
           ". If it is a matrix, unpack it with gunzip first");
    }
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) fail(fault::kWrongInput, name, ": cannot read the file (", std::strerror(errno), ")");
  if (status != Z_OK) {
    fail(fault::kWrongInput, name, ": the gzip data is ", status == Z_BUF_ERROR ? "cut short" : "damaged", " after ",
         bytes.size(), " bytes. Copy the file again");
  }
  return bytes;
}

}  // namespace densesi
