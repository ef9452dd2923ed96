/* REXX: parses commands with abbreviated keywords and parenthesised values, as a CLIST would. */
parse arg count .
if count = '' then count = 24000
command.1 = "alloc fi(sysut1) da('prod.payroll.master') shr reu"
command.2 = "ALLOCATE DATASET(WORK.LIST) NEW SPACE(15,5) TRACKS LRECL(133) RECFM(F B A) CATALOG"
command.3 = "free file(sysut1 sysut2) del"
command.4 = "listds 'sys1.proclib' mem hist st"
command.5 = "alloc f(out) sysout(x) dest(rmt12) bogus(1)"
keywords = 'FILE DATASET SHR REUSE NEW SPACE TRACKS LRECL RECFM CATALOG DELETE MEMBERS HISTORY STATUS SYSOUT DEST'
errors = 0; seen. = 0
do n = 1 to count
  c = n // 5 + 1
  parse upper var command.c verb rest
  option. = ''; given = ''
  do while rest <> ''
    call next_operand
    keyword = full_name(name)
    if keyword = '' then do
      errors = errors + 1
      message = 'IKJ56712I INVALID KEYWORD,' name
      iterate
    end
    option.keyword = value
    given = given keyword
    seen.keyword = seen.keyword + 1
  end
  if left(option.dataset, 1) = "'" then dsname = strip(option.dataset, , "'")
  else if option.dataset <> '' then dsname = 'USER1.'option.dataset
end
say verb':'given
say errors message dsname seen.file seen.recfm
exit

next_operand:
  rest = strip(rest, 'L')
  stop = verify(rest' ', ' (', 'M')
  name = left(rest, stop - 1)
  if substr(rest, stop, 1) = '(' then parse var rest '(' value ')' rest
  else do
    value = 1; rest = substr(rest, stop)
  end
  return

full_name: procedure expose keywords
  if left(arg(1), 1) = "'" then return 'POSITIONAL'
  do k = 1 to words(keywords)
    if abbrev(word(keywords, k), arg(1)) then return word(keywords, k)
  end
  return ''
