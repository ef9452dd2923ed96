/* A sign may stand only before the digits: TSO/E REXX Reference, "Numbers". Regina 3.6 agrees. */
texts = '0-1 00-1.5 0000000000-1 -0-1 +0-0.5 0-0.0 --1 --0 0+1 -001 +00.50'
do i = 1 to words(texts)
  say word(texts, i) datatype(word(texts, i))
end
say right(-length(texts), 12, 0) > -length(texts)
