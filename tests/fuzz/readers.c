#include "tests/fuzz/readers.h"

#include "motion/clips/from-takes.h"
#include "motion/mannequin/joints.h"
#include "sim/crowd/simulation.h"
#include "sim/scene/document.h"
#include "sim/streets/streets.h"
#include "sim/tracks/files.h"

/* Larger crowds are legal, and only slow the search down. */
enum {
    MAX_AGENTS = 300,
    MAX_FRAMES = 5000,
    MAX_SECONDS = 20
};

static gboolean read_scene(const char *path, GError **error)
{
    g_autoptr(cJSON) document = thr_document_load(path, NULL, error);
    g_autoptr(ThrScene) scene = document ? thr_scene_new(document, path, NULL, error) : NULL;
    if (!scene)
        return FALSE;
    g_autofree char *saved = thr_document_print(document);
    g_autoptr(ThrScene) again = thr_scene_parse(saved, path, NULL, NULL);
    g_assert(again && again->agent_count == scene->agent_count);
    /* A mesh would be looked for on the disk. */
    if (scene->ground.mesh || scene->agent_count > MAX_AGENTS)
        return TRUE;
    g_free(thr_scene_fingerprint(scene));
    return thr_simulation_check(scene, NULL, error);
}

static gboolean read_tracks(const char *path, GError **error)
{
    g_autoptr(ThrScene) scene = thr_scene_parse("{}", path, NULL, NULL);
    g_autoptr(ThrTracks) tracks = thr_tracks_load(path, scene, NULL, NULL, error);
    if (!tracks)
        return FALSE;
    guint count = MIN(thr_tracks_agent_count(tracks), MAX_AGENTS);
    if (thr_tracks_frame_count(tracks) > MAX_FRAMES)
        return TRUE;
    g_autofree ThrTrack *all = g_new(ThrTrack, count);
    if (!thr_tracks_read_agents(tracks, 0, count, all, error))
        return FALSE;
    for (guint i = 0; i < count; i++)
        thr_track_clear(&all[i]);
    return TRUE;
}

/* Whatever is imported has to be a valid scene. */
static gboolean read_map(const char *path, GError **error)
{
    g_autoptr(cJSON) document = thr_streets_import(path, NULL, error);
    if (!document)
        return FALSE;
    g_autoptr(GError) fault = NULL;
    g_autoptr(ThrScene) scene = thr_scene_new(document, path, NULL, &fault);
    g_assert_no_error(fault);
    return scene != NULL;
}

/* Assimp's part of this is in another process; the text before it and the motion after are ours. */
static gboolean read_bvh(const char *path, GError **error)
{
    g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, error);
    if (!asset || asset->take_count != 1 || asset->takes->end - asset->takes->start > MAX_SECONDS)
        return asset != NULL;
    g_auto(ThrSkeleton) skeleton = thr_mannequin_skeleton();
    ThrClipRequest request = {asset, &skeleton, .wanted = (gboolean[]){TRUE}};
    g_autoptr(GArray) results = thr_clips_from_takes(&request, error);
    return results != NULL;
}

/* What is done to a model before and after Assimp's part is ours. */
static gboolean read_model(const char *path, GError **error)
{
    g_autoptr(ThrAsset) asset = thr_asset_import(path, NULL, NULL, error);
    return asset != NULL;
}

const FuzzReader fuzz_readers[] = {
    {"scene", ".throng", read_scene}, {"tracks", ".txt", read_tracks},
    {"osm", ".osm", read_map},        {"geojson", ".geojson", read_map},
    {"pbf", ".pbf", read_map},        {"overpass", ".json", read_map},
    {"bvh", ".bvh", read_bvh},        {"gltf", ".glb", read_model},
    {"fbx", ".fbx", read_model},      {NULL},
};
