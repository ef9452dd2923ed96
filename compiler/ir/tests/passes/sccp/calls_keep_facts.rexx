/* lacks: load KEPT */
/* has: load CHANGED */
kept = 1; changed = 2
call change
say kept changed
exit
change: pull changed; return
