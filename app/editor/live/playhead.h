/* The current frame and how it moves. For the main thread. It signals "changed". */
#pragma once

#include <glib-object.h>

typedef struct {
    guint frame;
    guint frame_count;
    double fps;
    guint first, last; /* the range that is played, inclusive */
    gboolean playing, loops;
} ThrPlayState;

#define THR_TYPE_PLAYHEAD (thr_playhead_get_type())
G_DECLARE_FINAL_TYPE(ThrPlayhead, thr_playhead, THR, PLAYHEAD, GObject)

ThrPlayhead *thr_playhead_new(void);
const ThrPlayState *thr_playhead_state(ThrPlayhead *playhead);

/* Keeps the playhead and range at the same times in seconds, or the range at the shot's end. */
void thr_playhead_set_shot(ThrPlayhead *playhead, guint frame_count, double fps);

/* Frames are clamped to the shot. */
void thr_playhead_seek(ThrPlayhead *playhead, gint64 frame);
void thr_playhead_set_range(ThrPlayhead *playhead, gint64 first, gint64 last);
/* From the end of the range, or outside it, playing starts at its start. */
void thr_playhead_set_playing(ThrPlayhead *playhead, gboolean playing);
void thr_playhead_set_loops(ThrPlayhead *playhead, gboolean loops);

/* Advances by `seconds`, dropping frames to keep real time. Waits at the last `ready` frame. */
void thr_playhead_advance(ThrPlayhead *playhead, double seconds, guint ready);
