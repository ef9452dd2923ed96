call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'
call SysLoadFuncs
call lineout 'a.ini', '[FIRST]'; call lineout 'a.ini', 'ONE=1'; call lineout 'a.ini', 'TWO=a b'
call lineout 'a.ini', '[SECOND]'; call lineout 'a.ini', 'THREE=3'; call lineout 'a.ini'
say SysIni('a.ini', 'FIRST', 'TWO') SysIni('a.ini', 'FIRST', 'NONE')
say '<'SysIni('a.ini', 'ALL:', 'f.')'>' show('F.')
say '<'SysIni('a.ini', 'FIRST', 'ALL:', 'f.')'>' show('F.')
say '<'SysIni('a.ini', 'FIRST', 'ONE', 'DELETE:')'>'
say '<'SysIni('a.ini', 'FIRST', 'NEW', 'value')'>'
exit

show:
  parse arg stem
  text = value(stem'0')':'
  do n = 1 to value(stem'0'); text = text '<'value(stem || n)'>'; end
  return text
