#include "files/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <functional>
#include <set>

namespace densesi {
namespace {

constexpr Index kFewestRoundedDigits = 4;  // shorter values are taken as typed
constexpr Index kFewestOfFewDigits = 12;   // people type four digits too, so it takes this many, and half of all values
constexpr Index kNarrowestField = 7;       // Nastran's small field, less a column for the sign
constexpr Index kFewestDigitsBesideRounded = 5;  // a few values so long count as rounded if the other matrix clearly is
constexpr Index kMostRoundedDigits = 15;         // with more, a double loses no more than its own rounding
constexpr Index kFewestRoundedValues = 4;        // one or two long values may be typed constants

// Fixed decimals can leave a light row with hardly a digit. Its error would then hide the digits of all other rows.
constexpr Real kLargestPrintingError = 5e-5;

// Binary fractions such as 0.00390625, and offsets such as 1.000001, are long and yet exact.
bool looks_exact(std::string_view digits) {
  const std::string_view tail = digits.substr(digits.size() - 4);
  return tail.substr(2) == "25" || tail.substr(2) == "75" || tail.substr(0, 3) == "000";
}

Real half_unit(Real places) { return 0.5 * std::pow(10.0, -places); }

// A short value that was read and printed again in full ends in the error of its double, as 98143.70299999999 does.
// Returns its digits without that, or nothing if they stay long.
std::string digits_before_reprinting(std::string digits) {
  const bool carries = digits[kMostRoundedDigits] >= '5';
  digits.resize(kMostRoundedDigits);
  digits.erase(digits.find_last_not_of(carries ? '9' : '0') + 1);
  if (carries)
    digits = digits.empty() ? "1" : digits.substr(0, digits.size() - 1) + static_cast<char>(digits.back() + 1);
  return length(digits) < kMostRoundedDigits ? digits : "";
}

Reals row_sizes(const Sparse& matrix) {
  Reals sizes(matrix.order, 0);
  for (const Entry& entry : matrix.entries) sizes[entry.row] = std::max(sizes[entry.row], magnitude(entry.value));
  return sizes;
}

Real lightest_row(const Sparse& matrix) {
  Real lightest = kInfinity;
  for (Real size : row_sizes(matrix)) lightest = size > 0 ? std::min(lightest, size) : lightest;
  return lightest;
}

}  // namespace

std::optional<Real> parse_real(std::string_view field) {
  if (field.size() > 1 && field[0] == '+' && field[1] != '-') field.remove_prefix(1);
  std::string plain;
  for (char letter : field) {
    const bool after_mantissa = !plain.empty() && ends_mantissa(plain.back());
    // Fortran drops the letter of an exponent of three digits.
    if (after_mantissa && (letter == '+' || letter == '-') && plain.find('.') != std::string::npos) plain += 'e';
    plain += letter == ',' ? '.' : letter == 'd' || letter == 'D' || letter == 'E' ? 'e' : letter;
  }
  Real value = 0;
  const char* last = plain.data() + plain.size();
  const auto [end, status] = std::from_chars(plain.data(), last, value);
  if (status == std::errc::invalid_argument || end != last) return std::nullopt;
  if (status == std::errc()) return value;
  return plain.find("e-") != std::string::npos ? 0 : kInfinity;
}

std::pair<std::string_view, std::string_view> complex_parts(std::string_view field) {
  const bool bracketed = field.size() > 2 && field.front() == '(' && field.back() == ')';
  const std::string_view bare = bracketed ? field.substr(1, field.size() - 2) : field;
  if (bare.size() < 2 || (bare.back() != 'i' && bare.back() != 'j') || !ends_mantissa(bare[bare.size() - 2]))
    return {field, ""};
  for (std::size_t sign = bare.size() - 2; sign > 0; --sign) {
    if ((bare[sign] == '+' || bare[sign] == '-') && ends_mantissa(bare[sign - 1])) {
      return {bare.substr(0, sign), bare.substr(sign, bare.size() - 1 - sign)};
    }
  }
  const std::string_view imaginary = bare.substr(0, bare.size() - 1);
  if (!parse_real(imaginary)) return {field, ""};
  return {"0", imaginary};
}

Rounding Rounding::of_single_precision() { return {std::numeric_limits<float>::epsilon() / 2, 0, 0, true}; }

Real Rounding::error_of(Scalar entry) const {
  if (is_single) return relative * std::abs(entry);
  if (digits == 0) return 0;
  const auto of_part = [&](Real part) {
    const auto found = fewer_digits.find(std::abs(part));
    const Index own = found != fewer_digits.end() ? found->second : digits;
    return part == 0 ? 0 : half_unit(static_cast<Real>(own) - 1 - std::floor(std::log10(std::abs(part))));
  };
  return std::max({least, of_part(std::real(entry)), of_part(std::imag(entry))}) *
         (std::imag(entry) != 0 ? std::sqrt(2.0) : 1);
}

void PrintedDigits::add(std::string_view number) {
  if (number.front() == '+' || number.front() == '-') number.remove_prefix(1);
  std::string digits;
  Index mantissa = 0, mark = -1;
  for (char letter : number) {
    if (letter == '.' || letter == ',') {
      mark = mantissa;
    } else if (!is_digit(letter)) {
      break;
    } else if (letter != '0' || !digits.empty()) {
      digits += letter;
    }
    ++mantissa;
  }
  if (digits.empty()) return;
  ++count_;
  const Index decimals = mark >= 0 && mantissa == length(number) ? mantissa - mark - 1 : 0;
  decimals_ = decimals_.value_or(decimals) == decimals ? decimals : 0;

  const std::string shorter = length(digits) > kMostRoundedDigits ? digits_before_reprinting(digits) : "";
  const Index before_mark = length(digits) - decimals;
  if (!shorter.empty()) digits = shorter;
  const Index with_zeros = length(digits);
  digits.erase(digits.find_last_not_of('0') + 1);
  if (length(digits) < kFewestRoundedDigits) return;
  const bool whole = shorter.empty() ? mantissa == length(number) && (mark < 0 || before_mark >= length(digits))
                                     : std::fmod(parse_real(number).value_or(0), 1) == 0;
  if (!whole) most_with_zeros_ = std::max(most_with_zeros_, with_zeros);
  if (length(digits) > most_) most_ = length(digits), rounded_ = 0, varied_ = false;
  if (length(digits) < most_ || whole || looks_exact(digits)) return;
  if (rounded_++ == 0) first_rounded_ = digits;
  varied_ = varied_ || digits != first_rounded_;
}

void PrintedDigits::add_field(std::string_view number) {
  const Real value = parse_real(number).value_or(0);
  std::string digits(number.substr(0, number.find_first_of("eEdD+-", 1)));
  digits.erase(std::remove_if(digits.begin(), digits.end(), std::not_fn(is_digit)), digits.end());
  digits.erase(0, digits.find_first_not_of('0'));
  if (value == 0) return;
  const bool looks_rounded = length(digits) >= kFewestRoundedDigits && digits.back() != '0' && !looks_exact(digits) &&
                             (std::abs(value) >= std::pow(10.0, length(digits)) || value != std::floor(value));
  fields_.push_back({std::abs(value), length(digits), length(number), value < 0, looks_rounded});
}

bool PrintedDigits::is_clearly_rounded() const {
  return varied_ &&
         rounded_ >= (most_ > kFewestRoundedDigits ? kFewestRoundedValues : std::max(kFewestOfFewDigits, count_ / 2));
}

// A value that leaves room in its field has dropped so many zeros. Some programs keep a column for the sign, so each
// sign has a width of its own.
void PrintedDigits::allow_for_fields(Rounding& rounding, const Sparse& matrix) const {
  Index widths[2] = {kNarrowestField, kNarrowestField + 1};
  for (const Field& field : fields_)
    widths[field.negative ? 1 : 0] = std::max(widths[field.negative ? 1 : 0], field.letters);
  std::set<Real> filled;
  for (const Field& field : fields_) {
    const Index room = std::max(widths[field.negative ? 1 : 0], field.negative ? widths[0] : 0) - field.letters;
    if (room == 0 && field.looks_rounded) filled.insert(field.size);
    if (field.digits + room >= rounding.digits) continue;
    Index& own = rounding.fewer_digits.emplace(field.size, rounding.digits).first->second;
    own = std::min(own, field.digits + room);
  }
  if (rounding.fewer_digits.empty() || (rounding.relative == 0 && length(filled) < kFewestRoundedValues)) return;
  const Reals sizes = row_sizes(matrix);
  for (const Entry& entry : matrix.entries) {
    const Real scale = std::sqrt(sizes[entry.row]) * std::sqrt(std::max(sizes[entry.col], magnitude(entry.value)));
    rounding.relative = std::max(rounding.relative, rounding.error_of(entry.value) / scale);
  }
}

Rounding PrintedDigits::rounding_of(const Sparse& matrix) const {
  const bool had_digits_to_spare = most_with_zeros_ > most_;
  if (most_with_zeros_ == 0 || had_digits_to_spare || most_ > kMostRoundedDigits) return {};
  Rounding rounding{0, most_, decimals_.value_or(0) > 0 ? half_unit(static_cast<Real>(*decimals_)) : 0};
  if (is_clearly_rounded()) {
    const Real from_decimals = std::min(rounding.least / lightest_row(matrix), kLargestPrintingError);
    rounding.relative = std::max(half_unit(static_cast<Real>(most_ - 1)), from_decimals);
  }
  allow_for_fields(rounding, matrix);
  return rounding.relative == 0 && most_ < kFewestDigitsBesideRounded ? Rounding{} : rounding;
}

}  // namespace densesi
