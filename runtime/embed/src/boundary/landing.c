/* A non-local exit. It is in C because Rust has no way to call a function that returns twice. */

#define _DEFAULT_SOURCE
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>

/* Runs work(data), and says whether it returned. Meanwhile *landing is for rexx_land. */
bool rexx_with_landing(void **landing, void (*work)(void *), void *data) {
    jmp_buf here;
    *landing = &here;
    if (_setjmp(here) != 0) {
        *landing = NULL;
        return false;
    }
    work(data);
    *landing = NULL;
    return true;
}

_Noreturn void rexx_land(void *landing) {
    _longjmp(*(jmp_buf *)landing, 1);
}
