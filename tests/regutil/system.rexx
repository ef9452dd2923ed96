call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'
call SysLoadFuncs
say SysBootDrive() SysSystemDirectory()
say SysVersion(); say SysLinVer(); say SysOS2Ver(); say SysWinVer()
say datatype(SysUtilVersion(), 'N') words(SysDriveInfo('/')) words(SysFileSystemType('/'))
say SysGetErrorText(2)
say (SysQueryProcess('PID') = getpid()) SysQueryProcess('TID') SysQueryProcess('PPRIO')
say SysSetPriority(2, -19) SysSleep(0.01)
say RxMessageBox('text') RxWinExec('program') SysDriveMap() SysSwitchSession('name')
say SysTextScreenRead(1, 1) SysVolumeLabel()
say SysWinEncryptFile('file') SysWinDecryptFile('file') '<'SysQueryRexxMacro('name')'>'
/* Debian's stubs claim success, and ours do not. */
say datatype(SysAddRexxMacro('name', 'file') + SysDropRexxMacro('name'), 'W')
say datatype(SysReorderRexxMacro('name', 'A') + SysClearRexxMacroSpace(), 'W')
say datatype(SysLoadRexxMacroSpace('file') + SysSaveRexxMacroSpace('file'), 'W')
/* Debian's results are buffers that it has not filled, so only the calls can be compared. */
call SysToUnicode 'a', 'UTF8', , 'wide.'
call SysFromUnicode '6100'x, 'UTF8', , , 'narrow.'
say rxfuncquery('SysSleep')
call SysDropFuncs
say rxfuncquery('SysSleep')
