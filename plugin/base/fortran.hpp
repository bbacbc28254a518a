// Calls into the BLAS, LAPACK and ScaLAPACK that PETSc is linked with.
#pragma once

#include <tuple>

#include "base/failure.hpp"
#include "base/scalar.hpp"

#if defined(PETSC_BLASLAPACK_SUFFIX) || defined(PETSC_BLASLAPACK_CAPS)
#error "densesi needs a BLAS with lower-case names and no suffix"
#elif defined(PETSC_BLASLAPACK_UNDERSCORE)
#define DENSESI_SYMBOL(name) #name "_"
#else
#define DENSESI_SYMBOL(name) #name
#endif

// Declares a routine under a name of ours, so that it cannot clash with PETSc's prototypes.
#define DENSESI_STRING(token) #token
#define DENSESI_PREFIX(token) DENSESI_STRING(token)
#define DENSESI_ROUTINE(name, symbol) void name() __asm__(DENSESI_PREFIX(__USER_LABEL_PREFIX__) DENSESI_SYMBOL(symbol))
#if defined(PETSC_USE_COMPLEX)
#define DENSESI_SCALAR_ROUTINE(name, real, complex) DENSESI_ROUTINE(name, complex)
#else
#define DENSESI_SCALAR_ROUTINE(name, real, complex) DENSESI_ROUTINE(name, real)
#endif

namespace densesi {

using BlasInt = PetscBLASInt;

inline BlasInt narrow(Index value) {
  if (value > std::numeric_limits<BlasInt>::max()) {
    fail(PETSC_ERR_ARG_OUTOFRANGE, "A size of ", value, " exceeds the integers of this BLAS. Use more ranks");
  }
  return static_cast<BlasInt>(value);
}

namespace fortran_detail {

template <class T>
auto stored(T value) {
  if constexpr (std::is_enum_v<T> || std::is_same_v<T, char>) {
    return static_cast<char>(value);
  } else if constexpr (std::is_integral_v<T>) {
    return narrow(value);
  } else {
    return value;
  }
}

template <class T>
const void* address(const T& value) {
  if constexpr (std::is_pointer_v<T>) {
    return value;
  } else {
    return &value;
  }
}

template <class T>
auto hidden_length(const T& /*argument*/) {
  if constexpr (std::is_same_v<T, char>) {
    return std::tuple<std::size_t>(1);
  } else {
    return std::tuple<>();
  }
}

}  // namespace fortran_detail

// Passes pointers as they are and all else by reference: integers narrowed with a check, letters with their lengths.
template <class... Arguments>
void call(void (*routine)(), Arguments... arguments) {
  using namespace fortran_detail;
  // An optimiser that sees which routine this is may believe its empty declaration, and drop the arguments.
  void (*const volatile hidden)() = routine;
  const auto invoke = [&](auto... raw) { reinterpret_cast<void (*)(decltype(raw)...)>(hidden)(raw...); };
  [&](const auto&... values) {
    std::apply(invoke, std::tuple_cat(std::make_tuple(address(values)...), hidden_length(values)...));
  }(stored(arguments)...);
}

// For a routine whose last argument is INFO. Returns it unless it reports a wrong argument.
template <class... Arguments>
Index call_with_info(const char* name, void (*routine)(), Arguments... arguments) {
  BlasInt info = 0;
  call(routine, arguments..., &info);
  if (info < 0) fail(PETSC_ERR_LIB, name, " refused its argument ", -info, ". This is a fault in densesi");
  return info;
}

// For a routine whose last arguments are WORK, LWORK and INFO.
template <class... Arguments>
Index call_with_workspace(const char* name, void (*routine)(), Arguments... arguments) {
  Scalar size = 0;
  call_with_info(name, routine, arguments..., &size, -1);
  Scalars work(static_cast<Index>(std::real(size)) + 1);
  return call_with_info(name, routine, arguments..., work.data(), length(work));
}

}  // namespace densesi
