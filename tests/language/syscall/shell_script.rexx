/* z/OS Using REXX and z/OS UNIX System Services (SA23-2283): a program that the shell starts has
   the SYSCALL environment and its variables, __argv. and __environment., and ENVIRONMENT(). */
address syscall 'access /' f_ok; say rc retval
say __argv.0 datatype(__environment.0, 'W')
call environment 'COLOUR', 'green'
say environment('COLOUR')
address sh 'echo $COLOUR'
call environment 'COLOUR', , 'D'
say '<'environment('COLOUR')'>'
whole_exec: /* What an exec starts with depends on its own text, so INTERPRET cannot run this. */
