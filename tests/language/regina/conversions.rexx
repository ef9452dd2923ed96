/* options: --dialect regina */
/* Regina's forms of the common functions. The expected output is Regina 3.9.6's. */
big = 3232235521; bytes = 'FFFFFFFF'x
say c2d(bytes) x2d('C0A80001') d2x(big) c2x(d2c(big)) c2d(bytes, 4) d2x(-3232235521, 10)
say x2d('FFFFFFFFFFFFFFFFFFFFFFFF') c2d(bytes) + 0
numeric digits 3
say c2d('FFFF'x) d2x(65535)
numeric digits
say date('S', '05 Mar 2021') date('S', '0730000', 'B') date('C', '20210305', 'S')
say time('N', '0060', 'S') time('N', '007', 'H') time('N', ' 90 ', 'M') time('N', '03:05pm', 'C')
say datatype(time('J')) upper('abc', 1, 5, '.') lower('ABCD', 2, 2) find('a b a b', 'a b', 2)
say justify('a b c d e', 10, '.') justify('a b c d', 12, '.') justify('one two', 5) justify('a', 3, '.')
say errortext(41) '<'errortext(100)'>' arg(1, 'N') == ''
say address('N') address('I') address('O') address('E')
address system with output append stem lines.
say address('O')
