#include "program/solve/advice.hpp"

#include <regex>

#include "program/solve/choice.hpp"
#include "program/solve/iteration.hpp"
#include "program/solve/request.hpp"
#include "program/support/program.hpp"
#include "slepc/forecast.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

#if defined(PETSC_HAVE_MUMPS)
constexpr bool kPetscHasMumps = true;
#else
constexpr bool kPetscHasMumps = false;
#endif

// Those that Krylov-Schur needs beside -eps_type, to find what eps is asked for when B is singular.
std::string krylov_options(const MatPair& pencil, EPS eps) {
  EPSWhich which{};
  check(EPSGetWhichEigenpairs(eps, &which));
  const bool has_target = which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL;
  const std::string target = has_target ? "" : formatted(" -eps_target %.1g", target_for_lowest(pencil));
  const std::string package = kPetscHasMumps ? " -st_pc_factor_mat_solver_type mumps" : "";
  if (!wants_interval(eps)) return "-st_type sinvert" + target + package;
  // Spectrum slicing needs the inertia, which MUMPS does not give for a complex Hermitian matrix.
  if (kPetscHasMumps && !kComplex) return "-st_type sinvert -st_pc_type cholesky -st_mat_mumps_icntl_13 1" + package;
  return "-st_type sinvert" + target + package + " in place of the interval";
}

}  // namespace

std::string forecast(const MatPair& pencil, EPS eps) {
  constexpr Real kLongSeconds = 5;  // less is over before it is read
  if (!has_type(eps, EPSDENSESI)) return "";
  DenseSIBackend backend{};
  EPSWhich which{};
  PetscInt wanted = 0;
  check(EPSDenseSIGetBackend(eps, &backend));
  check(EPSGetWhichEigenpairs(eps, &which));
  check(EPSGetDimensions(eps, &wanted, nullptr, nullptr));
  const Forecast expected(pencil.a, pencil.b, backend, which == EPS_ALL ? order_of(pencil.a) : wanted);
  if (!expected.exceeds(kLongSeconds)) return "";
  const bool near_a_point = which != EPS_LARGEST_REAL && which != EPS_LARGEST_MAGNITUDE;
  if (!expected.suits_krylov() || !near_a_point) return expected.sentence();
  const bool needs_options = !steers_solver() || wants_interval(eps);
  return text(expected.sentence(), ". So few pairs come far sooner with -eps_type krylovschur",
              needs_options ? " " + krylov_options(pencil, eps) : "");
}

std::string counted_from_one(const std::string& error) {
  static const std::regex position(R"((entry \(|entry \(\d+, |[Rr]ow |[Cc]olumn )(\d+)$)"), number(R"(\d+)");
  const std::string from_zero = "counting from 0";
  if (error.find(from_zero) == std::string::npos) return error;
  std::string result;
  std::size_t done = 0;
  for (std::sregex_iterator match(error.begin(), error.end(), number), end; match != end; ++match) {
    const std::size_t begin = match->position(), after = begin + match->length();
    if (!std::regex_search(error.substr(0, after), position)) continue;
    result += text(error.substr(done, begin - done), std::stoll(match->str()) + 1);
    done = after;
  }
  return std::regex_replace(result + error.substr(done), std::regex(from_zero), "counting from 1");
}

std::string for_file_users(const std::string& error, const MatPair& pencil, EPS eps) {
  const std::string options = krylov_options(pencil, eps);
  if (!has_type(eps, EPSDENSESI)) {
    if (steers_solver()) {
      return text(
          error.find("inner product") != std::string::npos ? "the iteration broke down" : error,
          ". It suits a few modes near its shift, of a B that is semidefinite to all digits. Leave out -eps_type");
    }
    if (error.find("inner product") != std::string::npos)
      return error + ". B is indefinite: add -eps_gen_non_hermitian";
    return inverts(eps) ? error : error + ". Try " + options;
  }
  // Whatever options follow the solver's name are replaced by a full set.
  static const std::regex krylov(R"(-eps_type krylovschur( -eps_gen\w+)?( -st_type \w+| -eps_target \S*\w)*)");
  static const std::regex half_stored("use MATSBAIJ");
  const std::string advised = std::regex_replace(counted_from_one(error), krylov, "-eps_type krylovschur$1 " + options);
  return std::regex_replace(advised, half_stored, "write 'symmetric' for 'general' in a Matrix Market banner");
}

}  // namespace densesi
