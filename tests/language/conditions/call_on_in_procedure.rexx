/* A CALL ON routine shares the variables of the routine that it interrupts, even those that
   the routine never names (TSO/E REXX Reference, "Conditions and condition traps"). */
call on notready name warn
count = 'outer'
call load 3
call load 2
say count symbol('seen.1')
call leave_early
exit

load: procedure
  do arg(1)
    line = linein('absent.txt')
  end
  return

leave_early: procedure
  line = linein('absent.txt')
  line = linein('absent.txt')
  signal value 'ELSEWHERE'

warn:
  if symbol('count') \== 'VAR' then count = 0
  count = count + 1
  seen.count = 'a string that is on the heap' count
  say 'failure' count 'after:' seen.1
  return

elsewhere:
  say 'kept' count seen.2
  return
