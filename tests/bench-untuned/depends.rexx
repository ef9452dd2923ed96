/* REXX: orders a night's jobs by their predecessors, and finds the critical path. */
parse arg rounds .
if rounds = '' then rounds = 60
jobs = 700
do j = 1 to jobs
  name.j = 'NITE'right(j, 4, '0')
  job = name.j
  minutes.job = j * 37 // 45 + 1
  needs.job = ''
  do p = 1 to min(j - 1, j // 4 + 1)
    q = (j * p * 31) // (j - 1) + 1
    if wordpos(name.q, needs.job) = 0 then needs.job = needs.job name.q
  end
end
do rounds
  drop finish. via.
  latest = 0
  do j = jobs to 1 by -1
    if finish_of(name.j) > latest then do
      last = name.j; latest = finish.last
    end
  end
  path = ''
  do job = 1 until last = ''
    path = last'('finish.last')' path
    last = via.last
  end
end
say latest words(path) subword(path, 1, 4)
exit

finish_of: procedure expose needs. minutes. finish. via.
  parse arg job
  if symbol('finish.job') = 'VAR' then return finish.job
  start = 0; via.job = ''; rest = needs.job
  do while rest <> ''
    parse var rest other rest
    ready = finish_of(other)
    if ready > start then do
      start = ready; via.job = other
    end
  end
  finish.job = start + minutes.job
  return finish.job
