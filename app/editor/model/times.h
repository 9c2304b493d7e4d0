/* Times as the artist types them. A scene holds seconds. */
#pragma once

#include <glib.h>

/* A number, with a decimal point or comma and any unit after it. With a positive `fps` it is a
 * time, and "48f", "48 frames" and "f48" are in frames. */
gboolean thr_number_parse(const char *text, double fps, double *value);

/* A short decimal that lies within that frame's rounding, and not after it. */
double thr_seconds_of_frame(double frame, double fps);
