/* IBM describes these in z/OS Using REXX and z/OS UNIX System Services (SA23-2283), under "The
   syscall commands", in the topics: close creat dup dup2 f_closfd f_dupfd f_dupfd2 f_getfd
   f_getfl f_getlk f_setfd f_setfl f_setlk f_setlkw fchmod fchown fstat fsync ftrunc isatty
   lseek open pipe read ttyname write. */
call syscalls 'ON'
address syscall

'creat f 644'; fd = retval
text = 'Hello, world' || esc_n
'write' fd 'text'; say retval
'write' fd 'text 5'; say retval
'fsync' fd; say retval
'close' fd; say retval
'close' fd; say retval errno (errno = ebadf)
'open f' o_creat + o_excl + o_wronly 600; say retval (errno = eexist)
'open f' o_rdwr; fd = retval
'lseek' fd 7 seek_set; say retval
'read' fd 'part 5'; say retval part
'lseek' fd 0 seek_end; say retval
'read' fd 'part 5'; say retval length(part)
'ftrunc' fd 5
'fchmod' fd 600
'fchown' fd '-1 -1'; say retval
'fstat' fd 'st.'; say st.st_size st.st_mode
'f_setfl' fd o_append
'f_getfl' fd; say retval = o_rdwr + o_append
'f_setfd' fd 1
'f_getfd' fd; say retval
'dup' fd; copy = retval
'f_getfd' copy; say retval
'dup2' fd 40; say retval
'f_dupfd' fd 40; say retval
'f_dupfd2' fd 45; say retval
'f_closfd 40 45'; say retval
'fstat 41 st.'; say retval (errno = ebadf)
lock.l_type = f_wrlck; lock.l_whence = seek_set; lock.l_start = 0; lock.l_len = 0
'f_setlk' fd 'lock.'; say retval
'f_setlkw' fd 'lock.'; say retval
'f_getlk' fd 'lock.'; say lock.l_type = f_unlck /* A process never stands in its own way. */
'isatty' fd; say retval
'ttyname' fd 'name'; say '<'name'>'
'pipe p.'
'write' p.2 'text'
'close' p.2
'read' p.1 'back 100'; say back == text
'lseek' p.1 0 seek_cur; say retval (errno = espipe)
say 'first'
'write 1 text'
say 'last'
