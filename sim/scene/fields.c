#include "sim/scene/fields.h"

#include "base/text.h"

const ThrField *thr_record_field(const ThrRecord *record, const char *key)
{
    for (guint i = 0; i < record->field_count; i++) {
        if (g_str_equal(record->fields[i].key, key))
            return &record->fields[i];
    }
    return NULL;
}

const char *thr_record_nearest_key(const ThrRecord *record, const char *key)
{
    g_autofree const char **keys = g_new(const char *, record->field_count);
    for (guint i = 0; i < record->field_count; i++)
        keys[i] = record->fields[i].key;
    return thr_text_nearest(key, keys, record->field_count);
}

const ThrField *thr_record_flagged(const ThrRecord *record, ThrFieldFlags flag)
{
    for (guint i = 0; record && i < record->field_count; i++) {
        if (record->fields[i].flags & flag)
            return &record->fields[i];
    }
    return NULL;
}
