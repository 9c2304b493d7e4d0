/* Filling a scene from its document by the table of fields. Private to sim/scene/. */
#pragma once

#include "base/json.h"
#include "sim/scene/fields.h"
#include "sim/scene/scene.h"

typedef THR_LIST(char) ThrAnyList;

struct ThrReader {
    const cJSON *document;
    const char *file;
    ThrReport *report;
    GError **error;
    GString *place;    /* such as "groups[2].from" */
    GHashTable *names; /* "list\nname" to an index, made when first needed */
    double origin[2];
    double low[2], high[2]; /* of the points read so far, before the origin is taken off */
    guint point_count;
};

/* Fails with the file and the current place before the message. */
gboolean thr_reader_fail(ThrReader *reader, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Warns of `key` at the current place, or of the place itself if `key` is NULL. */
void thr_reader_warn(ThrReader *reader, const char *key, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Fails because `json` is not the `expected` kind of value. */
gboolean thr_reader_expected(ThrReader *reader, const cJSON *json, const char *expected);

/* Each extends the place, and returns the length to which thr_reader_leave() cuts it back. */
gsize thr_reader_enter(ThrReader *reader, const char *key);
gsize thr_reader_enter_item(ThrReader *reader, guint index);
void thr_reader_leave(ThrReader *reader, gsize length);

/* `json` may be NULL, for a record of defaults. After a failure, `out` must still be cleared. */
gboolean thr_read_record(ThrReader *reader, const ThrRecord *record, const cJSON *json, void *out);
void thr_record_clear(const ThrRecord *record, void *value);

/* read-values.c */
gboolean thr_read_scalar(ThrReader *reader, const ThrField *field, const cJSON *json, void *out);
gboolean thr_read_text(ThrReader *reader, const cJSON *json, char **out);
gboolean thr_read_weights(ThrReader *reader, const ThrField *field, const cJSON *json,
                          ThrWeights *out);
gboolean thr_read_spans(ThrReader *reader, const ThrField *field, const cJSON *json,
                        ThrTimeSpans *out);
gboolean thr_read_size(ThrReader *reader, const ThrField *field, const cJSON *json, vec3s *out);
gboolean thr_read_range(ThrReader *reader, const ThrField *field, const cJSON *json, vec2s *out);
gboolean thr_read_colour(ThrReader *reader, const cJSON *json, char **out);
/* The text of a string or of a number, or NULL. */
char *thr_value_text(const cJSON *json);

/* read-points.c */
gboolean thr_read_point(ThrReader *reader, const cJSON *json, vec3s *out);
gboolean thr_read_point_3d(ThrReader *reader, const cJSON *json, vec3s *out);
gboolean thr_read_offset(ThrReader *reader, const cJSON *json, vec2s *out);
gboolean thr_read_points(ThrReader *reader, const ThrField *field, const cJSON *json,
                         ThrPoints *out);

/* read-references.c */
gboolean thr_read_reference(ThrReader *reader, const ThrField *field, const cJSON *json,
                            ThrReference *out);
gboolean thr_read_target(ThrReader *reader, const cJSON *json, ThrTarget *out);
gboolean thr_read_subject(ThrReader *reader, const ThrField *field, const cJSON *json,
                          ThrSubject *out);

/* check-scripts.c and check-furniture.c: the checks of records. */
gboolean thr_check_step(ThrReader *reader, const cJSON *json, void *value);
gboolean thr_check_ripple(ThrReader *reader, const cJSON *json, void *value);
gboolean thr_check_gate(ThrReader *reader, const cJSON *json, void *value);
gboolean thr_check_mover(ThrReader *reader, const cJSON *json, void *value);

/* Warns of loops that take no time and of cues that nobody fires, and finds cameras' places. */
void thr_check_scripts(ThrReader *reader, const ThrScene *scene);

/* check.c: what no single field can tell. It may correct the scene. */
gboolean thr_check_scene(ThrReader *reader, ThrScene *scene);
