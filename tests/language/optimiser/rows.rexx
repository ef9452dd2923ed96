/* Accesses to one row of a stem, while the row comes, goes and moves.
   The expected output is that of Regina 3.9 and ooRexx 5.3. */
do round = 1 to 2
  drop cost.; item = 'widget_large'
  do month = 1 to 3; cost.item.month = month * round; end
  say cost.item.1 cost.item.3 cost.item.4
  do month = 1 to 3; say cost.item.month; drop cost.item.1 cost.item.2 cost.item.3; end
  cost.item.1 = 'again'; cost. = 0; say cost.item.1 cost.item.2

  /* A dotted first part, and then a dotted last one, change how the tails are stored. */
  drop info.; name = 'SYS1.MACLIB'; plain = 'SYS1'; rest = 'MACLIB.1'
  info.name.1 = 'first'; info.plain.1 = 'other'
  do i = 1 to 3
    say info.name.1 info.plain.1
    info.plain.rest = 'pass' i
    info.name.i = info.name.i'+'
  end
  say info.name.1 info.name.2 info.plain.maclib.3

  do i = 1 to 3; say grid.unset.i; call fill; end
  drop grid.
end
exit

fill: grid. = 'filled' i; return
