// Puts the dense factorization into the KSP of an ST. The KSP and its PC stay the objects that the program may hold.
#pragma once

#include <petscksp.h>

#include <string>

#include "api/shifted_inverse.hpp"

namespace densesi {

// What choose_our_factorization() overwrites. A name is empty if it was not set.
struct KspSettings {
  std::string method, preconditioner, package;
  PetscBool takes_guess = PETSC_FALSE;
};

KspSettings settings_of(KSP ksp);
void restore_settings(KSP ksp, const KspSettings& settings);

void choose_our_factorization(KSP ksp);
bool has_our_factorization(KSP ksp);

void drop_factors(KSP ksp);
void install_factors(KSP ksp, Mat matrix, std::shared_ptr<const ShiftedInverse> inverse);

}  // namespace densesi
