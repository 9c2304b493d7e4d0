#include "app/editor/timeline/lanes.h"

/* These constants are chosen by eye. */
#define MARGIN 14.0f /* pixels */
#define HANDLE_PIXELS 5.0f
#define MIN_NUMBER_PIXELS 48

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

ThrLaneHandle thr_lanes_handle_at(const ThrLanes *lanes, float x, float y)
{
    const ThrScene *scene = thr_project_scene(lanes->project);
    /* An event that is wrong is left out of the scene, and then the numbers of the others differ.
     */
    gboolean numbered_alike =
        cJSON_GetArraySize(thr_project_get(lanes->project, "events")) == (int)scene->events.count;
    for (guint i = 0; numbered_alike && i < scene->events.count; i++) {
        ThrBar bar = thr_lanes_event(lanes, i);
        if (y < bar.top || y >= bar.top + bar.height || x < bar.left - HANDLE_PIXELS ||
            x > bar.right + HANDLE_PIXELS)
            continue;
        float edge = MIN(HANDLE_PIXELS, (bar.right - bar.left) / 4);
        return (ThrLaneHandle){x < bar.left + edge    ? THR_HANDLE_EVENT_START
                               : x > bar.right - edge ? THR_HANDLE_EVENT_END
                                                      : THR_HANDLE_EVENT,
                               i};
    }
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
    if (lanes->handle.kind >= THR_HANDLE_EVENT) {
        const ThrEvent *event =
            &thr_project_scene(lanes->project)->events.items[lanes->handle.event];
        g_autofree char *place = thr_place_item("events", lanes->handle.event);
        lanes->start = event->start;
        lanes->end = event->end;
        thr_project_select(lanes->project, place, THR_SELECT_ONLY);
    } else if (lanes->handle.kind == THR_HANDLE_PLAYHEAD) {
        thr_playhead_set_playing(lanes->playhead, FALSE);
        thr_lanes_drag(lanes, x);
    }
}

static void set_time(const ThrLanes *lanes, const char *key, double seconds)
{
    g_autofree char *place = g_strdup_printf("events[%u].%s", lanes->handle.event, key);
    thr_project_set(lanes->project, place, cJSON_CreateNumber(round(seconds * 100) / 100));
}

/* An event without an end keeps none until that edge is dragged. */
static void drag_event(ThrLanes *lanes, float x)
{
    const double shortest = 0.1;
    const ThrPlayState *state = play_state(lanes);
    double shift = (double)(frame_at(lanes, x) - frame_at(lanes, lanes->press)) / state->fps;
    double last = (state->frame_count - 1) / state->fps;
    if (!lanes->editing && fabsf(x - lanes->press) < 2)
        return;
    if (!lanes->editing)
        thr_project_begin(lanes->project, _("Move Event"));
    lanes->editing = TRUE;
    if (lanes->handle.kind == THR_HANDLE_EVENT_END) {
        set_time(lanes, "end", MAX(fmin(lanes->end, last) + shift, lanes->start + shortest));
    } else if (lanes->handle.kind == THR_HANDLE_EVENT_START) {
        set_time(lanes, "start",
                 MAX(MIN(lanes->start + shift, fmin(lanes->end, last) - shortest), 0));
    } else {
        shift = MAX(MIN(shift, last - lanes->start), -lanes->start);
        set_time(lanes, "start", lanes->start + shift);
        if (!isnan(lanes->end))
            set_time(lanes, "end", lanes->end + shift);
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
        drag_event(lanes, x);
}

void thr_lanes_release(ThrLanes *lanes)
{
    gboolean edited = lanes->editing;
    lanes->editing = FALSE;
    if (edited)
        thr_project_end(lanes->project);
}
