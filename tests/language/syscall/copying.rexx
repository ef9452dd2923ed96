/* z/OS UNIX System Services Command Reference (SA23-2280): "OCOPY", "OGET" and "OPUT". */
line.1 = 'first'; line.2 = '  second line'
"ALLOC F(OUT) DA('A.CARDS') NEW RECFM(F B) LRECL(20)"
'EXECIO 2 DISKW OUT (STEM LINE. FINIS'
"OPUT 'A.CARDS' 'Text.txt'"; say rc
address sh 'cat Text.txt'
"OPUT 'A.CARDS' 'image' BINARY"; say rc stream('image', 'C', 'QUERY SIZE')
"OGET 'Text.txt' 'A.NEW'"; say rc
"ALLOC F(IN) DA('A.NEW') SHR"
'EXECIO * DISKR IN (STEM BACK. FINIS'; say back.0 '<'back.2'>'
"ALLOC F(FILE) PATH('copy.txt') PATHOPTS(OWRONLY,OCREAT)"
'OCOPY INDD(IN) OUTDD(FILE) TEXT'; say rc
address sh 'cat copy.txt'
call lineout 'long.txt', copies('x', 30); call lineout 'long.txt'
"OGET 'long.txt' 'A.CARDS' TEXT"; say rc
call charout 'bytes', '000A0DFF'x; call lineout 'bytes'
"OGET 'bytes' 'A.BYTES' BINARY"; say rc
"OPUT 'A.BYTES' 'again' BINARY"; say rc c2x(charin('again', 1, 4))
"OGET 'missing' 'A.CARDS'"; say rc
