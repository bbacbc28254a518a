// Sparse matrices as FreeFEM writes them to a stream: in coordinates since version 4, and else in its Morse form.

#include "files/fields.hpp"
#include "files/formats.hpp"

namespace densesi {
namespace {

enum class FreeFemForm { kNone, kMorse, kCoordinates };

// Reads on to the comment that opens a matrix. Only other comments may come before it.
FreeFemForm next_form(Lines& lines, bool is_first) {
  while (const auto line = lines.next()) {
    if (!data_in(*line).empty()) {
      if (is_first) break;
      lines.refuse("there are more entries than the sizes call for");
    }
    const std::string comment = lower_case(*line);
    if (comment.find("sparse matrix (morse)") != std::string::npos) return FreeFemForm::kMorse;
    if (comment.find("hashmatrix matrix (coo)") != std::string::npos) return FreeFemForm::kCoordinates;
  }
  return FreeFemForm::kNone;
}

// The sizes are "n m symmetric entries" in the Morse form, which counts from 1. Else they are "n m entries half
// fortran state type", and fortran is the first index.
Sparse read_freefem_matrix(Lines& lines, bool morse) {
  const std::optional<Row> head = lines.next_row();
  if (!head) lines.refuse("the file is cut short before its sizes");
  const Fields sizes = split(head->text, " \t");
  if (morse ? sizes.size() != 4 : sizes.size() < 5)
    lines.refuse("expected FreeFEM's sizes but found ", excerpt(head->text));
  const Index count = lines.integer(sizes[morse ? 3 : 2]), half = lines.integer(sizes[morse ? 2 : 3]);
  const Index offset = morse || lines.integer(sizes[4]) != 0 ? 0 : 1;
  EntryList entries(refusal_of(lines), lines.integer(sizes[0]), lines.integer(sizes[1]),
                    half == 0 ? Symmetry::kGeneral : Symmetry::kHermitian);
  const auto index = [&](std::string_view field) { return std::min(lines.integer(field), Index{1} << 62) + offset; };
  for (Index k = 0; k < count; ++k) {
    const std::optional<Row> row = lines.next_row();
    if (!row) lines.refuse("the file is cut short after ", k, " of its ", count, " entries");
    const bool complex = row->text.back() == ')';
    const Fields fields = split(row->text, complex ? " \t(,)" : " \t");
    if (fields.size() != (complex ? 4 : 3)) lines.refuse("expected 'row column value' but found ", excerpt(row->text));
    entries.add(index(fields[0]), index(fields[1]), lines.value(fields[2]), complex ? lines.value(fields[3]) : 0);
  }
  return entries.take();
}

}  // namespace

// Without the line of sizes, it is a plain list under FreeFEM's comments.
bool is_freefem(Lines& lines) {
  lines.rewind();
  if (next_form(lines, true) == FreeFemForm::kNone) return false;
  const std::optional<Row> head = lines.next_row();
  return !head || fields_of(head->text).size() != 3;
}

std::vector<FileMatrix> read_freefem(Lines& lines) {
  std::vector<FileMatrix> matrices;
  lines.rewind();
  for (FreeFemForm form{}; (form = next_form(lines, matrices.empty())) != FreeFemForm::kNone;) {
    matrices.emplace_back(read_freefem_matrix(lines, form == FreeFemForm::kMorse));
    matrices.back().rounding = lines.take_rounding(matrices.back().matrix);
  }
  return matrices;
}

}  // namespace densesi
