/* Lists of frames or agents as people write them: "12", "3-8,13", "1-100x5", "50-". */
#pragma once

#include "base/report.h"

typedef struct {
    guint first, last; /* inclusive */
    guint step;
} ThrRange;

/* An array of ThrRange. `option` names what was written, for the message. */
GArray *thr_ranges_parse(const char *text, const char *option, GError **error);

/* NULL holds everything. */
gboolean thr_ranges_contain(const GArray *ranges, guint number);

/* The chosen frames of a shot of `frame_count`, as a rising array of guint. An end past the shot
 * is clamped, with a note; to choose no frame of it is an error. NULL chooses all. */
GArray *thr_ranges_frames(const GArray *ranges, guint frame_count, ThrReport *report,
                          GError **error);
