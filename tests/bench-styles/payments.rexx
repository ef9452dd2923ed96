/* REXX: validates payment orders: the account's check digits, the card number and the date. */
parse arg count .
if count = '' then count = 14000
days = '31 28 31 30 31 30 31 31 30 31 30 31'
failed. = 0; accepted = 0
do n = 1 to count
  order = word('DE NL FR', n // 3 + 1) || right(n // 97, 2, 0) '3704 0044' right(n * 7 // 10000, 4, 0) '0130 00;' ||,
    '4539 1488 0343' right(n // 10000, 4, 0)';'right(n // 31 + 1, 2, 0)'/'right(n // 12 + 1, 2, 0)'/2025;'n // 900'.50'
  parse var order account ';' card ';' day '/' month '/' year ';' amount
  reason = ''
  if \account_is_valid(space(account, 0)) then reason = reason 'ACCOUNT'
  if \card_is_valid(space(card, 0)) then reason = reason 'CARD'
  if day > word(days, month) then reason = reason 'DATE'
  if \datatype(amount, 'N') | amount <= 1 then reason = reason 'AMOUNT'
  if reason = '' then accepted = accepted + amount
  do while reason <> ''
    parse var reason why reason
    failed.why = failed.why + 1
  end
end
say accepted
list = 'ACCOUNT CARD DATE AMOUNT'
do w = 1 to 4
  why = word(list, w)
  say left(why, 10, '.') failed.why
end
exit

account_is_valid: procedure
  arg iban
  iban = substr(iban, 5) || left(iban, 4)
  remainder = 0
  do i = 1 to length(iban)
    c = substr(iban, i, 1)
    if \datatype(c, 'W') then c = pos(c, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ') + 9
    remainder = (remainder || c) // 97
  end
  return remainder = 1

card_is_valid: procedure
  digits = reverse(arg(1))
  if verify(digits, '0123456789') > 0 then return 0
  sum = 0
  do i = 1 to length(digits)
    d = substr(digits, i, 1)
    if i // 2 = 0 then d = translate(d, '0246813579', '0123456789')
    sum = sum + d
  end
  return sum // 10 = 0
