// Covers the wanted eigenvalues with as few shifts as give all of them their digits: for most pencils, one.
//
// One shift serves some ten decades of |lambda|. Where pairs beyond them fall short, the pencil is solved again in the
// balanced units of their own scale, and that range of the result replaces them.
#pragma once

#include "method/transform/algorithm.hpp"

namespace densesi {

// The pencil is regular, and its B positive semidefinite. mass is the factor of B, if there is one already.
Outcome cover_spectrum(const Pencil& pencil, std::optional<MassFactor> mass, const Settings& settings,
                       const Wanted& wanted);

}  // namespace densesi
