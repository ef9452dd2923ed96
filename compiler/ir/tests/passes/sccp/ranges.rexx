/* lacks: guard_whole */
/* has: ; 1..100 */
do i = 1 to 10
  say i * i
end
