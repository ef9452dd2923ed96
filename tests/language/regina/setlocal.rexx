/* options: --dialect regina */
/* OS/2 Procedures Language 2/REXX Reference: SETLOCAL and ENDLOCAL. */
start = directory()
call value 'COLOUR', 'red', 'OS2ENVIRONMENT'
say setlocal()
call value 'COLOUR', 'blue', 'OS2ENVIRONMENT'
call value 'SHAPE', 'round', 'OS2ENVIRONMENT'
call directory '/'
say endlocal() getenv('COLOUR') '<'getenv('SHAPE')'>' (directory() == start)
say endlocal()
