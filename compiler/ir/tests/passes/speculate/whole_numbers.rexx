/* has: guard_whole */
/* has: fallback */
/* has: whole.multiply */
pull n
do forever
  n = n * 3
end
