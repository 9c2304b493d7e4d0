#include "app/shot/ranges.h"

#include "base/error.h"

#define OPEN_END G_MAXUINT

static gboolean take_number(const char **text, guint *number)
{
    if (!g_ascii_isdigit(**text))
        return FALSE;
    char *end = NULL;
    guint64 value = g_ascii_strtoull(*text, &end, 10);
    *text = end;
    *number = (guint)MIN(value, OPEN_END - 1);
    return TRUE;
}

static gboolean parse_range(const char *text, ThrRange *range)
{
    if (!take_number(&text, &range->first))
        return FALSE;
    range->last = range->first;
    range->step = 1;
    if (*text == '-') {
        text++;
        range->last = OPEN_END;
        take_number(&text, &range->last);
    }
    if (*text == 'x') {
        text++;
        if (!take_number(&text, &range->step))
            return FALSE;
    }
    return !*text && range->step > 0 && range->first <= range->last;
}

GArray *thr_ranges_parse(const char *text, const char *option, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(*text ? text : " ", ",", -1);
    g_autoptr(GArray) ranges = g_array_new(FALSE, FALSE, sizeof(ThrRange));
    for (char **part = parts; *part; part++) {
        ThrRange range;
        if (!parse_range(g_strstrip(*part), &range)) {
            g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                        _("%s %s: write a rising range such as 0-99, 3-8,13 or 1-100x5"), option,
                        text);
            return NULL;
        }
        g_array_append_val(ranges, range);
    }
    return g_steal_pointer(&ranges);
}

gboolean thr_ranges_contain(const GArray *ranges, guint number)
{
    for (guint i = 0; ranges && i < ranges->len; i++) {
        const ThrRange *range = &g_array_index(ranges, ThrRange, i);
        if (number >= range->first && number <= range->last &&
            (number - range->first) % range->step == 0)
            return TRUE;
    }
    return !ranges;
}

GArray *thr_ranges_frames(const GArray *ranges, guint frame_count, ThrReport *report,
                          GError **error)
{
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint frame = 0; frame < frame_count; frame++) {
        if (thr_ranges_contain(ranges, frame))
            g_array_append_val(frames, frame);
    }
    if (frames->len == 0) {
        thr_fail(error, THR_ERROR_INPUT,
                 _("--frames: the shot ends at frame %u; choose frames from 0 to %u"),
                 frame_count - 1, frame_count - 1);
        return NULL;
    }
    for (guint i = 0; ranges && i < ranges->len; i++) {
        guint last = g_array_index(ranges, ThrRange, i).last;
        if (last >= frame_count && last != OPEN_END)
            thr_report_add(report, THR_NOTE, NULL,
                           _("the shot ends at frame %u, so the frames after it are left out"),
                           frame_count - 1);
    }
    return g_steal_pointer(&frames);
}
