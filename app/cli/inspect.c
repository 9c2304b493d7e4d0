#include "app/cli/cli.h"

#include "base/text.h"
#include "motion/cast/clip-files.h"
#include "motion/cast/inspection.h"
#include "motion/rig/humanoid.h"
#include "motion/rig/rig.h"
#include "sim/ground/guess.h"
#include "sim/ground/terrain.h"
#include "sim/scene/document.h"

static cJSON *add_object(cJSON *array)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static void add_number(cJSON *object, const char *key, double value)
{
    cJSON_AddNumberToObject(object, key, round(value * 1000) / 1000 + 0.0);
}

static void summarise_legs(ThrCli *cli, cJSON *json, const ThrSkeleton *skeleton)
{
    cJSON *legs = cJSON_AddArrayToObject(json, "legs");
    for (guint i = 0; i < skeleton->creature.leg_count; i++) {
        const char *top = skeleton->joints[skeleton->creature.legs[i].top].name;
        const char *end = skeleton->joints[skeleton->creature.legs[i].end].name;
        cJSON_AddItemToArray(legs, cJSON_CreateStringArray((const char *[]){top, end}, 2));
        thr_cli_add_line(cli, _("    A leg from %s to %s"), top, end);
    }
}

/* `bones` comes out as a scene takes it, to be pasted there and corrected. */
static void summarise_skeleton(ThrCli *cli, cJSON *json, const ThrSkeleton *skeleton)
{
    cJSON_AddBoolToObject(json, "humanoid", skeleton->is_humanoid);
    cJSON *bones = cJSON_AddObjectToObject(json, "bones");
    cJSON *joints = cJSON_AddArrayToObject(json, "joints");
    for (guint i = 0; i < skeleton->joint_count; i++)
        cJSON_AddItemToArray(joints, cJSON_CreateString(skeleton->joints[i].name));
    guint count = skeleton->joint_count;
    thr_cli_add_line(cli,
                     skeleton->is_humanoid
                         ? g_dngettext(GETTEXT_PACKAGE, "  A humanoid of %u joint:",
                                       "  A humanoid of %u joints:", count)
                         : g_dngettext(GETTEXT_PACKAGE, "  No humanoid among its %u joint",
                                       "  No humanoid among its %u joints", count),
                     count);
    ThrHumanoid body = skeleton->humanoid;
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&body, parts);
    for (int i = 0; skeleton->is_humanoid && i < THR_HUMANOID_PARTS; i++) {
        const char *name = *parts[i].joint < 0 ? NULL : skeleton->joints[*parts[i].joint].name;
        if (name)
            cJSON_AddStringToObject(bones, thr_humanoid_part_key(i), name);
        thr_cli_add_line(cli, "    %-16s %s", thr_humanoid_part_key(i), name ? name : "-");
    }
    if (!skeleton->is_humanoid)
        summarise_legs(cli, json, skeleton);
}

static void summarise_meshes(ThrCli *cli, cJSON *json, const ThrInspection *found)
{
    cJSON *list = cJSON_AddArrayToObject(json, "meshes");
    if (found->meshes.count > 0)
        thr_cli_add_line(cli, _("  Meshes, with their triangles:"));
    for (guint i = 0; i < found->meshes.count; i++) {
        const ThrFoundMesh *mesh = &found->meshes.items[i];
        cJSON *item = add_object(list);
        cJSON_AddStringToObject(item, "name", mesh->name);
        cJSON_AddNumberToObject(item, "triangles", mesh->triangle_count);
        cJSON_AddBoolToObject(item, "prop", mesh->is_prop);
        cJSON_AddBoolToObject(item, "hidden", mesh->hidden);
        thr_cli_add_line(cli, "    %-28s %6u  %s", mesh->name, mesh->triangle_count,
                         mesh->hidden    ? _("hidden")
                         : mesh->is_prop ? _("prop")
                                         : _("skinned"));
    }
}

static void summarise_materials(ThrCli *cli, cJSON *json, const ThrModel *model)
{
    cJSON *list = cJSON_AddArrayToObject(json, "materials");
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < model->material_count; i++) {
        const char *name = model->materials[i].name ? model->materials[i].name : "";
        cJSON_AddItemToArray(list, cJSON_CreateString(name));
        g_string_append_printf(names, "%s%s", i ? ", " : "", name);
    }
    thr_cli_add_line(cli, _("  Materials: %s"), names->str);
}

static void summarise_clip(ThrCli *cli, cJSON *list, const ThrClip *clip)
{
    cJSON *item = add_object(list);
    float turn = glm_deg(clip->frames[clip->frame_count - 1].yaw);
    cJSON_AddStringToObject(item, "name", clip->name);
    cJSON_AddStringToObject(item, "state", clip->state);
    cJSON_AddBoolToObject(item, "loops", clip->loops);
    add_number(item, "seconds", thr_clip_seconds(clip));
    add_number(item, "speed", thr_clip_speed(clip));
    add_number(item, "turn", turn);
    add_number(item, "direction", glm_deg(thr_clip_direction(clip)));
    cJSON_AddNumberToObject(item, "style", clip->style);
    thr_cli_add_line(cli, _("    %-28s %-17s %5.2f s %5.2f m/s %4ld deg  %s"), clip->name,
                     clip->state, thr_clip_seconds(clip), thr_clip_speed(clip), lroundf(turn),
                     clip->loops ? _("loop") : _("once"));
}

static void summarise_takes(ThrCli *cli, cJSON *json, const ThrInspection *found)
{
    cJSON *list = cJSON_AddArrayToObject(json, "takes");
    const GPtrArray *clips = found->character->clips;
    if (found->takes.count > 0 && !((ThrClip *)clips->pdata[0])->borrowed)
        thr_cli_add_line(cli, _("  Clips from its takes:"));
    guint unused = 0;
    for (guint i = 0; i < found->takes.count; i++) {
        const ThrFoundTake *take = &found->takes.items[i];
        cJSON *item = add_object(list);
        cJSON_AddStringToObject(item, "file", take->file);
        cJSON_AddStringToObject(item, "name", take->name);
        add_number(item, "seconds", take->seconds);
        cJSON *made = cJSON_AddArrayToObject(item, "clips");
        for (guint j = 0; j < take->clip_count; j++)
            summarise_clip(cli, made, clips->pdata[take->first_clip + j]);
        if (take->reason)
            cJSON_AddStringToObject(item, "reason", take->reason);
        unused += take->reason != NULL;
    }
    if (unused > 0)
        thr_cli_add_line(cli, _("  Takes that are set aside:"));
    for (guint i = 0; i < found->takes.count; i++) {
        if (found->takes.items[i].reason)
            thr_cli_add_line(cli, "    %-28s %s", found->takes.items[i].name,
                             found->takes.items[i].reason);
    }
    cJSON *borrowed = cJSON_AddArrayToObject(json, "built_in_clips");
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        if (clip->borrowed)
            cJSON_AddItemToArray(borrowed, cJSON_CreateString(clip->name));
    }
}

/* `motion` is the file that is being inspected, if it has takes and no body. */
static gboolean summarise_characters(ThrCli *cli, const ThrScene *scene, const ThrAsset *motion,
                                     GError **error)
{
    cJSON *list = cJSON_AddArrayToObject(cli->summary, "characters");
    for (guint i = 0; i < scene->characters.count; i++) {
        const ThrSceneCharacter *source = &scene->characters.items[i];
        g_autoptr(GPtrArray) files = thr_character_models(source, scene->folder);
        for (guint file = 0; file < MAX(files->len, 1); file++) {
            g_autofree char *place = g_strdup_printf("characters[%u]", i);
            g_autoptr(ThrInspection) found =
                thr_character_inspect_model(source, file, scene->folder, place, cli->report, error);
            if (!found)
                return FALSE;
            const ThrModel *model = found->character->model;
            g_autoptr(ThrRig) actor = motion ? thr_rig_from_takes(motion, &source->bones) : NULL;
            cJSON *json = add_object(list);
            cJSON_AddStringToObject(json, "name", found->character->name);
            add_number(json, "height", model->height);
            add_number(json, "file_height", found->file_height);
            if (motion)
                thr_cli_add_line(cli, _("Motion, as the mannequin would play it"));
            else
                thr_cli_add_line(cli, _("Character \"%s\", %.2f m tall"), found->character->name,
                                 model->height);
            summarise_skeleton(cli, json, actor ? &actor->skeleton : &model->skeleton);
            summarise_meshes(cli, json, found);
            if (!motion)
                summarise_materials(cli, json, model);
            summarise_takes(cli, json, found);
        }
    }
    return TRUE;
}

static gboolean summarise_ground(ThrCli *cli, const ThrScene *scene, GError **error)
{
    g_autoptr(ThrTerrain) terrain = NULL;
    if (!thr_terrain_open(scene, &terrain, cli->report, error))
        return FALSE;
    if (!terrain || !scene->ground.mesh)
        return TRUE;
    cJSON *json = cJSON_AddObjectToObject(cli->summary, "ground");
    const char *up = scene->ground.up == THR_UP_Z ? "z" : "y";
    guint triangles = terrain->mesh.index_count / 3;
    cJSON_AddNumberToObject(json, "scale", round(scene->ground.scale * 1e6) / 1e6);
    cJSON_AddStringToObject(json, "up", up);
    cJSON_AddNumberToObject(json, "triangles", triangles);
    add_number(json, "walkable_area", terrain->walkable_area);
    vec3s low = glms_vec3_add(terrain->low, (vec3s){{scene->origin[0], scene->origin[1]}});
    vec3s high = glms_vec3_add(terrain->high, (vec3s){{scene->origin[0], scene->origin[1]}});
    cJSON_AddItemToObject(json, "low", cJSON_CreateFloatArray(low.raw, 3));
    cJSON_AddItemToObject(json, "high", cJSON_CreateFloatArray(high.raw, 3));
    thr_cli_add_line(cli, _("A set, read with scale %g and %s up"), scene->ground.scale, up);
    thr_cli_add_line(cli, _("  Triangles: %u"), triangles);
    thr_cli_add_line(cli, _("  From x %.1f, y %.1f, z %.1f to x %.1f, y %.1f, z %.1f m"), low.x,
                     low.y, low.z, high.x, high.y, high.z);
    return TRUE;
}

/* The scene that would use a file: as a set, as a model, or as clips for the mannequin. */
static cJSON *make_document(const ThrAsset *asset, GError **error)
{
    gboolean moves = asset->take_count > 0;
    for (guint i = 0; i < asset->mesh_count; i++)
        moves |= asset->meshes[i].bone_count > 0;
    g_autofree char *file = g_path_get_basename(asset->path);
    g_autoptr(cJSON) document = cJSON_CreateObject();
    cJSON_AddNumberToObject(document, "throng", 1);
    if (moves) {
        cJSON *character = add_object(cJSON_AddArrayToObject(document, "characters"));
        cJSON_AddStringToObject(character, "name", "model");
        if (asset->mesh_count > 0)
            cJSON_AddStringToObject(character, "model", file);
        else
            cJSON_AddItemToArray(cJSON_AddArrayToObject(character, "clips"),
                                 cJSON_CreateString(file));
        return g_steal_pointer(&document);
    }
    float scale;
    ThrUpAxis up;
    if (!thr_ground_guess(asset->path, &scale, &up, error))
        return NULL;
    cJSON *ground = cJSON_AddObjectToObject(document, "ground");
    cJSON_AddStringToObject(ground, "mesh", file);
    cJSON_AddNumberToObject(ground, "scale", scale);
    cJSON_AddStringToObject(ground, "up", up == THR_UP_Z ? "z" : "y");
    return g_steal_pointer(&document);
}

static gboolean run(ThrCli *cli, GError **error)
{
    if (!thr_cli_parse(cli, NULL, THR_CLI_OPERAND, error))
        return FALSE;
    gboolean is_scene = thr_path_has_extension(cli->operand, ".throng") ||
                        thr_path_has_extension(cli->operand, ".json");
    g_autoptr(ThrAsset) asset = is_scene ? NULL : thr_asset_import(cli->operand, NULL, NULL, error);
    g_autoptr(cJSON) document = is_scene ? thr_document_load(cli->operand, cli->report, error)
                                : asset  ? make_document(asset, error)
                                         : NULL;
    if (!document)
        return FALSE;
    for (char **setting = cli->settings; setting && *setting; setting++) {
        if (!thr_document_set(document, *setting, error))
            return FALSE;
    }
    g_autoptr(ThrScene) scene = thr_scene_new(document, cli->operand, cli->report, error);
    if (scene && scene->characters.count == 0 && !scene->ground.mesh)
        thr_cli_add_line(cli, _("The scene has no characters of its own and no modelled set"));
    return scene &&
           summarise_characters(cli, scene, asset && asset->mesh_count == 0 ? asset : NULL,
                                error) &&
           summarise_ground(cli, scene, error);
}

const ThrCommand thr_inspect_command = {
    .name = "inspect",
    .operands = "FILE",
    .purpose = N_("Show what is found in a model, a take or a set, or in those of a scene."),
    .run = run,
};
