/* options: --dialect regina */
/* scripts/compare-regutil has the comparison with Regina. These are what Debian's package lacks. */
say rxfuncadd('SysLoadFuncs', 'RexxUtil', 'SysLoadFuncs')
call SysLoadFuncs
say rxfuncquery('SysFileTree')
say '<'SysIni('a.ini', 'App', 'Key', ' two' || '0A'x || 'lines')'>'
say c2x(SysIni('a.ini', 'app', 'key')) SysIni('a.ini', 'app', 'other')
say linein('a.ini')
call lineout 'later.ini', '; rexx-aot SysIni 2'; call lineout 'later.ini'
say SysIni('later.ini', 'app', 'key', 'value')
say SysFileCopy('a.ini', 'b') SysFileMove('b', 'c') SysFileExists('b') SysIsFile('c')
say SysIsFileDirectory('.') SysIsFileLink('c')
call SysToUnicode 'Aé', 'UTF8', , 'wide.'; say c2x(wide.!text)
call SysFromUnicode wide.!text, 'UTF8', , , 'narrow.'; say narrow.!text
signal on syntax
call SysCreateObject 'WPFolder', 'Title', '<WP_DESKTOP>'
syntax: say rc condition('D')
