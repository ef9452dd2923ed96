/* REXX: orders jobs after their predecessors, using the data stack, and finds the critical path. */
signal on novalue
signal on syntax
parse arg rounds .
if rounds = '' then rounds = 260
jobs = ''
do j = 1 to 300
  name = 'DAILY'right(j, 3, '0'); jobs = jobs name
  needs.name = ''; minutes.name = j * 7 // 23 + 1
  do k = 1 to min(j - 1, 3)
    earlier = 'DAILY'right((j * k * 31) // (j - 1) + 1, 3, '0')
    if wordpos(earlier, needs.name) = 0 then needs.name = needs.name earlier
  end
end
do rounds
  call plan
end
say longest last; say path(last)
exit

plan:
  followers. = ''; start. = 0; cause. = ''; longest = 0
  do j = 1 to words(jobs)
    name = word(jobs, j)
    waiting.name = words(needs.name)
    if waiting.name = 0 then queue name
    do k = 1 to waiting.name
      earlier = word(needs.name, k)
      followers.earlier = followers.earlier name
    end
  end
  do while queued() > 0
    pull name
    finish = start.name + minutes.name
    if finish > longest then parse value finish name with longest last
    list = followers.name
    do while list <> ''
      parse var list next list
      if finish > start.next then do
        start.next = finish; cause.next = name
      end
      waiting.next = waiting.next - 1
      if waiting.next = 0 then queue next
    end
  end
  return

path: procedure expose cause.
  parse arg name
  if cause.name = '' then return name
  return path(cause.name) '>' name

novalue:
syntax:
  say 'Error at line' sigl':' sourceline(sigl)
  exit 12
