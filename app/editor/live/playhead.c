#include "app/editor/live/playhead.h"

#include <math.h>

struct _ThrPlayhead {
    GObject parent;
    ThrPlayState state;
    double fraction; /* of a frame that has passed since the current one */
};

G_DEFINE_FINAL_TYPE(ThrPlayhead, thr_playhead, G_TYPE_OBJECT)

static void thr_playhead_class_init(ThrPlayheadClass *class)
{
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void thr_playhead_init(ThrPlayhead *playhead)
{
    playhead->state = (ThrPlayState){.frame_count = 1, .fps = 24, .loops = TRUE};
}

ThrPlayhead *thr_playhead_new(void)
{
    return g_object_new(THR_TYPE_PLAYHEAD, NULL);
}

const ThrPlayState *thr_playhead_state(ThrPlayhead *playhead)
{
    return &playhead->state;
}

static guint within_shot(const ThrPlayState *state, gint64 frame)
{
    return (guint)CLAMP(frame, 0, (gint64)state->frame_count - 1);
}

static void emit_changed(ThrPlayhead *playhead)
{
    g_signal_emit_by_name(playhead, "changed");
}

void thr_playhead_set_shot(ThrPlayhead *playhead, guint frame_count, double fps)
{
    ThrPlayState *state = &playhead->state;
    if (frame_count == state->frame_count && fps == state->fps)
        return;
    gboolean to_end = state->last + 1 == state->frame_count;
    double ratio = fps / state->fps;
    state->frame_count = frame_count;
    state->fps = fps;
    state->frame = within_shot(state, llround(state->frame * ratio));
    state->first = within_shot(state, llround(state->first * ratio));
    state->last = within_shot(state, to_end ? frame_count : llround(state->last * ratio));
    emit_changed(playhead);
}

void thr_playhead_seek(ThrPlayhead *playhead, gint64 frame)
{
    if (within_shot(&playhead->state, frame) == playhead->state.frame)
        return;
    playhead->state.frame = within_shot(&playhead->state, frame);
    playhead->fraction = 0;
    emit_changed(playhead);
}

void thr_playhead_set_range(ThrPlayhead *playhead, gint64 first, gint64 last)
{
    playhead->state.first = within_shot(&playhead->state, MIN(first, last));
    playhead->state.last = within_shot(&playhead->state, MAX(first, last));
    emit_changed(playhead);
}

void thr_playhead_set_playing(ThrPlayhead *playhead, gboolean playing)
{
    ThrPlayState *state = &playhead->state;
    if (!playing == !state->playing)
        return;
    state->playing = playing;
    playhead->fraction = 0;
    if (playing && (state->frame < state->first || state->frame >= state->last))
        state->frame = state->first;
    emit_changed(playhead);
}

void thr_playhead_set_loops(ThrPlayhead *playhead, gboolean loops)
{
    playhead->state.loops = loops;
    emit_changed(playhead);
}

void thr_playhead_advance(ThrPlayhead *playhead, double seconds, guint ready)
{
    ThrPlayState *state = &playhead->state;
    if (!state->playing)
        return;
    double whole;
    playhead->fraction = modf(playhead->fraction + seconds * state->fps, &whole);
    guint64 frame = state->frame + (guint64)whole;
    if (ready <= state->last && frame >= ready) {
        frame = MAX(state->frame, MAX(ready, 1) - 1);
    } else if (frame > state->last && state->loops) {
        frame = state->first + (frame - state->last - 1) % (state->last - state->first + 1);
    } else if (frame > state->last) {
        frame = state->last;
        state->playing = FALSE;
    }
    if (frame != state->frame || !state->playing) {
        state->frame = (guint)frame;
        emit_changed(playhead);
    }
}
