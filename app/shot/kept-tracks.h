/* Tracks kept in the user's cache, so that opening a scene again needs no new simulation. They are
 * found by what they depend on: the scene's fingerprint, the device and this build of Throng. */
#pragma once

#include "kernels/host/device.h"
#include "sim/tracks/tracks.h"

/* Unedited tracks of that scene, or NULL when there are none or they are damaged. */
ThrTracks *thr_kept_tracks_find(const ThrScene *scene, const ThrDeviceInfo *device);

/* Keeps finished, unedited tracks, and drops the least recently used beyond 40 files or 2 GiB. */
gboolean thr_kept_tracks_add(const ThrTracks *tracks, const ThrDeviceInfo *device, GError **error);
