#include "motion/match/neighbours.h"

#include "base/parallel.h"
#include "motion/match/walls.h"
#include "motion/rig/anatomy.h"

#define MAX_KEYS (3 << 20) /* of 40 bytes, and 24 more when there are several runs */
#define READ_SAMPLES (1 << 19)
#define KEYS_PER_JOB 4 /* whose cells share a cache line */

/* In half widths of the body. Tuned on doors and corridors. */
#define STANDING_DEPTH 0.72f
#define STRIDE_DEPTH 0.5f /* more, for each m/s up to a brisk walk */
#define BRISK_WALK 1.5f
#define SEATED_DEPTH 2.0f   /* ahead */
#define SEARCH_REACH 6.0f   /* twice the free distance, and what two walkers close in half a key */
#define SEATED_REACH 3.2f   /* between two who sit: to the next seat, and not the next row */
#define MAX_REACH 6.0f      /* metres */
#define SAME_SPOT 0.02f     /* metres */
#define ARM_GIRTH 0.028f    /* of the height, outside the shoulder joint */
#define CREATURE_WIDTH 0.3f /* of the height */

/* An agent from one key to the next, in the scene's space. */
typedef struct {
    float x, y, z;        /* half-way */
    gint16 dx, dy;        /* millimetres from there to the end */
    guint16 width;        /* millimetres */
    gint8 cosine, sine;   /* of the heading, times G_MAXINT8 */
    guint8 ahead, behind; /* its depth in hundredths of the width; equal unless seated */
    guint16 tag;          /* the low bits of its agent, by which it knows itself */
} Body;

typedef struct {
    guint first, count; /* of its keys */
    gsize start;        /* of its bodies */
} Member;

/* Consecutive agents at all of their keys. */
typedef struct {
    guint first;
    GArray *members, *bodies;
} Run;

struct ThrNeighbours {
    ThrCast *cast;
    float *widths; /* for each character */
    float reach;
    ThrWallIndex *walls;
    gsize max_keys;
    /* The last search. */
    ThrTracks *tracks;
    guint frame_count;
    Run run;
    ThrRoomCell *cells;
};

static void run_clear(Run *run)
{
    g_clear_pointer(&run->members, g_array_unref);
    g_clear_pointer(&run->bodies, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static float width_of(const ThrModel *model)
{
    const ThrSkeleton *skeleton = &model->skeleton;
    if (!skeleton->is_humanoid)
        return CREATURE_WIDTH * model->height;
    g_autofree ThrTransform *rest = g_new(ThrTransform, skeleton->joint_count);
    thr_skeleton_global_rest(skeleton, rest);
    const ThrArm *arms = skeleton->humanoid.arms;
    return glms_vec3_norm(thr_span(rest, arms[0].upper, arms[1].upper)) / 2 +
           ARM_GIRTH * model->height;
}

float thr_neighbours_width(const ThrNeighbours *neighbours, const ThrActor *actor)
{
    return neighbours->widths[actor->character] * actor->size;
}

ThrNeighbours *thr_neighbours_new(const ThrScene *scene, const ThrTerrain *terrain, ThrCast *cast)
{
    ThrNeighbours *neighbours = g_new0(ThrNeighbours, 1);
    neighbours->cast = thr_cast_ref(cast);
    neighbours->max_keys = MAX_KEYS;
    neighbours->widths = g_new(float, cast->character_count);
    float widest = 0.01f;
    for (guint i = 0; i < cast->character_count; i++) {
        neighbours->widths[i] = width_of(cast->characters[i]->model);
        widest = MAX(widest, neighbours->widths[i]);
    }
    neighbours->reach = MIN(SEARCH_REACH * widest, MAX_REACH);
    neighbours->walls = thr_wall_index_new(scene, terrain, neighbours->reach / 2);
    return neighbours;
}

static void forget(ThrNeighbours *neighbours)
{
    g_clear_pointer(&neighbours->tracks, thr_tracks_unref);
    g_clear_pointer(&neighbours->cells, g_free);
    run_clear(&neighbours->run);
}

void thr_neighbours_free(ThrNeighbours *neighbours)
{
    forget(neighbours);
    thr_wall_index_free(neighbours->walls);
    thr_cast_unref(neighbours->cast);
    g_free(neighbours->widths);
    g_free(neighbours);
}

void thr_neighbours_set_max_keys(ThrNeighbours *neighbours, gsize keys)
{
    neighbours->max_keys = keys;
}

static const ThrTrackSample *sample_at(const ThrTrack *track, guint key, double fps)
{
    gint64 frame = (gint64)(key * fps / THR_ROOM_RATE + 0.5) - track->first_frame;
    return &track->samples[CLAMP(frame, 0, (gint64)track->count - 1)];
}

static gint16 millimetres(float metres)
{
    return (gint16)glm_clamp(1000 * metres, -G_MAXINT16, G_MAXINT16);
}

static Body body_between(const ThrTrackSample *from, const ThrTrackSample *to, float width)
{
    vec2s half = {{(to->x - from->x) / 2, (to->y - from->y) / 2}};
    float speed = glms_vec2_norm(half) * 2 * THR_ROOM_RATE;
    float depth = STANDING_DEPTH + STRIDE_DEPTH * MIN(speed, BRISK_WALK);
    float heading = from->heading + thr_wrap_angle(to->heading - from->heading) / 2;
    gboolean sits = thr_action_unpack(from->action).seat_height > 0;
    return (Body){.x = from->x + half.x,
                  .y = from->y + half.y,
                  .dx = millimetres(half.x),
                  .dy = millimetres(half.y),
                  .z = from->z,
                  .width = MAX(millimetres(width), 1),
                  .cosine = (gint8)(G_MAXINT8 * cosf(heading)),
                  .sine = (gint8)(G_MAXINT8 * sinf(heading)),
                  .ahead = (guint8)(100 * (sits ? SEATED_DEPTH : depth)),
                  .behind = (guint8)(100 * depth)};
}

static void add_member(Run *run, const ThrTrack *track, double fps, float width)
{
    Member member = {.first = (guint)(track->first_frame / fps * THR_ROOM_RATE),
                     .start = run->bodies->len};
    if (track->count > 0)
        member.count = (guint)((track->first_frame + track->count - 1) / fps * THR_ROOM_RATE) + 1 -
                       member.first;
    g_array_append_val(run->members, member);
    g_array_set_size(run->bodies, run->bodies->len + member.count);
    for (guint i = 0; i < member.count; i++) {
        Body *body = &g_array_index(run->bodies, Body, member.start + i);
        *body = body_between(sample_at(track, member.first + i, fps),
                             sample_at(track, member.first + i + 1, fps), width);
        body->tag = (guint16)(run->first + run->members->len);
    }
}

/* Reads from agent `first` to `needed`, and on towards `end` while the run has room. */
static gboolean read_run(const ThrNeighbours *neighbours, guint first, guint needed, guint end,
                         Run *run, GError **error)
{
    *run = (Run){first, g_array_new(FALSE, FALSE, sizeof(Member)),
                 g_array_new(FALSE, FALSE, sizeof(Body))};
    gsize samples = MIN(READ_SAMPLES, neighbours->max_keys);
    guint batch =
        MAX(samples / MAX(neighbours->frame_count, 1) / THR_TRACKS_BLOCK, 1) * THR_TRACKS_BLOCK;
    g_autofree ThrTrack *read = g_new(ThrTrack, batch);
    for (guint at = first; at < end && (at < needed || run->bodies->len < neighbours->max_keys);
         at += batch) {
        guint count = MIN(batch, end - at);
        if (!thr_tracks_read_agents(neighbours->tracks, at, count, read, error))
            return FALSE;
        for (guint i = 0; i < count; i++) {
            add_member(run, &read[i], thr_tracks_fps(neighbours->tracks),
                       thr_neighbours_width(neighbours, &neighbours->cast->actors[at + i]));
            thr_track_clear(&read[i]);
        }
    }
    return TRUE;
}

/* A run's bodies at one key, sorted into hashed cells. Those of a row of cells follow each other.
 */
typedef struct {
    Body *bodies;
    guint *starts;
    guint mask;
    float cells_per_metre;
} Grid;

static guint bin_of(const Grid *grid, const Body *body, int rows_on)
{
    int row = (int)floorf(body->y * grid->cells_per_metre) + rows_on;
    return ((row * 0x9e3779b1u >> 8) + (int)floorf(body->x * grid->cells_per_metre)) & grid->mask;
}

static gssize place_at(const Run *run, guint index, guint key)
{
    const Member *member = &g_array_index(run->members, Member, index);
    return key - member->first < member->count ? (gssize)(member->start + key - member->first) : -1;
}

static void fill_grid(Grid *grid, const Run *run, guint key)
{
    memset(grid->starts, 0, (grid->mask + 2) * sizeof *grid->starts);
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < run->members->len; i++) {
            gssize place = place_at(run, i, key);
            if (place < 0)
                continue;
            const Body *body = &g_array_index(run->bodies, Body, place);
            guint *start = &grid->starts[bin_of(grid, body, 0)];
            if (pass == 0)
                ++*start;
            else
                grid->bodies[--*start] = *body;
        }
        for (guint i = 0; pass == 0 && i <= grid->mask; i++)
            grid->starts[i + 1] += grid->starts[i];
    }
}

/* The square of how far a body reaches along a vector, times its length and a constant. */
static inline float extent(const Body *body, float x, float y)
{
    float ahead = x * body->cosine + y * body->sine;
    float aside = y * body->cosine - x * body->sine;
    ahead *= 0.01f * (ahead > 0 ? body->ahead : body->behind);
    return glm_pow2(body->width) * (ahead * ahead + aside * aside);
}

/* The gap at their nearest is shared in proportion to how far each reaches towards the other. */
static gboolean add_neighbour(const Body *own, const Body *other, float x, float y,
                              ThrRoomEdges *edges)
{
    float dx = 0.001f * (other->dx - own->dx);
    float dy = 0.001f * (other->dy - own->dy);
    float share = glm_clamp(-(x * dx + y * dy) / (dx * dx + dy * dy + 1e-9f), -1, 1);
    x += share * dx;
    y += share * dy;
    float squared = x * x + y * y + 1e-8f;
    x += 1e-6f;
    float scale =
        0.001f * own->width * (1 + sqrtf(extent(other, -x, -y) / extent(own, x, y))) / squared;
    if (scale * scale * squared < THR_ROOM_FREE * THR_ROOM_FREE)
        return FALSE;
    thr_room_edges_add(edges, x * scale, -y * scale);
    return TRUE;
}

static gboolean add_bins(const Grid *grid, guint first, guint end, const Body *own,
                         ThrRoomEdges *edges)
{
    float reach = 1 / glm_pow2(grid->cells_per_metre);
    gboolean found = FALSE;
    for (const Body *other = grid->bodies + grid->starts[first];
         other < grid->bodies + grid->starts[end]; other++) {
        float x = other->x - own->x;
        float y = other->y - own->y;
        float squared = x * x + y * y;
        if (squared >= 0.99f * reach)
            continue;
        float widths =
            own->ahead > own->behind && other->ahead > other->behind ? SEATED_REACH : SEARCH_REACH;
        if (squared >= glm_pow2(0.001f * widths / 2 * (own->width + other->width)) ||
            fabsf(other->z - own->z) > FLOOR_GAP || (squared == 0 && other->tag == own->tag))
            continue;
        /* Some tracks park thousands on one spot, and none of those needs to meet the rest. */
        if (squared < glm_pow2(SAME_SPOT)) {
            for (int i = 0; i < THR_ROOM_DIRECTIONS; i++)
                edges->closeness[i] = G_MAXUINT8 / THR_ROOM_UNIT;
            return TRUE;
        }
        found |= add_neighbour(own, other, x, y, edges);
    }
    return found;
}

static gboolean add_neighbours(const Grid *grid, const Body *own, ThrRoomEdges *edges)
{
    gboolean found = FALSE;
    for (int row = -1; row <= 1; row++) {
        guint first = (bin_of(grid, own, row) - 1) & grid->mask;
        found |= add_bins(grid, first, MIN(first + 3, grid->mask + 1), own, edges);
        if (first + 2 > grid->mask)
            found |= add_bins(grid, 0, first + 2 - grid->mask, own, edges);
    }
    return found;
}

typedef struct {
    const ThrNeighbours *neighbours;
    const Run *others;
} Meeting;

static void narrow_cell(const Meeting *meeting, const Grid *grid, gssize place)
{
    const ThrNeighbours *neighbours = meeting->neighbours;
    const Body *body = &g_array_index(neighbours->run.bodies, Body, place);
    ThrRoomEdges edges = {0};
    gboolean found = add_neighbours(grid, body, &edges);
    if (meeting->others == &neighbours->run) {
        vec3s point = {{body->x, body->y, body->z}};
        found |= thr_wall_index_add_edges(neighbours->walls, point, 0.001f * body->width, &edges);
    }
    if (found)
        thr_room_cell_narrow(&neighbours->cells[place], &edges);
}

static void meet_at_keys(guint index, gpointer data)
{
    const Meeting *meeting = data;
    const Run *run = &meeting->neighbours->run;
    guint count = meeting->others->members->len;
    Grid grid = {.mask = (4u << g_bit_storage(count)) - 1,
                 .cells_per_metre = 1 / meeting->neighbours->reach};
    g_autofree Body *bodies = grid.bodies = g_new(Body, count);
    g_autofree guint *starts = grid.starts = g_new(guint, grid.mask + 2);
    for (guint key = index * KEYS_PER_JOB; key < (index + 1) * KEYS_PER_JOB; key++) {
        fill_grid(&grid, meeting->others, key);
        for (guint i = 0; i < run->members->len; i++) {
            gssize place = place_at(run, i, key);
            if (place >= 0)
                narrow_cell(meeting, &grid, place);
        }
    }
}

static void meet(const ThrNeighbours *neighbours, const Run *others)
{
    guint keys =
        (guint)(neighbours->frame_count / thr_tracks_fps(neighbours->tracks) * THR_ROOM_RATE);
    thr_parallel_for(keys / KEYS_PER_JOB + 1, meet_at_keys, &(Meeting){neighbours, others});
}

static gboolean meet_agents(const ThrNeighbours *neighbours, guint first, guint end, GError **error)
{
    while (first < end) {
        g_auto(Run) others = {0};
        if (!read_run(neighbours, first, first + 1, end, &others, error))
            return FALSE;
        meet(neighbours, &others);
        first += others.members->len;
    }
    return TRUE;
}

static gboolean search(ThrNeighbours *neighbours, guint first, guint needed, GError **error)
{
    Run *run = &neighbours->run;
    guint end = thr_tracks_agent_count(neighbours->tracks);
    if (!read_run(neighbours, first - first % THR_TRACKS_BLOCK, needed, end, run, error))
        return FALSE;
    neighbours->cells = g_new0(ThrRoomCell, run->bodies->len);
    meet(neighbours, run);
    gboolean met = meet_agents(neighbours, 0, run->first, error) &&
                   meet_agents(neighbours, run->first + run->members->len, end, error);
    g_clear_pointer(&run->bodies, g_array_unref);
    return met;
}

gboolean thr_neighbours_find(ThrNeighbours *neighbours, ThrTracks *tracks, guint first, guint count,
                             GError **error)
{
    const Run *run = &neighbours->run;
    guint frame_count = thr_tracks_frame_count(tracks);
    if (neighbours->tracks == tracks && neighbours->frame_count == frame_count &&
        first >= run->first && first + count <= run->first + run->members->len)
        return TRUE;
    forget(neighbours);
    neighbours->tracks = thr_tracks_ref(tracks);
    neighbours->frame_count = frame_count;
    if (search(neighbours, first, first + count, error))
        return TRUE;
    forget(neighbours);
    return FALSE;
}

ThrRoomTrack thr_neighbours_room(const ThrNeighbours *neighbours, guint agent)
{
    const Member *member =
        &g_array_index(neighbours->run.members, Member, agent - neighbours->run.first);
    return (ThrRoomTrack){neighbours->cells + member->start, member->first, member->count};
}
