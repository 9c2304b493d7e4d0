#include "app/render/framing.h"

#include "app/render/renderer.h"
#include "base/random.h"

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
/* The weights of the terms of a camera's score, relative to the logarithm of people's size. */
#define SPREAD_WEIGHT 0.6f
#define VISIBILITY_WEIGHT 2.5f
#define FOREGROUND_WEIGHT 2.5f
#define ELEVATION_WEIGHT 0.9f
#define LIGHTING_WEIGHT 0.4f
#define OBLIQUE_WEIGHT 0.1f

/* A side of a building or a stretch of wall. */
typedef struct {
    vec2s from, to;
    float height;
} Occluder;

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

/* Only those are kept that are near and tall enough to come between a camera and `subject`. */
static void add_occluders(GArray *occluders, const ThrPoints *points, gboolean closed, float height,
                          ThrBox subject)
{
    float reach = 3 * height;
    for (guint i = 0; i + !closed < points->count && height > WAIST_HEIGHT; i++) {
        Occluder occluder = {points->items[i], points->items[(i + 1) % points->count], height};
        vec2s low = glms_vec2_subs(glms_vec2_minv(occluder.from, occluder.to), reach);
        vec2s high = glms_vec2_adds(glms_vec2_maxv(occluder.from, occluder.to), reach);
        if (high.x > subject.low.x && low.x < subject.high.x && high.y > -subject.high.z &&
            low.y < -subject.low.z)
            g_array_append_val(occluders, occluder);
    }
}

static GArray *find_occluders(const ThrScene *scene, const GArray *subject)
{
    ThrBox box = THR_BOX_EMPTY;
    for (guint i = 0; i < subject->len; i++)
        thr_box_add(&box, g_array_index(subject, vec3s, i));
    GArray *occluders = g_array_new(FALSE, FALSE, sizeof(Occluder));
    for (guint i = 0; i < scene->buildings.count; i++) {
        const ThrBuilding *building = &scene->buildings.items[i];
        add_occluders(occluders, &building->outline, TRUE, building->height, box);
    }
    for (guint i = 0; i < scene->walls.count; i++) {
        const ThrWall *wall = &scene->walls.items[i];
        add_occluders(occluders, &wall->points, wall->closed, wall->height, box);
    }
    return occluders;
}

static gboolean is_hidden(vec3s place, vec3s eye, const GArray *occluders)
{
    vec2s start = {{place.x, -place.z}};
    vec2s sight = {{eye.x - place.x, place.z - eye.z}};
    for (guint i = 0; i < occluders->len; i++) {
        const Occluder *occluder = &g_array_index(occluders, Occluder, i);
        vec2s side = glms_vec2_sub(occluder->to, occluder->from);
        vec2s offset = glms_vec2_sub(occluder->from, start);
        float determinant = glms_vec2_cross(sight, side);
        float on_sight = glms_vec2_cross(offset, side) / determinant;
        float on_side = glms_vec2_cross(offset, sight) / determinant;
        if (on_sight > 0 && on_sight < 1 && on_side >= 0 && on_side <= 1 &&
            glm_lerp(place.y, eye.y, on_sight) < occluder->height)
            return TRUE;
    }
    return FALSE;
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

/* The share of the picture in which the set is well in front of the crowd. */
static float foreground_share(const ThrCamera *camera, const GArray *occluders, float aspect)
{
    const int columns = 12, rows = 8;
    ThrFrustum frustum = thr_frustum_new(camera, aspect, (ThrBox){0});
    float depth = 0.7f * glms_vec3_distance(camera->at, camera->look_at);
    int blocked = 0;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            vec2s place = {{(2.0f * column + 1) / columns - 1, (2.0f * row + 1) / rows - 1}};
            vec3s point = thr_frustum_unproject(&frustum, place, depth);
            if (point.y < 0)
                point = glms_vec3_lerp(point, camera->at, point.y / (point.y - camera->at.y));
            blocked += is_hidden(point, camera->at, occluders);
        }
    }
    return (float)blocked / (columns * rows);
}

/* People should be large, in sight, and spread over the picture. Beyond that, a view reads best
 * when it is low, has the sun over one shoulder, and is not square to the plan's axes, along which
 * most sets are built. */
static float score(const ThrCamera *camera, const GArray *subject, const GArray *occluders,
                   float aspect)
{
    float size = 0;
    float shown = 0;
    ThrFrustum frustum = thr_frustum_new(camera, aspect, (ThrBox){0});
    ThrBox covered = THR_BOX_EMPTY;
    for (guint i = 0; i < subject->len; i++) {
        vec3s place = g_array_index(subject, vec3s, i);
        size += logf(glms_vec3_distance(place, camera->at)) / (float)subject->len;
        vec2s seen_at = thr_frustum_project(&frustum, place);
        thr_box_add(&covered, (vec3s){{seen_at.x, seen_at.y, 0}});
        place.y += WAIST_HEIGHT;
        shown += (float)!is_hidden(place, camera->at, occluders) / (float)subject->len;
    }
    vec3s away = glms_vec3_normalize(glms_vec3_sub(camera->at, camera->look_at));
    vec3s sun = thr_sun_direction();
    float bearing = atan2f(away.x, away.z);
    float from_sun = fabsf(thr_wrap_angle(bearing - atan2f(sun.x, sun.z)));
    /* With the sun right behind the camera, everyone hides their own shadow. */
    float lighting =
        MIN(from_sun / glm_rad(50), 1 - 0.8f * (from_sun - glm_rad(50)) / glm_rad(130));
    vec3s spread = glms_vec3_adds(glms_vec3_sub(covered.high, covered.low), 0.3f);
    return -size + SPREAD_WEIGHT * logf(spread.x * spread.y) +
           VISIBILITY_WEIGHT * logf(shown + 0.01f) -
           FOREGROUND_WEIGHT * foreground_share(camera, occluders, aspect) -
           ELEVATION_WEIGHT * away.y * away.y + LIGHTING_WEIGHT * lighting +
           OBLIQUE_WEIGHT * sqrtf(fabsf(sinf(2 * bearing)));
}

ThrCamera thr_survey_camera(const ThrCrowdSurvey *survey, const ThrScene *scene, float aspect)
{
    static const float elevations[] = {22, 30, 40, 52, 66, 84}; /* degrees */
    g_autoptr(GArray) subject = choose_subject(survey);
    g_autoptr(GArray) occluders = find_occluders(scene, subject);
    /* The set alone is not hidden by itself. */
    if (survey->positions->len == 0)
        g_array_set_size(occluders, 0);
    ThrCamera best = {0};
    float best_score = -INFINITY;
    for (guint i = 0; i < G_N_ELEMENTS(elevations) * BEARINGS; i++) {
        float down = glm_rad(elevations[i / BEARINGS]);
        float bearing = THR_TAU * (float)(i % BEARINGS) / BEARINGS;
        vec3s forward = {{sinf(bearing) * cosf(down), -sinf(down), cosf(bearing) * cosf(down)}};
        ThrCamera camera = fit_camera(subject, forward, aspect);
        float its_score = score(&camera, subject, occluders, aspect);
        if (its_score > best_score) {
            best = camera;
            best_score = its_score;
        }
    }
    return best;
}
