! Calls the UMAT as a host does, in MPa: squeezes one point of Haynesville shale across its
! bedding, holds the strain for an hour, and prints how the stress relaxes.
program umat_relaxation
  implicit none
  external :: umat
  ! From `shale export haynesville.prm --stress-unit MPa --normal 0,0,1`.
  double precision, parameter :: props(13) = [0.455d0, 5900d0, 0.28d0, 41000d0, 0.36d0, 0.9d0, &
                                              18d0, 0.0008d0, 20d0, 3400d0, 0d0, 0d0, 1d0]
  double precision, parameter :: identity(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
  character(80), parameter :: cmname = "SHALE"
  double precision :: stress(6) = [-18, -18, -18, 0, 0, 0], statev(24) = 0, ddsdde(6, 6)
  double precision :: dstran(6) = [0d0, 0d0, -1d-3, 0d0, 0d0, 0d0], dtime = 0, pnewdt, unused(9) = 0
  integer :: second

  do second = 0, 3600
    pnewdt = 1
    call umat(stress, statev, ddsdde, unused, unused, unused, unused, unused, unused, unused, &
              unused, dstran, unused, dtime, unused, unused, unused, unused, cmname, 3, 3, 6, 24, &
              props, 13, unused, identity, pnewdt, unused, identity, identity, 1, 1, 1, 1, 1, second)
    if (pnewdt < 1) error stop "the UMAT asks for a smaller step"
    if (mod(second, 600) == 0) print '(i4, " s: stress zz ", f0.3, " MPa, pc ", f0.3, " MPa")', &
      second, stress(3), statev(18)
    dstran = 0
    dtime = 1
  end do
end program
