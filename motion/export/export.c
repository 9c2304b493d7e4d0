#include "motion/export/export.h"

#include "base/error.h"
#include "motion/export/formats.h"
#include "sim/ground/terrain.h"

#define GIBIBYTE 1073741824.0
/* The advised shards fill this fraction of the limit, because agents differ in size. */
#define SHARD_FILL 0.75
/* Triangles, past both of which --triangles is suggested. Chosen by how Blender feels. */
#define HEAVY_CROWD 2e6
#define HEAVY_BODY 2e4

/* A cheap upper bound, in which every channel of every node has a key at every frame. */
static double max_animation_bytes(const ThrExportJob *job)
{
    enum {
        KEY_BYTES = 36,   /* a translation, a rotation and their two times, as floats */
        TEXT_BYTES = 1000 /* generous for the description of a node and its channels */
    };
    double nodes = 0;
    for (guint i = 0; i < job->skeletons.count; i++)
        nodes += thr_node_count(thr_cast_model(job->cast, job->skeletons.items[i]));
    double frames = job->last_frame - job->first_frame + 1.0;
    return nodes * (frames * KEY_BYTES + TEXT_BYTES);
}

static gboolean check_limit(const ThrExportJob *job, const char *path, GError **error)
{
    const ThrExportFormat *format = thr_export_format(path);
    double limit = (double)format->max_bytes;
    if (job->options.split || limit == 0 || max_animation_bytes(job) <= limit)
        return TRUE;
    ThrExportEstimate estimate;
    if (!thr_export_estimate(job, path, &estimate, error))
        return FALSE;
    double bytes = (double)estimate.bytes;
    g_autofree char *unlimited = thr_export_extensions(THR_FORMATS_UNLIMITED);
    return !estimate.too_big ||
           thr_fail(error, THR_ERROR_LIMIT,
                    _("%s: would be about %.1f GiB, and a %s holds at most %.3g; bake it in parts "
                      "with --shard K/%.0f, or as one of %s"),
                    path, bytes / GIBIBYTE, format->extension, limit / GIBIBYTE,
                    ceil(bytes / (limit * SHARD_FILL)), unlimited);
}

static void report_losses(const ThrExportFormat *format, const char *owner,
                          const ThrMaterial *materials, guint count, ThrReport *report)
{
    for (guint i = 0; format->is_phong && i < count; i++) {
        const ThrMaterial *material = &materials[i];
        if (material->occlusion_texture) {
            thr_report_add(report, THR_WARNING, NULL,
                           _("%s has no occlusion maps, so those of \"%s\" are left out; glTF "
                             "keeps them"),
                           format->name, owner);
        }
        if (material->unlit) {
            thr_report_add(report, THR_WARNING, NULL,
                           _("%s has no unlit materials, so those of \"%s\" are lit; glTF keeps "
                             "them"),
                           format->name, owner);
        }
        if (material->wrap[0] == THR_WRAP_MIRROR || material->wrap[1] == THR_WRAP_MIRROR) {
            thr_report_add(report, THR_WARNING, NULL,
                           _("%s cannot mirror a texture, so those of \"%s\" repeat; glTF can"),
                           format->name, owner);
        }
    }
}

static void report_lost_paint(const char *owner, const ThrModel *model, ThrReport *report)
{
    for (const ThrMesh *mesh = model->meshes; mesh < model->meshes + model->mesh_count; mesh++) {
        for (const ThrMeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
            if (!thr_mesh_has_colours(mesh, part->first_index, part->index_count))
                continue;
            gboolean is_varied = FALSE;
            for (guint palette = 1; palette < model->palette_count; palette++)
                is_varied |= !glms_vec4_eqv(thr_model_colour(model, palette, part->material),
                                            thr_model_colour(model, 0, part->material));
            if (is_varied || model->materials[part->material].texture) {
                thr_report_add(report, THR_WARNING, NULL,
                               _("USD cannot multiply vertex colours by a texture or by each "
                                 "agent's colour, so \"%s\" has only one of them; glTF keeps both"),
                               owner);
                return;
            }
        }
    }
}

void thr_export_advise(const ThrExportJob *job, const char *path, ThrReport *report)
{
    const ThrExportFormat *format = thr_export_format(path);
    for (guint i = 0; i < job->cast->character_count; i++) {
        const ThrCharacter *character = job->cast->characters[i];
        report_losses(format, character->name, character->model->materials,
                      character->model->material_count, report);
        if (format->is_usd)
            report_lost_paint(character->name, character->model, report);
    }
    g_autoptr(ThrTerrain) terrain = NULL;
    if (job->options.with_set)
        thr_terrain_open(job->scene, &terrain, NULL, NULL);
    if (terrain && job->scene->ground.mesh) {
        report_losses(format, job->scene->ground.mesh, terrain->materials.items,
                      terrain->materials.count, report);
    }
    double triangles = 0;
    for (guint i = 0; i < job->skeletons.count; i++) {
        guint agent = job->skeletons.items[i];
        const ThrModel *model = thr_cast_model(job->cast, agent);
        const ThrActor *actor = &job->cast->actors[agent];
        for (guint j = 0; j < thr_actor_mesh_count(actor); j++)
            triangles += model->meshes[thr_actor_mesh(actor, j)].index_count / 3.0;
    }
    if (job->options.triangles == 0 && triangles > HEAVY_CROWD &&
        triangles > HEAVY_BODY * job->skeletons.count) {
        thr_report_add(report, THR_NOTE, NULL,
                       _("the agents have %.1f million triangles, which other programs will be "
                         "slow to skin; --triangles reduces them"),
                       triangles / 1e6);
    }
}

gboolean thr_export(const ThrExportJob *job, const char *path, const ThrProgress *progress,
                    ThrExportSummary *summary, GError **error)
{
    return thr_export_check_path(path, &job->options, error) && check_limit(job, path, error) &&
           thr_export_write(job, path, progress, summary, error);
}
