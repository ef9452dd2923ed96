/* lacks: power */
/* lacks: builtin */
/* has: '2.14748365E+9 ab' */
say 2**31 left('abc', 2)
