/* A scene that has been read and checked: every number is finite and in range, every default is
 * filled in and every reference is resolved. It never changes, so threads may share it; an edit
 * changes the document (sim/scene/document.h) and makes a new scene from that. */
#pragma once

#include "base/report.h"
#include "sim/scene/characters.h"
#include "sim/scene/direction.h"
#include "sim/scene/furniture.h"
#include "sim/scene/groups.h"
#include "sim/scene/scripts.h"
#include "sim/scene/seating.h"
#include "sim/scene/set.h"
#include "sim/scene/settings.h"
#include "sim/scene/surfaces.h"

#include <cJSON.h>

typedef struct ThrSceneCache ThrSceneCache;

typedef struct {
    guint format;
    char *name;
    char *credit; /* for the data that it was made from, or NULL */
    guint seed;
    double fps; /* exact: 23.976 has become 24000/1001 */
    double duration;
    ThrGround ground;
    ThrSurfaces surfaces;
    THR_LIST(ThrWall) walls;
    THR_LIST(ThrBuilding) buildings;
    THR_LIST(ThrArea) areas;
    THR_LIST(ThrPath) paths;
    THR_LIST(ThrEscalator) escalators;
    THR_LIST(ThrGate) gates;
    THR_LIST(ThrQueue) queues;
    THR_LIST(ThrSeating) seating;
    THR_LIST(ThrMover) movers;
    THR_LIST(ThrGuide) guides;
    THR_LIST(ThrEvent) events;
    THR_LIST(ThrCue) cues;
    THR_LIST(ThrSceneState) states;
    THR_LIST(ThrSceneCharacter) characters;
    THR_LIST(ThrGroup) groups;
    ThrSimulationSettings simulation;
    THR_LIST(ThrEdit) edits;
    THR_LIST(ThrSceneCamera) cameras;
    ThrEditorState editor;

    /* The rest is derived. */
    char *file;   /* for messages */
    char *folder; /* in which the files that it names are found */
    /* Taken off every point, so that survey coordinates fit floats. 0 for most scenes. */
    double origin[2];
    vec2s low, high;         /* the bounds of all its points */
    guint frame_count;       /* frame 0 is time 0, and the last is at `duration` */
    guint agent_count;       /* ids run through the groups in order, `agents` before `count` */
    ThrWeights clip_seconds; /* for each state that is played once: see own-speeds.h */
    ThrSceneCache *cache;    /* see cache.h */
} ThrScene;

/* On failure the report also gets a THR_FAILURE entry with the place, where there is one. */
ThrScene *thr_scene_load(const char *file, ThrReport *report, GError **error);
/* From JSON text or a document, as if that had been read from `file`. */
ThrScene *thr_scene_parse(const char *text, const char *file, ThrReport *report, GError **error);
ThrScene *thr_scene_new(const cJSON *document, const char *file, ThrReport *report, GError **error);

ThrScene *thr_scene_ref(ThrScene *scene);
void thr_scene_unref(ThrScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrScene, thr_scene_unref)

/* A digest of all that a simulation depends on, the contents of `ground.mesh` included. */
char *thr_scene_fingerprint(const ThrScene *scene);

/* As thr_script_walk(), over the scripts of all groups and agents, and then the cues. */
void thr_scene_walk_steps(const ThrScene *scene, ThrStepVisitor visit, gpointer data);

/* The exact rate that a written one stands for: 24000/1001 for 23.976. */
double thr_exact_fps(double written);

static inline guint thr_group_size(const ThrGroup *group)
{
    return group->agents.count + group->count;
}
