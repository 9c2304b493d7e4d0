/* The table of fields. One row describes one key of the scene format, and from that row come
 * reading, checking, saving, the inspector, the JSON Schema and the reference page. The rows of
 * each record are in the fields-*.c file named after the header that holds its struct. */
#pragma once

#include "base/error.h"

#include <cJSON.h>
#include <stddef.h>

typedef enum {
    THR_FIELD_BOOLEAN,    /* gboolean */
    THR_FIELD_INTEGER,    /* guint */
    THR_FIELD_NUMBER,     /* float */
    THR_FIELD_DOUBLE,     /* double */
    THR_FIELD_TEXT,       /* char * */
    THR_FIELD_FILE,       /* char *, relative to the scene, or one of `suggestions` */
    THR_FIELD_CHOICE,     /* an enum whose values number `choices` */
    THR_FIELD_POINT,      /* vec3s on a floor; z is NAN when not given */
    THR_FIELD_POINT_3D,   /* vec3s */
    THR_FIELD_OFFSET,     /* vec2s, a distance along x and y rather than a place */
    THR_FIELD_LINE,       /* ThrPoints, two or more */
    THR_FIELD_OUTLINE,    /* ThrPoints, three or more, closed */
    THR_FIELD_NAMES,      /* ThrNames */
    THR_FIELD_REFERENCE,  /* ThrReference to an item of the list `refers` */
    THR_FIELD_REFERENCES, /* ThrReferences, likewise */
    THR_FIELD_TARGETS,    /* ThrTargets */
    THR_FIELD_WEIGHTS,    /* ThrWeights, written as an object */
    THR_FIELD_AMOUNT,     /* ThrAmount, by the rows of `record` */
    THR_FIELD_WAIT,       /* ThrWait: an amount, or a name from `refers` */
    THR_FIELD_SUBJECT,    /* ThrSubject: a name from one of the lists in `choices` */
    THR_FIELD_SPANS,      /* ThrTimeSpans, written as [[from, to], ...] */
    THR_FIELD_SIZE,       /* vec3s: length, width and height */
    THR_FIELD_RANGE,      /* vec2s, written as [low, high] */
    THR_FIELD_PALETTE,    /* ThrVariations, written as {material: colours} */
    THR_FIELD_RECORD,     /* the struct of `record` */
    THR_FIELD_LIST,       /* a THR_LIST of the struct of `record` */
} ThrFieldType;

typedef enum {
    THR_FIELD_REQUIRED = 1 << 0,
    THR_FIELD_NAN_IF_ABSENT = 1 << 1, /* in its first float; otherwise the fallback, or 0 */
    THR_FIELD_UNIQUE = 1 << 2,        /* a text that no other item of its list may repeat */
    THR_FIELD_MAY_BE_EMPTY = 1 << 3,  /* a line without length is emptied, not refused */
    THR_FIELD_SHORTHAND = 1 << 4,     /* a bare text in place of the record gives this field */
    THR_FIELD_NOT_SIMULATED = 1 << 5, /* changing it leaves the tracks as they are */
    THR_FIELD_MAY_BE_POINT = 1 << 6,  /* a subject may be a point in place of a name */
    THR_FIELD_COLOURS = 1 << 7,       /* names are colours, as #rrggbb */
} ThrFieldFlags;

typedef struct ThrReader ThrReader;
typedef struct ThrRecord ThrRecord;

typedef struct {
    const char *key;
    const char *label; /* untranslated, as is `help` */
    ThrFieldType type;
    size_t offset;
    ThrFieldFlags flags;
    const char *unit;
    double min, max;      /* the allowed range of a number */
    const char *fallback; /* the default as JSON text, or NULL */
    /* Ended by NULL. For a reference: the lists that it may name, if not only `refers`. The first
     * that has the name counts, and the index is -1 unless that is `refers`. */
    const char *const *choices;
    const char *const *choice_labels; /* untranslated; NULL leaves them to the editor */
    const char *const *suggestions;   /* texts that the editor offers; ended by NULL */
    const char *refers; /* a top-level key such as "areas"; on a text, it is not checked */
    const ThrRecord *record;
    const char *help;
} ThrField;

struct ThrRecord {
    const char *label; /* of one item, untranslated */
    size_t size;
    const ThrField *fields;
    guint field_count;
    /* NULL, or what no single field can tell of an item that was just read. It may complete it. */
    gboolean (*check)(ThrReader *reader, const cJSON *json, void *value);
};

/* The members that every row starts with. */
#define THR_KEY(name, text, kind, Type, member) \
    .key = (name), .label = (text), .type = THR_FIELD_##kind, .offset = offsetof(Type, member)
#define THR_CHECKED_RECORD(text, Type, rows, function) \
    { \
        .label = (text), .size = sizeof(Type), .fields = (rows), \
        .field_count = G_N_ELEMENTS(rows), .check = (function) \
    }
#define THR_RECORD(text, Type, rows) THR_CHECKED_RECORD(text, Type, rows, NULL)
#define THR_CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The value in a range that changes nothing: 1 for a factor, which cannot be negative. */
static inline double thr_range_middle(const ThrField *field)
{
    return field->min < 0 ? 0 : 1;
}

extern const ThrRecord thr_scene_record;

/* The row of that key, or NULL. */
const ThrField *thr_record_field(const ThrRecord *record, const char *key);
/* The first row with that flag, or NULL. `record` may be NULL. */
const ThrField *thr_record_flagged(const ThrRecord *record, ThrFieldFlags flag);
/* The known key that is most like `key`. */
const char *thr_record_nearest_key(const ThrRecord *record, const char *key);
