/* Each agent's behaviour state, and the sites (tagged places and events) that interrupt its script.
 * C and OpenCL C. A site has spots to stand on, and a spot holds one agent. */
#pragma once

#include "kernels/world/field.h"
#include "kernels/world/journey.h"
#include "kernels/world/script.h"

#ifdef __OPENCL_VERSION__
#define EXP2 exp2
#else
#define EXP2 exp2f
#endif

enum {
    SITE_BUILDING,
    SITE_AREA,
    SITE_GROUND, /* to roam on, for wanderers who have no places */
    SITE_GATHER,
    SITE_FLEE,
};

/* Places come before events. */
typedef struct {
    ThrSegment box; /* bounds of its outline, grown by its range */
    vec2s centre;
    int kind;
    int first_edge, edge_count;
    int first_spot, spot_count; /* a flee event has one: the way out of its reach */
    float reach;
    float start, end, chance; /* of an event; `end` may be infinite */
    float lowest, highest;    /* the heights of those whom it can reach */
    int padding;
} Site;

typedef struct {
    vec2s at;
    vec2s gaze;
    float rank; /* metres added to the distance in choosing a spot; 0 in the front row */
    int layer;
} Spot;

/* One for each group. */
typedef struct {
    vec2s gaze; /* its `face` */
    int has_gaze;
    int first_stop;   /* there is a stop for each spot */
    int first_weight; /* and a weight for each place: its appeal times the group's interest */
    int wanders, browses;
    float linger;
    int last_row;         /* for one who cannot reach the way out */
    int first_seat_stop;  /* there is a stop for each SeatEntry, if anyone may walk to one */
    int census;           /* in which others find it, or -1 */
    int first_queue_stop; /* there is a stop for each QueuePoint, if it queues */
    int first_beacon;     /* and if it chases or avoids, one for every `beacon_stride`th node */
    int beacon_stride;
} GroupParameters;

#define PULL_RANGE 1.5f     /* times its reach, at which a place's pull ends */
#define SAFE_MARGIN 6.0f    /* metres past its reach at which fleeing ends */
#define MIN_FLEE_SPEED 3.0f /* m/s */
#define MAX_FLEE_SPEED 4.0f
#define MIN_PACE_SHARE 0.3f /* of a mean speed, below which none is drawn */
#define VISIT_HISTORY 6
#define POLL_ROUNDS 3 /* agents look for sites, triggers and subjects once in this many rounds */

/* Where an agent is in the table. */
typedef struct {
    int row;
    int has_begun;
    float ends_at; /* seconds; while it is suspended, how many are left */
} Step;

/* One for each agent, by id. */
typedef struct {
    vec2s gaze; /* these six save its journey while it has a subgoal */
    int stop, end_stop, flags, path_sample;
    float lane;

    unsigned int key; /* shared by companions, and by a formation, which so keeps one time */
    unsigned int own_key;
    int parameters;
    int district;           /* see thr_roadmap_district() */
    int leader, companions; /* the first id of those who walk together, and their number */
    float speed;            /* at which it walks */

    Step step;
    Step suspended; /* the script's, while a cue or a site interrupts it; else its row is NO_ROW */
    Step overlays[TIMED_OVERLAYS]; /* the steps that are laid over the others; likewise */
    int lasting_gaze;              /* its field of the action */
    int posture;                   /* the action of one who sits, or 0 */
    int padding;
    int first_leg;
    int steps_begun;
    int lap_round;               /* in which it last went back to the start */
    int listener;                /* whose steps it is doing, or -1 */
    int braves;                  /* that cue found it fleeing, and counts for more */
    int watched, watched_before; /* the row whose subject it keeps facing, or NO_ROW */
    float entered_at;            /* FOR_EVER until it has */
    int gate;                    /* that last held it up */
    int gated[2];                /* 1 more than the round in which, for even and odd rounds */

    int site;
    int spot, freed_spot, bid, bid_site; /* or -1 */
    float until;                         /* seconds: when this part of a visit or flight ends */
    float leaves_at; /* when the visit ends; infinite until it has reached its first spot */
    int visits;
    int history[VISIT_HISTORY]; /* sites, the latest first */
} BehaviourState;

/* What companions know of each other. */
typedef struct {
    vec2s at, preferred;
    int round; /* 1 more than the round in which this was written */
    int site, spot;
    int padding;
} CompanionState;

typedef struct {
    int place_count, site_count;
    int signal_count, listener_count, trigger_count, gate_count, queue_count;
    int first_own_stop;      /* each agent has a stop to itself, if any row or event needs that */
    int browse, watch, flee; /* as ROUTE_ACTION */
    int sit;                 /* likewise; 0 in a scene without seating */
    int seat_count;
    int padding;
    Raster site_grid;
} BehaviourShape;

/* The cell of the site grid for a point, or the nearest. The places whose boxes meet it are,
 * in order, from table[table[cell]] to before table[table[cell + 1]]. */
static inline int site_grid_cell(Raster raster, vec2s at)
{
    vec2s place = raster_place(raster, at);
    int x = place.x < 0 ? 0 : place.x < raster.columns ? (int)place.x : raster.columns - 1;
    int y = place.y < 0 ? 0 : place.y < raster.rows ? (int)place.y : raster.rows - 1;
    return y * raster.columns + x;
}

/* The nearest point of a site: `at` itself if that is in it. */
static inline vec2s site_nearest(SHARED Site *site, SHARED LayerSegment *edges, vec2s at)
{
    vec2s best = site->centre;
    float min_squared = 1e30f;
    for (int i = site->first_edge; i < site->first_edge + site->edge_count; i++) {
        vec2s point = plane_nearest(edges[i].line, at, 0);
        vec2s offset = plane_offset(at, point);
        if (plane_dot(offset, offset) < min_squared) {
            min_squared = plane_dot(offset, offset);
            best = point;
        }
    }
    return layer_encloses(edges + site->first_edge, site->edge_count, at, 0) ? at : best;
}

static inline bool site_may_reach(SHARED Site *site, vec2s at)
{
    return at.x >= site->box.from.x && at.x <= site->box.to.x && at.y >= site->box.from.y &&
           at.y <= site->box.to.y;
}

static inline bool site_is_on_floor(SHARED Site *site, float z)
{
    return z >= site->lowest && z <= site->highest;
}

/* A place's pull falls from 1 at its outline to a half at its reach. */
static inline float site_pull(SHARED Site *site, SHARED LayerSegment *edges, vec2s at)
{
    if (!site_may_reach(site, at))
        return 0;
    float off = plane_distance(at, site_nearest(site, edges, at)) / site->reach;
    return off < PULL_RANGE ? EXP2(-off * off) : 0;
}
