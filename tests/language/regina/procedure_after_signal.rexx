/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6. */
x = 'outer'
call first
say x
exit
first: signal second
second: procedure
  say symbol('X')
  x = 'inner'
  return
