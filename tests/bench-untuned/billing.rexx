/* REXX: charges for electricity by tiered tariffs, with tax, and balances the ledger. */
parse arg count .
if count = '' then count = 60000
numeric digits 15
tariff.home = '100 0.1425 400 0.1210 99999 0.0985'
tariff.shop = '1000 0.1650 99999 0.1105'
tariff.farm = '99999 0.0890'
billed. = 0; customers. = 0
do n = 1 to count
  record = right(n, 8, 0) || word('HOME SHOP HOME FARM', n // 4 + 1) || right(n * 13 // 90000, 7, 0) ||,
    right(n * 13 // 90000 + n * 7 // 1800, 7, 0) || substr('NNNY', n // 7 // 4 + 1, 1)
  parse var record account 9 kind 13 old 20 new 27 relief
  used = new - old; charge = 4.50; floor = 0
  tiers = tariff.kind
  do until used <= limit
    parse var tiers limit rate tiers
    charge = charge + (min(used, limit) - floor) * rate
    floor = limit
  end
  if relief = 'Y' then charge = charge * 0.85
  tax = format(charge * 0.055, , 2)
  due = format(charge, , 2) + tax
  billed.kind = billed.kind + due; customers.kind = customers.kind + 1
  notice = account kind right(used, 6) 'kWh' right(due, 10)
end
say notice
do k = 1 to 3
  kind = word('HOME SHOP FARM', k)
  say kind right(customers.kind, 7) format(billed.kind, 10, 2) format(billed.kind / customers.kind, 5, 2)
end
