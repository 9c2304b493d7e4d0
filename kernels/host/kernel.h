/* Kernels from the OpenCL C files that are embedded in the program. A file is named from kernels/
 * ("crowd/move.cl") and includes others from the root, as C does ("kernels/common/lanes.cl"), each
 * at most once. A file is built once for each device, and the build is cached on disk. */
#pragma once

#include "kernels/host/buffer.h"

typedef struct ThrKernel ThrKernel;

/* `defines` holds further options such as "-DSTEPS=4", or is NULL. Never returns NULL: a failure
 * is left with the device (see thr_device_flush()). */
ThrKernel *thr_kernel_new(ThrDevice *device, const char *file, const char *name,
                          const char *defines);
void thr_kernel_free(ThrKernel *kernel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrKernel, thr_kernel_free)

/* The number of work items that cover `count` things at THR_LANES each. */
gsize thr_kernel_blocks(const ThrKernel *kernel, gsize count);
/* The same number of work items, rounded up to whole work-groups. */
gsize thr_kernel_fill_groups(const ThrKernel *kernel, gsize items);

typedef struct {
    const ThrBuffer *buffer;
    const void *value;
    gsize size;
} ThrArgument;

/* NULL will do for a buffer that the kernel leaves alone. */
#define THR_BUFFER(handle) ((ThrArgument){.buffer = (handle)})
/* A variable that is passed by value: a number, or a struct of 32-bit members. */
#define THR_VALUE(variable) ((ThrArgument){.value = &(variable), .size = sizeof(variable)})
#define THR_UINT(number) THR_VALUE((guint32){number})
#define THR_FLOAT(number) THR_VALUE((float){number})

/* Queues at least `items` work items: the last work-group is filled up, so a kernel checks its own
 * bounds. THR_RUN(kernel, count, THR_BUFFER(values), THR_UINT(count)). */
#define THR_RUN(kernel, items, ...) \
    thr_kernel_run(kernel, items, (const ThrArgument[]){__VA_ARGS__}, \
                   sizeof((const ThrArgument[]){__VA_ARGS__}) / sizeof(ThrArgument))

void thr_kernel_run(ThrKernel *kernel, gsize items, const ThrArgument *arguments, guint count);
