/* IBM describes these in z/OS Using REXX and z/OS UNIX System Services (SA23-2283), under "The
   syscall commands", in the topics: access chmod chown lchown link lstat mkfifo readfile
   readlink realpath rename stat symlink trunc umask unlink utime writefile getcwd getuid
   getgid. */
call syscalls 'ON'
address syscall

'umask 027'
'umask 022'; say 'old mask' retval
line.0 = 2; line.1 = 'one'; line.2 = 'two words'
name = 'a file'
'writefile (name) 666 line.'; say rc retval
'writefile "a file" 666 line. 1'
'readfile (name) in.'; say in.0 in.4
'stat (name) st.'; say (st.st_type = s_isreg) st.st_mode st.st_size st.st_nlink
'access (name)' r_ok + w_ok; say retval
'access (name)' x_ok; say retval errno (errno = eacces)
'access missing' f_ok; say retval errno (errno = enoent)
'chmod (name) 750 1'
'stat (name) st.'; say st.st_mode st.st_setuid st.st_setgid st.st_sticky
'getuid'; uid = retval
'getgid'; gid = retval
'chown (name)' uid gid; say retval
'rename (name) b'; say retval
'link b hard'
'symlink b soft'
'lchown soft -1' gid; say retval
'stat soft st.'; say st.st_nlink (st.st_type = s_isreg) (st.st_uid = uid)
'lstat soft st.'; say st.st_type = s_issym
'readlink soft target'; say target
'getcwd here'
'realpath ./soft real'; say real == here'/b'
'trunc b 3'
'utime b 1000000000 1234567890'
'stat b st.'; say st.st_size st.st_atime st.st_mtime
'mkfifo fifo 600'
'stat fifo st.'; say st.st_type = s_isfifo
'unlink hard'; say retval
'unlink hard'; say rc retval errno errnojr
