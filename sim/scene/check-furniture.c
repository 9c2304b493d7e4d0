/* The checks that span the fields of one gate or mover. */
#include "sim/scene/reader.h"

gboolean thr_check_gate(ThrReader *reader, const cJSON *json, void *value)
{
    ThrGate *gate = value;
    if (gate->open.count == 0 && cJSON_IsArray(cJSON_GetObjectItemCaseSensitive(json, "open"))) {
        g_free(gate->open.items);
        gate->open = (ThrTimeSpans){g_new0(ThrTimeSpan, 1), 1};
    }
    if (gate->period > 0 && gate->open.count == 0)
        thr_reader_warn(reader, "period", _("has no times to repeat; give \"open\" too"));
    return TRUE;
}

gboolean thr_check_mover(ThrReader *reader, const cJSON *json G_GNUC_UNUSED, void *value)
{
    const ThrMover *mover = value;
    if (mover->keys.count == 0 && !mover->path.name)
        thr_reader_warn(reader, "keys",
                        _("is missing, so the mover is left out; give it keys or a "
                          "path"));
    if (mover->keys.count > 0 && mover->path.name)
        thr_reader_warn(reader, "path", _("has no effect, as the mover has keys; remove one"));
    for (guint i = 1; i < mover->keys.count; i++) {
        if (mover->keys.items[i].time > mover->keys.items[i - 1].time)
            continue;
        g_string_append_printf(reader->place, ".keys[%u].time", i);
        return thr_reader_fail(reader, _("is not after the key before it; give a later time"));
    }
    return TRUE;
}
