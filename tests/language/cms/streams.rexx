/* options: --dialect cms */
/* Streams, EXECIO and the file commands agree on each file. See "Stream Names Used by the
   Input and Output Functions" in the VM/ESA REXX/VM Reference. */
trace off
say '-- order'
call lineout 'n data a', 1; call lineout 'N  DATA A1', 2; call lineout 'n.data', 3
'EXECIO 1 DISKW N DATA A (STRING 4'; call lineout 'N DATA', 5
'EXECIO 1 DISKW N DATA A (STRING 6'; call lineout 'n.data', 7
'EXECIO 1 DISKW N DATA A (STRING 8'
call list 'n.data'

say '-- case and blanks do not matter in a name'
say linein('N DATA A') linein('n data a') linein(' N  DATA A') stream('N   Data a', 'S')
'FINIS N DATA'; say rc stream('n data a', 'S') stream('n.data', 'S') linein('N DATA A')
'FINIS * *'; say rc; 'FINIS * *'; say rc

say '-- each reads what the other has written'
'EXECIO 1 DISKW R DATA A (STRING a'; say linein('R DATA A')
'EXECIO 1 DISKW R DATA A (STRING b'; say lines('R DATA A') linein('R DATA A')
'EXECIO * DISKR R DATA A (STEM L.'; call lineout 'R DATA A', 'c'
'EXECIO 1 DISKR R DATA A (VAR LINE'; say l.0 rc line
'EXECIO 1 DISKW R DATA A 1 (STRING A'; call lineout 'R DATA A', 'd'
call list 'r.data'

say '-- ERASE, RENAME and COPYFILE'
call lineout 'WORK DATA A', 'old'; 'ERASE WORK DATA A'; call lineout 'WORK DATA A', 'new'
call list 'work.data'
call lineout 'LOG DATA A', 1; 'RENAME LOG DATA A LOG OLD A'; call lineout 'LOG DATA A', 2
call list 'log.old'; call list 'log.data'
'COPYFILE WORK DATA A LOG = = (REPLACE'; call lineout 'LOG DATA A', 3
'COPYFILE LOG DATA A WORK = = (APPEND'; call lineout 'WORK DATA A', 4
call list 'log.data'; call list 'work.data'

say '-- a long word is cut to 8 characters'
'EXECIO 1 DISKW NOTEBOOKS DOCUMENTATION A (FINIS STRING x'
'STATE NOTEBOOK DOCUMENT A'; say rc; call list 'notebook.document'

say '-- the disk stays when the folder changes'
address system 'mkdir other'
'EXECIO 1 DISKW STAY DATA A (STRING 1'; call directory 'other'
'EXECIO 1 DISKW STAY DATA A (FINIS STRING 2'; call lineout 'STAY DATA A', 3
'STATE LOG OLD A'; say rc; call list '../stay.data'
exit

list: procedure
  address system 'cat' arg(1) with output stem line.
  text = arg(1)':'
  do i = 1 to line.0; text = text line.i; end
  say text
  return
