/* Run early, the division would trap. */
/* has: branch v11 */
n = 5000
do d = -3 to 3
  if d > 0 then n = n % d
  else n = n + 1
end
say n
