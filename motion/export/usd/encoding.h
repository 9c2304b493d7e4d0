/* What text.c and crate.c do for a layer. Private to layer.c and them. */
#pragma once

#include "base/output.h"
#include "motion/export/usd/layer.h"

typedef struct {
    const char *name;
    guint parts;     /* numbers in one value */
    guint size;      /* bytes of one value, as it is given */
    guint8 crate_id; /* of its type in a crate */
} ThrUsdTypeInfo;

extern const ThrUsdTypeInfo thr_usd_types[];

/* Such as "float3[]". Free with g_free(). */
char *thr_usd_type_name(const ThrUsdAttribute *attribute);

/* The value or array at one of its times, or at 0 if it has none. */
static inline const void *thr_usd_sample(const ThrUsdAttribute *attribute, guint index)
{
    gsize size = (gsize)thr_usd_types[attribute->type].size * MAX(attribute->count, 1);
    return (const char *)attribute->values + index * size;
}

typedef struct {
    /* Returns the state of a file, which `output` outlives. */
    gpointer (*open)(ThrOutput *output, const ThrUsdStage *stage);
    /* Returns the state of a branch, which the file owns. `path` is for scratch files. */
    gpointer (*branch)(gpointer file, const char *path, GError **error);
    void (*begin)(gpointer branch, const ThrUsdPrim *prim);
    void (*end)(gpointer branch);
    void (*attribute)(gpointer branch, const ThrUsdAttribute *attribute);
    void (*relationship)(gpointer branch, const char *name, const char *target);
    /* Writes what is still held back. Failures are left in the output. */
    gboolean (*close)(gpointer file, GError **error);
    GDestroyNotify free;
} ThrUsdEncoding;

extern const ThrUsdEncoding thr_usd_text, thr_usd_crate;
