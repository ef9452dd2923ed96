/* IBM describes these in z/OS Using REXX and z/OS UNIX System Services (SA23-2283), under "The
   syscall commands", in the topics: getpgrp getpid getppid kill spawn spawnp wait waitpid. */
call syscalls 'ON'
address syscall

'getpid'; pid = retval
'getppid'; say (retval > 0) (retval \= pid)
'getpgrp'; say retval > 0
'pipe p.'
map.0 = -1; map.1 = p.2; map.2 = 2
parm.0 = 3; parm.1 = 'sh'; parm.2 = '-c'; parm.3 = 'echo $PPID $GREETING; exit 3'
env.0 = 1; env.1 = 'GREETING=hello there'
'spawn /bin/sh 3 map. parm. env.'; child = retval
'close' p.2
'read' p.1 'text 100'; say text == pid 'hello there' || esc_n
'waitpid' child 'w. 0'; say (retval = child) w.w_ifexited w.w_exitstatus w.w_ifsignaled
call environment 'PATH', '/bin:/usr/bin'
parm.0 = 2; parm.1 = 'sleep'; parm.2 = 30
'spawnp sleep 0 map. parm. env.'; child = retval
'waitpid' child 'w.' w_nohang; say retval
'kill' child sigusr1; say retval
'wait w.'; say (retval = child) w.w_ifexited w.w_ifsignaled w.w_termsig
'wait w.'; say retval errno (errno = echild)
'spawn /no/such/program 0 map. parm. env.'; say retval (errno = enoent)
