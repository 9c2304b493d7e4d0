#include "app/editor/model/times.h"

#include <math.h>
#include <string.h>

#define TICKS_PER_SECOND 1e4

double thr_seconds_of_frame(double frame, double fps)
{
    return floor(frame / fps * TICKS_PER_SECOND + 1e-6) / TICKS_PER_SECOND;
}

gboolean thr_number_parse(const char *text, double fps, double *value)
{
    g_autofree char *pointed = g_strstrip(g_strdelimit(g_ascii_strdown(text, -1), ",", '.'));
    gboolean in_frames = fps > 0 && *pointed == 'f';
    const char *start = pointed + in_frames;
    char *end = NULL;
    *value = g_ascii_strtod(start, &end);
    if (end == start || !isfinite(*value) || strpbrk(end, "0123456789"))
        return FALSE;
    if (in_frames || (fps > 0 && end[strspn(end, " ")] == 'f'))
        *value = thr_seconds_of_frame(*value, fps);
    return TRUE;
}
