/* has: join_fields */
/* lacks: builtin LEFT */
say left(name, 20) right(amount, 12, '*')
