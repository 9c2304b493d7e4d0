#include "app/editor/store/drafts.h"

#include "base/os/files.h"
#include "base/output.h"
#include "sim/scene/document.h"

#define SUFFIX ".draft"
#define MILLISECONDS_BETWEEN 1000

struct ThrDraftKeeper {
    ThrProject *project;
    char *const *digest;
    char *path;
    int lock;
    gboolean due;
    guint timer;
    GThreadPool *writer; /* of one thread, so that drafts land in order */
    char *failure;       /* set once, by the writer */
    void (*failed)(const char *message, gpointer data);
    gpointer data;
};

static char *drafts_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "throng", "drafts", NULL);
}

static char *lock_path_of(const char *path)
{
    return g_strconcat(path, ".lock", NULL);
}

/* A descriptor that holds the draft's lock, or -1. */
static int take_lock(const char *path)
{
    g_autofree char *lock_path = lock_path_of(path);
    return thr_os_try_lock(lock_path);
}

static void remove_files(const char *path)
{
    g_autofree char *lock_path = lock_path_of(path);
    g_unlink(path);
    g_unlink(lock_path);
}

void thr_draft_discard(const char *path)
{
    int lock = take_lock(path);
    if (lock >= 0) {
        remove_files(path);
        g_close(lock, NULL);
    }
}

static void draft_free(gpointer data)
{
    ThrDraft *draft = data;
    g_free(draft->path);
    g_free(draft->file);
    g_free(draft->digest);
    cJSON_Delete(draft->document);
    g_free(draft);
}

static ThrDraft *read_draft(const char *path)
{
    GStatBuf status;
    g_autoptr(cJSON) json = g_stat(path, &status) == 0 ? thr_document_load(path, NULL, NULL) : NULL;
    if (!cJSON_IsObject(cJSON_GetObjectItemCaseSensitive(json, "scene")))
        return NULL;
    const char *address = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(json, "file"));
    ThrDraft *draft = g_new(ThrDraft, 1);
    *draft = (ThrDraft){
        .path = g_strdup(path),
        .file = address ? g_filename_from_uri(address, NULL, NULL) : NULL,
        .digest = g_strdup(cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(json, "digest"))),
        .document = cJSON_DetachItemFromObjectCaseSensitive(json, "scene"),
        .time = status.st_mtime,
    };
    return draft;
}

static int compare_newest_first(gconstpointer one, gconstpointer other)
{
    gint64 later = (*(ThrDraft *const *)other)->time - (*(ThrDraft *const *)one)->time;
    return (later > 0) - (later < 0);
}

GPtrArray *thr_drafts_find(void)
{
    GPtrArray *drafts = g_ptr_array_new_with_free_func(draft_free);
    g_autofree char *folder = drafts_folder();
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        int lock = g_str_has_suffix(name, SUFFIX) ? take_lock(path) : -1;
        if (lock < 0)
            continue;
        ThrDraft *draft = read_draft(path);
        g_close(lock, NULL);
        if (draft)
            g_ptr_array_add(drafts, draft);
    }
    g_ptr_array_sort(drafts, compare_newest_first);
    return drafts;
}

/* An empty text removes the draft. */
static void write_draft(gpointer item, gpointer data)
{
    g_autofree char *text = item;
    ThrDraftKeeper *keeper = data;
    g_autoptr(GError) error = NULL;
    if (!*text) {
        if (keeper->lock >= 0) {
            remove_files(keeper->path);
            g_close(keeper->lock, NULL);
        }
        keeper->lock = -1;
        return;
    }
    g_autofree char *folder = drafts_folder();
    g_mkdir_with_parents(folder, 0700);
    if (keeper->lock < 0)
        keeper->lock = take_lock(keeper->path);
    if (!thr_output_save(keeper->path, text, strlen(text), &error) && !keeper->failure)
        g_atomic_pointer_set(&keeper->failure, g_strdup(error->message));
}

static char *draft_text(const ThrDraftKeeper *keeper)
{
    if (!thr_project_is_modified(keeper->project))
        return g_strdup("");
    const char *file = thr_project_file(keeper->project);
    g_autofree char *address = file ? g_filename_to_uri(file, NULL, NULL) : NULL;
    g_autoptr(cJSON) head = cJSON_CreateObject();
    cJSON_AddStringToObject(head, "file", address);
    cJSON_AddStringToObject(head, "digest", *keeper->digest);
    cJSON_AddRawToObject(head, "scene", thr_project_text(keeper->project));
    g_autofree char *text = cJSON_PrintUnformatted(head);
    return g_strconcat(text, "\n", NULL);
}

static gboolean tick(gpointer data)
{
    ThrDraftKeeper *keeper = data;
    const char *failure = g_atomic_pointer_get(&keeper->failure);
    if (failure && keeper->failed) {
        keeper->failed(failure, keeper->data);
        keeper->failed = NULL;
    }
    if (keeper->due && g_thread_pool_unprocessed(keeper->writer) == 0) {
        keeper->due = FALSE;
        g_thread_pool_push(keeper->writer, draft_text(keeper), NULL);
    }
    return G_SOURCE_CONTINUE;
}

static void note_change(ThrDraftKeeper *keeper)
{
    keeper->due = TRUE;
}

ThrDraftKeeper *thr_draft_keeper_new(ThrProject *project, const char *path, char *const *digest,
                                     void (*failed)(const char *message, gpointer data),
                                     gpointer data)
{
    ThrDraftKeeper *keeper = g_new(ThrDraftKeeper, 1);
    *keeper = (ThrDraftKeeper){
        .project = g_object_ref(project),
        .digest = digest,
        .path = g_strdup(path),
        .lock = path ? take_lock(path) : -1,
        .due = TRUE,
        .timer = g_timeout_add(MILLISECONDS_BETWEEN, tick, keeper),
        .writer = g_thread_pool_new(write_draft, keeper, 1, FALSE, NULL),
        .failed = failed,
        .data = data,
    };
    /* Another editor may have recovered the same draft first. */
    if (keeper->lock < 0) {
        g_autofree char *folder = drafts_folder();
        g_autofree char *name = g_uuid_string_random();
        g_free(keeper->path);
        keeper->path = g_strconcat(folder, G_DIR_SEPARATOR_S, name, SUFFIX, NULL);
    }
    g_signal_connect_swapped(project, "changed", G_CALLBACK(note_change), keeper);
    g_signal_connect_swapped(project, "saved", G_CALLBACK(note_change), keeper);
    return keeper;
}

void thr_draft_keeper_free(ThrDraftKeeper *keeper, gboolean discard)
{
    g_source_remove(keeper->timer);
    g_signal_handlers_disconnect_by_data(keeper->project, keeper);
    g_thread_pool_push(keeper->writer, discard ? g_strdup("") : draft_text(keeper), NULL);
    g_thread_pool_free(keeper->writer, FALSE, TRUE);
    if (keeper->lock >= 0)
        g_close(keeper->lock, NULL);
    g_object_unref(keeper->project);
    g_free(keeper->path);
    g_free(keeper->failure);
    g_free(keeper);
}
