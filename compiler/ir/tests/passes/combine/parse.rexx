/* has: parse_find_into ITEM */
/* has: parse_end_into LIST */
parse var list item ',' list
say item list
