#include "app/editor/model/imports.h"

#include "app/editor/model/file-names.h"
#include "app/editor/model/items.h"
#include "app/editor/model/offers.h"
#include "base/text.h"
#include "sim/asset/asset.h"
#include "sim/ground/guess.h"

static gboolean detect_kind(ThrImportFile *file, GError **error)
{
    if (thr_path_has_extension(file->path, ".png") || thr_path_has_extension(file->path, ".jpg") ||
        thr_path_has_extension(file->path, ".jpeg")) {
        file->kind = THR_IMPORT_PICTURE;
        return TRUE;
    }
    g_autoptr(ThrAsset) asset = thr_asset_import(file->path, NULL, NULL, error);
    if (!asset)
        return FALSE;
    gboolean skinned = FALSE;
    for (guint i = 0; i < asset->mesh_count; i++)
        skinned |= asset->meshes[i].bone_count > 0;
    file->kind = asset->mesh_count == 0 || thr_path_has_extension(file->path, ".bvh")
                     ? THR_IMPORT_CLIPS
                 : skinned || asset->take_count > 0 ? THR_IMPORT_CHARACTER
                                                    : THR_IMPORT_SET;
    return TRUE;
}

gboolean thr_import_file_examine(ThrImportFile *file, GError **error)
{
    if (file->kind == THR_IMPORT_ANY && !detect_kind(file, error))
        return FALSE;
    return file->kind != THR_IMPORT_SET ||
           thr_ground_guess(file->path, &file->scale, &file->up, error);
}

static cJSON *name_for(ThrProject *project, const char *path)
{
    g_autofree char *name = thr_file_name_for(thr_project_file(project), path);
    return cJSON_CreateString(name);
}

static char *add_character(ThrProject *project, const char *model)
{
    cJSON *character = cJSON_CreateObject();
    if (model) {
        g_autofree char *name = g_filename_display_basename(model);
        char *dot = strrchr(name, '.');
        if (dot && dot != name)
            *dot = '\0';
        cJSON_AddStringToObject(character, "name", name);
        cJSON_AddItemToObject(character, "model", name_for(project, model));
    }
    return thr_items_add(project, "characters", character);
}

static void add_set(ThrProject *project, const ThrImportFile *file)
{
    /* An outline that was drawn for another ground would cut the set. */
    thr_project_set(project, "ground.outline", NULL);
    thr_project_set(project, "ground.mesh", name_for(project, file->path));
    thr_project_set(project, "ground.scale",
                    file->scale == 1 ? NULL : cJSON_CreateNumber(round(file->scale * 1e6) / 1e6));
    thr_project_set(project, "ground.up",
                    cJSON_CreateString(thr_place_field("ground.up")->choices[file->up]));
    thr_project_select(project, "ground", THR_SELECT_ONLY);
}

static void add_picture(ThrProject *project, const char *path)
{
    if (!thr_project_get(project, "editor.backdrop"))
        thr_project_set(project, "editor.backdrop.at", thr_offers_point(project, "ground"));
    thr_project_set(project, "editor.backdrop.file", name_for(project, path));
    thr_project_select(project, "editor.backdrop", THR_SELECT_ONLY);
}

/* Assigns the characters from index `first` on to the groups that have none. */
static void cast_new_characters(ThrProject *project, guint first)
{
    g_autoptr(cJSON) cast = thr_offers_cast(project, first);
    int count = cJSON_GetArraySize(thr_project_get(project, "groups"));
    for (int i = 0; cast && i < count; i++) {
        g_autofree char *place = g_strdup_printf("groups[%d].character", i);
        if (!thr_project_get(project, place))
            thr_project_set(project, place, cJSON_Duplicate(cast, TRUE));
    }
}

void thr_import_keep_own_takes(ThrProject *project, const char *character)
{
    const cJSON *json = thr_project_get(project, character);
    const cJSON *model = cJSON_GetObjectItemCaseSensitive(json, "model");
    const cJSON *listed = cJSON_GetObjectItemCaseSensitive(json, "clips");
    if (!cJSON_IsString(model) || (listed && !cJSON_IsArray(listed)))
        return;
    for (const cJSON *entry = listed ? listed->child : NULL; entry; entry = entry->next) {
        if (!cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(entry, "skip")))
            return;
    }
    g_autofree char *clips = thr_place_member(character, "clips");
    thr_project_insert(project, clips, 0, cJSON_CreateString(model->valuestring));
}

void thr_import_files_add(ThrProject *project, const ThrImportFile *files, guint count,
                          const char *character)
{
    g_autofree char *owner =
        g_strdup(character && thr_project_get(project, character) ? character : NULL);
    guint known = cJSON_GetArraySize(thr_project_get(project, "characters"));
    thr_project_begin(project, _("Add Files"));
    for (const ThrImportFile *file = files; file < files + count; file++) {
        if (file->kind == THR_IMPORT_CHARACTER) {
            g_free(owner);
            owner = add_character(project, file->path);
        } else if (file->kind == THR_IMPORT_SET) {
            add_set(project, file);
        } else if (file->kind == THR_IMPORT_PICTURE) {
            add_picture(project, file->path);
        }
    }
    for (const ThrImportFile *file = files; file < files + count; file++) {
        if (file->kind != THR_IMPORT_CLIPS)
            continue;
        if (!owner)
            owner = add_character(project, NULL);
        thr_import_keep_own_takes(project, owner);
        g_autofree char *clips = thr_place_member(owner, "clips");
        thr_project_insert(project, clips, -1, name_for(project, file->path));
        thr_project_select(project, owner, THR_SELECT_ONLY);
    }
    cast_new_characters(project, known);
    thr_project_end(project);
}
