call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'
call SysLoadFuncs
call SysCls
call SysCurState 'OFF'
call SysCurState 'ON'
say SysCurPos(3, 7)
say SysTextScreenSize()
say 'Keys?'
say SysGetKey('NOECHO')
