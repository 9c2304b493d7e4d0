#include "motion/match/surroundings.h"

#include "base/random.h"
#include "motion/match/spot.h"
#include "sim/crowd/decide/places.h"
#include "sim/scene/parties.h"

#define TICK_SECONDS (4.0 / 3) /* half a tile of the tracks at 24 frames a second */
#define FACE_HEIGHT 1.5f       /* metres over the floor, for a subject without a height */
#define MAX_MEMBERS 256        /* of a group, among which the nearest is sought */
#define LONG_MOVER 2.0f        /* metres of half its length, over which its near part is watched */

typedef struct {
    ThrSubjectKind kind; /* a point, a group, a mover, or none */
    vec3s point;
    guint index;        /* of a mover, or a group's first agent */
    guint member_count; /* of a group */
} Sight;

typedef struct {
    guint agent;
    vec3s places[2];
} Member;

typedef struct {
    float seconds;
    GArray *encounters;
    GPtrArray *members; /* for each sight: its Members if it is a group */
} Tick;

struct ThrSurroundings {
    ThrCast *cast;
    ThrMovers *movers;
    ThrCompany *company;
    GArray *sights;
    double fps;
    guint tick_frames;
    GArray *ticks;
    guint first_tick; /* those before it are forgotten */
};

/* Each of a scene's lists begins its items with their names. */
#define FIND_NAMED(list, wanted) \
    find_named((const char *)(list).items, (list).count, sizeof *(list).items, (wanted))

static int find_named(const char *items, guint count, gsize size, const char *wanted)
{
    for (guint i = 0; i < count; i++) {
        if (g_strcmp0(*(char *const *)(items + i * size), wanted) == 0)
            return (int)i;
    }
    return -1;
}

static Sight point_sight(const ThrTerrain *terrain, vec2s at, float floor_near)
{
    float floor = thr_terrain_level(terrain, at, floor_near);
    return (Sight){.kind = THR_SUBJECT_POINT,
                   .point = thr_from_scene(at.x, at.y, (isnan(floor) ? 0 : floor) + FACE_HEIGHT)};
}

static Sight exact_sight(vec3s at)
{
    return (Sight){.kind = THR_SUBJECT_POINT, .point = thr_from_scene(at.x, at.y, at.z)};
}

static Sight group_sight(const ThrTracks *roster, const char *name)
{
    Sight sight = {0};
    for (guint agent = thr_tracks_agent_count(roster); agent-- > 0;) {
        if (g_str_equal(thr_tracks_group_name(roster, thr_tracks_agent(roster, agent)->group),
                        name))
            sight = (Sight){
                .kind = THR_SUBJECT_GROUP, .index = agent, .member_count = sight.member_count + 1};
    }
    return sight;
}

static Sight find_sight(const ThrScene *scene, const ThrTerrain *terrain, const ThrTracks *roster,
                        const ThrSubject *gaze)
{
    if (gaze->kind == THR_SUBJECT_POINT)
        return isnan(gaze->point.z) ? point_sight(terrain, glms_vec2(gaze->point), NAN)
                                    : exact_sight(gaze->point);
    if (gaze->kind == THR_SUBJECT_GROUP)
        return group_sight(roster, gaze->name);
    int index = gaze->kind == THR_SUBJECT_AREA       ? FIND_NAMED(scene->areas, gaze->name)
                : gaze->kind == THR_SUBJECT_BUILDING ? FIND_NAMED(scene->buildings, gaze->name)
                : gaze->kind == THR_SUBJECT_MOVER    ? FIND_NAMED(scene->movers, gaze->name)
                                                     : FIND_NAMED(scene->cameras, gaze->name);
    if (index < 0)
        return (Sight){.kind = THR_SUBJECT_NONE};
    if (gaze->kind == THR_SUBJECT_MOVER)
        return (Sight){.kind = THR_SUBJECT_MOVER, .index = index};
    if (gaze->kind == THR_SUBJECT_CAMERA)
        return exact_sight(scene->cameras.items[index].at);
    gboolean is_area = gaze->kind == THR_SUBJECT_AREA;
    ThrTarget place = {.kind = is_area ? THR_TARGET_AREA : THR_TARGET_BUILDING, .index = index};
    return point_sight(terrain, thr_target_centre(scene, &place),
                       is_area ? scene->areas.items[index].z : scene->buildings.items[index].z);
}

gboolean thr_gaze_subject_exists(const ThrScene *scene, const ThrTracks *tracks,
                                 const ThrSubject *gaze)
{
    return find_sight(scene, NULL, tracks, gaze).kind != THR_SUBJECT_NONE;
}

/* The parties are those of the simulation, if the tracks have the whole of a scene's group. */
static void find_company(ThrSurroundings *surroundings, const ThrScene *scene,
                         const ThrTracks *roster)
{
    const ThrCast *cast = surroundings->cast;
    guint count = MIN(cast->actor_count, thr_tracks_agent_count(roster));
    const ThrGroup *group = NULL;
    for (guint agent = 0, size; agent < count; agent += size) {
        const ThrTrackAgent *who = thr_tracks_agent(roster, agent);
        if (agent == 0 || who[-1].group != who->group) {
            int index = FIND_NAMED(scene->groups, thr_tracks_group_name(roster, who->group));
            group = index >= 0 ? &scene->groups.items[index] : NULL;
        }
        gboolean is_scenes = group && who->index < thr_group_size(group);
        size = is_scenes ? thr_group_party_size(group, who->index, cast->actors[agent].key) : 1;
        if (agent + size > count || who[size - 1].group != who->group)
            size = 1;
        for (guint rank = 0; rank < size; rank++)
            surroundings->company[agent + rank] =
                (ThrCompany){size, rank, group && (!group->glances || group->formation.files > 0)};
    }
}

static void clear_tick(gpointer data)
{
    Tick *tick = data;
    g_array_unref(tick->encounters);
    g_ptr_array_unref(tick->members);
}

ThrSurroundings *thr_surroundings_new(const ThrScene *scene, const ThrTerrain *terrain,
                                      const ThrTracks *roster, ThrCast *cast)
{
    double fps = thr_tracks_fps(roster);
    ThrSurroundings *surroundings = g_new(ThrSurroundings, 1);
    *surroundings = (ThrSurroundings){.cast = thr_cast_ref(cast),
                                      .movers = thr_movers_new(scene, terrain),
                                      .company = g_new0(ThrCompany, cast->actor_count),
                                      .sights = g_array_new(FALSE, FALSE, sizeof(Sight)),
                                      .fps = fps,
                                      .tick_frames = (guint)MAX(lround(TICK_SECONDS * fps), 1),
                                      .ticks = g_array_new(FALSE, FALSE, sizeof(Tick))};
    g_array_set_clear_func(surroundings->ticks, clear_tick);
    find_company(surroundings, scene, roster);
    const GArray *gazes = thr_tracks_actions(roster)->gazes;
    for (guint i = 0; i < gazes->len; i++) {
        Sight sight = find_sight(scene, terrain, roster, &g_array_index(gazes, ThrSubject, i));
        g_array_append_val(surroundings->sights, sight);
    }
    return surroundings;
}

void thr_surroundings_free(ThrSurroundings *surroundings)
{
    if (!surroundings)
        return;
    g_array_unref(surroundings->ticks);
    g_array_unref(surroundings->sights);
    g_free(surroundings->company);
    thr_movers_free(surroundings->movers);
    thr_cast_unref(surroundings->cast);
    g_free(surroundings);
}

guint thr_surroundings_tick_frames(const ThrSurroundings *surroundings)
{
    return surroundings->tick_frames;
}

double thr_surroundings_tick_seconds(const ThrSurroundings *surroundings)
{
    return surroundings->tick_frames / surroundings->fps;
}

/* Those who are present, or of a large group an even share of them. One who comes or goes within
 * the tick stands still for it. */
static GArray *list_members(const Sight *sight, const ThrCrowdTick *crowd)
{
    GArray *members = g_array_new(FALSE, FALSE, sizeof(Member));
    guint end = MIN(sight->index + sight->member_count, crowd->cast->actor_count);
    guint present = 0;
    for (guint agent = sight->index; agent < end; agent++)
        present += crowd->samples[0][agent].action || crowd->samples[1][agent].action;
    for (guint agent = sight->index; agent < end; agent++) {
        const ThrTrackSample *ends[2] = {&crowd->samples[0][agent], &crowd->samples[1][agent]};
        if ((!ends[0]->action && !ends[1]->action) ||
            thr_random_unit(crowd->cast->actors[agent].key) * present >= MAX_MEMBERS)
            continue;
        Member member = {.agent = agent};
        for (int i = 0; i < 2; i++) {
            const ThrTrackSample *at = ends[i]->action ? ends[i] : ends[!i];
            member.places[i] = thr_from_scene(at->x, at->y, at->z + FACE_HEIGHT);
        }
        g_array_append_val(members, member);
    }
    return members;
}

void thr_surroundings_add(ThrSurroundings *surroundings, const ThrTrackSample *from,
                          const ThrTrackSample *to, guint frames)
{
    guint number = surroundings->first_tick + surroundings->ticks->len;
    ThrCrowdTick crowd = {.cast = surroundings->cast,
                          .company = surroundings->company,
                          .samples = {from, to},
                          .movers = surroundings->movers,
                          .number = number,
                          .start = (float)(number * thr_surroundings_tick_seconds(surroundings)),
                          .seconds = (float)(MAX(frames, 1) / surroundings->fps)};
    Tick tick = {crowd.seconds, thr_encounters_find(&crowd),
                 g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    for (guint i = 0; i < surroundings->sights->len; i++)
        g_ptr_array_add(tick.members,
                        list_members(&g_array_index(surroundings->sights, Sight, i), &crowd));
    g_array_append_val(surroundings->ticks, tick);
}

gboolean thr_surroundings_read(ThrSurroundings *surroundings, ThrTracks *tracks, GError **error)
{
    guint frame_count = thr_tracks_frame_count(tracks);
    gsize count = MAX(thr_tracks_agent_count(tracks), surroundings->cast->actor_count);
    if (frame_count == 0 || count == 0)
        return TRUE;
    g_autofree ThrTrackSample *samples = g_new0(ThrTrackSample, 2 * count);
    if (!thr_tracks_read_frame(tracks, 0, samples, error))
        return FALSE;
    guint frame = 0;
    for (gsize side = 0; frame == 0 || frame + 1 < frame_count; side = !side) {
        guint frames = MIN(surroundings->tick_frames, frame_count - 1 - frame);
        ThrTrackSample *to = samples + !side * count;
        if (!thr_tracks_read_frame(tracks, frame + frames, to, error))
            return FALSE;
        thr_surroundings_add(surroundings, samples + side * count, to, frames);
        frame += surroundings->tick_frames;
    }
    return TRUE;
}

void thr_surroundings_forget(ThrSurroundings *surroundings, guint count)
{
    guint dropped = surroundings->ticks->len - MIN(count, surroundings->ticks->len);
    g_array_remove_range(surroundings->ticks, 0, dropped);
    surroundings->first_tick += dropped;
}

const ThrEncounter *thr_surroundings_encounter(const ThrSurroundings *surroundings, guint agent,
                                               int tick)
{
    guint index = (guint)tick - surroundings->first_tick;
    if (index >= surroundings->ticks->len)
        return NULL;
    const GArray *encounters = g_array_index(surroundings->ticks, Tick, index).encounters;
    const ThrEncounter *found = (const ThrEncounter *)encounters->data;
    THR_SEEK(found, encounters->len, agent, agent);
    return encounters->len > 0 && found->agent == agent ? found : NULL;
}

static const Member *nearest_member(const GArray *members, const ThrOnlooker *onlooker)
{
    const Member *nearest = NULL;
    float min_squared = INFINITY;
    for (guint i = 0; i < members->len; i++) {
        const Member *member = &g_array_index(members, Member, i);
        float squared = glms_vec3_distance2(member->places[0], onlooker->eye);
        if (squared < min_squared && member->agent != onlooker->agent) {
            min_squared = squared;
            nearest = member;
        }
    }
    return nearest;
}

static gboolean locate_member(const ThrSurroundings *surroundings, guint gaze, double time,
                              ThrOnlooker *onlooker, vec3s *point)
{
    if (surroundings->ticks->len == 0)
        return FALSE;
    double period = thr_surroundings_tick_seconds(surroundings);
    int first = (int)surroundings->first_tick;
    int number = CLAMP((int)floor(time / period), first, first + (int)surroundings->ticks->len - 1);
    const Tick *tick = &g_array_index(surroundings->ticks, Tick, number - first);
    if (onlooker->tick != number || onlooker->gaze != gaze)
        onlooker->member = nearest_member(tick->members->pdata[gaze - 1], onlooker);
    onlooker->tick = number;
    onlooker->gaze = gaze;
    const Member *member = onlooker->member;
    if (member)
        *point = glms_vec3_lerpc(member->places[0], member->places[1],
                                 (float)(time - number * period) / tick->seconds);
    return member != NULL;
}

static gboolean locate_mover(const ThrMovers *movers, guint index, double time, vec3s eye,
                             vec3s *point)
{
    MoverPose pose;
    if (!thr_movers_pose(movers, index, (float)time, &pose))
        return FALSE;
    const Mover *mover = &movers->items[index];
    float spare = mover->half_size.x - LONG_MOVER;
    if (spare > 0) {
        vec2s axis = mover_axis(&pose);
        float along = box_place(pose.at, axis, VEC2(eye.x, -eye.z)).x;
        pose.at = glms_vec2_muladds(axis, glm_clamp(along, -spare, spare), pose.at);
    }
    *point = thr_from_scene(pose.at.x, pose.at.y, pose.z + mover->height / 2);
    return TRUE;
}

gboolean thr_surroundings_locate(const ThrSurroundings *surroundings, guint gaze, double time,
                                 ThrOnlooker *onlooker, vec3s *point)
{
    if (gaze - 1 >= surroundings->sights->len)
        return FALSE;
    const Sight *sight = &g_array_index(surroundings->sights, Sight, gaze - 1);
    if (sight->kind == THR_SUBJECT_GROUP)
        return locate_member(surroundings, gaze, time, onlooker, point);
    if (sight->kind == THR_SUBJECT_MOVER)
        return locate_mover(surroundings->movers, sight->index, time, onlooker->eye, point);
    *point = sight->point;
    return sight->kind == THR_SUBJECT_POINT;
}
