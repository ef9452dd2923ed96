call rxfuncadd 'SysLoadFuncs', 'regutil', 'SysLoadFuncs'
call SysLoadFuncs
say SysMkDir('d') SysMkDir('d') SysMkDir('no/such') SysMkDir('d/e')
call lineout 'd/a.txt', 'One line'; call lineout 'd/a.txt', 'another LINE'; call lineout 'd/a.txt'
say SysCopyObject('d/a.txt', 'd/e/b.txt') SysCopyObject('missing', 'x')
say SysCreateShadow('d/a.txt', 'shadow') linein('shadow')
say SysMoveObject('shadow', 'moved') SysMoveObject('shadow', 'moved')
say SysFileSearch('line', 'd/a.txt', 'f.') show('F.')
say SysFileSearch('LI', 'd/a.txt', 'f.', 'CN') show('F.')
say SysFileSearch('line', 'missing', 'f.')
say SysSetFileDateTime('d/a.txt', '2001-02-03', '04:05:06') SysGetFileDateTime('d/a.txt', 'M')
say SysGetFileDateTime('missing')
options = 'FO FSO DO BSO'
do i = 1 to words(options)
  say SysFileTree('d/*', 'f.', word(options, i)) SysStemSort('f.') relative(show('F.'))
end
do i = 1 to 3
  say SysFileTree('d/*.txt', 'f.', word('F FT FL', i)) relative(show('F.'))
end
say SysFileTree('none*', 'f.') f.0
call value 'PLACES', 'nowhere:'directory()'/d', 'ENVIRONMENT'
say relative(SysSearchPath('PLACES', 'a.txt')) '<'SysSearchPath('PLACES', 'missing')'>'
say translate(relative(SysTempFileName('d/t???.tmp')), '##########', '0123456789')
say SysWaitNamedPipe('missing', 1)
say SysRmDir('d/e') SysFileDelete('d/e/b.txt') SysFileDelete('d/e/b.txt') SysRmDir('d/e')
say SysRmDir('d/e')
exit

relative: return changestr(directory()'/', arg(1), '')


show:
  parse arg stem
  text = value(stem'0')':'
  do n = 1 to value(stem'0'); text = text '<'value(stem || n)'>'; end
  return text
