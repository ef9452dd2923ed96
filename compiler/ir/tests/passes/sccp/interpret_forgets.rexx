/* has: divide */
/* has: load N */
n = 1
interpret linein()
say n / 3
