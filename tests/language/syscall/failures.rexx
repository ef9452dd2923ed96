/* z/OS Using REXX and z/OS UNIX System Services (SA23-2283): "Returned from the SYSCALL
   environment" gives RC, and z/OS UNIX Messages and Codes (SA23-2284) the numbers of errors. */
trace off
address syscall 'getpid'; say rc
say syscalls('ON')
address syscall
'nonsense'; say rc
'chmod f'; say rc
'chmod f rw'; say rc
'close x'; say rc
'pfsctl ZFS 1 buffer'; say rc retval errno (errno = enosys)
'v_reg 1 name'; say rc retval errno
'stat missing st.'; say rc retval errno errnojr
say eacces ebadf eexist einval enoent eperm
say syscalls('OFF')
'getpid'; say rc
whole_exec: /* What an exec starts with depends on its own text, so INTERPRET cannot run this. */
