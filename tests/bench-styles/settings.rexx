/* REXX: reads sections of keyword settings, and substitutes symbols into skeleton lines. */
parse arg rounds .
if rounds = '' then rounds = 14000
globals = 'setting. undefined'
ini.1 = '[Common]'; ini.2 = '  hlq = PROD.PAYROLL   ; the first qualifiers'
ini.3 = '  unit=SYSALLDA'; ini.4 = '; a comment'; ini.5 = '[Backup]'
ini.6 = 'copies = 3'; ini.7 = 'target = &HLQ..BACKUP.COPY&COPIES'; ini.0 = 7
skeleton.1 = '//OUT      DD DSN=&TARGET,DISP=(NEW,CATLG),'
skeleton.2 = '//            UNIT=&UNIT,SPACE=(CYL,(&COPIES,&SECOND))'
skeleton.3 = '//SYSPRINT DD SYSOUT=*'
skeleton.4 = '  DELETE &HLQ..WORK.&UNIT PURGE'
undefined = 0; size = 0
do rounds
  drop setting.
  do i = 1 to ini.0
    parse value ini.i with line ';'
    line = strip(line)
    select
      when line = '' then nop
      when left(line, 1) = '[' then parse upper var line '[' section ']'
      otherwise
        parse var line key '=' text
        call define translate(strip(key)), substitute(strip(text))
    end
  end
  do i = 1 to 4
    out.i = left(substitute(skeleton.i), 72) || right(i * 100, 8, '0')
    size = size + length(strip(out.i))
  end
end
say out.1; say out.4; say section size undefined
exit

define: procedure expose (globals)
  parse arg key, text
  setting.key = text
  return

substitute: procedure expose (globals)
  parse arg text
  done = ''
  do while pos('&', text) > 0
    parse var text front '&' text
    stop = verify(text' ', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789')
    key = left(text, stop - 1); text = substr(text, stop)
    if left(text, 1) == '.' then text = substr(text, 2)
    if symbol('SETTING.'key) == 'VAR' then done = done || front || setting.key
    else do
      undefined = undefined + 1; done = done || front'&'key
    end
  end
  return done || text
