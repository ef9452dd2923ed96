/* has: divide */
say 1 / 0
