/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6. */
call charout 'mixed', 'a' || '0D'x || 'b' || '0D0A'x || 'c' || '0A'x
call stream 'mixed', 'C', 'CLOSE'
do while lines('mixed') > 0; say c2x(linein('mixed')); end
call linein 'mixed'
say stream('mixed', 'S') '/' stream('mixed', 'D')
call stream 'mixed', 'C', 'CLOSE'
say word(stream('mixed', 'C', 'FSTAT'), 7) word(stream('mixed', 'C', 'FSTAT'), 8)
say stream('mixed', 'C', 'QUERY SIZE') datatype(stream('mixed', 'C', 'QUERY MODIFYTIME'), 'N')
call stream 'new', 'C', 'CREATE'
do i = 1 to 3; call lineout 'new', 'line' i; end
call lineout 'new'
say lines('new') lines('new', 'C')
options nofast_lines_bif_default
say lines('new')
options nolineouttrunc
call lineout 'new', 'LINE 1', 1
call lineout 'new'
say lines('new', 'C')
