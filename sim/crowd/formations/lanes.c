#include "sim/crowd/formations/lanes.h"

/* Chosen by eye. */
#define CLOSEST_FILES 0.1f  /* metres between bodies side by side */
#define CLOSEST_RANKS 0.3f  /* and one behind another, in a gap */
#define TAPER 0.22f         /* metres that a side moves in for each metre along */
#define STAGGER_LENGTH 4.0f /* metres in which neighbours drop back before they fall in */
#define BEND_SHARE 0.5f     /* of a bend's radius that lanes may lie inside it */
#define BEND_POINTS 2       /* to each side, over which a bend is measured */
#define FASTEST_FILE 1.22f  /* times the formation's speed */
#define PACE_TAPER 0.04f    /* by which the pace falls from one sample to the next */
#define SLOPE_SLOWING 4.0f  /* as on stairs: see kernels/crowd/floors.cl */

/* The column at one point of the line. */
typedef struct {
    vec2s room;    /* to the left, and to the right */
    float width;   /* from outer file to outer file */
    float stagger; /* from 0 to 1 */
    int depth;     /* how many ranks each becomes in the gap that is near */
} Section;

static void limit_by_bend(const ThrMidline *line, guint index, vec2s *room)
{
    guint before = MAX(index, BEND_POINTS) - BEND_POINTS;
    guint after = MIN(index + BEND_POINTS, line->points->len - 1);
    vec2s first = thr_midline_way(line, before);
    vec2s last = thr_midline_way(line, after);
    float bend = plane_distance(first, last) / ((after - before) * THR_MIDLINE_STEP);
    float *inner = plane_cross(first, last) > 0 ? &room->x : &room->y;
    if (*inner * bend > BEND_SHARE)
        *inner = BEND_SHARE / bend;
}

/* Spreads each narrow place both ways along the line. */
static void taper(Section *sections, guint count)
{
    for (guint i = 1; i < 2 * count - 1; i++) {
        Section *to = &sections[i < count ? i : 2 * count - 2 - i];
        const Section *from = i < count ? to - 1 : to + 1;
        to->room = glms_vec2_minv(to->room, glms_vec2_adds(from->room, TAPER * THR_MIDLINE_STEP));
        to->stagger = MAX(to->stagger, from->stagger - THR_MIDLINE_STEP / STAGGER_LENGTH);
    }
}

static Section *measure_sections(const ThrMidline *line, const ThrFormation *formation,
                                 float closest)
{
    guint count = line->points->len;
    int files = (int)formation->files;
    Section *sections = g_new0(Section, count);
    for (guint i = 0; i < count; i++) {
        sections[i].room =
            glms_vec2_maxv(thr_midline_room(line, i, 2 * line->half_width), VEC2(0, 0));
        limit_by_bend(line, i, &sections[i].room);
    }
    taper(sections, count);
    for (guint i = 0; i < count; i++) {
        Section *section = &sections[i];
        section->width = MIN(section->room.x + section->room.y, 2 * line->half_width);
        int abreast = MIN(1 + (int)(section->width / closest + 1e-3f), files);
        section->depth = (files + abreast - 1) / abreast;
        section->stagger = section->depth > 1;
    }
    taper(sections, count);
    for (guint i = 1; i < 2 * count - 1; i++) {
        Section *to = &sections[i < count ? i : 2 * count - 2 - i];
        const Section *from = i < count ? to - 1 : to + 1;
        if (to->stagger > 0 && from->stagger > 0)
            to->depth = MAX(to->depth, from->depth);
    }
    return sections;
}

/* Metres to the left of the line. */
static float file_offset(const Section *section, int files, int file, float closest)
{
    float middle =
        CLAMP(0, section->width / 2 - section->room.y, section->room.x - section->width / 2);
    float spread = (files - 1) / 2.0f - file;
    if (section->depth == 1 || section->width >= (files - 1) * closest)
        return middle + spread * section->width / MAX(files - 1, 1);
    int abreast = (files + section->depth - 1) / section->depth;
    int column = file / section->depth;
    float merged = ((files - 1) - section->width / closest) / (files - abreast);
    return middle + closest * glm_lerp(spread, (abreast - 1) / 2.0f - column, MIN(merged, 1));
}

/* The point before a progress, searching from `point`, and the share of the way to the next. */
static guint seek(const ThrFormationLanes *lanes, guint count, guint point, float progress,
                  float *share)
{
    const float *along = lanes->point_progress;
    while (point > 0 && along[point] > progress)
        point--;
    while (point + 2 < count && along[point + 1] <= progress)
        point++;
    *share = glm_clamp_zo((progress - along[point]) / MAX(along[point + 1] - along[point], 1e-6f));
    return point;
}

typedef struct {
    const ThrMidline *line;
    const ThrFormation *formation;
    const Section *sections;
    float closest;
} Column;

static vec2s file_point(const Column *column, guint point, int file)
{
    return plane_mul_add(thr_midline_at(column->line, point)->point.at,
                         plane_left_perp(thr_midline_way(column->line, point)),
                         file_offset(&column->sections[point], (int)column->formation->files, file,
                                     column->closest));
}

static void add_sample(ThrFormationLanes *lanes, const Column *column, guint *point, float progress)
{
    const ThrMidline *line = column->line;
    guint files = column->formation->files;
    float share;
    *point = seek(lanes, line->points->len, *point, progress, &share);
    const Section *section = &column->sections[*point];
    int depth = MAX(section[0].depth, section[1].depth);
    float stagger = glm_lerp(section[0].stagger, section[1].stagger, share);
    for (int file = 0; file < (int)files; file++) {
        float own_share;
        float behind = stagger * (file % depth) * column->formation->rank_gap / depth;
        guint own = seek(lanes, line->points->len, *point, progress - behind, &own_share);
        vec2s at = glms_vec2_lerp(file_point(column, own, file), file_point(column, own + 1, file),
                                  own_share);
        g_array_append_val(lanes->lanes, at);
    }
    const vec2s *row = &g_array_index(lanes->lanes, vec2s, lanes->lanes->len - files);
    ThrLayerPoint middle = thr_midline_at(line, *point)->point;
    CourseSample sample = {
        .at = glms_vec2_lerp(row[0], row[files - 1], 0.5f),
        .way = glms_vec2_normalize(glms_vec2_lerp(thr_midline_way(line, *point),
                                                  thr_midline_way(line, *point + 1), share)),
        .z = glm_lerp(thr_world_point(line->world, middle).z,
                      thr_world_point(line->world, thr_midline_at(line, *point + 1)->point).z,
                      share),
        .half_width = section->width / 2,
    };
    sample.z = isnan(sample.z) ? 0 : sample.z;
    g_array_append_val(lanes->samples, sample);
    g_array_append_val(lanes->middles, middle);
}

/* The pace is such that no file goes too fast, and it falls in good time. */
static void set_paces(ThrFormationLanes *lanes, guint files)
{
    CourseSample *samples = (CourseSample *)lanes->samples->data;
    const vec2s *points = (const vec2s *)lanes->lanes->data;
    guint last = lanes->samples->len - 1;
    samples[last].pace = 1;
    for (guint i = last; i-- > 0;) {
        guint from = MAX(i, 1) - 1;
        guint to = MIN(i + 2, last);
        float longest = 1e-6f;
        for (guint file = 0; file < files; file++)
            longest = MAX(longest,
                          plane_distance(points[from * files + file], points[to * files + file]));
        float slope = MIN(fabsf(samples[to].z - samples[from].z) / longest, 1);
        float pace = MIN(FASTEST_FILE * (to - from) * LANE_STEP / longest, 1) /
                     (1 + SLOPE_SLOWING * slope * slope);
        samples[i].pace = MIN(pace, samples[i + 1].pace + PACE_TAPER);
    }
}

void thr_lanes_init(ThrFormationLanes *lanes, const ThrMidline *line, const ThrFormation *formation)
{
    guint count = line->points->len;
    *lanes = (ThrFormationLanes){.samples = g_array_new(FALSE, FALSE, sizeof(CourseSample)),
                                 .lanes = g_array_new(FALSE, FALSE, sizeof(vec2s)),
                                 .middles = g_array_new(FALSE, FALSE, sizeof(ThrLayerPoint)),
                                 .point_progress = g_new0(float, count)};
    float closest = MIN(2 * line->radius + CLOSEST_FILES, formation->file_gap);
    g_autofree Section *sections = measure_sections(line, formation, closest);
    for (guint i = 1; i < count; i++) {
        float drawn_out =
            sections[i].depth * (2 * line->radius + CLOSEST_RANKS) / formation->rank_gap;
        lanes->point_progress[i] =
            lanes->point_progress[i - 1] + plane_distance(thr_midline_at(line, i - 1)->point.at,
                                                          thr_midline_at(line, i)->point.at) /
                                               glm_lerp(1, MAX(drawn_out, 1), sections[i].stagger);
    }
    Column column = {line, formation, sections, closest};
    guint samples = MAX((guint)ceilf(lanes->point_progress[count - 1] / LANE_STEP), 1) + 1;
    for (guint i = 0, point = 0; i < samples; i++)
        add_sample(lanes, &column, &point, i * LANE_STEP);
    set_paces(lanes, formation->files);
}

void thr_lanes_clear(ThrFormationLanes *lanes)
{
    g_clear_pointer(&lanes->samples, g_array_unref);
    g_clear_pointer(&lanes->lanes, g_array_unref);
    g_clear_pointer(&lanes->middles, g_array_unref);
    g_clear_pointer(&lanes->point_progress, g_free);
}
