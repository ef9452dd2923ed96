/* lacks: load KEPT */
/* has: load CHANGED */
signal on syntax
kept = 1; changed = 2
call fail
say kept changed
exit
fail: return 1 / queued()
syntax: changed = 3; return
