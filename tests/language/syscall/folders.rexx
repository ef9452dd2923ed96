/* IBM describes these in z/OS Using REXX and z/OS UNIX System Services (SA23-2283), under "The
   syscall commands", in the topics: chdir closedir mkdir opendir rddir readdir rmdir. */
call syscalls 'ON'
address syscall

'getcwd top'
'mkdir d 755'; say retval
'mkdir d 755'; say retval errno (errno = eexist) errnojr
call lineout 'd/b', 'four'; call lineout 'd/b'
'mkdir d/a 700'
'readdir d names. st.'
do i = 1 to names.0; say names.i st.i.st_type; end
say st.4.st_size
'opendir d'; fd = retval
'rddir' fd 'buffer 100'; say retval c2x(right(buffer, 4 + 1))
'rddir' fd 'buffer 100'; say retval
'closedir' fd; say retval
'chdir d'; 'getcwd here'; say (here == top'/d') linein('b')
'chdir b'; say retval (errno = enotdir)
'chdir ..'
'rmdir d'; say retval errno (errno = enotempty)
'rmdir d/a'; say retval
