// Column-major arrays in the memory of one process.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "base/scalar.hpp"

namespace densesi {

// A block of an array that someone else owns.
template <class T>
struct Block {
  T* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index stride = 1;

  T* column(Index j) const { return data + j * stride; }
  T& operator()(Index i, Index j) const { return data[i + j * stride]; }
  Block block(Index i, Index j, Index height, Index width) const { return {column(j) + i, height, width, stride}; }
  Block columns(Index j, Index width) const { return block(0, j, rows, width); }
  bool empty() const { return rows == 0 || cols == 0; }
};

struct Release {
  Index bytes;
  void operator()(void* memory) const;
};
using Memory = std::unique_ptr<void, Release>;

// Uninitialised, and in huge pages where the system offers them.
Memory allocate_bytes(Index bytes);

// While one lives, large blocks that are freed are used again: fresh pages cost several times as much as a copy.
class Recycling {
 public:
  Recycling();
  ~Recycling();
  Recycling(const Recycling&) = delete;
  Recycling& operator=(const Recycling&) = delete;
};

// An array that owns its memory, and leaves it uninitialised.
template <class T>
class Array : public Block<T> {
 public:
  Array() = default;
  Array(Index rows, Index cols) : Block<T>{nullptr, rows, cols, padded(rows)} {
    memory_ = allocate_bytes(this->stride * cols * static_cast<Index>(sizeof(T)));
    this->data = static_cast<T*>(memory_.get());
  }

 private:
  // Long columns start on a cache line, and not all in the same cache set.
  static Index padded(Index rows) {
    if (rows < 64) return std::max<Index>(rows, 1);
    const Index aligned = (rows + 7) / 8 * 8;
    return aligned % 256 == 0 ? aligned + 8 : aligned;
  }

  Memory memory_;
};

}  // namespace densesi
