/* REXX: applies retention rules to a tape inventory with Julian dates, and lists the free ranges. */
parse arg rounds .
if rounds = '' then rounds = 24
do t = 1 to 2500
  tape.t = 'V'right(t, 5, 0) left(word('DB2.ARCHLOG SMF.DAILY PAY.YEAREND HSM.BACKUP', t * 7 // 11 // 4 + 1)'.G't // 60, 24),
    2020 + t // 6 || right(t * 13 // 365 + 1, 3, 0) right(t * 811 // 40000, 8)
end
rules = 'DB2.* 30 SMF.DAILY.* 400 PAY.* 2555 * 90'
do round = 1 to rounds
  today = days(2025 || right(round * 10, 3, 0))
  free = ''; first = ''; megabytes = 0
  do t = 1 to 2500
    parse var tape.t volser dsname created size
    do r = 1 to words(rules) by 2 until matches(dsname, word(rules, r))
    end
    if today - days(created) > word(rules, r + 1) then do
      megabytes = megabytes + size
      if first = '' then first = volser
      last = volser
    end
    else if first <> '' then do
      if first = last then free = free first
      else free = free first'-'substr(last, 4)
      first = ''
    end
  end
end
say words(free) megabytes subword(free, 1, 5)
exit

matches: procedure
  parse arg name, prefix '*'
  return left(name, length(prefix)) == prefix

days: procedure
  parse arg year 5 day
  year = year - 1
  return year * 365 + year % 4 - year % 100 + year % 400 + day
