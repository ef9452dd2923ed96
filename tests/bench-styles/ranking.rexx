/* REXX: ranks jobs by their processor time with a heap sort, and prints percentiles. */
parse arg rounds .
if rounds = '' then rounds = 12
numeric digits 12
seed = 42
do rounds
  do j = 1 to 3000
    seed = (seed * 1103 + 12345) // 1048576
    job.j = 'JOB'right(j, 5, 0) right(seed // 3600 % 60, 2, 0)':'right(seed // 60, 2, 0)'.'right(seed // 97, 2, 0)
    key.j = seconds(word(job.j, 2))
    order.j = j
  end
  call heapsort 3000
  total = 0
  do j = 1 to 3000
    k = order.j
    total = total + key.k
    share.j = total
  end
end
do p = 10 to 100 by 30
  j = p * 30; k = order.j
  say right(p, 3)'%' job.k format(key.k, 6, 2) format(100 * share.j / total, 4, 1)
end
exit

seconds: procedure
  parse arg minutes ':' rest
  return minutes * 60 + rest

heapsort: procedure expose key. order.
  arg n
  do top = n % 2 to 1 by -1
    call sift top, n
  end
  do last = n to 2 by -1
    parse value order.1 order.last with order.last order.1
    call sift 1, last - 1
  end
  return

sift: procedure expose key. order.
  arg parent, size
  moved = order.parent
  do while parent * 2 <= size
    child = parent * 2; a = order.child
    if child < size then do
      other = child + 1; b = order.other
      if key.b > key.a then do
        child = other; a = b
      end
    end
    if key.moved >= key.a then leave
    order.parent = a; parent = child
  end
  order.parent = moved
  return
