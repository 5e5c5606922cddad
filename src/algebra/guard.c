// The allocator of FLINT and GMP, and a way out of a call to them. It is in C because no jump may cross a Rust frame.
//
// A guarded call lives in an arena: all that it allocates is on one list, and none of that is ever handed to the rest
// of the program, which copies the result. So the call can be left at any allocation, and the list freed.
// FLINT's per-thread caches must not straddle the border. The arena has its own pool of integers, which it keeps from
// call to call. The table of primes is set aside, and every other cache is dropped on the way in and on the way out.
//
// A Rust host shares our FLINT and GMP. Outside an arena, they keep the allocators and the threads that it gave them.

#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>
#include <flint/flint.h>
#include <flint/ulong_extras.h>

#include "../platform/platform.h"

#if __FLINT_VERSION != 3 || __FLINT_VERSION_MINOR != 6 || __FLINT_VERSION_PATCHLEVEL != 0
#error "This file relies on the insides of FLINT 3.6.0. Check each of them before you allow another version."
#endif

// The pool of integers, from FLINT's fmpz/link/fmpz_single.c.
extern FLINT_TLS_PREFIX mpz_ptr *mpz_free_arr;
extern FLINT_TLS_PREFIX ulong mpz_free_num, mpz_free_alloc;
#define POOL_BLOCK_PAGES 17

// From FLINT's generic_files/exception.c, which has no function that gives it.
extern void (*throw_func)(flint_err_t, const char *, va_list);

// An arena whose pool has grown past this many integers is not kept.
#define LARGEST_POOL 32768

// The caller is asked whether to go on after this many bytes, each allocation counting for ALLOCATION more.
#define BETWEEN_POLLS 16384
#define ALLOCATION 512

// The rest of this block is mirrored in guard.rs and heap.rs.
#define LARGE_BLOCK 4096
enum { RETURNED, STOPPED, OUT_OF_MEMORY, DISPLACED, THREW };

struct heap {
    // While this is zero, the C library may be called directly for blocks that are not large.
    const uint32_t *attention;
    // As realloc.
    void *(*resize)(void *block, size_t size, int may_fail);
    void (*release)(void *block);
};

struct call {
    int (*function)(uintptr_t, uintptr_t, uintptr_t, uintptr_t, uintptr_t);
    uintptr_t arguments[5];
    int (*go_on)(void *data, uint64_t allocations, uint64_t bytes, size_t wanted);
    void *data;
    // What FLINT itself has asked for. Unlike what GMP asks for, it depends on the arguments alone.
    uint64_t allocations, bytes;
    int result;
};

struct link {
    struct link *previous, *next;
};

struct pool {
    mpz_ptr *free;
    ulong count, room;
};

struct arena {
    struct link blocks;
    // Whichever pool FLINT does not have.
    struct pool other;
    struct call *call;
    int64_t until_poll;
    size_t pool_block;
    int outcome;
    jump_target exit;
};

struct primes {
    ulong *tables[FLINT_BITS];
    double *inverses[FLINT_BITS];
    slong used;
};

struct hooks {
    void *(*gmp_allocate)(size_t), *(*gmp_reallocate)(void *, size_t, size_t), (*gmp_release)(void *, size_t);
    void *(*allocate)(size_t), *(*allocate_zeros)(size_t, size_t), *(*reallocate)(void *, size_t), (*release)(void *);
    void *(*allocate_aligned)(size_t, size_t), (*release_aligned)(void *);
    void (*threw)(flint_err_t, const char *, va_list);
};

// What the libraries had when the program started, and when we first used them.
static struct hooks standard, host;

static struct heap heap;
static _Thread_local struct arena *kept, *inside;

static inline int is_attentive(void) {
    return __atomic_load_n(heap.attention, __ATOMIC_RELAXED) != 0;
}

static inline void *resize(void *block, size_t size, int may_fail) {
    void *moved = is_attentive() || size >= LARGE_BLOCK ? NULL : block ? realloc(block, size ? size : 1) : malloc(size);
    return moved ? moved : heap.resize(block, size, may_fail);
}

static inline void release(void *block) {
    if (is_attentive())
        heap.release(block);
    else
        free(block);
}

static _Noreturn void leave(struct arena *arena, int outcome) {
    arena->outcome = outcome;
    JUMP(arena->exit);
}

static void *arena_resize(struct arena *arena, void *block, size_t size) {
    struct call *call = arena->call;
    if (size > PTRDIFF_MAX / 2)
        leave(arena, OUT_OF_MEMORY);
    if ((arena->until_poll -= ALLOCATION + (int64_t)size) < 0) {
        arena->until_poll = BETWEEN_POLLS;
        if (call->go_on && !call->go_on(call->data, call->allocations, call->bytes, size))
            leave(arena, STOPPED);
    }
    struct link *link = resize(block ? (struct link *)block - 1 : NULL, sizeof *link + size, 1);
    if (!link)
        leave(arena, OUT_OF_MEMORY);
    if (!block)
        *link = (struct link){&arena->blocks, arena->blocks.next};
    link->previous->next = link->next->previous = link;
    return link + 1;
}

static void arena_release(struct arena *arena, void *block) {
    // A cache that was left half made may free a block twice, so then the list alone decides.
    if (block && arena->outcome == RETURNED) {
        struct link *link = (struct link *)block - 1;
        link->previous->next = link->next;
        link->next->previous = link->previous;
        release(link);
    }
}

static void *gmp_reallocate(void *block, size_t old, size_t size) {
    (void)old;
    struct arena *arena = inside;
    if (!(block = arena ? arena_resize(arena, block, size) : resize(block, size, 0)))
        abort();
    return block;
}

static void *gmp_allocate(size_t size) {
    return gmp_reallocate(NULL, 0, size);
}

static void any_release(void *block) {
    struct arena *arena = inside;
    if (arena)
        arena_release(arena, block);
    else
        release(block);
}

static void gmp_release(void *block, size_t size) {
    (void)size;
    any_release(block);
}

static void *flint_reallocate(void *block, size_t size) {
    struct arena *arena = inside;
    if (!arena)
        return resize(block, size, 0);
    // How much the pool grows depends on earlier calls.
    if (size != arena->pool_block && block != mpz_free_arr) {
        arena->call->allocations++;
        arena->call->bytes += size;
    }
    return arena_resize(arena, block, size);
}

static void *flint_allocate(size_t size) {
    return flint_reallocate(NULL, size);
}

static void *flint_allocate_zeros(size_t count, size_t size) {
    if (__builtin_mul_overflow(count, size, &size))
        size = SIZE_MAX;
    void *block = flint_allocate(size);
    return block ? memset(block, 0, size) : NULL;
}

// Outside an arena these few blocks are not counted, since each system makes and frees them its own way.
static void *flint_allocate_aligned(size_t alignment, size_t size) {
    if (!inside)
        return host.allocate_aligned(alignment, size);
    char *block = flint_allocate(size + alignment);
    void **aligned = (void **)(block + (alignment - (uintptr_t)block % alignment));
    aligned[-1] = block;
    return aligned;
}

static void flint_release_aligned(void *block) {
    if (!inside)
        host.release_aligned(block);
    else if (block && inside->outcome == RETURNED)
        arena_release(inside, ((void **)block)[-1]);
}

static void flint_threw(flint_err_t error, const char *format, va_list arguments) {
    if (inside)
        leave(inside, THREW);
    host.threw(error, format, arguments);
}

// These take the place of a host's allocators, and pass on to them all that is outside an arena.

static void *shared_gmp_allocate(size_t size) {
    return inside ? gmp_allocate(size) : host.gmp_allocate(size);
}

static void *shared_gmp_reallocate(void *block, size_t old, size_t size) {
    return inside ? gmp_reallocate(block, old, size) : host.gmp_reallocate(block, old, size);
}

static void shared_gmp_release(void *block, size_t size) {
    (inside ? gmp_release : host.gmp_release)(block, size);
}

static void *shared_allocate(size_t size) {
    return inside ? flint_allocate(size) : host.allocate(size);
}

static void *shared_allocate_zeros(size_t count, size_t size) {
    return inside ? flint_allocate_zeros(count, size) : host.allocate_zeros(count, size);
}

static void *shared_reallocate(void *block, size_t size) {
    return inside ? flint_reallocate(block, size) : host.reallocate(block, size);
}

static void shared_release(void *block) {
    (inside ? any_release : host.release)(block);
}

static struct hooks current_hooks(void) {
    struct hooks now = {.threw = throw_func};
    mp_get_memory_functions(&now.gmp_allocate, &now.gmp_reallocate, &now.gmp_release);
    __flint_get_all_memory_functions(&now.allocate, &now.allocate_zeros, &now.reallocate, &now.release,
                                     &now.allocate_aligned, &now.release_aligned);
    return now;
}

// FLINT's own functions have no public names, so this is the only way to tell them from a host's.
__attribute__((constructor(101))) static void note_standard_hooks(void) {
    standard = current_hooks();
}

// Whether the host has set an allocator since we set ours. An arena would then miss some of its blocks.
static int is_displaced(void) {
    struct hooks now = current_hooks();
    return (now.gmp_allocate != gmp_allocate && now.gmp_allocate != shared_gmp_allocate) ||
           (now.allocate != flint_allocate && now.allocate != shared_allocate);
}

// FLINT hands out pointers into its table of primes, which the host may still hold.
static void set_primes_aside(struct primes *primes) {
    if ((primes->used = _flint_primes_used)) {
        memcpy(primes->tables, _flint_primes, sizeof primes->tables);
        memcpy(primes->inverses, _flint_prime_inverses, sizeof primes->inverses);
        _flint_primes_used = 0;
    }
}

static void restore_primes(const struct primes *primes) {
    if (primes->used) {
        memcpy(_flint_primes, primes->tables, sizeof primes->tables);
        memcpy(_flint_prime_inverses, primes->inverses, sizeof primes->inverses);
        _flint_primes_used = primes->used;
        flint_register_cleanup_function(n_cleanup_primes);
    }
}

static struct pool exchange_pool(struct pool pool) {
    struct pool old = {mpz_free_arr, mpz_free_num, mpz_free_alloc};
    mpz_free_arr = pool.free, mpz_free_num = pool.count, mpz_free_alloc = pool.room;
    return old;
}

// Drops FLINT's caches, and puts `next` in place of its pool, which is returned.
static struct pool cross_border(struct pool next) {
    struct pool old = exchange_pool((struct pool){0});
    flint_cleanup();
    exchange_pool(next);
    return old;
}

// Outside an arena, blocks come from where they did before. So those made before this call stay valid.
void cad_guard_install(const struct heap *given) {
    // Threads may race to get here. One that finds nothing noted yet has read the hooks before any was changed.
    static int is_noted;
    struct hooks now = current_hooks();
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
    if (!__atomic_load_n(&is_noted, __ATOMIC_SEQ_CST)) {
        host = now;
        heap = *given;
        __atomic_store_n(&is_noted, 1, __ATOMIC_SEQ_CST);
    }
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
    if (host.gmp_allocate == standard.gmp_allocate)
        mp_set_memory_functions(gmp_allocate, gmp_reallocate, gmp_release);
    else
        mp_set_memory_functions(shared_gmp_allocate, shared_gmp_reallocate, shared_gmp_release);
    if (host.allocate == standard.allocate)
        __flint_set_all_memory_functions(flint_allocate, flint_allocate_zeros, flint_reallocate, any_release,
                                         flint_allocate_aligned, flint_release_aligned);
    else
        __flint_set_all_memory_functions(shared_allocate, shared_allocate_zeros, shared_reallocate, shared_release,
                                         flint_allocate_aligned, flint_release_aligned);
    flint_set_throw(flint_threw);
}

// Frees this thread's arena, and all that is in it.
void cad_guard_discard(void) {
    if (!kept)
        return;
    for (struct link *link = kept->blocks.next, *next; link != &kept->blocks; link = next) {
        next = link->next;
        release(link);
    }
    release(kept);
    kept = NULL;
}

// Apart from its caller, so that the jump clobbers no variable.
static __attribute__((noinline)) void attempt(struct arena *arena) {
    if (SET_JUMP(arena->exit))
        return;
    if (!mpz_free_arr) {
        mpz_free_arr = arena_resize(arena, NULL, sizeof(mpz_ptr));
        mpz_free_alloc = 1;
    }
    const uintptr_t *a = arena->call->arguments;
    arena->call->result = arena->call->function(a[0], a[1], a[2], a[3], a[4]);
}

// Makes the call in this thread's arena. Unless it has RETURNED, the arena is gone, with all that it wrote.
// A call with no `go_on` is the last to use what the ones before it left there.
int cad_guard_call(struct call *call) {
    if (call->go_on && is_displaced())
        return DISPLACED;
    if (!kept) {
        if (!(kept = resize(NULL, sizeof *kept, 1)))
            return OUT_OF_MEMORY;
        *kept = (struct arena){.blocks = {&kept->blocks, &kept->blocks}};
        kept->pool_block = POOL_BLOCK_PAGES * POOL_PAGE;
    }
    struct arena *arena = kept;
    arena->call = call;
    arena->until_poll = BETWEEN_POLLS;
    struct primes primes;
    primes.used = 0;
    if (call->go_on)
        set_primes_aside(&primes);
    // FLINT's threads would allocate outside the arena, and go on after a stop.
    int workers = flint_set_num_workers(0);
    arena->other = call->go_on ? cross_border(arena->other) : exchange_pool(arena->other);
    inside = arena;
    attempt(arena);
    arena->other = call->go_on ? cross_border(arena->other) : exchange_pool(arena->other);
    inside = NULL;
    flint_reset_num_workers(workers);
    restore_primes(&primes);
    int outcome = arena->outcome;
    if (outcome != RETURNED || (!call->go_on && arena->other.count > LARGEST_POOL))
        cad_guard_discard();
    return outcome;
}
