/* REXX: applies movements to a stock file at average cost, and prints a valuation. */
parse arg count .
if count = '' then count = 260000
numeric digits 12
do p = 1 to 250
  code = 'P'right(p * 37, 6, '0'); codes.p = code
  part.code.quantity = 100; part.code.cost = format(1 + p * 0.37, , 4); part.code.reorders = 0
end
seed = 5; sales = 0
do count
  seed = (seed * 1103 + 12345) // 65521
  p = seed // 250 + 1
  movement = codes.p || word('IN OUT OUT', seed // 3 + 1) ',' right(seed // 40 + 1, 5) || right(seed // 9000 / 100 + 1, 9)
  parse var movement code 8 kind ',' +2 amount +5 price
  if \datatype(price, 'N') then iterate
  if kind = 'IN' then do
    total = part.code.quantity * part.code.cost + amount * price
    part.code.quantity = part.code.quantity + amount
    part.code.cost = trunc(total / part.code.quantity, 4)
  end
  else if amount <= part.code.quantity then do
    part.code.quantity = part.code.quantity - amount
    sales = sales + amount * price
  end
  else part.code.reorders = part.code.reorders + 1
end
worth = 0
do p = 1 to 250
  code = codes.p
  worth = worth + part.code.quantity * part.code.cost
end
say code format(part.code.cost, 6, 2) part.code.reorders
say format(worth, 10, 2) format(sales, 10, 2)
