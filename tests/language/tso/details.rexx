/* options: --charset ebcdic */
/* Directory blocks, LISTDSI's stored attributes, STORAGE, HI, and what is absent. */
trace off
'PROFILE NOPREFIX'

say '-- a directory: 21 entries without statistics fill a block, and letters sort before digits'
'ALLOC DA(LIB) NEW DIR(1)'
do n = 1 to 22
  'ALLOC F(M) SHR REUSE DA(LIB(M'word('A' n, 1 + (n > 1))'))'; 'EXECIO 0 DISKW M (OPEN FINIS'
end
'ALLOC F(D) DA(LIB) SHR DSORG(PS) RECFM(F) LRECL(256) BLKSIZE(256)'
'EXECIO * DISKR D (STEM B. FINIS'
say b.0 length(b.2) c2d(left(b.1, 2)) c2d(left(b.2, 2)) substr(b.1, 3, 8) c2x(substr(b.2, 15, 8))
'ISPEXEC LMINIT DATAID(ID) DATASET(LIB)'
'ISPEXEC LMMSTATS DATAID(&ID) MEMBER(MA) VERSION(2) MODLEVEL(11) CREATED(99/02/01) MODDATE(24/12/31)',
  'MODTIME(13:45:59) CURSIZE(300) INITSIZE(2) MODRECS(1) USER(OPS)'
'EXECIO 1 DISKR D (STEM B. FINIS'; say c2x(substr(b.1, 14, 21)) strip(substr(b.1, 35, 8))

say '-- LISTDSI'
'ALLOC DA(BIG) NEW DSNTYPE(LARGE) DSORG(PSU) UNIT(3380) EXPDT(2031/045) KEYLEN(8) VOLUME(V1 VOL002)'
say listdsi('BIG') sysseqdsntype sysdsorg sysunit sysexdate syskeylen sysnumvols sysvolume '['sysvolumes']'
'ALLOC DA(PDSE) NEW DSNTYPE(LIBRARY) RETPD(0) UNIT(SYSDA)'
say listdsi('PDSE') sysdssms listdsi('PDSE SMSINFO') sysdssms sysunit (sysexdate = syscreate)

say '-- the JSAB has the name that the TIOT has'
say storage(d2x(at(at(at(548) + 336) + 168) + 28), 8) == storage(d2x(at(at(540) + 12)), 8)

say '-- absent, even under MSG OFF'
call msg 'OFF'
'CLRSCRN'; say rc
'ALLOC DA(KEYED) NEW RECORG(KS)'; say rc
'ALLOC DA(DIRECT) NEW DSORG(DA)'; say rc
'ALLOC DA(SPACE) NEW RECORG(LS)'; say rc
"DELETE 'A.*'"; say rc
say bpxwdyn('ALLOC DA(DIRECT) NEW DSORG(DA)')

say '-- an HI that ends an exec clears the stack'
call lineout 'STOPS', "/* REXX */ 'EXECUTIL HI'; nop"; call lineout 'STOPS'
call trapmsg 'ON'; call outtrap 'hidden.'
signal on halt
queue 'left over'
"EXEC 'STOPS'"
exit
halt: say queued(); exit

at: return c2d(storage(d2x(arg(1)), 4))
