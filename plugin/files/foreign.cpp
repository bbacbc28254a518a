// Formats that people have and that are not read here: each is named, with a way to convert it.

#include "files/formats.hpp"

namespace densesi {
namespace {

[[noreturn]] void refuse_format(const std::string& path, const char* format, const std::string& way_out) {
  fail(fault::kWrongInput, path, ": this is ", format, ", which is not read. ", way_out);
}

std::string through_python(const char* matrix) {
  return text("Convert it in Python, with scipy.io.mmwrite('new.mtx', ", matrix, ")");
}

}  // namespace

void refuse_foreign_bytes(const std::string& path, std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view head = bytes.substr(0, 512);
  const auto has_at = [&](std::size_t offset, std::string_view mark) {
    return offset < head.size() && starts_with(head.substr(offset), mark);
  };
  const auto has = [&](std::string_view mark) { return head.find(mark) != std::string_view::npos; };
  const bool binary = has("\0\0"sv), zip = has_at(0, "PK\x03\x04");
  const bool named_mat = path.size() > 4 && lower_case(path.substr(path.size() - 4)) == ".mat";
  const char* save_as_csv = "Save the sheet as CSV";
  const char* save_again = "Load it there and save it with save('-v7', 'v7.mat', 'K'). ";
  const std::string from_mat = through_python("scipy.io.loadmat(FILE)['K']") + " for the variable K";
  const struct {
    bool found;
    const char* format;
    std::string way_out;
  } formats[] = {
      {has_at(0, "\x93NUMPY"), "a NumPy .npy file", through_python("numpy.load(FILE)")},
      {zip && has(".npy"), "a NumPy .npz file",
       through_python(has("indices.npy") || has("row.npy") || has("offsets.npy") ? "scipy.sparse.load_npz(FILE)"
                                                                                 : "numpy.load(FILE)[NAME]")},
      {binary && has_at(0, "MATLAB 7.3"), "a MATLAB MAT file of version 7.3", save_again + from_mat},
      {binary && has_at(0, "Octave-1-"), "an Octave binary file", "Save it in Octave with save -text"},
      {has_at(0, "\x89HDF"), "an HDF5 file", through_python("h5py.File(FILE)[NAME][()]")},
      {binary && (has_at(0, "MATLAB ") || named_mat), "a MATLAB MAT file", from_mat},
      {zip && (has("[Content_Types]") || has("xl/") || has("docProps/")), "an Excel workbook", save_as_csv},
      {has_at(0, "\xD0\xCF\x11\xE0"), "an Excel workbook", save_as_csv},
      {zip && has("opendocument"), "an OpenDocument spreadsheet", save_as_csv},
      {zip, "a zip archive", "Unpack it with unzip"},
      {has_at(0, "BZh") && has_at(4, "1AY&SY"), "bzip2 data", "Unpack it with bzip2 -dk"},
      {has_at(0, "\xFD\x37zXZ"), "xz data", "Unpack it with xz -dk"},
      {has_at(0, "\x28\xB5\x2F\xFD"), "zstd data", "Unpack it with zstd -d"},
      {binary && has_at(257, "ustar"), "a tar archive", "Unpack it with tar -xf"},
      {has_at(0, "\0\x12\x7B\x4E"sv) || has_at(0, "\0\0\0\0\0\x12\x7B\x4E"sv),
       "a PETSc binary file that starts with a Vec", "Write the matrices first"},

  };
  for (const auto& each : formats) {
    if (each.found) refuse_format(path, each.format, each.way_out);
  }
}

void refuse_foreign_text(Lines& lines) {
  constexpr Index kLinesOfHeader = 1000;
  lines.rewind();
  for (auto line = lines.next(); line && lines.number() <= kLinesOfHeader; line = lines.next()) {
    if (data_in(*line).find('\0') != std::string_view::npos) lines.refuse("this is binary data in no known format");
  }
}

}  // namespace densesi
