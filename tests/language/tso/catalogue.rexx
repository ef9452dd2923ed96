/* ALLOCATE, FREE and the commands and functions that look at data sets. */
'PROFILE PREFIX(U)'
'PROFILE'
'ALLOC F(LIB) DA(WORK.EXEC) NEW CATALOG REUSE UNIT(SYSDA) VOL(PACK1) CYL SP(3,5) DIR(10) RELEASE',
  'RECFM(V,B) LRECL(255) BLKSIZE(6124) BUFNO(5) AVGREC(K) DATACLAS(STD) MAXGENS(2)'
call put 'U.WORK.EXEC/mem1.rexx', "/* REXX */ say 'mem1:' arg() arg(1) '['sysvar('sysicmd')']'; exit 4"
call put 'U.WORK.EXEC/OTHER', "/* REXX */ say 'other' (sysvar('sysicmd') == 'OTHER') sysvar('sysnest') address()"
call put 'u.seq', 'x'

say '-- LISTDSI'
say listdsi(work.exec) sysdsname sysvolume sysunit sysdsorg sysrecfm syslrecl sysblksize sysreason
say sysunits sysalloc sysused sysprimary sysseconds sysracfa sysdssms '['sysmembers']' sysnumvols
say listdsi("'u.work.exec' directory prealloc smsinfo multivol") sysmembers sysadirblk sysdataclass
say syscreate == left(date('S'), 4)'/'right(date('D'), 3, 0)
'ALLOC F(TWO) DA(SEQ WORK.EXEC) SHR'
say listdsi('two' 'FILE') sysdsname sysdsorg sysrecfm sysseqdsntype
say listdsi('seq VOLUME(SL2B0C)') sysvolume
say listdsi('none') sysreason word(sysmsglvl2, 1)
say listdsi('none VOLUME(A)') sysreason listdsi('none FILE') sysreason
say listdsi('ninechars FILE') sysreason listdsi('') sysreason listdsi('systsin FILE') sysreason
say listdsi("'ABCDEFGHIJ.XYZ'") sysreason
call msg 'off'; say listdsi('seq nonsense') sysreason
call doit "say listdsi('seq') sysdsname"; say symbol('sysdsname') sysdsname

say '-- SYSDSN'
names = "seq 'u.seq' 'seq' work.exec(mem1) work.exec(no) seq(a) abcdefghij '../x'"
do i = 1 to words(names); say sysdsn(word(names, i)); end
say sysdsn('')
call msg 'on'

say '-- listings'
'ALLOC F(T) DA(*)'; 'ALLOC F(N) DUMMY'; 'ALLOC F(S) SYSOUT(A) HOLD DEST(LOCAL) WRITER(W)'
'LISTA ST'
'LISTDS WORK.EXEC MEMBERS'
'LISTD (SEQ NONE) STATUS'; say rc
'LISTCAT'
'LISTC LEVEL(U.WORK)'
"LISTCAT ENT('U.*' NONE)"; say rc
'FREE ALL'; 'LISTALC'

say '-- execs'
trace off
"EXEC WORK(MEM1) 'it''s Me'"; say rc
"EX 'U.WORK.EXEC(MEM1)'"
'%other'; say rc
'ALTLIB ACTIVATE APPLICATION(EXEC) DATASET(WORK.EXEC)'; 'ALTLIB DISPLAY'
'%other'; 'mem1 a  b'; address mvs 'other'; call other
'ALTLIB ACT APPL(EXEC) DA(WORK.EXEC) COND'; say rc
'ALTLIB DEACT APPL(EXEC)'; 'other'; say rc
'ALTLIB DEACT APPL(EXEC)'; say rc
'ALLOC F(SYSEXEC) DA(WORK.EXEC) SHR'; 'other'
'EXECUTIL SEARCHDD(NO)'; 'other'; say rc
'ALLOC F(SYSPROC) DA(WORK.EXEC) SHR'; 'other'
call put 'U.WORK.EXEC/CLIST', 'PROC 0'; '%clist'; say rc
'FREE DA(WORK.EXEC)'
'%doit exit 2147483647'; say rc
'%doit exit 1.5'; say rc
numeric digits 20; call doit 'say digits()'

say '-- ALLOCATE'
'ALLOC F(A) DA(NONE) SHR'; say rc
'ALLOC F(A) DA(SEQ) NEW'; say rc
'ALLOC F(A) DA(SEQ(M))'; say rc
'ALLOC F(A) DA(SEQ) RECFM(Q)'; say rc
'ALLOC F(A) DA(SEQ) BOGUS'; say rc
'ALLOC F(A) NEW DSORG(DA)'; say rc
"alloc dd (a) dsn ('u.seq') /* comment */ shr"; 'ALLOC F(A) DA(SEQ)'; say rc
'ALLOC F(A) DA(GONE) MOD DELETE REU'; say sysdsn('gone'); 'FREE F(A)'; say sysdsn('gone')
'ATTRIB CARDS RECFM(F B) LRECL(80)'; 'ALLOC F(A) USING(CARDS) TRACKS SPACE(1)'
push 'temporary'; 'EXECIO 1 DISKW A (FINIS'; 'EXECIO 1 DISKR A (STEM L. FINIS'; say length(l.1)
"ALLOC F(A) PATH('Mixed (case).txt') PATHOPTS(OWRONLY,OCREAT,OAPPEND) PATHMODE(SIRUSR,SIWUSR) REU"
do 2; push 'p'; 'EXECIO 1 DISKW A (FINIS'; end
call show 'Mixed (case).txt'
address system 'ls -l Mixed* | cut -c1-10'
"FREE PATH('Mixed (case).txt') PATHDISP(DELETE)"; say stream('Mixed (case).txt', 'C', 'QUERY EXISTS') == ''

say '-- RENAME and DELETE'
'RENAME WORK.EXEC(MEM1) (MEM2)'; 'REN WORK.EXEC PLAY.EXEC'
say listdsi('play.exec') syslrecl sysdsn('play.exec(mem2)')
'RENAME SEQ PLAY.EXEC'; say rc
'DELETE PLAY.EXEC(MEM2)'; say rc
address system 'mkdir U.PLAY.EXEC/sub'
'DELETE PLAY.EXEC'; say rc sysdsn('play.exec(other)')
address system 'rmdir U.PLAY.EXEC/sub'
'DEL (PLAY.EXEC SEQ NONE) PURGE'; say rc
'LISTCAT'; say rc

say '-- BPXWDYN and BPXWUNIX'
say bpxwdyn('alloc rtddn(dd) rtdsn(dsn) da(dyn.a) new catalog recfm(f,b) lrecl(3)') left(dd, 3) dsn
in.0 = 2; in.1 = 'b'; in.2 = 'a'
say bpxwunix('sort', in., 'DD:'dd) bpxwdyn('alloc fi(x) da(dyn.a) shr') bpxwdyn('concat ddlist(x,'dd')')
say bpxwunix('tr -d " "; echo oops >&2; exit 3', 'DD:x', out., err.) out.0 out.1 out.4 err.1
say bpxwdyn('info fi(x) inrtdsn(name)') name bpxwdyn('free fi(x)')
say d2x(bpxwdyn('alloc fi(x) da(none) shr')) word(s99msg.1, 1) bpxwdyn('alloc fi(x) bogus')
env.0 = 1; env.1 = 'A=b c'; queue 'stacked'
call bpxwunix 'cat; echo "$A"', 'STACK', , , env.
signal on syntax
call listdsi 'a', 'b'
syntax: say rc
