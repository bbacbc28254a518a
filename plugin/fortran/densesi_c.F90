! What densesi.F90 needs to call C: the shapes of the functions in densesi.h, and C's strings.
#include <petscconf.h>
module densesi_c
  use, intrinsic :: iso_c_binding
  implicit none

#if defined(PETSC_USE_64BIT_INDICES)
  integer, parameter :: c_index = c_int64_t
#else
  integer, parameter :: c_index = c_int
#endif

  abstract interface
    integer(c_int) function of_nothing() bind(C)
      import
    end function
    integer(c_int) function of_object(object) bind(C)
      import
      integer(c_intptr_t), value :: object
    end function
    integer(c_int) function of_two_objects(object, other) bind(C)
      import
      integer(c_intptr_t), value :: object, other
    end function
    integer(c_int) function set_real(object, x) bind(C)
      import
      integer(c_intptr_t), value :: object
      real(c_double), value :: x
    end function
    integer(c_int) function set_enum(object, x) bind(C)
      import
      integer(c_intptr_t), value :: object
      integer(c_int), value :: x
    end function
    integer(c_int) function get_one(object, x) bind(C)
      import
      integer(c_intptr_t), value :: object
      type(c_ptr), value :: x
    end function
    integer(c_int) function get_two(object, x, y) bind(C)
      import
      integer(c_intptr_t), value :: object
      type(c_ptr), value :: x, y
    end function
    integer(c_int) function get_three(object, x, y, z) bind(C)
      import
      integer(c_intptr_t), value :: object
      type(c_ptr), value :: x, y, z
    end function
    integer(c_int) function get_one_at(object, i, x) bind(C)
      import
      integer(c_intptr_t), value :: object
      integer(c_index), value :: i
      type(c_ptr), value :: x
    end function
    integer(c_int) function get_two_at(object, i, x, y) bind(C)
      import
      integer(c_intptr_t), value :: object
      integer(c_index), value :: i
      type(c_ptr), value :: x, y
    end function
    integer(c_int) function set_monitor(object, monitor, context) bind(C)
      import
      integer(c_intptr_t), value :: object
      type(c_funptr), value :: monitor, context
    end function
  end interface

contains

  function text_at(address) result(text)
    type(c_ptr), intent(in) :: address
    interface
      pure integer(c_size_t) function strlen(text) bind(C)
        import
        type(c_ptr), value :: text
      end function
    end interface
    character(strlen(address)) :: text
    character(len(text), c_char), pointer :: letters
    call c_f_pointer(address, letters)
    text = letters
  end function
end module
