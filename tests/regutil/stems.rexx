call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'
call SysLoadFuncs
call fill; say SysStemSort('s.') show('S.')
call fill; say SysStemSort('s.', 'D') show('S.')
call fill; say SysStemSort('s.', 'A', 'I') show('S.')
call fill; say SysStemSort('s.', 'A', 'C', 2, 4) show('S.')
call fill; say SysStemSort('s.', 'A', 'C', 1, 5, 2, 3) show('S.')
call fill; say SysStemDelete('s.', 2) SysStemDelete('s.', 1, 2) SysStemDelete('s.', 9) show('S.')
call fill; say SysStemInsert('s.', 2, 'new') SysStemInsert('s.', 9, 'far') show('S.')
call fill; say SysStemCopy('s.', 't.') show('T.')
say SysStemCopy('s.', 't.', 1, 3, 2, 'I') show('T.')
say SysStemCopy('s.', 't.', 4, 1, 2, 'O') show('T.')
call fill; k.0 = 5; do i = 1 to 5; k.i = i; end
say RegMultiStemSort('A', 'C', , , 's.', 'k.') show('S.') show('K.')
call fill; say RegStemSearch('fig', 's.') RegStemSearch('APP', 's.') RegStemSearch('APP', 's.', 1, 'C')
say RegStemWrite('list', 's.') RegStemRead('list', 'r.') show('R.') RegStemRead('missing', 'r.')
w.a = 1; w.b = 2; w.c = 4; sum = 0
do while RegStemDoOver('w.', 'tail'); sum = sum + w.tail; end
say sum
call dump
say linein('dump')
exit

dump: procedure
  only = 'one'
  call SysDumpVariables 'dump'
  return

fill:
  s.0 = 5; s.1 = 'pear'; s.2 = 'Quince'; s.3 = 'apple'; s.4 = 'fig'; s.5 = 'Damson'
  return


show:
  parse arg stem
  text = value(stem'0')':'
  do n = 1 to value(stem'0'); text = text '<'value(stem || n)'>'; end
  return text
