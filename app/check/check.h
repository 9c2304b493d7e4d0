/* The known-answer test of a device. It runs in a child process, so that a driver that crashes or
 * hangs takes nothing with it. kernels/host/proof.h says when it is due. */
#pragma once

#include "kernels/host/proof.h"

/* As thr_device_open(), for a user's work: each kernel is tried before its first use. */
ThrDevice *thr_device_open_checked(const char *choice, ThrReport *report, GError **error);

typedef struct {
    char *name;
    char *fault;        /* NULL if it passed */
    GPtrArray *kernels; /* the labels of those that it was the first to launch */
} ThrTrialResult;

/* Runs every trial, whatever was found before, and remembers the verdict. Gives a ThrTrialResult
 * for each; a crash or a hang is the last. Fails if it came to no verdict. */
GPtrArray *thr_device_check_all(const ThrDeviceInfo *info, GError **error);

/* A program calls this first. In a child that was started for a check, it does not return. Where
 * the program is not ours, the child is the `throng` that was installed with the library; without
 * one, the trials run in this process. */
void thr_check_serve(int argc, char **argv);
