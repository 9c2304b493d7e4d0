#include "app/render/framing.h"

#include "app/render/occluders.h"
#include "app/render/renderer.h"
#include "base/random.h"
#include "motion/set/set.h"

/* The constants and weights in this file are chosen by eye. */
#define SURVEY_FRAMES 24
#define MAX_POSITIONS 600
#define LENS 35.0f  /* millimetres */
#define FILL 0.9f   /* of the picture's half width and half height */
#define BEARINGS 24 /* directions tried at each elevation */
/* Metres. */
#define MAX_SUBJECT_WIDTH 130.0f /* past this, people are specks */
#define MIN_CAMERA_DISTANCE 6.0f
#define HEAD_HEIGHT 2.0f
#define WAIST_HEIGHT 0.9f
#define FACE_HEIGHT 1.6f
/* Inside a set. */
#define ENOUGH_SHOWN \
    0.8f /* the share of the people in sight for which the camera stays outside \
          */
#define WIDEST_LENS 16.0f
#define ANCHORS 6         /* people from whom places for the camera are sought */
#define MAX_RETREAT 25.0f /* metres from such a one */
#define WALL_CLEARANCE 0.3f
/* The weights of the terms of a camera's score, relative to the logarithm of people's size. */
#define SPREAD_WEIGHT 0.6f
#define VISIBILITY_WEIGHT 2.5f
#define FOREGROUND_WEIGHT 2.5f
#define ELEVATION_WEIGHT 0.9f
#define LIGHTING_WEIGHT 0.4f
#define OBLIQUE_WEIGHT 0.1f

/* Adds a frame's positions to the sample; `seen` counts those offered so far. Each has the same
 * chance of being kept (Vitter's reservoir sampling). Returns how many are present. */
static guint survey_frame(ThrCrowdSurvey *survey, const ThrTrackSample *samples, guint count,
                          guint *seen)
{
    guint present = 0;
    for (const ThrTrackSample *sample = samples; sample < samples + count; sample++) {
        if (sample->action == THR_ACTION_ABSENT)
            continue;
        vec2s point = {{sample->x, sample->y}};
        survey->low = *seen ? glms_vec2_minv(survey->low, point) : point;
        survey->high = *seen ? glms_vec2_maxv(survey->high, point) : point;
        vec3s place = thr_from_scene(sample->x, sample->y, sample->z);
        guint slot = thr_hash(0, *seen) % (*seen + 1);
        if (survey->positions->len < MAX_POSITIONS)
            g_array_append_val(survey->positions, place);
        else if (slot < MAX_POSITIONS)
            g_array_index(survey->positions, vec3s, slot) = place;
        ++*seen;
        present++;
    }
    return present;
}

/* The middle one of the frames that have nearly the largest number of agents. */
static guint busiest(const guint *frames, const guint *present, guint count)
{
    guint max_count = 0;
    for (guint i = 0; i < count; i++)
        max_count = MAX(max_count, present[i]);
    guint full[SURVEY_FRAMES] = {0};
    guint full_count = 0;
    for (guint i = 0; i < count; i++) {
        if (present[i] >= 0.9 * max_count)
            full[full_count++] = frames[i];
    }
    return full[full_count / 2];
}

gboolean thr_survey_crowd(ThrCrowdSurvey *survey, const ThrScene *scene, ThrTracks *tracks,
                          GError **error)
{
    *survey = (ThrCrowdSurvey){.positions = g_array_new(FALSE, FALSE, sizeof(vec3s)),
                               .low = scene->low,
                               .high = scene->high};
    if (!tracks)
        return TRUE;
    guint frame_count = thr_tracks_frame_count(tracks);
    guint agent_count = thr_tracks_agent_count(tracks);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, agent_count);
    guint frames[SURVEY_FRAMES];
    guint present[SURVEY_FRAMES];
    guint count = MIN(frame_count, SURVEY_FRAMES);
    guint seen = 0;
    for (guint i = 0; i < count; i++) {
        frames[i] = (guint)((guint64)(frame_count - 1) * i / MAX(count - 1, 1));
        if (!thr_tracks_read_frame(tracks, frames[i], samples, error))
            return FALSE;
        present[i] = survey_frame(survey, samples, agent_count, &seen);
    }
    survey->busiest_seconds = busiest(frames, present, count) / thr_tracks_fps(tracks);
    return TRUE;
}

gboolean thr_survey_narrow(ThrCrowdSurvey *survey, ThrTracks *tracks, GError **error)
{
    if (survey->positions->len == 0)
        return TRUE;
    guint count = thr_tracks_agent_count(tracks);
    g_autofree ThrTrackSample *samples = g_new(ThrTrackSample, count);
    guint frame = (guint)lround(survey->busiest_seconds * thr_tracks_fps(tracks));
    if (!thr_tracks_read_frame(tracks, frame, samples, error))
        return FALSE;
    ThrCrowdSurvey moment = {.positions = g_array_set_size(survey->positions, 0)};
    survey_frame(&moment, samples, count, &(guint){0});
    return TRUE;
}

void thr_survey_clear(ThrCrowdSurvey *survey)
{
    g_clear_pointer(&survey->positions, g_array_unref);
}

static guint count_within(const GArray *positions, vec3s centre, float radius)
{
    guint count = 0;
    for (guint i = 0; i < positions->len; i++)
        count += glms_vec3_distance2(g_array_index(positions, vec3s, i), centre) <= radius * radius;
    return count;
}

/* The positions to show: those round the fullest spot, without the few that stray far from it. */
static GArray *choose_subject(const ThrCrowdSurvey *survey)
{
    GArray *subject = g_array_new(FALSE, FALSE, sizeof(vec3s));
    const GArray *positions = survey->positions;
    if (positions->len == 0) {
        ThrBox plan = {thr_from_scene(survey->low.x, survey->low.y, 0),
                       thr_from_scene(survey->high.x, survey->high.y, 0)};
        for (int i = 0; i < 8; i++)
            g_array_append_vals(subject, (vec3s[]){thr_box_corner(plan, i)}, 1);
        return subject;
    }
    float radius = MAX_SUBJECT_WIDTH / 2;
    vec3s centre = {0};
    guint max_count = 0;
    for (guint i = 0; i < positions->len; i++) {
        guint count = count_within(positions, g_array_index(positions, vec3s, i), radius);
        if (count > max_count) {
            max_count = count;
            centre = g_array_index(positions, vec3s, i);
        }
    }
    vec3s mean = {0};
    for (guint i = 0; i < positions->len; i++) {
        vec3s place = g_array_index(positions, vec3s, i);
        if (glms_vec3_distance2(place, centre) <= radius * radius)
            mean = glms_vec3_muladds(place, 1.0f / (float)max_count, mean);
    }
    while (radius > MIN_CAMERA_DISTANCE &&
           count_within(positions, mean, 0.8f * radius) >= 0.98 * max_count)
        radius *= 0.95f;
    for (guint i = 0; i < positions->len; i++) {
        if (glms_vec3_distance(g_array_index(positions, vec3s, i), mean) <= radius)
            g_array_append_val(subject, g_array_index(positions, vec3s, i));
    }
    return subject;
}

/* What a camera is chosen for. */
typedef struct {
    const GArray *subject;
    const ThrOccluders *occluders;
    float aspect;
} Setup;

typedef struct {
    ThrCamera camera;
    float score;
    float shown; /* the share of the subject that is in sight */
} Candidate;

static gboolean is_hidden(vec3s place, vec3s eye, const ThrOccluders *occluders)
{
    return thr_occluders_cast(occluders, eye, place) < 1;
}

static vec3s raised(vec3s place, float height)
{
    return glms_vec3_muladds(GLMS_YUP, height, place);
}

/* Even numbers give feet, and odd ones heads. */
static vec3s extremity(const GArray *subject, guint number)
{
    return glms_vec3_muladds(GLMS_YUP, number % 2 ? HEAD_HEIGHT : 0,
                             g_array_index(subject, vec3s, number / 2));
}

/* Bisects between `limits` for the position on `axis` at which an eye at `eye_depth` has equal
 * margins on both sides. */
static float centre_eye(const GArray *subject, vec3s forward, vec3s axis, float eye_depth,
                        vec2s limits)
{
    for (int halving = 0; halving < 10; halving++) {
        float middle = (limits.x + limits.y) / 2;
        float low = INFINITY;
        float high = -INFINITY;
        for (guint i = 0; i < 2 * subject->len; i++) {
            vec3s point = extremity(subject, i);
            float slope =
                (glms_vec3_dot(point, axis) - middle) / (glms_vec3_dot(point, forward) - eye_depth);
            low = MIN(low, slope);
            high = MAX(high, slope);
        }
        limits.raw[low + high > 0 ? 0 : 1] = middle;
    }
    return (limits.x + limits.y) / 2;
}

/* The nearest camera that looks along `forward` and holds everyone from head to foot. Each side
 * of its frustum is pushed in until it touches someone; the tighter pair sets the distance. */
static ThrCamera fit_camera(const GArray *subject, vec3s forward, float aspect)
{
    ThrCamera camera = {.look_at = forward, .lens = LENS};
    ThrFrustum frustum = thr_frustum_new(&camera, aspect, (ThrBox){0});
    const vec3s axes[2] = {frustum.right, frustum.up};
    vec2s slopes = glms_vec2_scale(frustum.half, FILL);
    float low[2] = {INFINITY, INFINITY};
    float high[2] = {-INFINITY, -INFINITY};
    float mean_depth = 0;
    float eye_depth = INFINITY;
    for (guint i = 0; i < 2 * subject->len; i++) {
        vec3s point = extremity(subject, i);
        float depth = glms_vec3_dot(point, forward);
        mean_depth += depth / (2 * (float)subject->len);
        eye_depth = MIN(eye_depth, depth - MIN_CAMERA_DISTANCE);
        for (int k = 0; k < 2; k++) {
            low[k] = MIN(low[k], glms_vec3_dot(point, axes[k]) + slopes.raw[k] * depth);
            high[k] = MAX(high[k], glms_vec3_dot(point, axes[k]) - slopes.raw[k] * depth);
        }
    }
    for (int k = 0; k < 2; k++)
        eye_depth = MIN(eye_depth, (low[k] - high[k]) / (2 * slopes.raw[k]));
    camera.at = glms_vec3_scale(forward, eye_depth);
    for (int k = 0; k < 2; k++) {
        vec2s limits = {{high[k] + slopes.raw[k] * eye_depth, low[k] - slopes.raw[k] * eye_depth}};
        camera.at = glms_vec3_muladds(
            axes[k], centre_eye(subject, forward, axes[k], eye_depth, limits), camera.at);
    }
    camera.look_at = glms_vec3_muladds(forward, mean_depth - eye_depth, camera.at);
    return camera;
}

/* The share of the picture in which the set is well in front of the crowd, apart from its floor. */
static float foreground_share(const ThrCamera *camera, const ThrOccluders *occluders, float aspect,
                              float floor)
{
    const int columns = 12, rows = 8;
    ThrFrustum frustum = thr_frustum_new(camera, aspect, (ThrBox){0});
    float depth = 0.7f * glms_vec3_distance(camera->at, camera->look_at);
    int blocked = 0;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            vec2s place = {{(2.0f * column + 1) / columns - 1, (2.0f * row + 1) / rows - 1}};
            vec3s point = thr_frustum_unproject(&frustum, place, depth);
            if (point.y < floor && camera->at.y > floor)
                point =
                    glms_vec3_lerp(point, camera->at, (point.y - floor) / (point.y - camera->at.y));
            blocked += is_hidden(point, camera->at, occluders);
        }
    }
    return (float)blocked / (columns * rows);
}

/* People should be large, in sight, and spread over the picture. Beyond that, a view reads best
 * when it is low, has the sun over one shoulder, and is not square to the plan's axes, along which
 * most sets are built. */
static Candidate judge(const Setup *setup, const ThrCamera *camera)
{
    const GArray *subject = setup->subject;
    float size = logf(LENS / camera->lens), shown = 0, floor = 0;
    ThrFrustum frustum = thr_frustum_new(camera, setup->aspect, (ThrBox){0});
    ThrBox covered = THR_BOX_EMPTY;
    for (guint i = 0; i < subject->len; i++) {
        vec3s place = g_array_index(subject, vec3s, i);
        size += logf(fmaxf(glms_vec3_distance(place, camera->at), MIN_CAMERA_DISTANCE)) /
                (float)subject->len;
        floor += place.y / (float)subject->len;
        vec3s waist = raised(place, WAIST_HEIGHT);
        vec2s seen_at = thr_frustum_project(&frustum, waist);
        if (thr_frustum_depth(&frustum, waist) < 1 || fmaxf(fabsf(seen_at.x), fabsf(seen_at.y)) > 1)
            continue;
        thr_box_add(&covered, (vec3s){{seen_at.x, seen_at.y, 0}});
        /* A face over a parapet counts for half. */
        if (!is_hidden(waist, camera->at, setup->occluders))
            shown += 1 / (float)subject->len;
        else if (!is_hidden(raised(place, FACE_HEIGHT), camera->at, setup->occluders))
            shown += 0.5f / (float)subject->len;
    }
    vec3s away = glms_vec3_normalize(glms_vec3_sub(camera->at, camera->look_at));
    vec3s sun = thr_sun_direction();
    float bearing = atan2f(away.x, away.z);
    float from_sun = fabsf(thr_wrap_angle(bearing - atan2f(sun.x, sun.z)));
    /* With the sun right behind the camera, everyone hides their own shadow. */
    float lighting =
        MIN(from_sun / glm_rad(50), 1 - 0.8f * (from_sun - glm_rad(50)) / glm_rad(130));
    vec3s spread = glms_vec3_adds(
        glms_vec3_maxv(glms_vec3_sub(covered.high, covered.low), GLMS_VEC3_ZERO), 0.3f);
    float foreground =
        foreground_share(camera, setup->occluders, setup->aspect, floor + WAIST_HEIGHT);
    float score = -size + SPREAD_WEIGHT * logf(spread.x * spread.y) +
                  VISIBILITY_WEIGHT * logf(shown + 0.01f) - FOREGROUND_WEIGHT * foreground -
                  ELEVATION_WEIGHT * away.y * away.y + LIGHTING_WEIGHT * lighting +
                  OBLIQUE_WEIGHT * sqrtf(fabsf(sinf(2 * bearing)));
    return (Candidate){*camera, score, shown};
}

/* The `number`th of BEARINGS directions, so many degrees down. */
static vec3s direction_of(guint number, float degrees)
{
    float down = glm_rad(degrees), bearing = THR_TAU * (float)(number % BEARINGS) / BEARINGS;
    return (vec3s){{sinf(bearing) * cosf(down), -sinf(down), cosf(bearing) * cosf(down)}};
}

static void keep_better(Candidate *best, Candidate other)
{
    if (other.score > best->score)
        *best = other;
}

/* Among cameras that hold the whole subject. */
static Candidate choose_outside(const Setup *setup)
{
    static const float elevations[] = {22, 30, 40, 52, 66, 84}; /* degrees */
    Candidate best = {.score = -INFINITY};
    for (guint i = 0; i < G_N_ELEMENTS(elevations) * BEARINGS; i++) {
        ThrCamera camera =
            fit_camera(setup->subject, direction_of(i, elevations[i / BEARINGS]), setup->aspect);
        keep_better(&best, judge(setup, &camera));
    }
    return best;
}

/* Aims at those who are in sight from `eye`, with the longest lens that holds them. */
static gboolean aim_from(const Setup *setup, vec3s eye, ThrCamera *camera)
{
    g_autoptr(GArray) seen = g_array_new(FALSE, FALSE, sizeof(vec3s));
    vec3s towards = GLMS_VEC3_ZERO;
    float distances = 0;
    for (guint i = 0; i < setup->subject->len; i++) {
        vec3s place = g_array_index(setup->subject, vec3s, i), waist = raised(place, WAIST_HEIGHT);
        if (is_hidden(waist, eye, setup->occluders))
            continue;
        g_array_append_val(seen, place);
        towards = glms_vec3_add(towards, glms_vec3_normalize(glms_vec3_sub(waist, eye)));
        distances += glms_vec3_distance(waist, eye);
    }
    if (glms_vec3_norm(towards) < 0.1f)
        return FALSE;
    *camera = (ThrCamera){
        .at = eye,
        .look_at = glms_vec3_add(eye, glms_vec3_scale_as(towards, distances / (float)seen->len)),
        .lens = LENS};
    ThrFrustum frustum = thr_frustum_new(camera, setup->aspect, (ThrBox){0});
    float extent = FILL;
    for (guint i = 0; i < 2 * seen->len; i++) {
        vec2s seen_at = thr_frustum_project(&frustum, extremity(seen, i));
        extent = fmaxf(extent, fmaxf(fabsf(seen_at.x), fabsf(seen_at.y)));
    }
    camera->lens = fmaxf(LENS * FILL / extent, WIDEST_LENS);
    return TRUE;
}

/* Among cameras that draw back from one of the people until they meet a wall or the ceiling. */
static Candidate choose_inside(const Setup *setup)
{
    static const float elevations[] = {3, 7, 14, 28}; /* degrees */
    const guint directions = G_N_ELEMENTS(elevations) * BEARINGS;
    Candidate best = {.score = -INFINITY};
    for (guint i = 0; i < ANCHORS * directions; i++) {
        guint anchor = (2 * (i / directions) + 1) * setup->subject->len / (2 * ANCHORS);
        vec3s head = raised(g_array_index(setup->subject, vec3s, anchor), HEAD_HEIGHT);
        vec3s forward = direction_of(i, elevations[i % directions / BEARINGS]);
        float room =
            MAX_RETREAT * thr_occluders_cast(setup->occluders, head,
                                             glms_vec3_muladds(forward, -MAX_RETREAT, head));
        vec3s eye = glms_vec3_muladds(forward, fminf(WALL_CLEARANCE - room, 0), head);
        float headroom = thr_occluders_cast(setup->occluders, eye, raised(eye, WALL_CLEARANCE));
        ThrCamera camera;
        if (aim_from(setup, raised(eye, (headroom - 1) * WALL_CLEARANCE), &camera))
            keep_better(&best, judge(setup, &camera));
    }
    return best;
}

ThrCamera thr_survey_camera(const ThrCrowdSurvey *survey, const ThrScene *scene, float aspect)
{
    g_autoptr(GArray) subject = choose_subject(survey);
    /* The set alone is not hidden by itself. */
    g_autoptr(ThrModel) set = survey->positions->len > 0 ? thr_set_model(scene, NULL, 0) : NULL;
    g_autoptr(ThrOccluders) occluders = thr_occluders_new(set);
    Setup setup = {subject, occluders, aspect};
    Candidate outside = choose_outside(&setup);
    if (outside.shown >= ENOUGH_SHOWN)
        return outside.camera;
    Candidate inside = choose_inside(&setup);
    return inside.shown > outside.shown && inside.score > outside.score ? inside.camera
                                                                        : outside.camera;
}
