/* The crowd on the device, as the phases of a step see it: see kernels/crowd/state.h. */
#pragma once

#include "kernels/crowd/state.h"
#include "kernels/host/kernel.h"

typedef struct {
    ThrBuffer *columns;  /* another buffer after each sort */
    ThrBuffer *counters; /* COUNTER_COUNT counters */
    CrowdShape shape;
    const char *defines; /* with which its kernels are built; NULL unless floors are stacked */
} ThrCrowd;

#define THR_STACKED_DEFINES "-DTHR_STACKED"

/* The arguments that match a kernel's CROWD_PARAMETERS. */
#define THR_CROWD(crowd) THR_BUFFER((crowd)->columns), THR_VALUE((crowd)->shape)
/* Runs a kernel that takes CROWD_PARAMETERS and then these, with a block of slots in each item. */
#define THR_RUN_ON_CROWD(kernel, crowd, ...) \
    THR_RUN(kernel, thr_kernel_blocks(kernel, (crowd)->shape.slots), THR_CROWD(crowd), __VA_ARGS__)

typedef union {
    float real;
    gint32 whole;
} ThrWord;

/* An agent that has yet to enter. It does so from `start` on, as soon as its spot is free. */
typedef struct {
    float start;                   /* seconds; INFINITY if it never enters */
    ThrWord columns[KEPT_COLUMNS]; /* its first values. 0 in those that steering keeps */
} ThrEntrant;
