/* Stands for the program in a prelinked runtime. place.rs fills in all that is defined here. */

/* These are read-only once the program has started. */
#define PATCHED __attribute__((section(".data.rel.ro.rexx")))

PATCHED int (*rexx_main)(int, char **);
PATCHED void *rexx_program[3];

int main(int argc, char **argv) {
    return rexx_main(argc, argv);
}

/* Each is linked far from the rest, so that it gets a segment of its own. */
__asm__(".pushsection .rexx.text, \"ax\"\n"
        ".globl rexx_text\n"
        "rexx_text: .long 0\n"
        ".popsection\n"
        ".pushsection .rexx.rodata, \"a\"\n"
        ".globl rexx_rodata\n"
        "rexx_rodata: .long 0\n"
        ".popsection");
