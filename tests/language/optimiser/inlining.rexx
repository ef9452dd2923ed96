/* Small routines with branches, on whole numbers, fractions, text and errors.
   The expected output is that of Regina 3.9 and ooRexx 5.3. */
values = '3 12 2.50 999999999 long_enough_text'
do i = 1 to words(values)
  x = word(values, i)
  say left(x, 9)'|' || clamp(x) larger(x, 7) larger(x'0', x)
  call clamp x; say result
  call nothing x; say symbol('RESULT')
  say guarded(x) (x == 'long_enough_text')
end
exit

clamp: procedure
  parse arg n
  if n > 10 then n = 10
  return n

larger: if arg(1) > arg(2) then return arg(1); return arg(2)
nothing: if arg(1) = '' then return 0; return

guarded:
  signal on syntax
  return half(arg(1)) + 1
syntax: return rc

half: procedure
  parse arg n
  select
    when n < 5 then return n / 2
    when n < 100 then return n % 2
  end
