/* REXX: records and lines reach a file in the order in which the exec wrote them. */
say '-- two DDs, CMS and a stream add to one file'
"ALLOC F(A) DA('BOTH.DATA') MOD"; "ALLOC F(B) DA('BOTH.DATA') MOD"
do n = 0 to 4 by 4
  call put 'A', n + 1; call put 'B', n + 2; call lineout 'BOTH.DATA', n + 3
  address cms 'EXECIO 1 DISKW BOTH DATA A (STRING' n + 4
end
call put 'A', 9
call list 'BOTH.DATA'

say '-- a stream goes on in a data set that has been rewritten'
call lineout 'NEW.DATA', 'gone'
"ALLOC F(N) DA('NEW.DATA') OLD"
call put 'N', 1, 'FINIS'; call lineout 'NEW.DATA', 2
call list 'NEW.DATA'

say '-- or is being rewritten'
call put 'N', 3; call lineout 'NEW.DATA', 4; call put 'N', 5; call lineout 'NEW.DATA', 6
"EXECIO 0 DISKW N (FINIS"
call list 'NEW.DATA'

say '-- DISKR sees what a stream has added'
"EXECIO 1 DISKR N (SKIP"; call lineout 'NEW.DATA', 7
"EXECIO * DISKR N (STEM REST. FINIS"; say rest.0 rest.4

say '-- RENAME and DELETE'
"FREE F(N)"; call msg 'OFF'
"RENAME 'NEW.DATA' 'OLD.DATA'"; call lineout 'NEW.DATA', 8
call list 'OLD.DATA'; call list 'NEW.DATA'
"DELETE 'NEW.DATA'"; call lineout 'NEW.DATA', 9
call list 'NEW.DATA'
exit

put: procedure
  line.1 = arg(2)
  'EXECIO 1 DISKW' arg(1) '(STEM LINE.' arg(3)
  return

list: procedure
  address system 'cat' arg(1) with output stem line.
  text = arg(1)':'
  do i = 1 to line.0; text = text line.i; end
  say text
  return
