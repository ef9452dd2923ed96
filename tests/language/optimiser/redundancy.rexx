/* An expression that appears again, after what may or may not change it.
   The expected output is that of Regina 3.9 and ooRexx 5.3. */
do round = 1 to 2
  line = 'alpha_one beta_two gamma_three'; n = 2
  say word(line, n); n = 3; say word(line, n)
  call shorten; say word(line, n) '|' word(line, 1)
  first = word(line, 1); first = first'!'; say first word(line, 1)
  if round = 1 then line = 'delta_four'
  say word(line, 1)
  list.1 = line; say translate(list.1); k = 1; list.k = 'epsilon_five'; say translate(list.1)
  drop list.1; say translate(list.1)
  third = round / 3; numeric digits 4; say third round / 3; numeric digits 9
  parse var line front '_' line; say word(line, 1)

  /* What a loop does not reach is not evaluated, and each entry starts afresh. */
  bad = -round
  do i = 1 to 3
    if bad > 0 then say left('x', bad)
    say copies('ab', round + 3) i
  end
  do i = 1 to 0; say 1 / (round - round); end
  do while words(line) < 4; call lengthen; end
  say line
  do i = 1 to 3; say value('LINE', i) length(line); end
  say overflows(round)
end
exit

shorten: line = subword(line, 2); return
lengthen: line = line 'more'; return

overflows: procedure
  signal on syntax
  do i = 1 to 5
    if i = 3 then say 7 % (arg(1) - arg(1))
  end
syntax: return rc 'in pass' i
