/* REXX: compares two versions of a source member, ignoring sequence numbers and blanks. */
parse arg rounds .
if rounds = '' then rounds = 330
verbs = 'MOVE ADD PERFORM IF COMPUTE DISPLAY'
do i = 1 to 600
  old.i = left('           'word(verbs, i // 6 + 1) 'WS-FIELD-'i 'TO OUT-AREA-'i // 17'.', 72)right(i * 10, 8, 0)
end
old.0 = 600; n = 0
do i = 1 to old.0
  if i // 41 = 0 then iterate
  n = n + 1; new.n = overlay(right(n * 100, 8, 0), old.i, 73)
  if i // 29 = 0 then new.n = insert('  ', new.n, 11)
  if i // 53 = 0 then do
    n = n + 1; new.n = left('      * NOTE' i, 80)
  end
end
new.0 = n
do rounds
  report.0 = 0; o = 1; n = 1
  do while o <= old.0 & n <= new.0
    if bare(old.o) == bare(new.n) then do
      o = o + 1; n = n + 1
      iterate
    end
    if substr(new.n, 7, 1) = '*' then do
      call note 'I', n, new.n; n = n + 1
    end
    else do
      call note 'D', o, old.o; o = o + 1
    end
  end
end
say report.0; say report.1; say report.2
exit

bare: procedure
  return space(translate(substr(arg(1), 7, 60)))

note: procedure expose report.
  parse arg action, number, text
  r = report.0 + 1
  report.r = action format(number, 5) strip(left(text, 72), 'T')
  report.0 = r
  return
