#include "app/farm/sweep.h"

#include "base/error.h"

#define MAX_NAME_LENGTH 60

static void free_version(gpointer data)
{
    ThrSweepVersion *version = data;
    g_strfreev(version->settings);
    g_free(version->label);
    g_free(version->name);
    g_free(version);
}

/* Up to the first comma that is not within JSON's brackets or quotes. */
static gsize value_length(const char *text)
{
    int depth = 0;
    gboolean is_quoted = FALSE;
    const char *at = text;
    for (; *at && (*at != ',' || depth > 0 || is_quoted); at++) {
        if (is_quoted && *at == '\\' && at[1])
            at++;
        else if (*at == '"')
            is_quoted = !is_quoted;
        else if (!is_quoted)
            depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    }
    return at - text;
}

/* It adds one more than can be taken at most, so that the caller sees the excess. */
static gboolean add_values(const char *value, GPtrArray *values)
{
    g_auto(GStrv) ends = g_strsplit(value, "..", 2);
    gboolean is_range = *value && ends[1] && *ends[0] && !ends[0][strspn(ends[0], "-0123456789. ")];
    if (!is_range) {
        g_ptr_array_add(values, g_strdup(value));
        return *value != '\0';
    }
    gint64 first = 0;
    gint64 last = 0;
    if (!g_ascii_string_to_signed(ends[0], 10, G_MININT32, G_MAXUINT32, &first, NULL) ||
        !g_ascii_string_to_signed(ends[1], 10, first, G_MAXUINT32, &last, NULL))
        return FALSE;
    for (; first <= last && values->len <= THR_MAX_VERSIONS; first++)
        g_ptr_array_add(values, g_strdup_printf("%" G_GINT64_FORMAT, first));
    return TRUE;
}

/* Its settings, each as PATH=VALUE. */
static GPtrArray *parse_variation(const char *variation, GError **error)
{
    const char *equals = strchr(variation, '=');
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    gboolean is_good = equals && equals != variation;
    for (const char *rest = equals; is_good && *rest;) {
        g_autofree char *value = g_strndup(rest + 1, value_length(rest + 1));
        rest += 1 + strlen(value);
        is_good = add_values(g_strstrip(value), values);
    }
    if (!is_good) {
        g_set_error(
            error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
            _("--vary %s: write a path and whole numbers from one to another, or a list, as "
              "in seed=1..8 or groups.NAME.speed=1.1,1.4"),
            variation);
        return NULL;
    }
    GPtrArray *settings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < values->len; i++)
        g_ptr_array_add(settings, g_strdup_printf("%.*s=%s", (int)(equals - variation), variation,
                                                  (char *)values->pdata[i]));
    return settings;
}

/* The last key of each path with its value, in letters that are safe anywhere. */
static char *name_of(char **settings)
{
    GString *name = g_string_new(NULL);
    for (char **setting = settings; *setting; setting++) {
        const char *key = strchr(*setting, '=');
        while (key > *setting && key[-1] != '.')
            key--;
        if (name->len > 0)
            g_string_append_c(name, '_');
        for (const char *at = key; *at; at++) {
            if (g_ascii_isalnum(*at) || *at == '.' || *at == '-')
                g_string_append_c(name, *at);
            else if (name->len > 0 && at[1] && name->str[name->len - 1] != '-')
                g_string_append_c(name, '-');
        }
    }
    return g_string_free(name, FALSE);
}

/* Where names would be too long or alike, all are numbered instead. */
static void name_versions(GPtrArray *versions)
{
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    gboolean are_good = TRUE;
    for (guint i = 0; i < versions->len; i++) {
        ThrSweepVersion *version = versions->pdata[i];
        version->name = name_of(version->settings);
        are_good &= strlen(version->name) <= MAX_NAME_LENGTH &&
                    g_hash_table_add(taken, g_ascii_strdown(version->name, -1));
    }
    for (guint i = 0; !are_good && i < versions->len; i++) {
        ThrSweepVersion *version = versions->pdata[i];
        g_free(version->name);
        version->name = g_strdup_printf("version-%u", i + 1);
    }
}

GPtrArray *thr_sweep_parse(const char *const *variations, GError **error)
{
    g_autoptr(GPtrArray) axes = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    guint count = 1;
    for (; *variations; variations++) {
        GPtrArray *settings = parse_variation(*variations, error);
        if (!settings)
            return NULL;
        g_ptr_array_add(axes, settings);
        count *= settings->len;
        if (count > THR_MAX_VERSIONS) {
            g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                        _("--vary %s: makes more than %d versions; give fewer values"), *variations,
                        THR_MAX_VERSIONS);
            return NULL;
        }
    }
    GPtrArray *versions = g_ptr_array_new_with_free_func(free_version);
    for (guint number = 0; number < count; number++) {
        ThrSweepVersion *version = g_new0(ThrSweepVersion, 1);
        version->settings = g_new0(char *, axes->len + 1);
        for (guint axis = axes->len, rest = number; axis-- > 0;) {
            const GPtrArray *settings = axes->pdata[axis];
            version->settings[axis] = g_strdup(settings->pdata[rest % settings->len]);
            rest /= settings->len;
        }
        version->label = g_strjoinv("  ", version->settings);
        g_ptr_array_add(versions, version);
    }
    name_versions(versions);
    return versions;
}
