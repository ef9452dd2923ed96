/* REXX: reads a catalogue listing, and adds up the space by volume and by first qualifier. */
parse arg rounds .
if rounds = '' then rounds = 60
n = 0
do d = 1 to 600
  name = word('PROD TEST SYS2 USER01 BACKUP', d // 5 + 1)'.APPL'd // 37'.'word('DATA LOAD CNTL', d // 3 + 1)
  call add '0NONVSAM -------' name
  call add '      IN-CAT --- CATALOG.USER.VCAT'd // 3
  call add '        DATASET-OWNER-----(NULL)     CREATION--------'2000 + d // 24'.'right(d // 365 + 1, 3, 0)
  call add '        VOLSER------------WORK'right(d // 12, 2, 0)'     DEVTYPE------X''3010200F'''
  call add '        HI-A-RBA'right(d * 55296, 16, '-')'     EXTENTS'right(d // 9 + 1, 17, '-')
end
do rounds
  volumes = ''; owners = ''; space. = 0; old = 0
  do i = 1 to n
    text = strip(substr(line.i, 2))
    select
      when word(text, 1) = 'NONVSAM' then do
        dsname = word(text, 3)
        parse var dsname owner '.'
        if wordpos(owner, owners) = 0 then owners = owners owner
      end
      when pos('CREATION', text) > 0 then if field('CREATION') < 2010 then old = old + 1
      when left(text, 6) = 'VOLSER' then do
        volume = field('VOLSER')
        if wordpos(volume, volumes) = 0 then volumes = volumes volume
      end
      when left(text, 8) = 'HI-A-RBA' then do
        kilobytes = field('HI-A-RBA') % 1024
        space.volume = space.volume + kilobytes
        space.owner = space.owner + kilobytes * field('EXTENTS')
      end
      otherwise nop
    end
  end
end
do w = 1 to words(owners volumes)
  key = word(owners volumes, w)
  say left(key, 8) right(space.key, 10)
end
say old 'are old'
exit

add:
  n = n + 1; line.n = arg(1)
  return

field: procedure expose text
  parse arg keyword
  parse var text (keyword) value .
  return strip(value, 'L', '-')
