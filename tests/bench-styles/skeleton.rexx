/* REXX: fills in a job's skeleton for each of many databases, and numbers its lines. */
parse arg jobs .
if jobs = '' then jobs = 22000
s.1 = '//&USER.&SUFFIX. JOB (&ACCOUNT.),''UNLOAD &DB.'',CLASS=&CLASS.,MSGCLASS=X'
s.2 = '//UNLOAD   EXEC PGM=DSNUTILB,PARM=''&SYSTEM.,&DB.'''
s.3 = '//STEPLIB  DD DISP=SHR,DSN=&SYSTEM..SDSNLOAD'
s.4 = '//SYSREC   DD DSN=&USER..&DB..D&DAY.,DISP=(NEW,CATLG),'
s.5 = '//            SPACE=(CYL,(&FIRST.,&MORE.),RLSE),UNIT=SYSDA'
s.6 = '//SYSPRINT DD SYSOUT=*'
s.7 = '//SYSIN    DD *'
s.8 = '  UNLOAD TABLESPACE &DB..TS&SUFFIX. SHRLEVEL CHANGE'
s.0 = 8
set.user = 'DBADM'; set.account = 'D4471'; set.system = 'DB2P'
bytes = 0
do j = 1 to jobs
  set.db = 'DB'right(j, 6, 0)
  set.suffix = substr('ABCDEFGHIJ', j // 10 + 1, 1)
  set.first = j // 400 + 10
  set.more = max(1, set.first % 10)
  set.day = 24000 + j // 365 + 1
  if set.first > 300 then set.class = 'L'
  else set.class = 'A'
  do i = 1 to s.0
    out.i = left(expand(s.i), 72) || right(i * 100, 8, '0')
    bytes = bytes + length(strip(left(out.i, 72), 'T'))
  end
end
do i = 1 to s.0
  say out.i
end
say bytes
exit

expand: procedure expose set.
  parse arg text
  at = pos('&', text)
  do while at > 0
    stop = pos('.', text, at)
    name = substr(text, at + 1, stop - at - 1)
    text = left(text, at - 1) || set.name || substr(text, stop + 1)
    at = pos('&', text, at)
  end
  return text
