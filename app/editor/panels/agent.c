/* The inspector's read-only details of one simulated agent. */
#include "app/editor/panels/panels.h"

#include "app/editor/live/activity.h"
#include "motion/pose/inspect.h"

enum {
    GROUP,
    GOAL,
    STEP,
    WAITS,
    CHARACTER,
    PRESENT,
    SPEED,
    CLIP,
    DETAIL_COUNT
};

typedef struct {
    ThrProject *project;
    ThrLive *live;
    char *place;
    GtkLabel *labels[DETAIL_COUNT];
    /* The agent's track, and what it was read from. */
    ThrTrack track;
    ThrTracks *tracks;
    guint frames;
} Details;

static void details_free(gpointer data)
{
    Details *details = data;
    g_object_unref(details->project);
    g_object_unref(details->live);
    g_free(details->place);
    thr_track_clear(&details->track);
    thr_tracks_unref(details->tracks);
    g_free(details);
}

static char *goal_of(const ThrScene *scene, const ThrGroup *group, guint index)
{
    gboolean has_own = index < group->agents.count && group->agents.items[index].to.count > 0;
    const ThrTargets *targets = has_own ? &group->agents.items[index].to : &group->to;
    g_autoptr(GString) text = g_string_new(group->path.name);
    for (const ThrTarget *to = targets->items; to < targets->items + targets->count; to++) {
        g_string_append(text, text->len > 0 ? " → " : "");
        if (to->name)
            g_string_append(text, to->name);
        else
            g_string_append_printf(text, "(%.1f, %.1f)", scene->origin[0] + to->point.x,
                                   scene->origin[1] + to->point.y);
    }
    if (group->script.count > 0 ||
        (index < group->agents.count && group->agents.items[index].script.count > 0))
        g_string_append_printf(text, "%s%s", text->len > 0 ? " → " : "", _("Its script"));
    return g_strdup(text->len > 0 ? text->str : group->wander ? _("Wanders") : _("Stands"));
}

static void show_identity(Details *details)
{
    const ThrScene *scene = thr_project_scene(details->project);
    guint group = 0;
    guint index = 0;
    if (!thr_place_is_agent(details->place, &group, &index) || group >= scene->groups.count)
        return;
    g_autofree char *goal = goal_of(scene, &scene->groups.items[group], index);
    gtk_label_set_text(details->labels[GROUP], scene->groups.items[group].name);
    gtk_label_set_text(details->labels[GOAL], goal);
}

/* Reads the agent's track once, when the simulation has finished. */
static void show_presence(Details *details, const ThrResult *result, int agent)
{
    if (!result->finished ||
        (details->tracks == result->tracks && details->frames == result->frames))
        return;
    thr_track_clear(&details->track);
    thr_tracks_unref(details->tracks);
    details->tracks = thr_tracks_ref(result->tracks);
    details->frames = result->frames;
    thr_tracks_read_agents(result->tracks, agent, 1, &details->track, NULL);
    g_autofree char *text = g_strdup_printf(_("Frames %u to %u"), details->track.first_frame,
                                            details->track.first_frame + details->track.count - 1);
    gtk_label_set_text(details->labels[PRESENT], details->track.count > 0 ? text : _("Never"));
}

/* The base, and the gesture over it if there is one. */
static char *name_clips(const ThrPerformance *performance, double seconds)
{
    const ThrClip *gesture = thr_performance_gesture(performance, seconds);
    g_autofree char *names = g_strjoin(" + ", thr_performance_clip(performance, seconds).clip->name,
                                       gesture ? gesture->name : NULL, NULL);
    return g_utf8_make_valid(names, -1);
}

static void show_moment(Details *details, const ThrResult *result, guint agent)
{
    guint frame = thr_live_shown_frame(details->live);
    guint at = frame - details->track.first_frame;
    gboolean present = details->tracks == result->tracks && at < details->track.count;
    g_autofree char *speed = NULL;
    if (present && details->track.count > 1) {
        const ThrTrackSample *pair = details->track.samples + MIN(at, details->track.count - 2);
        float step = hypotf(pair[1].x - pair[0].x, pair[1].y - pair[0].y);
        speed = g_strdup_printf("%.2f m/s", step * thr_tracks_fps(result->tracks));
    }
    gboolean performs = present && agent < result->performed && result->performances[agent];
    g_autofree char *name =
        performs ? name_clips(result->performances[agent], frame / result->scene->fps)
                 : g_strdup("–");
    gtk_label_set_text(details->labels[SPEED], speed ? speed : "–");
    gtk_label_set_text(details->labels[CLIP], name);
}

static void show_activity(Details *details, const ThrResult *result)
{
    guint frame = thr_live_shown_frame(details->live);
    g_autofree char *step = NULL;
    g_autofree char *waiting = NULL;
    /* The track is read only once the simulation has finished. */
    if (details->tracks != result->tracks ||
        frame - details->track.first_frame < details->track.count)
        thr_activity_describe(details->project, result, details->place, frame, &step, &waiting);
    gtk_label_set_text(details->labels[STEP], step ? step : "–");
    gtk_label_set_text(details->labels[WAITS], waiting ? waiting : "–");
}

static void refresh(GtkWidget *grid)
{
    Details *details = g_object_get_data(G_OBJECT(grid), "details");
    const ThrResult *result = thr_live_result(details->live);
    int agent = thr_result_agent(result, details->place);
    show_identity(details);
    if (agent < 0 || !result->cast)
        return;
    const ThrCharacter *character = result->cast->characters[result->cast->actors[agent].character];
    gtk_label_set_text(details->labels[CHARACTER], character->name);
    show_presence(details, result, agent);
    show_moment(details, result, agent);
    show_activity(details, result);
}

static void select_group(Details *details)
{
    g_autofree char *group = thr_place_top(details->place);
    thr_project_select(details->project, group, THR_SELECT_ONLY);
}

GtkWidget *thr_agent_details_new(ThrProject *project, ThrLive *live, const char *place)
{
    const char *names[DETAIL_COUNT] = {_("Group"),     _("Goal"),    _("Step"),  _("Waits"),
                                       _("Character"), _("Present"), _("Speed"), _("Clip")};
    Details *details = g_new(Details, 1);
    *details = (Details){
        .project = g_object_ref(project), .live = g_object_ref(live), .place = g_strdup(place)};
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 14, NULL);
    g_object_set_data_full(G_OBJECT(grid), "details", details, details_free);
    for (int i = 0; i < DETAIL_COUNT; i++) {
        GtkWidget *value =
            i >= GOAL && i <= WAITS ? thr_paragraph_new("–", NULL) : thr_label_new("–", "numeric");
        GtkWidget *name = thr_styled(gtk_label_new(names[i]), "dim-label");
        gtk_label_set_xalign(GTK_LABEL(name), 0);
        gtk_label_set_yalign(GTK_LABEL(name), 0);
        gtk_widget_set_hexpand(value, TRUE);
        details->labels[i] = GTK_LABEL(value);
        gtk_grid_attach(GTK_GRID(grid), name, 0, i, 1, 1);
        gtk_grid_attach(GTK_GRID(grid), value, 1, i, i == GROUP ? 1 : 2, 1);
    }
    GtkWidget *button = thr_icon_button_new("go-next-symbolic", _("Select the Group"));
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(select_group), details);
    gtk_grid_attach(GTK_GRID(grid), thr_styled(button, "small"), 2, GROUP, 1, 1);
    g_signal_connect_object(live, "changed", G_CALLBACK(refresh), grid, G_CONNECT_SWAPPED);
    g_signal_connect_object(thr_live_playhead(live), "changed", G_CALLBACK(refresh), grid,
                            G_CONNECT_SWAPPED);
    refresh(grid);
    return thr_styled(grid, "card padded");
}
