#include "matrix/remap.hpp"

#include <list>

#include "base/collective.hpp"
#include "base/threads.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

// One dimension of a view, with the indices to visit in it.
struct Side {
  const Axis& axis;
  Index first;
  const Indices* indices;
  Index step;  // between neighbours in local memory

  Index at(Index k) const { return first + (indices != nullptr ? (*indices)[k] : k); }
};

// Offsets into local memory, for each part of the other side that this rank exchanges them with.
using Routes = std::vector<Indices>;

Routes routes(const Side& here, const Side& there, Index count) {
  Routes offsets(there.axis.parts());
  for (Index k = 0; k < count; ++k) {
    const Index i = here.at(k);
    if (here.axis.owner(i) != here.axis.mine()) continue;
    offsets[there.axis.owner(there.at(k))].push_back(here.axis.held_before(i) * here.step);
  }
  return offsets;
}

// The entries data[rows[i] + cols[j]].
struct Patch {
  Scalar* data;
  const Indices& rows;
  const Indices& cols;

  Index size() const { return length(rows) * length(cols); }
};

bool contiguous(const Indices& offsets) {
  return std::adjacent_find(offsets.begin(), offsets.end(), [](Index a, Index b) { return b != a + 1; }) ==
         offsets.end();
}

// The rows of from lie in a piece, so each of its cache lines is used up at once.
void copy_transposing(const Patch& to, const Patch& from) {
  constexpr Index kLine = 64 / sizeof(Scalar);
  const Index height = length(to.rows), width = length(to.cols);
  parallel_for((width + kLine - 1) / kLine, kLine * height, [&](Index strip) {
    const Index first = strip * kLine, end = std::min(width, first + kLine);
    for (Index i = 0; i < height; ++i) {
      for (Index j = first; j < end; ++j) to.data[to.rows[i] + to.cols[j]] = from.data[from.rows[i] + from.cols[j]];
    }
  });
}

void copy_patch(const Patch& to, const Patch& from) {
  const Index height = length(to.rows);
  if (height == 0) return;
  const bool plain = contiguous(to.rows) && contiguous(from.rows);
  if (!plain && contiguous(from.cols)) return copy_transposing(to, from);
  parallel_for(length(to.cols), height, [&](Index j) {
    Scalar* target = to.data + to.cols[j];
    const Scalar* source = from.data + from.cols[j];
    if (plain) {
      std::copy_n(source + from.rows[0], height, target + to.rows[0]);
    } else {
      for (Index i = 0; i < height; ++i) target[to.rows[i]] = source[from.rows[i]];
    }
  });
}

// Walks through a patch that is exchanged with another rank, in pieces of whole columns.
class Pieces {
 public:
  Pieces(const Patch& patch, int peer, Index piece)
      : patch_(patch),
        peer_(peer),
        width_(std::max<Index>(1, piece / length(patch.rows))),
        packed_rows_(range(length(patch.rows))) {}

  bool done() const { return next_ >= length(patch_.cols); }

  Message advance() {
    const Index count = std::min(width_, length(patch_.cols) - next_);
    cols_.assign(patch_.cols.begin() + next_, patch_.cols.begin() + next_ + count);
    packed_cols_ = range(count);
    for (Index& offset : packed_cols_) offset *= length(patch_.rows);
    buffer_.resize(count * length(patch_.rows));
    next_ += count;
    return {peer_, buffer_.data(), static_cast<int>(buffer_.size())};
  }

  Patch in_matrix() const { return {patch_.data, patch_.rows, cols_}; }
  Patch in_buffer() { return {buffer_.data(), packed_rows_, packed_cols_}; }

 private:
  Patch patch_;
  int peer_;
  Index width_;
  Index next_ = 0;
  Indices packed_rows_, packed_cols_, cols_;
  Scalars buffer_;
};

// Each round moves one piece to and from all peers at once.
void exchange(Comm comm, std::list<Pieces> outgoing, std::list<Pieces> incoming) {
  const int tag = fresh_tag(comm);
  while (!outgoing.empty() || !incoming.empty()) {
    std::vector<Message> sent, received;
    for (Pieces& in : incoming) received.push_back(in.advance());
    for (Pieces& out : outgoing) {
      sent.push_back(out.advance());
      copy_patch(out.in_buffer(), out.in_matrix());
    }
    exchange_messages(comm, tag, sent, received);
    for (Pieces& in : incoming) copy_patch(in.in_matrix(), in.in_buffer());
    for (auto* side : {&outgoing, &incoming}) side->remove_if([](const Pieces& pieces) { return pieces.done(); });
  }
}

// One end of a move. With transposed set, the rows of the move are the columns of the view.
struct End {
  const View& view;
  const Indices* rows = nullptr;
  const Indices* cols = nullptr;
  bool transposed = false;

  Side side(bool of_rows) const {
    const Indices* indices = of_rows ? rows : cols;
    if (of_rows != transposed) return {view.layout().rows, view.first_row(), indices, 1};
    return {view.layout().cols, view.first_col(), indices, view.stride()};
  }
};

// What this rank holds of one end, sorted by the rank that holds it at the other end.
class Traffic {
 public:
  Traffic(const End& here, const End& there, Index height, Index width)
      : data_(here.view.base()),
        there_(there),
        rows_(routes(here.side(true), there.side(true), height)),
        cols_(routes(here.side(false), there.side(false), width)) {}

  Patch with(int rank) const {
    const Layout& layout = there_.view.layout();
    int row_part = rank / layout.cols.parts(), col_part = rank % layout.cols.parts();
    if (row_part >= layout.rows.parts()) return {data_, nothing_, nothing_};
    if (there_.transposed) std::swap(row_part, col_part);
    return {data_, rows_[row_part], cols_[col_part]};
  }

  // Each rank starts with the next, so that they do not all turn to the same one.
  std::list<Pieces> with_others(int rank, int size) const {
    constexpr Index kBuffered = Index{1} << 17;       // scalars in a round, so that the buffers stay in the cache
    constexpr Index kShortestPiece = Index{1} << 12;  // a shorter message spends its time on latency
    std::list<Pieces> all;
    for (int distance = 1; distance < size; ++distance) {
      const int peer = (rank + distance) % size;
      if (with(peer).size() > 0) all.emplace_back(with(peer), peer, std::max(kShortestPiece, kBuffered / (size - 1)));
    }
    return all;
  }

 private:
  Scalar* data_;
  End there_;
  Routes rows_, cols_;
  Indices nothing_;
};

void move(Comm comm, const End& to, const End& from, Index height, Index width) {
  const Traffic outgoing(from, to, height, width), incoming(to, from, height, width);
  const int rank = rank_of(comm), size = size_of(comm);
  copy_patch(incoming.with(rank), outgoing.with(rank));
  if (size > 1) exchange(comm, outgoing.with_others(rank, size), incoming.with_others(rank, size));
}

Matrix take(const View& from, const Indices* rows, const Indices* cols) {
  Matrix to(from.layout(), rows != nullptr ? length(*rows) : from.rows(),
            cols != nullptr ? length(*cols) : from.cols());
  remap(from.comm(), to, from, rows, cols);
  return to;
}

}  // namespace

void remap(Comm comm, const View& to, const View& from, const Indices* rows, const Indices* cols) {
  move(comm, {to}, {from, rows, cols}, to.rows(), to.cols());
}

Matrix copy_of(const View& from) { return take(from, nullptr, nullptr); }
Matrix take_rows(const View& from, const Indices& rows) { return take(from, &rows, nullptr); }
Matrix take_columns(const View& from, const Indices& cols) { return take(from, nullptr, &cols); }
Matrix take_principal(const View& from, const Indices& indices) { return take(from, &indices, &indices); }

Matrix adjoint_of(const View& from) {
  Matrix to(from.layout(), from.cols(), from.rows());
  move(from.comm(), {to}, {from, nullptr, nullptr, true}, to.rows(), to.cols());
  conjugate_entries(to);
  return to;
}

Matrix mirrored(const View& lower) {
  Matrix whole = adjoint_of(lower);
  for_entry_pairs(whole, lower, [](Scalar& image, Scalar entry, Index i, Index j) { image = i > j ? entry : image; });
  return whole;
}

void keep_rows(Matrix& matrix, const Indices& rows) {
  if (!is_identity(rows, matrix.rows())) matrix = take_rows(matrix, rows);
}

void keep_columns(Matrix& matrix, const Indices& cols) {
  matrix = is_identity(cols, length(cols)) ? matrix.leading_columns(length(cols)) : take_columns(matrix, cols);
}

Matrix packed_in_place(Matrix matrix, const Indices& permutation) {
  const Block<Scalar> m = matrix.local();
  std::vector<bool> placed(m.cols, false);
  for (Index start = 0; start < m.cols; ++start) {
    for (Index j = start; !placed[j]; j = permutation[j]) {
      placed[j] = true;
      if (permutation[j] != start) std::swap_ranges(m.column(j), m.column(j) + m.rows, m.column(permutation[j]));
    }
  }
  for (Index j = 1; j < m.cols && m.stride > m.rows; ++j)
    std::copy(m.column(j), m.column(j) + m.rows, m.data + j * m.rows);
  const View packed(matrix.layout(), m.rows, m.cols, m.data, m.rows);
  return {packed, std::make_shared<const Matrix>(std::move(matrix))};
}

void put_columns(const View& to, const Indices& cols, const View& from) {
  move(to.comm(), {to, nullptr, &cols}, {from}, from.rows(), from.cols());
}

}  // namespace densesi
