/* options: --dialect cms */
/* SET and QUERY, from "The System External Trace Bit" and Appendix A of the VM/ESA REXX/VM
   Reference; EXECIO CP; and execs in storage. */
trace off
call value 'REXX_SYSUID', 'maint', 'ENVIRONMENT'
call value 'REXX_SYSNAME', 'VMNODE', 'ENVIRONMENT'
say '-- CMSTYPE'
'QUERY CMSTYPE'
'SET CMSTYPE HT'; 'Q CMSTYPE (LIFO'; address system 'echo lost'; 'SET CMSTYPE RT'
pull answer; say answer
'EXECIO 1 DISKW FAILS EXEC A (FINIS STRING /* */ "SET CMSTYPE HT"; say 1 / 0'
'EXECLOAD FAILS EXEC'; 'FAILS'; say rc cmsflag('CMSTYPE')

say '-- EXECTRAC'
trace e; 'SET EXECTRAC OFF'; 'TE'; say trace()
'QUERY EXECTRAC'
'HT'; trace i; 'SET EXECTRAC ON'; kept = trace(); 'QUERY EXECTRAC (STACK'; 'TE'; 'RT'
pull answer; say kept answer trace()
'HT'; 'TS'; forced = trace(); 'SET EXECTRAC OFF'; 'RT'; say forced

say '-- EXECIO CP'
'EXECIO * CP (STEM R. STRING QUERY TIME'; say rc r.0 subword(r.1, 1, 2) word(r.2, 1)
'EXECIO 1 CP (VAR LINE BUFFER 100 STRING Q USERID'; say rc line
push 'QUERY USERID'; 'EXECIO * CP (LIFO'; pull line; say rc line
'EXECIO * CP (LOCATE /VIRTCPU/ STRING Q T'; pull numbers; pull first .; say rc numbers first
'EXECIO 0 CP (STRING Q T'; say rc queued()
'EXECIO * CP (STRING SPOOL PRINTER CLOSE'; say rc queued()

say '-- execs in storage'
'EXECDROP *'
'EXECIO 1 DISKW MADE REXX A (FINIS STRING /* */ return 1'
'EXECSTAT MADE REXX'; say rc; 'EXECSTAT TOOL EXEC'; say rc
'EXECLOAD MADE REXX A TOOL EXEC'; 'ERASE MADE REXX A'
'EXECSTAT TOOL EXEC'; say rc tool(); 'TOOL'; say rc
'EXECIO 1 DISKW MADE REXX A (STRING /* */ return 2'
'EXECLOAD MADE REXX A TOOL EXEC'; say rc tool()
'EXECLOAD MADE REXX * TOOL EXEC (PUSH SYSTEM'; say rc tool()
'EXECMAP'
'EXECMAP TOOL * (SYSTEM STACK'; say queued(); 'DESBUF'
'EXECDROP TOOL'; say rc tool()
'EXECDROP TOOL EXEC'; 'EXECDROP TOOL EXEC'; say rc
'EXECLOAD ABSENT EXEC'; say rc
