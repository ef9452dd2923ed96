/* has: peek LINE. */
/* lacks: element LINE. */
say length(line.n)
