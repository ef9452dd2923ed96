/* options: --charset ebcdic */
/* IBM describes these in z/OS Using REXX and z/OS UNIX System Services (SA23-2283), under "The
   syscall commands", in the topics: read readdir write. */
call syscalls 'ON'
address syscall
say c2x(esc_n) c2x(esc_t)
'creat Name 644'; fd = retval
text = 'Ab' || esc_n
'write' fd 'text'
'close' fd
address sh 'od -An -tx1 Name'
'open Name' o_rdonly
'read' retval 'back 10'; say c2x(back)
'readdir . names.'; say names.3 c2x(names.3)
