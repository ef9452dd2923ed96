/* lacks: divide */
/* has: '0.333' */
numeric digits 3
call third
exit
third: say 1 / 3; return
