greeting = 'Hello'
