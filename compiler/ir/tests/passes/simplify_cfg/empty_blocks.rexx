/* lacks: b4: */
if random(1) then nop
