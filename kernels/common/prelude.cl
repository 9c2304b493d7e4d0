/* Comes before every program. */

/* Starts every kernel. A size that is known at build time lets the cached build be the final one.
 */
#define KERNEL kernel __attribute__((reqd_work_group_size(THR_GROUP_SIZE, 1, 1)))

/* THR_AS_WRITTEN is for Oclgrind: see kernels/host/program.c. Mesa inlines everything by itself,
 * and 25.0 miscompiles what Clang has inlined for it. With always_inline, this loop loses the first
 * value of `sum`:
 *
 *     typedef struct { float x, y; } Pair;
 *     INLINE Pair add(Pair a, float b) { Pair made = {a.x + b, a.y + b}; return made; }
 *     for (int i = 0; i < 2; i++) sum = add(sum, terms[i]); */
#if defined(THR_AS_WRITTEN) || defined(THR_MESA)
#define INLINE static
#else
#define INLINE static inline __attribute__((always_inline))
#endif

/* For scalars and vectors alike. On PoCL these beat fmin(), fmax() and clamp(), which must also
 * look for NaN. They evaluate their arguments twice. */
#define MIN_OF(a, b) ((a) < (b) ? (a) : (b))
#define MAX_OF(a, b) ((a) > (b) ? (a) : (b))

/* Starts to fetch a struct of up to three cache lines, which lets a CPU wait for several at once. A
 * GPU has other work items to get on with, and PoCL's own prefetch() does nothing. */
#if defined(__clang__) && (defined(__x86_64__) || defined(__aarch64__))
#define PREFETCH(pointer) \
    do { \
        __builtin_prefetch((void *)(size_t)(pointer)); \
        __builtin_prefetch((void *)((size_t)(pointer) + sizeof *(pointer) / 2)); \
        __builtin_prefetch((void *)((size_t)(pointer) + sizeof *(pointer)-1)); \
    } while (0)
#else
#define PREFETCH(pointer)
#endif
