/* options: --dialect ansi */
/* "Multiple calls to the elapsed-time clock in a single clause always return the same result",
   and the first returns 0 (TIME in the VM/ESA REXX/VM Reference). */
say time('E') time('E') time('R') time('E')
call sleep 0.01
parse value time('E') time('R') time('E') time('R') with a b c d
say (a >= 0.01) (a == b) (a == c) (a == d)

/* POSIX counts a zone's hours westward. */
call value 'TZ', 'AAA-9', 'ENVIRONMENT'; say time('O') / 3600000000 time('N', 0, 'T')
call putenv 'TZ=BBB+5'; say time('O') / 3600000000 date('S', 0, 'T')
