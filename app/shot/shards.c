#include "app/shot/shards.h"

#include "base/error.h"

gboolean thr_shard_parse(const char *text, guint *shard, guint *shard_count, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "/", 2);
    guint64 number = 0;
    guint64 count = 0;
    if (g_strv_length(parts) != 2 ||
        !g_ascii_string_to_unsigned(parts[1], 10, 1, THR_MAX_SHARDS, &count, NULL) ||
        !g_ascii_string_to_unsigned(parts[0], 10, 0, count - 1, &number, NULL)) {
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                    _("--shard %s: write K/N with K from 0 to N-1, such as 0/8"), text);
        return FALSE;
    }
    *shard = (guint)number;
    *shard_count = (guint)count;
    return TRUE;
}
