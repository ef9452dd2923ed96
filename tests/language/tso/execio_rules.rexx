/* The corners of EXECIO, and of records. */
'PROFILE NOPREFIX'
call put 'abc', 'a', 'b', 'c'
call put 'EMPTY'
'ALLOC F(IN) DA(ABC) SHR'
'ALLOC F(OUT) DA(OUT) NEW'

say '-- reading'
'execio * diskr in (stem v finis)'; say rc v0 v1 v3
k = 7; 'EXECIO 1 DISKR IN (STEM T.K.'; k = 8; 'EXECIO 1 DISKR IN (STEM T.K.'; say t.7.1 t.8.1
'EXECIO 0 DISKR IN 1'; 'EXECIO 1 DISKR IN 0 (STEM L.'; say l.1
'EXECIO 1 DISKR IN (STEM L.'; say rc l.0
'EXECIO * DISKR IN (STEM L.'; say rc l.0
'EXECIO 1 DISKR IN 2 (STEM L.'; say 'back to' l.1
'EXECIO 1 DISKW IN (STEM L.'; say 'open for input' rc
'FREE F(IN)'; say 'free while open' rc
'EXECIO 2 DISKR IN 1 (SKIP'; 'EXECIO * DISKR IN (FIFO FINIS'; say queued(); 'DELSTACK'
'EXECIO 1 DISKR IN 9 (FINIS'; say rc

say '-- concatenations'
'ALLOC F(CAT) DA(ABC,ABC) SHR'; 'EXECIO * DISKR CAT 3 (STEM L. FINIS'; say l.0 l.1 l.2
'EXECIO 1 DISKW CAT (STEM L.'; say rc
'ALLOC F(CAT) DA(ABC EMPTY) SHR REUSE'; 'EXECIO * DISKR CAT (FINIS'; say rc queued()
'ALLOC F(CAT) DA(EMPTY) SHR REUSE'; 'EXECIO * DISKR CAT (FINIS'; say rc queued()

say '-- writing'
w.0 = 1; w.1 = 'x'; w.2 = 'y'; w.4 = 'z'
'EXECIO * DISKW OUT (STEM W. FINIS'; call show 'OUT'
'EXECIO 4 DISKW OUT (STEM W. FINIS'; call show 'OUT'
w.2 = ''; 'EXECIO * DISKW OUT (STEM W. FINIS'; call show 'OUT'
w. = 'all'; 'EXECIO * DISKW OUT (STEM W. FINIS'; say rc
queue 'stacked'; 'EXECIO * DISKW OUT (FINIS'; call show 'OUT'
'EXECIO * DISKW OUT (FINIS'; call show 'OUT'

say '-- fixed and variable records'
r.1 = 'ab'; r.2 = 'abcdefg'; r.3 = ''
'ALLOC F(F) DA(FIXED) NEW RECFM(F,B) LRECL(5)'
'EXECIO 3 DISKW F (STEM R. FINIS'; say rc; call show 'FIXED'
'EXECIO * DISKR F (STEM L. FINIS'; say '['l.1']['l.2']['l.3']'
'ALLOC F(V) DA(VAR) NEW RECFM(V) LRECL(8) FILEDATA(TEXT)'
'EXECIO 3 DISKW V (STEM R. FINIS'; say rc; call show 'VAR'
n.1 = 'a' || '0a'x; 'EXECIO 1 DISKW V (STEM N. FINIS'; say rc; call show 'VAR'
n.1 = 'a' || '0d'x; 'EXECIO 1 DISKW V (STEM N. FINIS'; 'EXECIO 1 DISKR V (STEM L. FINIS'; say c2x(l.1)

say '-- binary records'
b.1 = '00120a3c'x; b.2 = '0d'x; b.3 = ''
'ALLOC F(B) DA(BF) NEW RECFM(F) LRECL(4) FILEDATA(BINARY)'
'EXECIO 2 DISKW B (STEM B. FINIS'; say c2x(charin('BF', 1, 8))
'ALLOC F(B) DA(BV) NEW RECFM(VB) FILEDATA(BINARY) REUSE'
'EXECIO 3 DISKW B (STEM B. FINIS'; say c2x(charin('BV', 1, 17))
'ALLOC F(B) DA(BV) OLD REUSE'
'EXECIO 1 DISKRU B (SKIP'; push 'ff'x; 'EXECIO 1 DISKW B (FINIS'
'EXECIO * DISKR B (STEM L. FINIS'; say l.0 c2x(l.1) c2x(l.2) length(l.3)
'ALLOC F(B) DA(ABC) SHR RECFM(V) FILEDATA(BINARY) REUSE'; 'EXECIO * DISKR B (FINIS'; say rc

say '-- text from elsewhere'
call charout 'DOS', 'efbbbf'x || 'one' || '0d0a0d0a'x || 'last' || '1a'x; call charout 'DOS'
'ALLOC F(D) DA(DOS) MOD'; 'EXECIO * DISKR D (STEM L. FINIS'; say l.0 '['l.1']['l.2']['l.3']'
push 'more'; 'EXECIO 1 DISKW D (FINIS'; 'EXECIO * DISKR D (STEM L. FINIS'; say l.0 l.3 l.4

say '-- update'
call put 'UPD', 'aaa', 'bbb' || '0d'x, 'ccc'
'ALLOC F(U) DA(UPD) OLD'
'EXECIO 0 DISKRU U (OPEN'; push 'x'; 'EXECIO 1 DISKW U'; say 'nothing read' rc
'EXECIO 1 DISKRU U (SKIP'; queue 'first'; queue '2'; 'EXECIO 2 DISKW U'; say rc
'EXECIO 1 DISKR U (SKIP'; push 'BBBB'; 'EXECIO 1 DISKW U'; say rc
'EXECIO 0 DISKW U (FINIS'; call show 'UPD'

say '-- what is refused'
'EXECIO 1 DISKR NONE'; say rc
'ALLOC F(P) DA(PDS) NEW DSNTYPE(LIBRARY)'; 'EXECIO 1 DISKR P'; say rc
'ALLOC F(P) DA(PDS(M)) MOD REUSE'; 'EXECIO 1 DISKR P'; say rc
'EXECIO 1 DISKW P (STEM R. FINIS'; say rc
'EXECIO 1 DISKW P (STEM R. FINIS'; say rc
'EXECIO -1 DISKR IN'; 'EXECIO 1 READ IN'; 'EXECIO 1 DISKR'; 'EXECIO 1 DISKR IN (STEM'
'EXECIO 1 DISKR IN (LIFO STEM A.'; 'EXECIO 1 DISKW OUT (SKIP'; say rc
'ALLOC F(N) DUMMY'; 'EXECIO 1 DISKW N (STEM R. FINIS'; 'EXECIO 1 DISKR N'; say rc
call trapmsg 'on'; call outtrap 'm.'; 'EXECIO 1 DISKR NONE'; say m.0 word(m.1, 1)
signal on error
'EXECIO 9 DISKR IN (SKIP'
exit 1
error: say 'ERROR for' rc
