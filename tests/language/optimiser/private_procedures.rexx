/* Procedures that keep their variables in their frames, and what can still reach them.
   The expected output is that of Regina 3.9 and ooRexx 5.3. */
shared = 'total names.'; total = 0; names. = '-'; depth = 'outer'; other = 'hidden'
do round = 1 to 4
  if round = 3 then shared = 'total other'
  say listed(round) total other names.round
  say caller(round) depth
end
exit

listed: procedure expose (shared)
  total = total + arg(1); i = arg(1); names.i = 'set'; other = 'mine' i
  return symbol('DEPTH')

caller: procedure
  depth = arg(1); secret = 'kept'
  call deepen
  if depth > 3 then call by_name
  return depth secret

deepen: depth = depth + 1; return
by_name: call value 'SEC'||'RET', value('SECRET') 'and changed'; return
