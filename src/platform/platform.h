// What guard.c needs of the system.

// The page that FLINT's pool of integers goes by. It asks only where __unix__ is defined, which it is not on macOS.
#ifdef __unix__
#include <unistd.h>
#define POOL_PAGE ((size_t)sysconf(_SC_PAGESIZE))
#else
#define POOL_PAGE ((size_t)4096)
#endif

// A jump out of FLINT that restores the registers and nothing else.
#ifdef _WIN32
// The C library's longjmp unwinds, and GMP's assembly code has no tables for that.
typedef void *jump_target[5];
#define SET_JUMP(target) __builtin_setjmp(target)
#define JUMP(target) __builtin_longjmp(target, 1)
#else
// On macOS, setjmp would ask the kernel for the signal mask each time.
#include <setjmp.h>
typedef jmp_buf jump_target;
#define SET_JUMP(target) _setjmp(target)
#define JUMP(target) _longjmp(target, 1)
#endif
