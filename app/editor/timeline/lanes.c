#include "app/editor/timeline/lanes.h"

/* These constants are chosen by eye. */
#define MARGIN 14.0f /* pixels */
#define HANDLE_PIXELS 5.0f
#define MIN_NUMBER_PIXELS 48
#define ROW_PIXELS 16.0f
#define MAX_ROWS_PIXELS 128.0f /* more rows than fit in this get thinner */

static const ThrPlayState *play_state(const ThrLanes *lanes)
{
    return thr_playhead_state(lanes->playhead);
}

static double pixels_per_frame(const ThrLanes *lanes)
{
    return MAX(lanes->width - 2 * MARGIN, 1) / (double)MAX(play_state(lanes)->frame_count - 1, 1);
}

float thr_lanes_x(const ThrLanes *lanes, double frame)
{
    return MARGIN + (float)(frame * pixels_per_frame(lanes));
}

static gint64 frame_at(const ThrLanes *lanes, float x)
{
    return llround((x - MARGIN) / pixels_per_frame(lanes));
}

guint thr_lanes_step(const ThrLanes *lanes)
{
    static const guint factors[] = {1, 2, 5};
    for (guint power = 1;; power *= 10) {
        for (guint i = 0; i < G_N_ELEMENTS(factors); i++) {
            if (factors[i] * power * pixels_per_frame(lanes) >= MIN_NUMBER_PIXELS)
                return factors[i] * power;
        }
    }
}

static double end_of(const ThrScene *scene, const ThrEvent *event)
{
    return isnan(event->end) ? MAX(scene->duration, event->start) : event->end;
}

ThrBar thr_lanes_event(const ThrLanes *lanes, guint event)
{
    const ThrScene *scene = thr_project_scene(lanes->project);
    const ThrEvent *own = &scene->events.items[event];
    guint above = 0;
    guint sharing = 0;
    for (guint i = 0; i < scene->events.count; i++) {
        const ThrEvent *other = &scene->events.items[i];
        if (i == event ||
            (other->start < end_of(scene, own) && own->start < end_of(scene, other))) {
            above += i < event;
            sharing++;
        }
    }
    float height = (float)(THR_LANE_CLIPS - THR_LANE_EVENTS - 2) / (float)sharing;
    float left = thr_lanes_x(lanes, MIN(own->start, scene->duration) * scene->fps);
    float right = thr_lanes_x(lanes, MIN(end_of(scene, own), scene->duration) * scene->fps);
    return (ThrBar){left, MAX(right, left + HANDLE_PIXELS), THR_LANE_EVENTS + (float)above * height,
                    height};
}

static float row_height(guint rows)
{
    return MIN(ROW_PIXELS, MAX_ROWS_PIXELS / (float)MAX(rows, 1));
}

float thr_lanes_height(const ThrLanes *lanes)
{
    guint rows = thr_time_row_count(thr_project_scene(lanes->project));
    return THR_LANE_ROWS + (float)rows * row_height(rows);
}

ThrBar thr_lanes_row(const ThrLanes *lanes, guint row, float from, float to)
{
    const ThrScene *scene = thr_project_scene(lanes->project);
    float height = row_height(thr_time_row_count(scene));
    float left = thr_lanes_x(lanes, MIN(from, scene->duration) * scene->fps);
    float right = thr_lanes_x(lanes, MIN(to, scene->duration) * scene->fps);
    return (ThrBar){left, MAX(right, left + HANDLE_PIXELS), THR_LANE_ROWS + (float)row * height,
                    height > 4 ? height - 2 : height};
}

/* False if the point is not on the bar. */
static gboolean grip_bar(ThrBar bar, float x, float y, ThrLaneHandleKind *kind)
{
    if (y < bar.top || y >= bar.top + bar.height || x < bar.left - HANDLE_PIXELS ||
        x > bar.right + HANDLE_PIXELS)
        return FALSE;
    float edge = MIN(HANDLE_PIXELS, (bar.right - bar.left) / 4);
    *kind = x < bar.left + edge    ? THR_HANDLE_BAR_START
            : x > bar.right - edge ? THR_HANDLE_BAR_END
                                   : THR_HANDLE_BAR;
    return TRUE;
}

static gboolean find_event(const ThrLanes *lanes, float x, float y, ThrLaneHandle *handle)
{
    const ThrScene *scene = thr_project_scene(lanes->project);
    /* An event that is wrong is left out of the scene, and then the numbers of the others differ.
     */
    if (cJSON_GetArraySize(thr_project_get(lanes->project, "events")) != (int)scene->events.count)
        return FALSE;
    for (guint i = 0; i < scene->events.count; i++) {
        ThrLaneHandleKind kind;
        if (!grip_bar(thr_lanes_event(lanes, i), x, y, &kind))
            continue;
        *handle = (ThrLaneHandle){.kind = kind,
                                  .start_key = "start",
                                  .end_key = "end",
                                  .start = scene->events.items[i].start,
                                  .end = scene->events.items[i].end};
        g_snprintf(handle->item, sizeof handle->item, "events[%u]", i);
        return TRUE;
    }
    return FALSE;
}

/* A drag of any repeat changes the time that is written, and so all of them. */
static ThrLaneHandle row_handle(const ThrScene *scene, const ThrTimeRow *row, int part,
                                ThrLaneHandleKind kind)
{
    ThrLaneHandle handle = {.kind = THR_HANDLE_PLAYHEAD};
    if (part >= 0 && row->is_gate) {
        ThrTimeSpan span = scene->gates.items[row->index].open.items[part];
        handle = (ThrLaneHandle){.kind = kind, .start = span.from, .end = span.to};
        g_snprintf(handle.start_key, sizeof handle.start_key, "open[%d][0]", part);
        g_snprintf(handle.end_key, sizeof handle.end_key, "open[%d][1]", part);
    } else if (part >= 0) {
        const ThrCue *cue = &scene->cues.items[row->index];
        handle = (ThrLaneHandle){.kind = THR_HANDLE_BAR,
                                 .start_key = "at",
                                 .start = isnan(cue->at) ? cue->every : cue->at,
                                 .end = NAN};
    }
    g_autofree char *place = thr_time_row_place(row);
    g_strlcpy(handle.item, place, sizeof handle.item);
    return handle;
}

static gboolean find_row_bar(const ThrLanes *lanes, float x, float y, ThrLaneHandle *handle)
{
    const ThrScene *scene = thr_project_scene(lanes->project);
    g_autoptr(GArray) rows = thr_time_rows_new(lanes->live, scene);
    for (guint i = 0; i < rows->len; i++) {
        const ThrTimeRow *row = &g_array_index(rows, ThrTimeRow, i);
        for (guint k = 0; k < row->bars->len; k++) {
            ThrTimeBar bar = g_array_index(row->bars, ThrTimeBar, k);
            ThrLaneHandleKind kind;
            if (grip_bar(thr_lanes_row(lanes, i, bar.from, bar.to), x, y, &kind)) {
                *handle = row_handle(scene, row, bar.part, kind);
                return TRUE;
            }
        }
    }
    return FALSE;
}

ThrLaneHandle thr_lanes_handle_at(const ThrLanes *lanes, float x, float y)
{
    ThrLaneHandle handle;
    if (y >= THR_LANE_ROWS ? find_row_bar(lanes, x, y, &handle) : find_event(lanes, x, y, &handle))
        return handle;
    if (y >= THR_LANE_PROGRESS - 4 && y < THR_LANE_EVENTS) {
        if (fabsf(x + 3 - thr_lanes_x(lanes, play_state(lanes)->first)) < HANDLE_PIXELS + 1)
            return (ThrLaneHandle){THR_HANDLE_RANGE_START};
        if (fabsf(x - 3 - thr_lanes_x(lanes, play_state(lanes)->last)) < HANDLE_PIXELS + 1)
            return (ThrLaneHandle){THR_HANDLE_RANGE_END};
    }
    return (ThrLaneHandle){THR_HANDLE_PLAYHEAD};
}

void thr_lanes_press(ThrLanes *lanes, float x, float y)
{
    lanes->handle = thr_lanes_handle_at(lanes, x, y);
    lanes->press = x;
    if (*lanes->handle.item)
        thr_project_select(lanes->project, lanes->handle.item, THR_SELECT_ONLY);
    if (lanes->handle.kind == THR_HANDLE_PLAYHEAD) {
        thr_playhead_set_playing(lanes->playhead, FALSE);
        thr_lanes_drag(lanes, x);
    }
}

static void set_time(const ThrLanes *lanes, const char *key, double seconds)
{
    g_autofree char *place = thr_place_member(lanes->handle.item, key);
    thr_project_set(lanes->project, place, cJSON_CreateNumber(round(seconds * 100) / 100));
}

/* An event without an end keeps none until that edge is dragged. */
static void drag_bar(ThrLanes *lanes, float x)
{
    const double shortest = 0.1;
    const ThrLaneHandle *handle = &lanes->handle;
    const ThrPlayState *state = play_state(lanes);
    double shift = (double)(frame_at(lanes, x) - frame_at(lanes, lanes->press)) / state->fps;
    double last = (state->frame_count - 1) / state->fps;
    if (!lanes->editing && fabsf(x - lanes->press) < 2)
        return;
    if (!lanes->editing)
        thr_project_begin(lanes->project, _("Change Time"));
    lanes->editing = TRUE;
    if (handle->kind == THR_HANDLE_BAR_END) {
        set_time(lanes, handle->end_key,
                 MAX(fmin(handle->end, last) + shift, handle->start + shortest));
    } else if (handle->kind == THR_HANDLE_BAR_START) {
        set_time(lanes, handle->start_key,
                 MAX(MIN(handle->start + shift, fmin(handle->end, last) - shortest), 0));
    } else {
        shift = MAX(MIN(shift, last - handle->start), -handle->start);
        set_time(lanes, handle->start_key, handle->start + shift);
        if (!isnan(handle->end))
            set_time(lanes, handle->end_key, handle->end + shift);
    }
    thr_project_notify(lanes->project);
}

void thr_lanes_drag(ThrLanes *lanes, float x)
{
    const ThrPlayState *state = play_state(lanes);
    gint64 frame = frame_at(lanes, x);
    if (lanes->handle.kind == THR_HANDLE_PLAYHEAD)
        thr_playhead_seek(lanes->playhead, frame);
    else if (lanes->handle.kind == THR_HANDLE_RANGE_START)
        thr_playhead_set_range(lanes->playhead, MIN(frame, state->last), state->last);
    else if (lanes->handle.kind == THR_HANDLE_RANGE_END)
        thr_playhead_set_range(lanes->playhead, state->first, MAX(frame, state->first));
    else
        drag_bar(lanes, x);
}

void thr_lanes_release(ThrLanes *lanes)
{
    gboolean edited = lanes->editing;
    lanes->editing = FALSE;
    if (edited)
        thr_project_end(lanes->project);
}
