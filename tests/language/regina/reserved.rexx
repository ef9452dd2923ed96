/* options: --dialect regina */
/* The reserved symbols. The expected output is Regina 3.9.6's. */
say .rs symbol('.rs') .other c2x(.endofline) .dirsep
'exit 3'
rc = 'mine'
say .rs .rc .line symbol('.RS') value('.rs')
'true'
say .Rs .rc
call inner
say .result result
signal on syntax
say substr('a', .rs)
syntax:
say .mn .rc .sigl
exit

inner: procedure
  say .sigl sigl .rs
  call twice 21
  result = 'mine'
  return .result

twice: return 2 * arg(1)
