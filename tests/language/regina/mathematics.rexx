/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6 with its regutil. */
call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'
call SysLoadFuncs
say SysPi() SysPi(4) SysSqrt(2) SysPower(2, 10) SysExp(1, 5) SysLog10(1000)
say SysSin(30) SysCos(1, 6, 'R') SysTan(50, 4, 'G') SysCotan(45)
say SysSinH(1) SysCosH(1) SysTanH(1)
say SysArcSin(0.5) SysArcCos(0.5, 4, 'R') SysArcTan(1) SysArcTan2(1, 2)
