#include "tests/sim/world/film.h"

#include "sim/crowd/populate/population.h"

static void keep_frame(G_GNUC_UNUSED guint frame, const ThrTrackSample *samples, guint count,
                       gpointer data)
{
    Film *film = data;
    g_array_append_vals(film->samples, samples, count);
    film->frames++;
}

ThrScene *film_scene(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GRegex) box = g_regex_new("box\\((.+?),(.+?),(.+?),(.+?)\\)", 0, 0, NULL);
    g_autofree char *json = g_regex_replace(
        box, text, -1, 0, "'outline': [[\\1,\\2], [\\3,\\2], [\\3,\\4], [\\1,\\4]]", 0, NULL);
    return test_scene("%s", json);
}

Film *film_shoot(ThrScene *scene)
{
    Film *film = g_new0(Film, 1);
    film->samples = g_array_new(FALSE, FALSE, sizeof(ThrTrackSample));
    film->count = scene->agent_count;
    film->fps = scene->fps;
    g_autoptr(ThrScene) kept = thr_scene_ref(scene);
    g_autoptr(ThrWorld) world = thr_world_new(kept, NULL);
    g_autoptr(ThrPopulation) population = thr_population_new(world, NULL, NULL);
    film->actions = g_ptr_array_ref(population->itineraries->actions);
    film->crowd = test_crowd(scene, &(TestCrowdOptions){.watch = keep_frame, .data = film});
    return film;
}

void film_free(Film *film)
{
    g_free(film->crowd);
    g_array_unref(film->samples);
    g_ptr_array_unref(film->actions);
    g_free(film);
}

vec2s film_velocity(const Film *film, guint frame, guint id)
{
    if (!film_shows(film, frame, id) || !film_shows(film, frame + 1, id))
        return VEC2(0, 0);
    return glms_vec2_scale(
        plane_offset(film_place(film, frame, id), film_place(film, frame + 1, id)), film->fps);
}

gboolean film_does(const Film *film, guint frame, guint id, const char *action)
{
    guint number = film_shows(film, frame, id) ? film_sample(film, frame, id)->action : 0;
    return number >= THR_ACTION_NAMED &&
           g_str_equal(film->actions->pdata[number - THR_ACTION_NAMED], action);
}

float film_facing(const Film *film, guint frame, guint id, vec2s point)
{
    float heading = film_sample(film, frame, id)->heading;
    return plane_dot(VEC2(cosf(heading), sinf(heading)),
                     plane_direction(film_place(film, frame, id), point));
}
