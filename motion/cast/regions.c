#include "motion/cast/regions.h"

#include "motion/clips/series.h"
#include "motion/rig/anatomy.h"

/* All chosen by eye, on photographed and on painted characters. */
#define BELT 0.13f          /* of the way from the hip joints to the shoulders */
#define SKIN_CHROMA 0.115f  /* the furthest from the hands' that skin is, in shares of r + g + b */
#define SKIN_CONTRAST 3.0f  /* times lighter or darker than the hands */
#define ISLAND_SHARE 0.7f   /* of a connected piece, which decides for all of it */
#define MATERIAL_SHARE 0.7f /* likewise of a material without a texture */
#define MINOR_SHARE 0.04f   /* of a material, below which skin does not make it an atlas */
#define BARE_SHARE \
    0.3f /* of the hands or the head, from which they show the colour of the skin \
          */
#define PLAIN_SKIN_SHARE 0.15f  /* of a material without a texture, on the head and the hands */
#define ATLAS_SHARE 0.2f        /* of all the clothes; long hair has less */
#define SKIN_ISLAND_SHARE 0.93f /* an arm may have a short sleeve on its island */

typedef float Areas[THR_REGION_COUNT];

struct ThrRegions {
    GPtrArray *meshes; /* for each, a ThrClothesRegion byte for each triangle */
    Areas *areas;      /* for each material */
    gboolean *is_textured;
    float clothes;     /* their whole area */
    gboolean has_skin; /* its colour was found */
};

static const char *const names[THR_REGION_COUNT] = {"skin", "top", "trousers", "shoes"};

guint thr_regions_named(const char *word)
{
    for (guint region = 0; region < THR_REGION_COUNT; region++) {
        if (g_ascii_strcasecmp(word, names[region]) == 0)
            return 1u << region;
    }
    return g_ascii_strcasecmp(word, "clothes") == 0 ? THR_REGIONS_CLOTHES : 0;
}

typedef struct {
    const ThrModel *model;
    ThrSwatches *swatches;
    guint8 *of_joint; /* THR_REGION_COUNT where the height decides */
    float belt;
    vec3s skin; /* zero unless the hands or the face are textured, in a colour that skin can have */
} Survey;

static gboolean is_under_either(const ThrSkeleton *skeleton, int joint, int left, int right)
{
    return thr_skeleton_is_under(skeleton, joint, left) ||
           thr_skeleton_is_under(skeleton, joint, right);
}

static guint8 region_of_joint(const ThrSkeleton *skeleton, int joint)
{
    const ThrHumanoid *body = &skeleton->humanoid;
    if (is_under_either(skeleton, joint, body->arms[0].hand, body->arms[1].hand) ||
        (body->head >= 0 && thr_skeleton_is_under(skeleton, joint, body->head)))
        return THR_REGION_SKIN;
    if (is_under_either(skeleton, joint, body->arms[0].upper, body->arms[1].upper))
        return THR_REGION_TOP;
    return is_under_either(skeleton, joint, body->legs[0].foot, body->legs[1].foot)
               ? THR_REGION_SHOES
               : THR_REGION_COUNT;
}

static gboolean may_be_skin(vec3s colour)
{
    return colour.r > 1.15f * colour.g && colour.g > 0.9f * colour.b;
}

/* The median of the skin-like colours on two joints, if enough of them are; else zero. */
static vec3s find_skin(const Survey *survey, int one, int other)
{
    const ThrModel *model = survey->model;
    const ThrMesh *mesh = model->meshes;
    gsize room = mesh->index_count / 3;
    g_autofree float *channels = g_new(float, 3 * room);
    guint count = 0;
    guint all = 0;
    for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        const ThrMaterial *material = &model->materials[part->material];
        for (guint i = part->first_index;
             material->texture && i < part->first_index + part->index_count; i += 3) {
            int joint = mesh->vertices[mesh->indices[i]].joints[0];
            if (joint != one && joint != other)
                continue;
            vec3s colour = thr_swatch(survey->swatches, material, mesh, i).colour;
            for (gsize k = 0; k < 3; k++)
                channels[k * room + count] = colour.raw[k];
            count += may_be_skin(colour);
            all++;
        }
    }
    vec3s skin = glms_vec3_zero();
    for (gsize k = 0; k < 3 && (float)count > BARE_SHARE * (float)all; k++)
        skin.raw[k] = thr_series_quantile(channels + k * room, count, 0.5f);
    return skin;
}

static gboolean is_skin(const Survey *survey, vec3s colour)
{
    float own = glms_vec3_hadd(colour);
    float skin = glms_vec3_hadd(survey->skin);
    return own < skin * SKIN_CONTRAST && own > skin / SKIN_CONTRAST &&
           glms_vec3_distance(glms_vec3_divs(colour, own), glms_vec3_divs(survey->skin, skin)) <
               SKIN_CHROMA;
}

static guint32 find_island(guint32 *above, guint32 vertex)
{
    while (above[vertex] != vertex)
        vertex = above[vertex] = above[above[vertex]];
    return vertex;
}

static float total(const Areas areas)
{
    float sum = 0;
    for (int region = 0; region < THR_REGION_COUNT; region++)
        sum += areas[region];
    return sum;
}

/* The region that has that share of the area, or else `own`. */
static guint8 prevailing(const Areas areas, float share, guint8 own)
{
    for (int region = 0; region < THR_REGION_COUNT; region++) {
        if (areas[region] > share * total(areas))
            return (guint8)region;
    }
    return own;
}

static guint8 region_of_triangle(const Survey *survey, const ThrMesh *mesh, guint index,
                                 vec3s colour)
{
    const ThrVertex *first = &mesh->vertices[mesh->indices[index]];
    if (is_skin(survey, colour))
        return THR_REGION_SKIN;
    if (survey->of_joint[first->joints[0]] != THR_REGION_COUNT)
        return survey->of_joint[first->joints[0]];
    float height = 0;
    for (guint k = 0; k < 3; k++)
        height += mesh->vertices[mesh->indices[index + k]].position.y / 3;
    return height > survey->belt ? THR_REGION_TOP : THR_REGION_TROUSERS;
}

/* Seams of the texture part the mesh into islands, which mostly are pieces of one garment. */
static guint8 *survey_mesh(const Survey *survey, const ThrMesh *mesh, Areas *of_material)
{
    g_autofree guint32 *above = g_new(guint32, mesh->vertex_count);
    for (guint i = 0; i < mesh->vertex_count; i++)
        above[i] = i;
    for (guint i = 0; i < mesh->index_count; i++)
        above[find_island(above, mesh->indices[i])] = find_island(above, mesh->indices[i - i % 3]);
    g_autofree Areas *of_island = g_new0(Areas, mesh->vertex_count);
    g_autofree float *areas = g_new(float, mesh->index_count / 3);
    guint8 *regions = g_new(guint8, mesh->index_count / 3);
    for (int pass = 0; pass < 2; pass++) {
        for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
            const ThrMaterial *material = &survey->model->materials[part->material];
            for (guint i = part->first_index; i < part->first_index + part->index_count; i += 3) {
                float *island = of_island[find_island(above, mesh->indices[i])];
                if (pass == 0) {
                    ThrSwatch swatch = thr_swatch(survey->swatches, material, mesh, i);
                    regions[i / 3] = region_of_triangle(survey, mesh, i, swatch.colour);
                    island[regions[i / 3]] += areas[i / 3] = swatch.area;
                } else {
                    gboolean is_bare = island[THR_REGION_SKIN] > total(island) / 2;
                    regions[i / 3] = prevailing(island, is_bare ? SKIN_ISLAND_SHARE : ISLAND_SHARE,
                                                regions[i / 3]);
                    of_material[part->material][regions[i / 3]] += areas[i / 3];
                }
            }
        }
    }
    return regions;
}

/* A plain material that has the face or the hands, and little of the trunk, is skin on the arms and
 * legs too. */
static void find_plain_skin(ThrRegions *regions, guint material_count)
{
    float tops = 0;
    for (guint i = 0; i < material_count; i++)
        tops += regions->areas[i][THR_REGION_TOP];
    for (guint i = 0; i < material_count; i++) {
        float *areas = regions->areas[i];
        float all = total(areas);
        if (!regions->is_textured[i] && areas[THR_REGION_SKIN] > PLAIN_SKIN_SHARE * all &&
            areas[THR_REGION_TOP] < tops / 2) {
            memset(areas, 0, sizeof(Areas));
            areas[THR_REGION_SKIN] = all;
        }
    }
}

ThrRegions *thr_regions_find(const ThrModel *model, ThrSwatches *swatches)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    g_autofree guint8 *of_joint = g_new(guint8, skeleton->joint_count);
    for (guint joint = 0; joint < skeleton->joint_count; joint++)
        of_joint[joint] = region_of_joint(skeleton, (int)joint);
    Survey survey = {.model = model,
                     .swatches = swatches,
                     .of_joint = of_joint,
                     .belt = glm_lerp(thr_body_waist(&skeleton->humanoid, rest).y,
                                      thr_body_shoulders(&skeleton->humanoid, rest).y, BELT)};
    const ThrHumanoid *body = &skeleton->humanoid;
    survey.skin = find_skin(&survey, body->arms[0].hand, body->arms[1].hand);
    if (survey.skin.r == 0)
        survey.skin = find_skin(&survey, body->head, body->head);

    ThrRegions *regions = g_new(ThrRegions, 1);
    *regions = (ThrRegions){.meshes = g_ptr_array_new_with_free_func(g_free),
                            .areas = g_new0(Areas, model->material_count),
                            .is_textured = g_new(gboolean, model->material_count)};
    for (guint i = 0; i < model->material_count; i++)
        regions->is_textured[i] = model->materials[i].texture != NULL;
    for (guint i = 0; i < model->mesh_count; i++)
        g_ptr_array_add(regions->meshes, survey_mesh(&survey, &model->meshes[i], regions->areas));
    find_plain_skin(regions, model->material_count);
    for (guint i = 0; i < model->material_count; i++)
        regions->clothes += total(regions->areas[i]) - regions->areas[i][THR_REGION_SKIN];
    regions->has_skin = survey.skin.r > 0;
    return regions;
}

void thr_regions_free(ThrRegions *regions)
{
    if (!regions)
        return;
    g_ptr_array_unref(regions->meshes);
    g_free(regions->areas);
    g_free(regions->is_textured);
    g_free(regions);
}

guint thr_regions_of(const ThrRegions *regions, guint material)
{
    const float *areas = regions->areas[material];
    guint8 whole = prevailing(
        areas, regions->is_textured[material] ? 1 - MINOR_SHARE : MATERIAL_SHARE, THR_REGION_COUNT);
    guint bits = 0;
    for (guint region = 0; region < THR_REGION_COUNT; region++)
        bits |= (guint)(areas[region] > 0) << region;
    return whole < THR_REGION_COUNT ? 1u << whole : bits;
}

gboolean thr_regions_is_atlas(const ThrRegions *regions, guint material)
{
    const float *areas = regions->areas[material];
    return regions->has_skin && regions->is_textured[material] &&
           areas[THR_REGION_SKIN] > MINOR_SHARE * total(areas) &&
           total(areas) - areas[THR_REGION_SKIN] > ATLAS_SHARE * regions->clothes;
}

/* The regions of the triangles are put in their new order too. */
static void split_mesh(ThrMesh *mesh, guint8 *regions, guint material,
                       const int made[THR_REGION_COUNT], guint material_count)
{
    guint count = mesh->index_count / 3;
    g_autofree int *materials = g_new(int, count);
    for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        for (guint i = part->first_index / 3; i < (part->first_index + part->index_count) / 3; i++)
            materials[i] = part->material == material && made[regions[i]] >= 0
                               ? made[regions[i]]
                               : (int)part->material;
    }
    ThrMesh whole = *mesh;
    *mesh = thr_mesh_regroup(&whole, materials, material_count);
    thr_mesh_clear(&whole);
    g_autofree guint8 *before = g_memdup2(regions, count);
    for (guint part = 0; part < mesh->part_count; part++) {
        for (guint i = 0; i < count; i++) {
            if (materials[i] == (int)mesh->parts[part].material)
                *regions++ = before[i];
        }
    }
}

void thr_regions_split(ThrRegions *regions, ThrModel *model, guint material,
                       int made[THR_REGION_COUNT])
{
    guint bits = thr_regions_of(regions, material);
    for (guint region = 0; region < THR_REGION_COUNT; region++) {
        made[region] = bits & 1u << region ? (int)material : -1;
        if (made[region] < 0 || (bits & ((1u << region) - 1)) == 0)
            continue;
        made[region] = (int)model->material_count++;
        model->materials = g_renew(ThrMaterial, model->materials, model->material_count);
        ThrMaterial *copy = &model->materials[made[region]];
        *copy = thr_material_copy(&model->materials[material]);
        g_autofree char *stem = copy->name;
        copy->name = g_strdup_printf("%s_%s", stem ? stem : "Material", names[region]);
    }
    for (guint i = 0; i < regions->meshes->len; i++)
        split_mesh(&model->meshes[i], regions->meshes->pdata[i], material, made,
                   model->material_count);
}
