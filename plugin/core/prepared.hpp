// The type behind densesi_prepare(). Both scalar types share it, so it cannot name the Preparation of either.
#pragma once

#include <densesi_core.h>

#include <memory>
#include <mutex>

struct densesi_prepared {
  template <class Preparation>
  Preparation& of_scalar_type(bool is_complex) {
    const std::lock_guard lock(mutex);
    std::shared_ptr<void>& held = preparations[is_complex ? 1 : 0];
    if (!held) held = std::make_shared<Preparation>();
    return *static_cast<Preparation*>(held.get());
  }

  std::mutex mutex;
  std::shared_ptr<void> preparations[2];
};
