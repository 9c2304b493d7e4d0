/* Which clips the mannequin has. */
#include "motion/mannequin/mannequin.h"
#include "motion/mannequin/moves/idle.h"
#include "motion/mannequin/moves/routine.h"

typedef struct {
    float speed;  /* metres a second */
    float radius; /* of the turn, made to both sides; 0 goes straight */
} Course;

static const Course walks[] = {
    {0.2f}, {0.4f},        {0.6f},        {0.85f},      {1.1f},       {1.35f},
    {1.6f}, {1.9f},        {0.3f, 0.3f},  {0.6f, 0.5f}, {0.6f, 1.4f}, {1, 0.8f},
    {1, 2}, {1.35f, 1.4f}, {1.35f, 3.5f}, {1.7f, 2.5f},
};

static const Course runs[] = {
    {2.2f}, {2.8f}, {3.4f}, {4}, {5}, {2.4f, 2}, {2.8f, 5}, {4, 6},
};

/* `sign` is 1 to the left and -1 to the right. */
static ThrClip *make_loop(const ThrSkeleton *skeleton, const char *kind, ThrGait gait, float radius,
                          float sign)
{
    const char *way = radius == 0 ? "forward" : sign > 0 ? "left" : "right";
    g_autofree char *state = g_strdup_printf("%s_%s", kind, way);
    g_autoptr(GString) name = g_string_new(state);
    g_string_append_printf(name, "_%.0f", 100 * gait.speed);
    ThrPace step = {gait, {{0, gait.speed}}};
    if (radius > 0) {
        g_string_append_printf(name, "_r%.0f", 100 * radius);
        step.turn = sign * glm_deg(gait.speed / radius);
        /* Steps shorten in a turn, so that the outer one is no longer than a straight one. */
        step.gait.cycle /= 1 + 0.06f / radius;
    }
    ThrClip *clip = thr_routine_clip(skeleton, name->str, state, (ThrPace[]){step, step, step}, 3);
    clip->loops = TRUE;
    return clip;
}

static void add_loops(GPtrArray *clips, const ThrSkeleton *skeleton, const char *kind, ThrGait gait,
                      float radius)
{
    g_ptr_array_add(clips, make_loop(skeleton, kind, gait, radius, 1));
    if (radius > 0)
        g_ptr_array_add(clips, make_loop(skeleton, kind, gait, radius, -1));
}

GPtrArray *thr_mannequin_clips(const ThrSkeleton *skeleton)
{
    g_assert(skeleton->joint_count == THR_MANNEQUIN_JOINTS);
    GPtrArray *clips = g_ptr_array_new_with_free_func((GDestroyNotify)thr_clip_free);
    thr_mannequin_add_idles(clips, skeleton);
    for (guint i = 0; i < G_N_ELEMENTS(walks); i++)
        add_loops(clips, skeleton, "walk", thr_gait_walk(walks[i].speed), walks[i].radius);
    for (guint i = 0; i < G_N_ELEMENTS(runs); i++)
        add_loops(clips, skeleton, "run", thr_gait_run(runs[i].speed), runs[i].radius);
    return clips;
}
