#include "motion/export/usd/names.h"

char *thr_usd_legal_name(const char *name)
{
    GString *legal = g_string_new(!*name || g_ascii_isdigit(*name) ? "_" : "");
    for (const char *at = name; *at; at = g_utf8_find_next_char(at, NULL))
        g_string_append_c(legal, g_ascii_isalnum(*at) ? *at : '_');
    return g_string_free(legal, FALSE);
}

GHashTable *thr_usd_names_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

const char *thr_usd_distinct_name(GHashTable *taken, const char *name)
{
    g_autofree char *legal = thr_usd_legal_name(name);
    char *distinct = g_strdup(legal);
    for (guint number = 2; g_hash_table_contains(taken, distinct); number++) {
        g_free(distinct);
        distinct = g_strdup_printf("%s_%u", legal, number);
    }
    g_hash_table_add(taken, distinct);
    return distinct;
}

char *thr_usd_agent_name(const char *name, guint number)
{
    g_autofree char *legal = thr_usd_legal_name(name);
    return g_str_equal(legal, name) ? g_steal_pointer(&legal)
                                    : g_strdup_printf("%s_id%u", legal, number);
}
