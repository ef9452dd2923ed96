/* REXX: turns interval records of processor use into an hourly chart for each system. */
parse arg days .
if days = '' then days = 200
systems = 'SYSA SYSB SYSC TEST'
peak. = 0; printed = 0
do day = 1 to days
  busy. = 0; samples. = 0
  do minute = 0 to 1435 by 5
    stamp = right(minute % 60, 2, '0')'.'right(minute // 60, 2, '0')'.00'
    do s = 1 to words(systems)
      queue word(systems, s) stamp format((minute * s + day * 13) // 997 / 10, 3, 1) (minute + day) // 50
    end
  end
  do queued()
    parse pull system hour '.' . percent waiting
    hour = hour + 0
    busy.system.hour = busy.system.hour + percent
    samples.system.hour = samples.system.hour + 1
    if percent > peak.system & waiting > 5 then peak.system = percent
  end
  do s = 1 to words(systems)
    system = word(systems, s)
    do hour = 0 to 23
      mean = busy.system.hour / samples.system.hour
      row = system right(hour, 2, '0')':00' format(mean, 3, 2) '|'left(copies('#', trunc(mean / 2.5)), 40)'|'
      if mean > 60 then row = overlay('HIGH', row, 55)
      printed = printed + length(row)
    end
  end
end
say row
say printed peak.sysa peak.test
