#include "slepc/peers/krylov_request.hpp"

#include <sstream>

#include "matrix/indices.hpp"
#include "slepc/eps_type.hpp"

namespace densesi {
namespace {

std::string option_of(EPS eps, const std::string& name) {
  char value[PETSC_MAX_PATH_LEN] = "";
  check(PetscOptionsGetString(object(eps)->options, object(eps)->prefix, ("-" + name).c_str(), value, sizeof value,
                              nullptr));
  return value;
}

// Viewers and monitors stay the program's own, and no peer may shift A in place.
OptionValues krylov_options_of(EPS eps) {
  char* all = nullptr;
  check(PetscOptionsGetAll(object(eps)->options, &all));
  std::istringstream words(all);
  check(PetscFree(all));
  const std::string start = text("-", object(eps)->prefix != nullptr ? object(eps)->prefix : "");
  OptionValues options;
  for (std::string word; words >> word;) {
    if (word.find("_view") != std::string::npos || word.find("_monitor") != std::string::npos) continue;
    for (const char* family :
         {"st_pc_", "st_ksp_", "st_mat_", "st_sub_", "st_redundant_", "st_densesi_", "bv_", "ds_", "eps_krylovschur_",
          "eps_lanczos_", "eps_arnoldi_", "eps_max_it", "eps_purify", "eps_true_residual"}) {
      if (word.rfind(start + family, 0) == 0)
        options[word.substr(start.size())] = option_of(eps, word.substr(start.size()));
    }
  }
  return options;
}

// A hundredth of their spread beyond that end.
Real beyond_end(const Reals& values, bool top) {
  constexpr Index kNeighbours = 9;
  const Index inward = std::min(length(values) - 1, kNeighbours);
  const Real end = top ? values.back() : values.front(), inner = values[top ? length(values) - 1 - inward : inward];
  return end +
         (top ? 0.01 : -0.01) * std::max({std::abs(inner - end), std::abs(end), end == 0 && inner == 0 ? 1.0 : 0.0});
}

// Near the point, and on no eigenvalue.
Real in_gap(const Reals& values, Real point) {
  const auto above = std::upper_bound(values.begin(), values.end(), point);
  return above == values.begin() || above == values.end() ? beyond_end(values, false) : above[-1] / 2 + *above / 2;
}

void choose_point(EPS eps, const Reals& values, bool is_band, KrylovRequest& request) {
  const bool has_shift = eps->st->sigma_set,
             by_target = eps->which == EPS_TARGET_MAGNITUDE || eps->which == EPS_TARGET_REAL;
  const Real shift = std::real(eps->st->sigma);
  if (values.empty() || (!is_band && (by_target || eps->which == EPS_SMALLEST_MAGNITUDE))) {
    request.target = by_target ? std::real(static_cast<const Scalar*>(
                                     eps->sc->comparisonctx != nullptr ? eps->sc->comparisonctx : &eps->target)[0]) +
                                     0.0
                               : 0;
    if (request.interval && std::abs(eps->inta) + std::abs(eps->intb) < PETSC_MAX_REAL)
      request.target = eps->inta / 2 + eps->intb / 2;
    request.shift = has_shift ? shift : request.target;
    return;
  }
  const bool top =
      eps->which == EPS_LARGEST_REAL || (eps->which == EPS_LARGEST_MAGNITUDE && values.back() > -values.front());
  request.target = is_band ? values.front() / 2 + values.back() / 2 : beyond_end(values, top);
  request.shift = has_shift ? shift : is_band ? in_gap(values, request.target) : request.target;
  request.is_from_answer = !has_shift;
}

}  // namespace

KrylovRequest krylov_request_of(EPS eps, const Reals& values, bool is_band) {
  const EpsData& data = data_of(eps);
  KrylovRequest request;
  request.count = std::max<Index>(1, values.empty() ? eps->nev : length(values));
  // The largest in magnitude may lie at both ends, and one shift serves one.
  if (eps->which == EPS_LARGEST_MAGNITUDE && !is_band && !values.empty()) {
    const bool top = values.back() > -values.front();
    if (length(values) < eps->n)
      request.count = std::max<Index>(
          1, std::count_if(values.begin(), values.end(), [&](Real value) { return (value > 0) == top; }));
  }
  if (eps->which == EPS_ALL && eps->inta < eps->intb && !is_band) request.interval = {eps->inta, eps->intb};
  PetscBool trivial = PETSC_TRUE;
  check(RGIsTrivial(eps->rg, &trivial));
  choose_point(eps, values,
               is_band || request.interval || !trivial || eps->which == EPS_WHICH_USER || eps->arbitrary != nullptr,
               request);

  const std::string named = option_of(eps, "eps_type"), chosen = option_of(eps, "eps_densesi_compare_type");
  request.type = !chosen.empty()                                               ? chosen
                 : !named.empty() && named != EPSDENSESI && named != EPSLAPACK ? named
                                                                               : EPSKRYLOVSCHUR;
  if (request.type == EPSDENSESI) request.type = EPSKRYLOVSCHUR;
  // A peer believes what it is told of the pencil, so it is told nothing that densesi has not found true.
  request.hermitian_definite = eps->ishermitian && data.results && data.results->turn.empty();
  request.tolerance = eps->tol > 0 ? eps->tol : SLEPC_DEFAULT_TOL;
  request.ncv = data.chosen_ncv == eps->ncv || eps->ncv <= request.count ? kUnset : eps->ncv;
  request.mpd = data.chosen_mpd == eps->mpd || eps->mpd <= 0 ? kUnset : eps->mpd;
  if (eps->conv != EPS_CONV_USER) request.convergence = eps->conv;
  request.options = krylov_options_of(eps);
  if (data.results) request.deflation.assign(data.results->deflation.begin(), data.results->deflation.end());
  return request;
}

}  // namespace densesi
