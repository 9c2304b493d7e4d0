/* The tracks of the Edinburgh Informatics Forum, a MATLAB script with a line for each person:
 * TRACK.R7=[[x y frame];[x y frame]]; in the pixels of a camera that looks straight down. */
#include "base/error.h"
#include "sim/tracks/text-readers.h"

#include <string.h>

/* From the data set's description. */
#define METRES_PER_PIXEL 0.0247
#define IMAGE_HEIGHT 480
#define CAMERA_FPS 9

#define PREFIX "TRACK.R"
#define MAX_PREAMBLE 4096 /* bytes before the first track */

gboolean thr_is_edinburgh(const char *text)
{
    return g_strstr_len(text, MAX_PREAMBLE, PREFIX) && g_strstr_len(text, MAX_PREAMBLE, "=[[");
}

/* Reads the number after any punctuation, and moves `at` past it. */
static gboolean next_number(char **at, double *value)
{
    char *start = *at + strspn(*at, "=[];, \t");
    *value = g_ascii_strtod(start, at);
    return *at != start;
}

static gboolean read_track(ThrTable *table, char *at, guint line, GError **error)
{
    double values[THR_COLUMN_ACTION] = {0};
    gboolean whole = next_number(&at, &values[THR_COLUMN_ID]);
    while (whole && next_number(&at, &values[THR_COLUMN_X])) {
        whole = next_number(&at, &values[THR_COLUMN_Y]) &&
                next_number(&at, &values[THR_COLUMN_FRAME]) && *at == ']';
        /* Rows of pixels count downwards. */
        values[THR_COLUMN_Y] = IMAGE_HEIGHT - values[THR_COLUMN_Y];
        if (whole && !thr_table_add(table, values, THR_ACTION_MOVE, line, error))
            return FALSE;
    }
    return (whole && !*at) ||
           thr_fail(error, THR_ERROR_INPUT,
                    _("%s: line %u: is not a list of [x y frame]; mend it, or remove it"),
                    table->source->path, line);
}

gboolean thr_read_edinburgh(ThrTable *table, char *text, GError **error)
{
    table->columns = thr_columns_from_list("id,x,y,frame");
    table->fps = CAMERA_FPS;
    table->metres_per_unit = METRES_PER_PIXEL;
    table->allows_repeats = TRUE;
    thr_report_add(table->source->report, THR_NOTE, NULL,
                   _("%s is read as from the Edinburgh Forum, whose camera has %d fps and %g mm "
                     "to a pixel"),
                   table->source->path, CAMERA_FPS, METRES_PER_PIXEL * 1000);
    for (guint line = 1; text; line++) {
        char *track = strstr(strsep(&text, "\n"), PREFIX);
        if (track && !read_track(table, track + strlen(PREFIX), line, error))
            return FALSE;
    }
    return TRUE;
}
