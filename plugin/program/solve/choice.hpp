// Which of the pairs at hand are listed.
#pragma once

#include "program/solve/listed.hpp"

namespace densesi {

// Whether an option has the program look for the pairs itself: -above, -mass_fraction or -hz_target.
bool steers_solver();

struct Choice {
  Choice();  // reads those options

  std::optional<Real> above, mass_fraction, hz_target;
  Index wanted = 0;  // 0 for all that the solver finds, or as many as carry the mass

  // Their places, in increasing order. Of a cluster that is cut they are the first.
  Indices among(const Listed& listed, const std::vector<Indices>& clusters, const Participations& participations) const;

  // How far from the point no eigenvalue may be missing, if these are to be the right ones.
  Real reach_from(Real point, const Reals& chosen) const;
};

Index count_among(const Indices& cluster, const Indices& increasing);
void note_cuts(const std::vector<Indices>& clusters, const Indices& chosen, Listed& listed);

}  // namespace densesi
