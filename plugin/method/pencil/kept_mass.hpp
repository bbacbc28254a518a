// What depends on B alone, kept from one solve to the next. The solve that first needs a thing makes it. Threads may
// share all this: a thing never changes once it is kept.
#pragma once

#include <mutex>
#include <optional>

#include "matrix/matrix.hpp"

namespace densesi {

template <class Thing>
class Kept {
 public:
  // The thing, if there is one and it fits.
  template <class Fits>
  std::shared_ptr<const Thing> find(const Fits& fits) const {
    const std::lock_guard lock(mutex_);
    return thing_ && fits(*thing_) ? thing_ : nullptr;
  }

  std::shared_ptr<const Thing> keep(Thing thing) {
    const std::lock_guard lock(mutex_);
    return thing_ = std::make_shared<const Thing>(std::move(thing));
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const Thing> thing_;
};

// For one B, on one back end.
struct KeptMass {
  struct Factor {
    Indices order;
    Matrix cb;
    Real trace;  // of the inverse
  };
  struct Basis {
    Real threshold, noise_level;
    std::optional<Matrix> vectors;  // none if the threshold cuts nothing
  };
  struct Parts {
    std::vector<Indices> unknowns;
    std::vector<std::shared_ptr<KeptMass>> kept;
  };

  Kept<Factor> factor;
  Kept<Basis> basis;
  Kept<Parts> parts;
};

// Knows a B again by its entries, since a program can change those without a sign.
class Preparation {
 public:
  struct Found {
    std::shared_ptr<KeptMass> kept;
    bool is_new;  // what was kept for any other B has been dropped
  };
  Found for_matrix(const View& b);  // collective

 private:
  struct Known {
    std::uint64_t digest;
    std::shared_ptr<KeptMass> kept;
  };
  Kept<Known> known_;
};

}  // namespace densesi
