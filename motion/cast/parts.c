#include "motion/cast/parts.h"

#include "base/error.h"
#include "base/random.h"
#include "base/text.h"

#define MAX_PARTS (THR_MAX_ATTACHMENTS - 8) /* the rest is left for props */
#define BODY (-1)

/* A run of the model's meshes. */
typedef struct {
    guint first, count;
    float chance;
} Choice;

struct ThrPartChoices {
    Choice items[MAX_PARTS];
    guint count;
};

/* The first of the scene's parts that names the mesh, or BODY. */
static int find_part(const ThrSceneCharacter *source, const char *mesh)
{
    for (guint i = 0; i < source->parts.count; i++) {
        const ThrNames *patterns = &source->parts.items[i].meshes;
        for (guint j = 0; j < patterns->count; j++) {
            if (thr_name_matches(patterns->items[j], mesh))
                return (int)i;
        }
    }
    return BODY;
}

gboolean thr_parts_include(const ThrSceneCharacter *source, const char *mesh)
{
    return find_part(source, mesh) != BODY;
}

static void check_pattern(const ThrCasting *casting, guint part, guint index)
{
    const ThrInspection *found = casting->found;
    const char *pattern = casting->source->parts.items[part].meshes.items[index];
    g_autofree char *place =
        g_strdup_printf("%s.parts[%u].meshes[%u]", casting->place, part, index);
    g_autofree const char **names = g_new(const char *, found->meshes.count);
    gboolean matches = FALSE;
    for (guint i = 0; i < found->meshes.count; i++) {
        names[i] = found->meshes.items[i].name;
        if (!thr_name_matches(pattern, names[i]))
            continue;
        if (!found->meshes.items[i].hidden && find_part(casting->source, names[i]) == (int)part)
            return;
        matches = TRUE;
    }
    if (matches) {
        thr_report_add(
            casting->report, THR_WARNING, place,
            _("\"%s\" adds nothing: its meshes are hidden, or belong to an earlier part"), pattern);
    } else {
        thr_report_add(casting->report, THR_WARNING, place,
                       _("%s has no mesh called \"%s\"; the nearest is \"%s\""),
                       casting->source->model, pattern,
                       thr_text_nearest(pattern, names, found->meshes.count));
    }
}

/* The triangles of the whole mesh that came from those of the file's meshes which have that name,
 * or with `with_body` are in no part. */
static ThrMesh extract(const ThrCasting *casting, const char *name, gboolean with_body)
{
    const ThrAsset *asset = casting->asset;
    const ThrMesh *whole = casting->character->model->meshes;
    g_autofree int *materials = g_new(int, whole->index_count / 3);
    memset(materials, 0xff, whole->index_count / 3 * sizeof *materials);
    for (guint i = 0; i < asset->mesh_count; i++) {
        const ThrAssetMesh *from = &asset->meshes[i];
        guint first = casting->rig->mesh_starts[i];
        gboolean is_wanted = g_strcmp0(from->name, name) == 0 ||
                             (with_body && !thr_parts_include(casting->source, from->name));
        if (!is_wanted || first == G_MAXUINT || from->index_count == 0)
            continue;
        const ThrMeshPart *part = whole->parts;
        while (first >= part->first_index + part->index_count)
            part++;
        for (guint j = 0; j < from->index_count; j += 3)
            materials[(first + j) / 3] = (int)part->material;
    }
    return thr_mesh_regroup(whole, materials, casting->character->model->material_count);
}

/* Appends the meshes of one part, and returns how many there are. */
static guint add_meshes(const ThrCasting *casting, guint part, gboolean with_body, GArray *meshes,
                        GPtrArray *names)
{
    guint before = meshes->len;
    for (guint i = 0; i < casting->found->meshes.count; i++) {
        const ThrFoundMesh *found = &casting->found->meshes.items[i];
        if (found->hidden || find_part(casting->source, found->name) != (int)part)
            continue;
        ThrMesh mesh = extract(casting, found->name, with_body);
        if (mesh.index_count == 0) {
            thr_mesh_clear(&mesh);
            continue;
        }
        g_array_append_val(meshes, mesh);
        if (!with_body)
            g_ptr_array_add(names, g_strdup(found->name));
    }
    return meshes->len - before;
}

/* A model that is all parts, as in a kit, gets its bodies from the first that is always worn.
 * Returns that part, or else BODY. */
static int add_bodies(const ThrCasting *casting, GArray *meshes)
{
    ThrMesh body = extract(casting, NULL, TRUE);
    if (body.index_count > 0) {
        g_array_append_val(meshes, body);
        return BODY;
    }
    thr_mesh_clear(&body);
    for (guint i = 0; i < casting->source->parts.count; i++) {
        if (casting->source->parts.items[i].chance == 1 &&
            add_meshes(casting, i, TRUE, meshes, NULL))
            return (int)i;
    }
    return BODY;
}

gboolean thr_casting_split_parts(const ThrCasting *casting, GError **error)
{
    const ThrSceneCharacter *source = casting->source;
    g_autofree char *place = g_strconcat(casting->place, ".parts", NULL);
    if (source->parts.count > MAX_PARTS)
        return thr_fail(error, THR_ERROR_LIMIT, _("%s: a character has at most %d parts"), place,
                        MAX_PARTS);
    if (source->parts.count > 0 && !source->model)
        thr_report_add(
            casting->report, THR_WARNING, place,
            _("the mannequin has no meshes to choose from; give a model, or give its group props"));
    if (source->parts.count == 0 || !source->model)
        return TRUE;

    g_autoptr(GArray) meshes = g_array_new(FALSE, FALSE, sizeof(ThrMesh));
    int of_bodies = add_bodies(casting, meshes);
    if (meshes->len == 0)
        return thr_fail(error, THR_ERROR_INPUT,
                        _("%s: every mesh of %s is optional, so some agents would have none; give "
                          "one part a chance of 1"),
                        place, source->model);
    GPtrArray *names = g_ptr_array_new();
    ThrPartChoices *choices = casting->character->parts = g_new0(ThrPartChoices, 1);
    for (guint i = 0; i < source->parts.count; i++) {
        for (guint j = 0; j < source->parts.items[i].meshes.count; j++)
            check_pattern(casting, i, j);
        Choice *choice = &choices->items[choices->count++];
        *choice = (Choice){.first = meshes->len, .chance = source->parts.items[i].chance};
        choice->count = (int)i == of_bodies ? 0 : add_meshes(casting, i, FALSE, meshes, names);
    }
    ThrModel *model = casting->character->model;
    thr_mesh_clear(model->meshes);
    g_free(model->meshes);
    model->mesh_count = meshes->len;
    model->meshes = g_array_steal(meshes, NULL);
    model->attachment_count = names->len;
    g_ptr_array_add(names, NULL);
    model->attachment_names = (char **)g_ptr_array_free(names, FALSE);
    return TRUE;
}

void thr_part_choices_free(ThrPartChoices *choices)
{
    g_free(choices);
}

void thr_parts_choose(const ThrPartChoices *choices, guint32 key, ThrOutfit *outfit)
{
    for (guint i = 0; choices && i < choices->count; i++) {
        const Choice *choice = &choices->items[i];
        guint32 draw = thr_hash(thr_hash_text(key, "part"), i);
        if (choice->count > 0 && thr_random_unit(draw) < choice->chance)
            outfit->meshes[outfit->mesh_count++] =
                choice->first + thr_hash(draw, 1) % choice->count;
    }
}
