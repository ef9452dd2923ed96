/* REXX: validates card numbers, bank accounts and postal codes in customer records. */
parse arg count .
if count = '' then count = 42000
numeric digits 30
good = 0; bad. = 0
do n = 1 to count
  record = 'name=Customer' n'|card=4539 1488' right(n // 9973, 4, 0) right(n * 7 // 10000, 4, 0) ||,
    '|account=GB'right(n // 97, 2, 0)'WEST123456'right(n, 8, 0)'|postcode=ab'n // 30 n // 11'cd'
  why = ''
  do until record = ''
    parse var record key '=' text '|' record
    select
      when key = 'card' then if \luhn(space(text, 0)) then why = why 'CARD'
      when key = 'account' then if \iban(text) then why = why 'ACCOUNT'
      when key = 'postcode' then if \postcode(text) then why = why 'POSTCODE'
      otherwise if length(text) > 30 then why = why 'NAME'
    end
  end
  if why = '' then good = good + 1
  do w = 1 to words(why)
    reason = word(why, w); bad.reason = bad.reason + 1
  end
end
say good bad.card bad.account bad.postcode
exit

luhn: procedure
  digits = reverse(arg(1))
  if verify(digits, '0123456789') > 0 then return 0
  sum = 0
  do i = 1 to length(digits)
    d = substr(digits, i, 1)
    if i // 2 = 0 then d = word('0 2 4 6 8 1 3 5 7 9', d + 1)
    sum = sum + d
  end
  return sum // 10 = 0

iban: procedure
  parse arg front +4 back
  text = back || front; number = ''
  do i = 1 to length(text)
    c = substr(text, i, 1)
    if datatype(c, 'U') then c = pos(c, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ') + 9
    number = number || c
  end
  return number // 97 = 1

postcode: procedure
  arg outer inner
  shape = translate(outer inner, copies('A', 26) || copies(9, 10), xrange('A', 'Z') || '0123456789')
  return wordpos(translate(shape, '_', ' '), 'A9_9AA A99_9AA AA9_9AA AA99_9AA') > 0
