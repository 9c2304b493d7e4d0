#include "motion/export/usd/library.h"

#include "motion/export/usd/materials.h"
#include "motion/export/usd/mesh.h"
#include "motion/export/usd/names.h"

/* The names of one model's parts. A fragment's name says which it is and not when it was met, so
 * that the layers of a shot's shards agree. */
typedef struct {
    const ThrModel *model;
    char *prefix; /* of its fragments */
    GPtrArray *joint_paths;
    GHashTable *material_names; /* owns those below */
    const char **materials;     /* for each, its name and that of its painted twin */
    guint8 **painted;           /* for each mesh that has been added, whether each part is */
} Shelf;

struct ThrUsdLibrary {
    ThrUsdLayer *layer;
    ThrUsdBranch *branch;
    GHashTable *shelves;   /* by model */
    GHashTable *fragments; /* their paths */
    GPtrArray *listed;
};

static void free_shelf(gpointer data)
{
    Shelf *shelf = data;
    for (guint8 **parts = shelf->painted; parts < shelf->painted + shelf->model->mesh_count;
         parts++)
        g_free(*parts);
    g_free(shelf->painted);
    g_free(shelf->materials);
    g_hash_table_unref(shelf->material_names);
    g_ptr_array_unref(shelf->joint_paths);
    g_free(shelf->prefix);
    g_free(shelf);
}

ThrUsdLibrary *thr_usd_library_new(ThrUsdLayer *layer, GError **error)
{
    ThrUsdBranch *branch = thr_usd_layer_branch(layer, error);
    if (!branch)
        return NULL;
    ThrUsdLibrary library = {
        .layer = layer,
        .branch = branch,
        .shelves = g_hash_table_new_full(NULL, NULL, NULL, free_shelf),
        .fragments = thr_usd_names_new(),
        .listed = g_ptr_array_new(),
    };
    thr_usd_begin(branch, (ThrUsdPrim){.name = "Library", .is_class = TRUE});
    return g_memdup2(&library, sizeof library);
}

void thr_usd_library_free(ThrUsdLibrary *library)
{
    g_hash_table_unref(library->shelves);
    g_hash_table_unref(library->fragments);
    g_ptr_array_unref(library->listed);
    g_free(library);
}

static GPtrArray *name_joints(const ThrSkeleton *skeleton)
{
    g_autoptr(GHashTable) names = thr_usd_names_new();
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const ThrJoint *joint = skeleton->joints; joint < skeleton->joints + skeleton->joint_count;
         joint++) {
        const char *name = thr_usd_distinct_name(names, joint->name);
        g_ptr_array_add(paths, joint->parent < 0
                                   ? g_strdup(name)
                                   : g_strconcat(paths->pdata[joint->parent], "/", name, NULL));
    }
    return paths;
}

static Shelf *new_shelf(const ThrCharacter *character, guint number)
{
    const ThrModel *model = character->model;
    g_autofree char *name = thr_usd_legal_name(character->name ? character->name : "Set");
    Shelf shelf = {
        .model = model,
        .prefix = character->name ? g_strdup_printf("/Library/%s_%u", name, number)
                                  : g_strdup("/Library/Set"),
        .joint_paths = name_joints(&model->skeleton),
        .material_names = thr_usd_names_new(),
        .materials = g_new(const char *, 2 * model->material_count),
        .painted = g_new0(guint8 *, model->mesh_count),
    };
    for (gsize i = 0; i < model->material_count; i++) {
        const char *given = model->materials[i].name;
        shelf.materials[2 * i] =
            thr_usd_distinct_name(shelf.material_names, given && *given ? given : "Material");
        g_autofree char *twin = g_strconcat(shelf.materials[2 * i], "_painted", NULL);
        shelf.materials[2 * i + 1] = thr_usd_distinct_name(shelf.material_names, twin);
    }
    return g_memdup2(&shelf, sizeof shelf);
}

/* Lists a fragment, and takes `path`. If it is new, it is begun, and the caller fills and ends it.
 */
static gboolean list_fragment(ThrUsdLibrary *library, char *path)
{
    gpointer known = g_hash_table_lookup(library->fragments, path);
    if (known) {
        g_free(path);
    } else {
        g_hash_table_add(library->fragments, path);
        thr_usd_begin(library->branch, (ThrUsdPrim){.name = strrchr(path, '/') + 1});
    }
    if (!known || !g_ptr_array_find(library->listed, known, NULL))
        g_ptr_array_add(library->listed, known ? known : path);
    return !known;
}

static void add_matrices(ThrUsdBranch *branch, const char *name, const ThrTransform *transforms,
                         guint count)
{
    g_autofree double *numbers = g_new(double, 16 * count);
    for (guint i = 0; i < count; i++) {
        mat4s matrix = thr_transform_matrix(transforms[i]);
        for (guint k = 0; k < 16; k++)
            numbers[16 * i + k] = matrix.raw[k / 4][k % 4];
    }
    thr_usd_attribute(branch, (ThrUsdAttribute){.name = name,
                                                .type = THR_USD_MATRIX,
                                                .values = numbers,
                                                .count = count,
                                                .is_uniform = TRUE});
}

static ThrUsdAttribute joints_of(const Shelf *shelf)
{
    return (ThrUsdAttribute){.name = "joints",
                             .type = THR_USD_TOKEN,
                             .values = shelf->joint_paths->pdata,
                             .count = shelf->joint_paths->len,
                             .is_uniform = TRUE,
                             .recurs = TRUE};
}

static void list_skeleton(ThrUsdLibrary *library, const Shelf *shelf)
{
    const ThrSkeleton *skeleton = &shelf->model->skeleton;
    guint count = skeleton->joint_count;
    if (count == 0 || !list_fragment(library, g_strconcat(shelf->prefix, "_skeleton", NULL)))
        return;
    g_autofree ThrTransform *bound = thr_bind_pose(skeleton, 1);
    g_autofree ThrTransform *rest = g_new(ThrTransform, count);
    g_autofree const char **names = g_new(const char *, count);
    for (guint i = 0; i < count; i++) {
        rest[i] = skeleton->joints[i].rest;
        names[i] = skeleton->joints[i].name;
    }
    ThrUsdBranch *branch = library->branch;
    thr_usd_begin(branch, (ThrUsdPrim){.name = "Skeleton", .type = "Skeleton"});
    thr_usd_attribute(branch, joints_of(shelf));
    thr_usd_attribute(branch, (ThrUsdAttribute){.name = "jointNames",
                                                .type = THR_USD_TOKEN,
                                                .values = names,
                                                .count = count,
                                                .is_uniform = TRUE});
    add_matrices(branch, "bindTransforms", bound, count);
    add_matrices(branch, "restTransforms", rest, count);
    thr_usd_end(branch);
    thr_usd_end(branch);
}

static const char *material_of(const Shelf *shelf, guint mesh, guint part)
{
    return shelf->materials[2 * shelf->model->meshes[mesh].parts[part].material +
                            shelf->painted[mesh][part]];
}

static void list_mesh(ThrUsdLibrary *library, Shelf *shelf, guint index)
{
    if (!list_fragment(library, g_strdup_printf("%s_mesh_%u", shelf->prefix, index)))
        return;
    const ThrModel *model = shelf->model;
    const ThrMesh *mesh = &model->meshes[index];
    const char *fragment = thr_usd_path(library->branch);
    g_autoptr(GPtrArray) materials = g_ptr_array_new_with_free_func(g_free);
    shelf->painted[index] = g_new(guint8, mesh->part_count);
    for (guint part = 0; part < mesh->part_count; part++) {
        shelf->painted[index][part] = thr_usd_is_painted(model, mesh, &mesh->parts[part]);
        g_ptr_array_add(
            materials, g_strconcat(fragment, "/Materials/", material_of(shelf, index, part), NULL));
    }
    guint bodies = thr_model_body_count(model);
    g_autofree char *skeleton =
        model->skeleton.joint_count > 0 ? g_strconcat(fragment, "/Skeleton", NULL) : NULL;
    g_autofree char *name =
        index < bodies ? g_strdup("Body")
                       : g_strdup_printf("%s_%u", model->attachment_names[index - bodies], index);
    g_autofree char *legal = thr_usd_legal_name(name);
    thr_usd_add_mesh(library->branch, legal, model, mesh, skeleton,
                     (const char *const *)materials->pdata);
    thr_usd_end(library->branch);
}

static void list_materials(ThrUsdLibrary *library, const Shelf *shelf, guint index, guint palette)
{
    const ThrMesh *mesh = &shelf->model->meshes[index];
    for (guint part = 0; part < mesh->part_count; part++) {
        const char *name = material_of(shelf, index, part);
        ThrLook look = thr_look(shelf->model, palette, mesh->parts[part].material);
        if (mesh->parts[part].index_count == 0 ||
            !list_fragment(library, g_strdup_printf("%s_material_%s_%d", shelf->prefix, name,
                                                    MAX(look.palette, 0))))
            continue;
        thr_usd_begin(library->branch, (ThrUsdPrim){.name = "Materials", .type = "Scope"});
        thr_usd_add_material(library->layer, library->branch, name, look,
                             shelf->painted[index][part]);
        thr_usd_end(library->branch);
        thr_usd_end(library->branch);
    }
}

const char *const *thr_usd_library_fragments(ThrUsdLibrary *library, const ThrCharacter *character,
                                             const ThrActor *actor)
{
    Shelf *shelf = g_hash_table_lookup(library->shelves, character->model);
    if (!shelf) {
        shelf = new_shelf(character, actor->character);
        g_hash_table_insert(library->shelves, character->model, shelf);
    }
    g_ptr_array_set_size(library->listed, 0);
    list_skeleton(library, shelf);
    for (guint i = 0; i < thr_actor_mesh_count(actor); i++) {
        list_mesh(library, shelf, thr_actor_mesh(actor, i));
        list_materials(library, shelf, thr_actor_mesh(actor, i), actor->palette);
    }
    g_ptr_array_add(library->listed, NULL);
    return (const char *const *)library->listed->pdata;
}

ThrUsdAttribute thr_usd_library_joints(const ThrUsdLibrary *library, const ThrCharacter *character)
{
    return joints_of(g_hash_table_lookup(library->shelves, character->model));
}

void thr_usd_library_finish(ThrUsdLibrary *library)
{
    thr_usd_end(library->branch);
}
