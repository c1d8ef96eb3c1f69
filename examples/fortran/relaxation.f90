! Squeezes one point of Haynesville shale across its bedding, holds the strain for an hour, and
! prints how the stress relaxes.
program relaxation
  use, intrinsic :: iso_c_binding
  use shale
  implicit none
  integer(c_size_t), parameter :: first = 0, count = 1
  real(c_double), parameter :: initial(6) = [-18d6, -18d6, -18d6, 0d0, 0d0, 0d0]
  real(c_double), parameter :: normal(3) = [0, 0, 1]
  real(c_double) :: strain(6) = [0d0, 0d0, -1d-3, 0d0, 0d0, 0d0], dt = 0, stress(6), pc(1)
  type(c_ptr) :: material, state
  integer :: second

  call check(shale_material_preset("haynesville", material))
  call check(shale_state_create(material, count, state))
  call check(shale_state_initialize(state, first, count, initial, normal))
  do second = 0, 3600
    call check(shale_state_update(state, first, count, strain, dt, stress))
    call check(shale_state_commit(state))
    call check(shale_state_get(state, "Soft layer/Preconsolidation pressure", first, count, pc))
    if (mod(second, 600) == 0) print '(i4, " s: stress zz ", f0.3, " MPa, pc ", f0.3, " MPa")', &
      second, stress(3)/1d6, pc/1d6
    strain = 0
    dt = 1
  end do
  call shale_state_destroy(state)
  call shale_material_destroy(material)

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status /= SHALE_SUCCESS) error stop shale_last_error()
  end subroutine
end program
