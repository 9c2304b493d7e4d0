#include "motion/export/crowd/clips.h"

ThrCrowdClips *thr_crowd_clips_new(const ThrCharacter *character)
{
    ThrCrowdClips *clips = g_new(ThrCrowdClips, 1);
    *clips = (ThrCrowdClips){
        .character = character,
        .layered = g_array_new(FALSE, FALSE, sizeof(ThrSharedClip)),
        .numbers = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL),
        .plays = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(guint64)), character->clips->len),
    };
    return clips;
}

void thr_crowd_clips_free(ThrCrowdClips *clips)
{
    g_array_unref(clips->layered);
    g_hash_table_unref(clips->numbers);
    g_array_unref(clips->plays);
    g_free(clips);
}

static int number_layered(ThrCrowdClips *clips, ThrSharedClip clip)
{
    guint64 key = thr_shared_clip_key(clip);
    gpointer number;
    if (!g_hash_table_lookup_extended(clips->numbers, &key, NULL, &number)) {
        number = GUINT_TO_POINTER(clips->plays->len);
        g_hash_table_insert(clips->numbers, g_memdup2(&key, sizeof key), number);
        g_array_append_val(clips->layered, clip);
        g_array_set_size(clips->plays, clips->plays->len + 1);
    }
    return GPOINTER_TO_INT(number);
}

int thr_crowd_clips_play(ThrCrowdClips *clips, ThrSharedClip clip, guint frames)
{
    int number = thr_shared_clip_is_layered(clip) ? number_layered(clips, clip)
                                                  : clip.database->clips[clip.base].index;
    if (number < 0)
        return THR_CROWD_AT_REST;
    g_array_index(clips->plays, guint64, number) += frames;
    return number;
}

static cJSON *add_entry(cJSON *list, const char *name, const char *state, float seconds,
                        guint64 plays)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddStringToObject(entry, "name", name);
    cJSON_AddStringToObject(entry, "state", state);
    cJSON_AddNumberToObject(entry, "seconds", round(seconds * 1e4) / 1e4);
    cJSON_AddNumberToObject(entry, "plays", (double)plays);
    cJSON_AddItemToArray(list, entry);
    return entry;
}

cJSON *thr_crowd_clips_describe(const ThrCrowdClips *clips)
{
    cJSON *list = cJSON_CreateArray();
    const guint64 *plays = &g_array_index(clips->plays, guint64, 0);
    for (guint i = 0; i < clips->character->clips->len; i++) {
        const ThrClip *clip = clips->character->clips->pdata[i];
        add_entry(list, clip->name, clip->state, thr_clip_seconds(clip), *plays++);
    }
    for (guint i = 0; i < clips->layered->len; i++) {
        ThrSharedClip clip = g_array_index(clips->layered, ThrSharedClip, i);
        const ThrRuntimeClip *sources = clip.database->clips;
        g_autofree char *name = thr_shared_clip_name(clip);
        cJSON *entry = add_entry(list, name, sources[clip.base].clip->state,
                                 thr_clip_seconds(thr_shared_clip_clock(clip)), *plays++);
        if (clip.gesture)
            cJSON_AddStringToObject(entry, "gesture", sources[clip.gesture - 1].clip->state);
        if (clip.seat)
            cJSON_AddTrueToObject(entry, "seated");
    }
    return list;
}
