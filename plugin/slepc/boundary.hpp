// Where C++ meets PETSc's C: errors, ownership, and arrays.
#pragma once

#include <petscvec.h>

#include <cfenv>
#include <new>
#include <utility>

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "matrix/matrix.hpp"

namespace densesi {

// Holds off the traps of -fp_trap while it lives. The method, like LAPACK, computes with infinities on purpose.
class TrapsMasked {
 public:
  TrapsMasked() { std::feholdexcept(&before_); }
  ~TrapsMasked() { std::fesetenv(&before_); }
  TrapsMasked(const TrapsMasked&) = delete;
  TrapsMasked& operator=(const TrapsMasked&) = delete;

 private:
  std::fenv_t before_{};
};

// Runs work and turns what it throws into a PETSc error. The error is raised on each rank's own communicator: on a
// shared one, PETSc's handler would end every process but the first.
template <class Work>
PetscErrorCode guarded(const Work& work, const char* function = __builtin_FUNCTION(),
                       const char* file = __builtin_FILE(), int line = __builtin_LINE()) noexcept {
  const auto raise = [&](PetscErrorCode code, const char* message) {
    return *message == '\0'
               ? PetscError(PETSC_COMM_SELF, line, function, file, code, PETSC_ERROR_REPEAT, " ")
               : PetscError(PETSC_COMM_SELF, line, function, file, code, PETSC_ERROR_INITIAL, "%s", message);
  };
  try {
    const TrapsMasked masked;
    work();
    return PetscErrorCode{};
  } catch (const Failure& failure) {
    return raise(failure.code(), failure.what());
  } catch (const std::bad_alloc&) {
    return raise(PETSC_ERR_MEM, "densesi ran out of memory. Use more ranks or a larger machine");
  } catch (const std::exception& exception) {
    return raise(PETSC_ERR_LIB, exception.what());
  }
}

// After an error, the caller of a setfromoptions operation leaves its block of options open, and so leaks it.
template <class Items>
PetscErrorCode close_on_error(Items options, PetscErrorCode status) {
  if (status != 0) (void)PetscOptionsEnd_Private(options);
  return status;
}

template <class Object>
PetscObject object(Object handle) {
  return reinterpret_cast<PetscObject>(handle);
}

template <class Object>
MPI_Comm comm_of(Object handle) {
  return PetscObjectComm(object(handle));
}

template <class Object, class... Names>
bool has_type(Object handle, Names... names) {
  PetscBool found = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(object(handle), &found, names..., ""));
  return found != PETSC_FALSE;
}

// Holds one reference to a PETSc object.
template <class Object>
class Owned {
 public:
  Owned() = default;
  explicit Owned(Object shared) : handle_(shared) { check(PetscObjectReference(object(shared))); }
  Owned(Owned&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Owned() { (void)PetscObjectDereference(object(handle_)); }

  operator Object() const { return handle_; }
  Object operator->() const { return handle_; }
  Object* receive() { return &handle_; }  // for a function that creates the object

 private:
  Object handle_ = nullptr;
};

// Gives a field of one of SLEPc's objects another value while it lives.
template <class T>
class Override {
 public:
  template <class Value>
  Override(T& field, Value value) : field_(field), before_(std::exchange(field, value)) {}
  ~Override() { field_ = before_; }
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;

 private:
  T& field_;
  T before_;
};

// Sets an output argument unless it is null.
template <class T, class Value>
void give(T* argument, Value value) {
  if (argument != nullptr) *argument = static_cast<T>(value);
}

// PETSc's own layout: each rank holds a range of whole rows. Collective.
inline Layout row_layout(MPI_Comm comm, Index local_rows) {
  Reals counts(size_of(comm), 0);
  counts[rank_of(comm)] = static_cast<Real>(local_rows);
  sum_over(comm, counts);
  Indices starts{0};
  for (Real count : counts) starts.push_back(starts.back() + static_cast<Index>(count));
  return {comm, Axis::ranges(std::move(starts), rank_of(comm)), Axis::whole(true)};
}

// A column that keeps the array of a Vec checked out while it lives. Collective.
Matrix read_vec(Vec vector);
Matrix write_vec(Vec vector);

}  // namespace densesi
