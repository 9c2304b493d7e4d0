/* The side of a check that uses the device. It tells of its progress in lines of text. */
#pragma once

#include "kernels/host/device.h"

/* A line is one of these and a text. Drivers print too, so the words are unlike any of theirs. */
#define THR_SAYS_TRIAL "@trial "         /* it starts the trial of this name */
#define THR_SAYS_BUILDING "@building "   /* a kernel's label */
#define THR_SAYS_LAUNCHING "@launching " /* the same, at its first launch in a trial */
#define THR_SAYS_LAUNCHED "@launched "
#define THR_SAYS_FAULT "@fault " /* the device has failed the trial, and how */
#define THR_SAYS_ERROR "@error " /* the check cannot go on, and the device is not to blame */
#define THR_SAYS_DONE "@done "

typedef struct {
    const char *device; /* its number */
    guint lane_width, group_size;
    const char *kernel; /* the label of the one to prove, or "" for every trial */
    void (*say)(const char *line, gpointer data);
    gpointer data;
} ThrCheckRequest;

void thr_check_run(const ThrCheckRequest *request);
