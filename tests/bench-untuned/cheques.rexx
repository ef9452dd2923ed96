/* REXX: writes amounts in words, and lays out the lines of each cheque. */
parse arg count .
if count = '' then count = 36000
units = 'one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen',
  'sixteen seventeen eighteen nineteen'
tens = '- twenty thirty forty fifty sixty seventy eighty ninety'
longest = ''; total = 0
do n = 1 to count
  amount = n * 7919 // 9999991 / 100
  parse value format(amount, , 2) with whole '.' cents
  text = ''
  if whole >= 1000 then text = hundreds(whole % 1000) 'thousand'
  text = space(text hundreds(whole // 1000))
  if text = '' then text = 'zero'
  text = translate(left(text, 1)) || substr(text, 2) 'and' cents'/100'
  if length(text) > length(longest) then longest = text
  line1 = left('Pay to supplier' n // 311, 50) right('$'whole'.'cents, 14, '*')
  line2 = left(text' ', 75, '-')
  total = total + length(strip(line2, 'T', '-'))
end
say line1
say line2
say total longest
exit

hundreds: procedure expose units tens
  arg n
  s = ''
  if n >= 100 then s = word(units, n % 100) 'hundred'
  n = n // 100
  select
    when n = 0 then nop
    when n < 20 then s = s word(units, n)
    when n // 10 = 0 then s = s word(tens, n % 10)
    otherwise s = s word(tens, n % 10)'-'word(units, n // 10)
  end
  return s
