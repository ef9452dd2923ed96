/* options: --charset ebcdic */
/* Whatever is written to a new data set reads back the same. In page 1047, '15'x is a line end. */
'PROFILE NOPREFIX'
do n = 1 to 300; amount.n = x2c(right(n, 7, 0)'C'); end

say '-- sequential, temporary, appended to, and allocated again'
'ALLOC F(D) DA(AMOUNTS) NEW RECFM(F B) LRECL(4)'; call round
'ALLOC F(D) DA(VARIED) MOD RECFM(V B) LRECL(8) REUSE'; call round
'ALLOC F(D) DA(AGAIN) NEW REUSE'; 'ALLOC F(D) DA(AGAIN) OLD RECFM(F) LRECL(4) REUSE'; call round
call trapmsg 'ON'; call outtrap 'hidden.'
'ALLOC F(D) NEW RECFM(F B) LRECL(4) REUSE'; call round
call outtrap 'OFF'; call trapmsg 'OFF'

say '-- a library, with one member closed and another open'
'ALLOC F(A) DA(LIB(A)) NEW RECFM(F) LRECL(4)'; push 'a'; 'EXECIO 1 DISKW A (FINI'
'ALLOC F(B) DA(LIB(B)) OLD'; push 'b1'; 'EXECIO 1 DISKW B'
'ALLOC F(D) DA(LIB(C)) OLD REUSE'; call round
push 'b2'; 'EXECIO 1 DISKW B (FINIS'
'EXECIO * DISKR A (STEM A. FINIS'; 'EXECIO * DISKR B (STEM B. FINIS'; say a.0 '['a.1']' b.0 '['b.1 || b.2']'

say '-- an update'
'ALLOC F(D) DA(UPDATED) NEW RECFM(F) LRECL(4) REUSE'; 'EXECIO 3 DISKW D (STEM AMOUNT. FINIS'
'EXECIO 2 DISKRU D (SKIP'; push amount.150; 'EXECIO 1 DISKW D (FINIS'
'EXECIO * DISKR D (STEM R. FINIS'; say r.0 c2x(r.1) c2x(r.2) c2x(r.3)

say '-- LMPUT'
'ALLOC F(D) DA(PUT) NEW RECFM(F) LRECL(4) REUSE'; packed = amount.150
address ispexec
'LMINIT DATAID(ID) DDNAME(D) ENQ(EXCLU)'; 'LMOPEN DATAID(&ID) OPTION(OUTPUT)'
'LMPUT DATAID(&ID) MODE(INVAR) DATALOC(PACKED) DATALEN(4)'; 'LMCLOSE DATAID(&ID)'; 'LMFREE DATAID(&ID)'
address tso
'EXECIO * DISKR D (STEM R. FINIS'; say r.0 c2x(r.1)

say '-- a long spanned record, and a record that looks like a block'
'ALLOC F(D) DA(LONG) NEW RECFM(V B S) LRECL(X) FILEDATA(BINARY) REUSE'
long = copies(xrange(), 400); push long; 'EXECIO 1 DISKW D (FINIS'
'EXECIO * DISKR D (STEM R. FINIS'; say rc r.0 (r.1 == long)
'ALLOC F(D) DA(NESTED) NEW RECFM(V B) FILEDATA(BINARY) REUSE'
push '00050000C1'x; 'EXECIO 1 DISKW D (FINIS'
'EXECIO * DISKR D (STEM R. FINIS'; say rc r.0 c2x(r.1)
exit

round:
  'EXECIO 300 DISKW D (STEM AMOUNT. FINIS'; written = rc
  'EXECIO * DISKR D (STEM R. FINIS'
  do same = 0 to 299 while value('R.' || same + 1) == value('AMOUNT.' || same + 1); end
  say written r.0 same
  return
