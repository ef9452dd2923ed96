call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'
call SysLoadFuncs
mutex = SysCreateMutexSem()
say SysRequestMutexSem(mutex, 10) SysReleaseMutexSem(mutex)
event = SysCreateEventSem()
say SysPostEventSem(event) SysWaitEventSem(event, 10) SysResetEventSem(event)
say SysPulseEventSem(event)
call SysCloseMutexSem mutex
call SysCloseEventSem event
say '<'SysOpenMutexSem('no-such-mutex')'>' '<'SysOpenEventSem('no-such-event')'>'
