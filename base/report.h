/* What went wrong without stopping the work, and what was decided on the artist's behalf.
 * Any thread may add to a report. Wherever one is asked for, NULL discards the entries. */
#pragma once

#include <glib.h>

typedef enum {
    THR_NOTE,    /* worth knowing; shown in the summary */
    THR_WARNING, /* the result is not what was asked for */
    THR_FAILURE, /* repeats the error that stopped the work, with its place kept apart */
} ThrSeverity;

typedef struct {
    ThrSeverity severity;
    char *place;   /* a path in the scene such as "groups[2].from", or "" */
    char *message; /* one translated line, without the place */
    gboolean has_location;
    float location[3]; /* of the trouble, in the scene's space */
} ThrReportEntry;

typedef struct ThrReport ThrReport;

ThrReport *thr_report_new(void);
void thr_report_free(ThrReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrReport, thr_report_free)

/* `place` may be NULL. An entry that is already there is not repeated. */
void thr_report_add(ThrReport *report, ThrSeverity severity, const char *place, const char *format,
                    ...) G_GNUC_PRINTF(4, 5);

/* The same, for trouble at a point of the set that the editor can show. `location` may be NULL. */
void thr_report_add_at(ThrReport *report, ThrSeverity severity, const char *place,
                       const float location[3], const char *message);

guint thr_report_count(ThrReport *report);
/* The entry lives as long as the report. */
const ThrReportEntry *thr_report_get(ThrReport *report, guint index);
/* Adds the entries of `from`, which may be NULL. */
void thr_report_add_all(ThrReport *report, ThrReport *from);
