/* FUZZ counts at any DIGITS (TSO/E REXX Reference, "Numeric comparisons"). */
numeric digits 20; numeric fuzz 1
do 2; say near(12345); end
numeric fuzz 0
say near(12345)
numeric digits 30
numeric fuzz word('2 0', 1 + queued())
do i = 1 to 2
  if i > 0 then say (1 = 1.00000000000000000000000000001)
end
exit
near: procedure
  n = arg(1) + 0
  if n < 0 then return 0
  numeric digits 5
  return n + 0 = 12346
