/* REXX: reads a system log, pairs the start and end of each job, and counts messages by prefix. */
parse arg count .
if count = '' then count = 260000
texts.0 = '$HASP373 @ STARTED - INIT 4 - CLASS A - SYS SYSA'
texts.1 = 'IEF403I @ - STARTED - TIME=#'
texts.2 = 'ICH70001I OPER1 LAST ACCESS AT # ON MONDAY'
texts.3 = 'IEC130I SYSPRINT DD STATEMENT MISSING'
texts.4 = 'IEF404I @ - ENDED - TIME=#'
do n = 0 to 999
  clock = right(n % 60 // 24, 2, 0)'.'right(n // 60, 2, 0)'.'right(n * 7 // 60, 2, 0)
  kind = n // 5
  parse value texts.kind with front '@' back
  if back \== '' then text = front'BATCH'n % 5 // 40 || back; else text = front
  parse var text front '#' +0 mark +1 back
  if mark == '#' then text = front || clock || back
  log.n = 'N 0020000 SYSA     24123' translate(clock, ':', '.')'.12 JOB'right(n % 5, 5, 0) '00000090 ' text
end
seen. = 0; elapsed. = 0; prefixes = ''; errors = 0
do i = 1 to count
  n = i // 1000
  line = log.n
  if left(line, 1) <> 'N' then iterate
  parse var line . . system . stamp jobid . id rest
  prefix = left(id, 3)
  if wordpos(prefix, prefixes) = 0 then prefixes = prefixes prefix
  seen.prefix = seen.prefix + 1
  select
    when id = 'IEF403I' then started.jobid = seconds(stamp)
    when id = 'IEF404I' then do
      name = word(rest, 1)
      if symbol('started.jobid') = 'VAR' then elapsed.name = elapsed.name + seconds(stamp) - started.jobid
    end
    when pos('MISSING', rest) > 0 then errors = errors + 1
    otherwise nop
  end
end
do w = 1 to words(prefixes)
  prefix = word(prefixes, w)
  say left(prefix, 6, '.') right(seen.prefix, 8)
end
name = 'BATCH7'
say errors elapsed.name
exit

seconds: procedure
  parse arg hh ':' mm ':' ss '.'
  return hh * 3600 + mm * 60 + ss
