#include "app/library/calls.h"

#include "sim/crowd/control.h"

/* Released programs have a ThrProblem of this size, so the kind takes the last byte of it. */
#define KIND_BYTE (sizeof(ThrProblem) - 1)

const char *thr_version(void)
{
    return THR_VERSION;
}

static ThrProblemKind kind_of(const GError *error)
{
    if (error->domain == THR_CONTROL_ERROR)
        return error->code == THR_CONTROL_GONE ? THR_PROBLEM_STALE : THR_PROBLEM_UNREACHABLE;
    if (error->domain != THR_ERROR)
        return error->domain == G_OPTION_ERROR ? THR_PROBLEM_INPUT : THR_PROBLEM_FILE;
    switch ((ThrErrorKind)error->code) {
    case THR_ERROR_INPUT:
        break;
    case THR_ERROR_FILE:
        return THR_PROBLEM_FILE;
    case THR_ERROR_DEVICE:
        return THR_PROBLEM_DEVICE;
    case THR_ERROR_LIMIT:
        return THR_PROBLEM_LIMIT;
    case THR_ERROR_CANCELLED:
        return THR_PROBLEM_CANCELLED;
    }
    return THR_PROBLEM_INPUT;
}

bool thr_library_finish(GError *error, ThrProblem *problem)
{
    if (!error)
        return true;
    if (problem) {
        const char *end = NULL;
        g_strlcpy(problem->message, error->message, KIND_BYTE);
        g_utf8_validate(problem->message, -1, &end);
        problem->message[end - problem->message] = '\0';
        problem->message[KIND_BYTE] = (char)kind_of(error);
    }
    g_error_free(error);
    return false;
}

ThrProblemKind thr_problem_kind(const ThrProblem *problem)
{
    return problem ? (ThrProblemKind)problem->message[KIND_BYTE] : THR_PROBLEM_NONE;
}

gboolean thr_library_check_def(const ThrReserved *reserved, const char *maker, GError **error)
{
    return reserved->words[0] == THR_RESERVED_MARK ||
           thr_fail(error, THR_ERROR_INPUT, _("the definition was not started from %s()"), maker);
}

gboolean thr_library_check_range(const char *name, double value, double min, double max,
                                 GError **error)
{
    return (value >= min && value <= max) ||
           thr_fail(error, THR_ERROR_INPUT, _("%s: %.7g will not do; give %.7g to %.7g"), name,
                    value, min, max);
}

char *thr_library_warning(const ThrReportEntry *entry)
{
    return entry->severity == THR_WARNING
               ? g_strconcat(entry->place, *entry->place ? ": " : "", entry->message, NULL)
               : NULL;
}

gboolean thr_library_check_rows(int rows, guint count, GError **error)
{
    return (rows >= 0 && (guint)rows >= count) ||
           thr_fail(error, THR_ERROR_INPUT, _("%d rows are too few; make room for %u"), rows,
                    count);
}

void thr_library_fill_rows(ThrFrameRows rows)
{
    double east = rows.origin[0];
    double north = rows.origin[1];
    for (gsize id = 0; rows.positions && id < rows.count; id++) {
        const ThrTrackSample *sample = &rows.samples[id];
        double *position = rows.positions + 3 * id;
        gboolean is_present = sample->action != THR_ACTION_ABSENT;
        position[0] = is_present ? sample->x + east : NAN;
        position[1] = is_present ? sample->y + north : NAN;
        position[2] = is_present ? sample->z : NAN;
    }
    for (guint id = 0; rows.headings && id < rows.count; id++) {
        const ThrTrackSample *sample = &rows.samples[id];
        rows.headings[id] =
            sample->action != THR_ACTION_ABSENT ? glm_deg(thr_wrap_angle(sample->heading)) : NAN;
    }
}

int thr_library_find_name(char *const *first_name, gsize stride, guint count, const char *wanted)
{
    for (guint i = 0; wanted && i < count; i++) {
        if (g_strcmp0(G_STRUCT_MEMBER(const char *, first_name, i *stride), wanted) == 0)
            return (int)i;
    }
    return -1;
}
