/* has: = row COST., */
parse arg item
do month = 1 to 12
  cost.item.month = month
end
