/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6. */
options arexx_bifs
say c2b('A') b2c('01000010') compress('a b  c') compress('banana', 'an') '<'trim(' a  ')'>'
say bittst('05'x, 0) bittst('05'x, 1) c2x(bitset('0000'x, 9)) c2x(bitclr('FF'x, 7))
say c2x(bitchg('0F'x, 0)) bitcomp('7F'x, 'FF'x) bitcomp('a', 'a') hash('abc')
call value 'COLOUR', 'green', 'ENVIRONMENT'
say getenv('COLOUR') '<'getenv('NO_SUCH_VARIABLE')'>' unixerror(2)
say exists('.') exists('missing') state('.') state('missing')
say randu(7) randu()
parse version name level .
say left(name, 11) level
parse source system how .
say system
