/* has: , owned v */
do i = 1 to 9
  say i + clamp(i)
end
exit
clamp: procedure
  parse arg n
  if n > 5 then return 5
  return n
