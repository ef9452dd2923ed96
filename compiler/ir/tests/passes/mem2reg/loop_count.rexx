/* lacks: %t */
do 3
  say 1
end
