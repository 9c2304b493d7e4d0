/* Tuning a device's work size, and falling back to another device. */
#pragma once

#include "kernels/host/device.h"

/* Times a probe at each lane width and work-group size, takes the best, and remembers it in the
 * cache for all later runs. That takes a few seconds. It does nothing on a device that has been
 * timed before, or whose work size was set by hand. */
void thr_device_tune(ThrDevice *device);
/* The same, whatever was found or set before. */
void thr_device_tune_again(ThrDevice *device);

/* Whether programs built from now on are saved in the cache, as they are at first. Saving makes
 * PoCL compile every kernel of a program twice, which is wasted on a trial work size. */
void thr_device_set_saving(ThrDevice *device, gboolean saves);

/* Opens a device on which to start the work again, and warns of that: if `device` has failed its
 * check, the next of those chosen; if it is a GPU and `failure` came from it, a CPU. Else NULL. */
ThrDevice *thr_device_fall_back(const ThrDevice *device, const GError *failure, ThrReport *report);
