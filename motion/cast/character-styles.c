/* Sorts a character's own takes into styles, such as a zombie's and a soldier's. */
#include "motion/cast/casting.h"

/* By thr_style_distance(). Captures of one actor's plain walks lie within the first. */
#define ONE_STYLE_WITHIN 0.16f
#define MAX_STYLES 8           /* each needs its own copy of the built-in clips */
#define IDLE_SUITS_WITHIN 0.3f /* of a walk, by thr_style_posture_distance() */

static gboolean has_plain_loop(const GPtrArray *clips, const char *state)
{
    for (guint i = 0; i < clips->len; i++) {
        const ThrClip *clip = clips->pdata[i];
        if (clip->loops && !clip->makeshift && g_str_equal(clip->state, state))
            return TRUE;
    }
    return FALSE;
}

/* A soldier stands with his rifle as he walks with it, but a stroller does not aim one. */
static gboolean suits_a_walk(const ThrClip *idle, const GPtrArray *all, const ThrSkeleton *skeleton)
{
    g_auto(ThrStyle) standing = thr_style_read(idle, skeleton);
    for (guint i = 0; i < all->len; i++) {
        if (!thr_style_is_better_walk(all->pdata[i], NULL))
            continue;
        g_auto(ThrStyle) walking = thr_style_read(all->pdata[i], skeleton);
        if (thr_style_posture_distance(&standing, &walking) < IDLE_SUITS_WITHIN)
            return TRUE;
    }
    return FALSE;
}

gboolean thr_casting_wants_clip(const ThrCasting *casting, const ThrClip *clip, gboolean is_match,
                                const GPtrArray *all)
{
    if (!clip->makeshift)
        return TRUE;
    if (g_str_equal(clip->state, "idle"))
        return !has_plain_loop(all, "idle") &&
               suits_a_walk(clip, all, &casting->character->model->skeleton);
    return !is_match || !has_plain_loop(all, "walk_forward");
}

/* The loop that shows a take's style, or NULL. */
static const ThrClip *leading_walk(const GPtrArray *clips, const ThrFoundTake *take)
{
    const ThrClip *best = NULL;
    for (guint i = take->first_clip; i < take->first_clip + take->clip_count; i++) {
        if (thr_style_is_better_walk(clips->pdata[i], best))
            best = clips->pdata[i];
    }
    return best;
}

/* Returns the number, from 1, of the style that the walk belongs to, which is added if it is new.
 */
static guint find_style(GArray *styles, const ThrClip *walk, const ThrSkeleton *skeleton)
{
    ThrStyle style = thr_style_read(walk, skeleton);
    guint nearest = 0;
    float min_distance = styles->len < MAX_STYLES ? ONE_STYLE_WITHIN : INFINITY;
    for (guint i = 0; i < styles->len; i++) {
        float distance = thr_style_distance(&style, &g_array_index(styles, ThrStyle, i));
        if (distance < min_distance) {
            min_distance = distance;
            nearest = i + 1;
        }
    }
    if (nearest > 0) {
        thr_style_clear(&style);
        return nearest;
    }
    g_array_append_val(styles, style);
    return styles->len;
}

GArray *thr_casting_find_styles(const ThrCasting *casting)
{
    const GPtrArray *clips = casting->character->clips;
    const ThrSkeleton *skeleton = &casting->character->model->skeleton;
    GArray *styles = g_array_new(FALSE, FALSE, sizeof(ThrStyle));
    g_array_set_clear_func(styles, (GDestroyNotify)thr_style_clear);
    for (guint i = 0; i < casting->found->takes.count; i++) {
        const ThrFoundTake *take = &casting->found->takes.items[i];
        const ThrClip *walk = leading_walk(clips, take);
        guint style = walk ? find_style(styles, walk, skeleton) : 0;
        for (guint j = take->first_clip; j < take->first_clip + take->clip_count; j++)
            ((ThrClip *)clips->pdata[j])->style = style;
    }
    return styles;
}
