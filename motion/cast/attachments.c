#include "motion/cast/attachments.h"

#include "base/error.h"
#include "base/random.h"
#include "base/text.h"
#include "motion/props/prop.h"
#include "motion/rig/humanoid.h"
#include "motion/rig/names.h"
#include "motion/rig/rotation.h"

#define ANY (-1)
#define RIGHT_HANDED 0.6f /* the share who take a prop in the right hand */
#define FLAG_TURN 1.85f   /* radians by which it flies out to the right in place of the left */
/* Times the wearer's height. A model outside these was probably saved in another unit. */
#define SMALLEST_PROP 0.004f
#define LARGEST_PROP 4.0f

static const ThrPropKind everyday_hats[] = {THR_PROP_CAP, THR_PROP_BEANIE, THR_PROP_CAP,
                                            THR_PROP_SUN_HAT, THR_PROP_FEDORA};

typedef enum {
    SLOT_HEAD,
    SLOT_BACK,
    SLOT_HAND,
    SLOT_JOINT, /* takes no place from others */
} Slot;

/* One entry of `props`. */
typedef struct {
    guint32 salt;
    float chance;
    Slot slot;
    int side; /* of a hand, or ANY */
    ThrHeld held;
    gboolean is_phone;
    guint kinds;
    GArray *meshes; /* for each side of a hand; else for each body and kind of what is worn */
} Entry;

struct ThrGroupProps {
    GArray *entries;
    int phone; /* the mesh that all have in a pocket, or -1 */
};

/* An entry while it is being added. */
typedef struct {
    ThrFitting *fitting;
    const ThrGroup *group;
    const ThrSceneProp *source;
    const char *place;
    guint repeat; /* how many of the group's earlier props have its name */
    int joint;    /* that the scene names, or ANY */
    GArray *colours;
} Request;

ThrFitting thr_fitting_begin(const ThrScene *scene, ThrCharacter *character, ThrReport *report)
{
    return (ThrFitting){.scene = scene,
                        .character = character,
                        .report = report,
                        .meshes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                        .materials = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
}

void thr_fitting_clear(ThrFitting *fitting)
{
    g_hash_table_unref(fitting->meshes);
    g_hash_table_unref(fitting->materials);
}

static gboolean find_joint(Request *request, GError **error)
{
    const ThrCharacter *character = request->fitting->character;
    ThrSkeleton skeleton = character->model->skeleton;
    const char *name = request->source->joint;
    request->joint = name ? thr_skeleton_find(&skeleton, name) : ANY;
    if (!name || request->joint >= 0)
        return TRUE;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GArray) joints = g_array_new(FALSE, FALSE, sizeof(int));
    ThrHumanoidPart parts[THR_HUMANOID_PARTS];
    thr_humanoid_list_parts(&skeleton.humanoid, parts);
    for (int i = 0; skeleton.is_humanoid && i < 2 * THR_HUMANOID_PARTS; i++) {
        const ThrHumanoidPart *part = &parts[i / 2];
        if (*part->joint >= 0) {
            g_ptr_array_add(names, (gpointer)(i % 2 ? part->name : thr_humanoid_part_key(i / 2)));
            g_array_append_val(joints, *part->joint);
        }
    }
    for (int i = 0; i < (int)skeleton.joint_count; i++) {
        g_ptr_array_add(names, (gpointer)thr_name_bare(skeleton.joints[i].name));
        g_array_append_val(joints, i);
    }
    for (guint i = 0; i < names->len; i++) {
        if (g_ascii_strcasecmp(names->pdata[i], name) == 0) {
            request->joint = g_array_index(joints, int, i);
            return TRUE;
        }
    }
    return thr_fail(error, THR_ERROR_INPUT,
                    _("%s.joint: \"%s\" has no joint called \"%s\"; the nearest is \"%s\""),
                    request->place, character->name, name,
                    thr_text_nearest(name, (const char *const *)names->pdata, names->len));
}

/* Applies the scene's scale, turn and offset about a point. */
static void adjust(ThrMesh *mesh, const ThrSceneProp *source, vec3s about)
{
    const vec3s axes[] = {THR_X_AXIS, THR_Z_AXIS, THR_Y_AXIS};
    ThrTransform move = {glms_quat_identity(), about};
    for (int i = 0; i < 3; i++) {
        move.rotation =
            glms_quat_mul(glms_quatv(glm_rad(source->turn.raw[i]), axes[i]), move.rotation);
        move.translation = glms_vec3_muladds(axes[i], source->offset.raw[i], move.translation);
    }
    for (ThrVertex *at = mesh->vertices; at < mesh->vertices + mesh->vertex_count; at++) {
        at->position = thr_transform_point(
            move, glms_vec3_scale(glms_vec3_sub(at->position, about), source->scale));
        at->normal = thr_rotate(move.rotation, at->normal);
    }
}

static ThrTransform rest_place(const ThrSkeleton *skeleton, int joint)
{
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    return rest[joint];
}

/* Returns the first. A flag is in its team's colours, unless it is given others. */
static guint add_materials(const Request *request, ThrPropKind kind, const ThrPropModel *prop)
{
    ThrModel *model = request->fitting->character->model;
    char *key = g_strdup_printf("%d %u %s", kind, request->repeat, request->source->prop);
    gpointer first = NULL;
    if (!g_hash_table_lookup_extended(request->fitting->materials, key, NULL, &first)) {
        first = GUINT_TO_POINTER(model->material_count);
        model->materials =
            g_renew(ThrMaterial, model->materials, model->material_count + prop->material_count);
        for (guint i = 0; i < prop->material_count; i++)
            model->materials[model->material_count++] = thr_material_copy(&prop->materials[i]);
    }
    g_hash_table_insert(request->fitting->materials, key, first);

    ThrPropColours colours = {GPOINTER_TO_UINT(first), request->source->colours};
    if (colours.colours.count == 0 && kind == THR_PROP_FLAG && request->group->colours.count > 0)
        colours.colours = request->group->colours.items[0].colours;
    if (colours.colours.count == 0 && kind != THR_PROP_MODEL) {
        char **usual = (char **)thr_prop_type(kind)->colours;
        colours.colours = (ThrNames){usual, g_strv_length(usual)};
    }
    gboolean is_listed = FALSE;
    for (guint i = 0; i < request->colours->len; i++)
        is_listed |=
            g_array_index(request->colours, ThrPropColours, i).material == colours.material;
    if (colours.colours.count > 0 && !is_listed)
        g_array_append_val(request->colours, colours);
    return colours.material;
}

/* Adds the prop, moved by `place`, as a mesh that follows one joint. Returns its number. */
static guint attach(const Request *request, ThrPropKind kind, const ThrPropModel *prop,
                    ThrTransform place, int joint)
{
    ThrModel *model = request->fitting->character->model;
    guint first_material = add_materials(request, kind, prop);
    ThrMesh mesh = thr_mesh_copy(&prop->mesh);
    for (ThrVertex *at = mesh.vertices; at < mesh.vertices + mesh.vertex_count; at++) {
        at->position = thr_transform_point(place, at->position);
        at->normal = thr_rotate(place.rotation, at->normal);
        at->joints[0] = (guint16)joint;
    }
    for (guint i = 0; i < mesh.part_count; i++)
        mesh.parts[i].material += first_material;

    g_autofree char *digest = g_compute_checksum_for_data(
        G_CHECKSUM_MD5, (const guchar *)mesh.vertices, mesh.vertex_count * sizeof *mesh.vertices);
    g_autofree char *key = g_strdup_printf("%u %s", first_material, digest);
    gpointer number = NULL;
    if (g_hash_table_lookup_extended(request->fitting->meshes, key, NULL, &number)) {
        thr_mesh_clear(&mesh);
        return GPOINTER_TO_UINT(number);
    }
    g_hash_table_insert(request->fitting->meshes, g_steal_pointer(&key),
                        GUINT_TO_POINTER(model->mesh_count));
    model->attachment_names = g_renew(char *, model->attachment_names, model->attachment_count + 2);
    model->attachment_names[model->attachment_count++] =
        kind == THR_PROP_MODEL ? g_path_get_basename(request->source->prop)
                               : g_strdup(thr_prop_names[kind]);
    model->attachment_names[model->attachment_count] = NULL;
    model->meshes = g_renew(ThrMesh, model->meshes, model->mesh_count + 1);
    model->meshes[model->mesh_count] = mesh;
    return model->mesh_count++;
}

static ThrGrips *grips_of(const Request *request)
{
    ThrCharacter *character = request->fitting->character;
    if (!character->grips)
        character->grips = thr_grips_new(character);
    return character->grips;
}

static void add_worn(const Request *request, ThrPropKind asked, Entry *entry)
{
    const ThrModel *model = request->fitting->character->model;
    const ThrHumanoid *parts = &model->skeleton.humanoid;
    int joint = asked == THR_PROP_BACKPACK ? parts->chest : parts->head;
    if (request->joint != ANY && request->joint != joint) {
        thr_report_add(request->fitting->report, THR_WARNING, request->place,
                       _("a %s is fitted to its own place, so its joint is passed over"),
                       request->source->prop);
    }
    entry->slot = asked == THR_PROP_BACKPACK ? SLOT_BACK : SLOT_HEAD;
    entry->kinds = asked == THR_PROP_HAT ? G_N_ELEMENTS(everyday_hats) : 1;
    for (guint i = 0; i < thr_model_body_count(model) * entry->kinds; i++) {
        ThrPropKind kind = asked == THR_PROP_HAT ? everyday_hats[i % entry->kinds] : asked;
        g_auto(ThrPropModel) prop = thr_prop_model_make(kind, model, i / entry->kinds, NULL);
        vec3s box[2];
        thr_prop_model_measure(&prop, box);
        adjust(&prop.mesh, request->source, glms_aabb_center(box));
        guint mesh = attach(request, kind, &prop, THR_TRANSFORM_IDENTITY, joint);
        g_array_append_val(entry->meshes, mesh);
    }
}

static void add_held(const Request *request, ThrPropKind kind, const ThrPropModel *prop,
                     Entry *entry)
{
    ThrModel *model = request->fitting->character->model;
    ThrGrips *grips = grips_of(request);
    vec3s box[2];
    thr_prop_model_measure(prop, box);
    ThrHold hold = kind != THR_PROP_MODEL ? thr_prop_type(kind)->hold
                                          : thr_prop_guess_hold(box, model->height);
    entry->slot = SLOT_HAND;
    entry->is_phone = kind == THR_PROP_PHONE;
    entry->held =
        (ThrHeld){.hold = request->source->hold && !entry->is_phone ? request->source->hold : hold,
                  .length = fmaxf(-box[0].y, 0)};
    for (int side = 0; side < 2; side++) {
        int own = entry->side == ANY ? side : entry->side;
        int joint = entry->is_phone ? thr_grips_phone_joint(grips, &model->skeleton)
                                    : thr_grips_hand_joint(grips, &model->skeleton, own);
        ThrTransform place = rest_place(&model->skeleton, joint);
        if (kind == THR_PROP_FLAG && own == THR_RIGHT)
            place.rotation = glms_quat_mul(place.rotation, thr_yaw_rotation(FLAG_TURN));
        guint mesh = attach(request, kind, prop, place, joint);
        g_array_append_val(entry->meshes, mesh);
    }
}

static void check_size(const Request *request, const ThrPropModel *prop)
{
    float height = request->fitting->character->model->height;
    vec3s box[2];
    thr_prop_model_measure(prop, box);
    float size = glms_vec3_max(glms_vec3_sub(box[1], box[0]));
    float away = glms_vec3_norm(
        glms_vec3_maxv(glms_vec3_maxv(box[0], glms_vec3_negate(box[1])), glms_vec3_zero()));
    if (size < SMALLEST_PROP * height || size > LARGEST_PROP * height) {
        thr_report_add(request->fitting->report, THR_WARNING, request->place,
                       _("%s is %.3g m across; set scale if it was saved in another unit"),
                       request->source->prop, size);
    } else if (away > height / 3) {
        thr_report_add(request->fitting->report, THR_WARNING, request->place,
                       _("%s lies %.3g m from its joint; model it round the origin, or set offset"),
                       request->source->prop, away);
    }
}

/* Why the character cannot have it, or NULL. */
static const char *find_obstacle(const Request *request, ThrPropKind kind)
{
    const ThrSkeleton *skeleton = &request->fitting->character->model->skeleton;
    if (!skeleton->is_humanoid && kind != THR_PROP_MODEL)
        return _("built-in props fit only humanoids; give a model and a joint");
    if (!skeleton->is_humanoid && request->joint == ANY)
        return _("it has no hands; give a joint");
    if (thr_prop_is_hat(kind) && skeleton->humanoid.head < 0)
        return _("its head was not found; name it under bones");
    return NULL;
}

/* Leaves the entry without meshes if the character cannot have the prop. */
static gboolean add_prop(Request *request, Entry *entry, GError **error)
{
    const ThrFitting *fitting = request->fitting;
    const ThrModel *model = fitting->character->model;
    ThrPropKind kind = thr_prop_kind(request->source->prop);
    if (!find_joint(request, error))
        return FALSE;
    const char *obstacle = find_obstacle(request, kind);
    if (obstacle) {
        thr_report_add(fitting->report, THR_WARNING, request->place,
                       _("\"%s\" goes without it: %s"), fitting->character->name, obstacle);
        return TRUE;
    }
    if (thr_prop_is_hat(kind) || kind == THR_PROP_BACKPACK) {
        add_worn(request, kind, entry);
        return TRUE;
    }
    g_auto(ThrPropModel) prop = {0};
    g_autofree char *path = thr_path_resolve(fitting->scene->folder, request->source->prop);
    if (kind != THR_PROP_MODEL) {
        prop = thr_prop_model_make(kind, model, 0, grips_of(request));
    } else if (!thr_prop_model_load(&prop, path, request->place, fitting->report, error)) {
        g_prefix_error(error, "%s.prop: ", request->place);
        return FALSE;
    }
    adjust(&prop.mesh, request->source, glms_vec3_zero());
    check_size(request, &prop);
    for (int side = 0; model->skeleton.is_humanoid && side < 2; side++)
        entry->side =
            request->joint == model->skeleton.humanoid.arms[side].hand ? side : entry->side;
    if (request->joint == ANY || entry->side != ANY) {
        add_held(request, kind, &prop, entry);
        return TRUE;
    }
    ThrTransform place = {glms_quat_identity(),
                          rest_place(&model->skeleton, request->joint).translation};
    guint mesh = attach(request, kind, &prop, place, request->joint);
    g_array_append_val(entry->meshes, mesh);
    return TRUE;
}

static void clear_entry(gpointer data)
{
    g_array_unref(((Entry *)data)->meshes);
}

static Entry *append_entry(ThrGroupProps *props, const Request *request)
{
    Entry entry = {.salt = thr_hash_text(request->repeat, request->source->prop),
                   .chance = request->source->chance,
                   .slot = SLOT_JOINT,
                   .side = ANY,
                   .meshes = g_array_new(FALSE, FALSE, sizeof(guint))};
    g_array_append_val(props->entries, entry);
    return &g_array_index(props->entries, Entry, props->entries->len - 1);
}

ThrGroupProps *thr_fitting_add(ThrFitting *fitting, const ThrGroup *group, gboolean with_phone,
                               GArray *colours, GError **error)
{
    ThrGroupProps *props = g_new(ThrGroupProps, 1);
    *props = (ThrGroupProps){.entries = g_array_new(FALSE, FALSE, sizeof(Entry)), .phone = -1};
    g_array_set_clear_func(props->entries, clear_entry);
    for (guint i = 0; group && i < group->props.count; i++) {
        g_autofree char *place = g_strdup_printf("groups[%u].props[%u]",
                                                 (guint)(group - fitting->scene->groups.items), i);
        Request request = {.fitting = fitting,
                           .group = group,
                           .source = &group->props.items[i],
                           .place = place,
                           .colours = colours};
        for (guint j = 0; j < i; j++)
            request.repeat += g_str_equal(group->props.items[j].prop, request.source->prop);
        if (!add_prop(&request, append_entry(props, &request), error)) {
            thr_group_props_free(props);
            return NULL;
        }
    }
    if (with_phone && fitting->character->model->skeleton.is_humanoid) {
        const ThrSceneProp phone = {.prop = (char *)thr_prop_names[THR_PROP_PHONE], .scale = 1};
        Request request = {
            .fitting = fitting, .group = group, .source = &phone, .colours = colours};
        Entry *entry = append_entry(props, &request);
        if (add_prop(&request, entry, NULL))
            props->phone = (int)g_array_index(entry->meshes, guint, 0);
    }
    return props;
}

void thr_group_props_free(ThrGroupProps *props)
{
    if (props)
        g_array_unref(props->entries);
    g_free(props);
}

/* Returns which of the entry's meshes is taken, or -1 if no hand is free. */
static int take_in_hand(const Entry *entry, guint32 draw, ThrOutfit *outfit)
{
    int side = entry->side;
    if (side == ANY) {
        side = thr_random_unit(draw) < RIGHT_HANDED ? THR_RIGHT : THR_LEFT;
        side = outfit->hands[side].hold ? !side : side;
    }
    if (outfit->hands[side].hold || (entry->is_phone && outfit->has_phone))
        return -1;
    outfit->hands[side] = entry->held;
    outfit->hands[side].is_phone = entry->is_phone;
    outfit->has_phone |= entry->is_phone;
    return side;
}

/* Hats share one draw, so that their chances add up, and so do packs. Props for a named hand go
 * before those for either. */
guint thr_group_props_choose(const ThrGroupProps *props, const ThrActor *actor, ThrOutfit *outfit)
{
    guint32 key = thr_hash_text(actor->key, "props");
    float left[] = {[SLOT_HEAD] = thr_random_unit(thr_hash(key, SLOT_HEAD)),
                    [SLOT_BACK] = thr_random_unit(thr_hash(key, SLOT_BACK))};
    guint crowded = 0;
    for (guint i = 0, count = props->entries->len; i < 2 * count; i++) {
        const Entry *entry = &g_array_index(props->entries, Entry, i % count);
        if (entry->meshes->len == 0 || (entry->side == ANY) != (i >= count))
            continue;
        guint32 draw = thr_hash(key, entry->salt);
        gboolean is_worn = entry->slot <= SLOT_BACK;
        float luck = is_worn ? left[entry->slot] : thr_random_unit(draw);
        if (is_worn)
            left[entry->slot] -= entry->chance;
        if (luck < 0 || luck >= entry->chance)
            continue;
        int which = is_worn ? (int)(actor->mesh * entry->kinds + draw % entry->kinds) : 0;
        if (outfit->mesh_count + 1 >= THR_MAX_ATTACHMENTS)
            which = -1;
        else if (entry->slot == SLOT_HAND)
            which = take_in_hand(entry, thr_hash(draw, 1), outfit);
        if (which < 0)
            crowded++;
        else
            outfit->meshes[outfit->mesh_count++] = g_array_index(entry->meshes, guint, which);
    }
    if (props->phone >= 0 && !outfit->has_phone) {
        outfit->meshes[outfit->mesh_count++] = (guint)props->phone;
        outfit->has_phone = TRUE;
    }
    return crowded;
}
