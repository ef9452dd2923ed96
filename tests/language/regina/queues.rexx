/* options: --dialect regina */
/* Regina 3.9 reference manual: RXQUEUE, and "The Stack". The queues are inside the process. */
queue 'kept'
name = rxqueue('Create', 'WORK')
say name rxqueue('Set', name) rxqueue('Get') queued()
queue 'one'
address system 'echo two' with output fifo ''
say queued()
call rxqueue 'Set', 'SESSION'
address system 'echo three' with output lifo name
parse pull line; say line queued()
call rxqueue 'Set', name
do queued(); parse pull line; say line; end
call rxqueue 'Set', 'SESSION'
say rxqueue('Delete', name) rxqueue('Delete', name)
