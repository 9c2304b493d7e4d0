#include "app/editor/store/scene-file.h"

#include "base/error.h"
#include "base/output.h"
#include "base/text.h"
#include "sim/scene/document.h"
#include "sim/scene/scene-limits.h"
#include "sim/scene/scene.h"

static char *digest_of(const char *text)
{
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
}

cJSON *thr_scene_file_open(const char *path, char **digest, ThrReport *report, GError **error)
{
    g_autofree char *text = thr_text_read(path, THR_MAX_SCENE_BYTES, report, error);
    g_autoptr(cJSON) document = text ? thr_json_parse(text, path, error) : NULL;
    if (!document)
        return NULL;
    double format = 0;
    thr_json_number(cJSON_GetObjectItemCaseSensitive(document, "throng"), &format);
    if (!cJSON_IsObject(document) || format > THR_SCENE_FORMAT) {
        /* The scene loader sets the error for both cases. */
        thr_scene_unref(thr_scene_new(document, path, NULL, error));
        return NULL;
    }
    *digest = digest_of(text);
    return g_steal_pointer(&document);
}

/* Outside strings, a slash can only start a comment. */
static gboolean has_comments(const char *text)
{
    gboolean quoted = FALSE;
    for (const char *at = text; *at; at++) {
        if (!quoted && *at == '/')
            return TRUE;
        quoted ^= *at == '"';
        at += quoted && at[0] == '\\' && at[1];
    }
    return FALSE;
}

static gboolean keep_copy(ThrSaving *saving, GError **error)
{
    g_autofree char *copy = g_strconcat(saving->path, ".orig", NULL);
    for (int number = 2; g_file_test(copy, G_FILE_TEST_EXISTS); number++) {
        g_free(copy);
        copy = g_strdup_printf("%s.orig%d", saving->path, number);
    }
    g_autoptr(GBytes) bytes = thr_file_read(saving->path, THR_MAX_SCENE_BYTES, error);
    if (!bytes ||
        !thr_output_save(copy, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error))
        return FALSE;
    saving->commented_copy = g_steal_pointer(&copy);
    return TRUE;
}

gboolean thr_scene_file_save(ThrSaving *saving, GError **error)
{
    g_autofree char *old = thr_text_read(saving->path, THR_MAX_SCENE_BYTES, NULL, NULL);
    g_autofree char *old_digest = old ? digest_of(old) : NULL;
    saving->changed_outside = old && saving->digest && !g_str_equal(old_digest, saving->digest);
    if (saving->changed_outside)
        return thr_fail(error, THR_ERROR_FILE, _("%s: another program has changed it"),
                        saving->path);
    g_autoptr(cJSON) document = thr_json_parse(saving->text, saving->path, error);
    if (!document || (old && has_comments(old) && !keep_copy(saving, error)))
        return FALSE;
    g_autofree char *text = thr_document_print(document);
    if (!thr_output_save(saving->path, text, strlen(text), error))
        return FALSE;
    g_free(saving->digest);
    saving->digest = digest_of(text);
    return TRUE;
}

void thr_saving_clear(ThrSaving *saving)
{
    g_free(saving->path);
    g_free(saving->text);
    g_free(saving->digest);
    g_free(saving->commented_copy);
    *saving = (ThrSaving){0};
}
