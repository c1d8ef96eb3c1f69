! Replays a history from standard input through the module or the UMAT, and prints the stress and
! the tangent (row by row) of each step. Input: the material file, the 13 constants, the initial
! stress, then dt and the strain increment of each step. Components are in each adapter's own order.
program replay
  use, intrinsic :: iso_c_binding
  use shale
  implicit none
  external :: umat
  integer(c_size_t), parameter :: first = 0, count = 1
  character(80), parameter :: cmname = "SHALE"
  real(c_double), parameter :: identity(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  character(1000) :: adapter, file
  real(c_double) :: props(13), stress(6), strain(6), dt, tangent(6, 6), statev(24) = 0, z(9) = 0
  real(c_double) :: pnewdt = -1
  type(c_ptr) :: material, state
  integer :: ended

  call get_command_argument(1, adapter)
  read (*, '(a)') file
  read (*, *) props, stress
  if (shale_material_load(file, material) /= 0) error stop shale_last_error()
  if (shale_state_create(material, count, state) /= 0) error stop shale_last_error()
  if (shale_state_initialize(state, first, count, stress, props(11:13)) /= 0) error stop
  do
    read (*, *, iostat=ended) dt, strain
    if (ended /= 0) exit
    if (adapter == "umat") then
      call umat(stress, statev, tangent, z, z, z, z, z, z, z, z, strain, z, dt, z, z, z, z, &
                cmname, 3, 3, 6, 24, props, 13, z, identity, pnewdt, z, identity, identity, &
                1, 1, 1, 1, 1, 1)
      if (pnewdt > 0) error stop "the step was cut"
      tangent = transpose(tangent)
    else
      if (shale_state_update(state, first, count, strain, dt, stress, tangent) /= 0) error stop
      if (shale_state_commit(state) /= 0) error stop
    end if
    print '(42es25.16e3)', stress, tangent
  end do
end program
