/* REXX: reads a parameter member with comments and continuations, and compares it with the last one. */
parse arg rounds .
if rounds = '' then rounds = 130
do i = 1 to 400
  select
    when i // 8 = 0 then card.i = '/* section' i % 8 'of the member */'
    when i // 8 = 3 then card.i = '  LIST'i'=(AA,BB,'right(i // 99, 2, 0)',            /* goes on */'
    when i // 8 = 4 then card.i = '          CC,L),'
    otherwise card.i = '  OPTION'i'='word('YES NO 4096K AUTO', i // 4 + 1)','
  end
  card.i = left(card.i, 72)right(i * 100, 8, 0)
end
before. = ''; changes = 0
do round = 1 to rounds
  at = round // 50 * 8 + 1
  card.at = overlay('  OPTION'at'='round',', card.at, 1, 40)
  held = ''
  do i = 1 to 400
    text = left(card.i, 71)
    if pos('/*', text) > 0 then do
      parse var text front '/*' . '*/' back
      text = front || back
    end
    held = held || strip(text)
    if held = '' | count('(', held) > count(')', held) then iterate
    parse var held name '=' setting
    if right(setting, 1) = ',' then setting = left(setting, length(setting) - 1)
    if before.name \== setting then do
      changes = changes + 1
      last = name 'was "'before.name'" and is' setting
      before.name = setting
    end
    held = ''
  end
end
say changes last
exit

count: procedure
  n = 0; p = pos(arg(1), arg(2))
  do while p > 0
    n = n + 1; p = pos(arg(1), arg(2), p + 1)
  end
  return n
