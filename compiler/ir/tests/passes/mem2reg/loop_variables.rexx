/* has: = refine */
sum = 0
do i = 1 to queued()
  sum = sum + i
end
say sum
