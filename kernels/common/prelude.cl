/* Comes before every program. */

/* Starts every kernel. A size that is known at build time lets the cached build be the final one.
 */
#define KERNEL kernel __attribute__((reqd_work_group_size(THR_GROUP_SIZE, 1, 1)))

/* THR_AS_WRITTEN is for Oclgrind: see kernels/host/program.c. */
#ifdef THR_AS_WRITTEN
#define INLINE static
#else
#define INLINE static inline __attribute__((always_inline))
#endif

/* For scalars and vectors alike. On PoCL these beat fmin(), fmax() and clamp(), which must also
 * look for NaN. They evaluate their arguments twice. */
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))
