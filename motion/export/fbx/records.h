/* Binary FBX 7.5 is a tree of records, each a name, some values and some records. A buffer holds
 * records in memory that may later go anywhere in a file, with the links between its objects. */
#pragma once

#include "base/output.h"

#define THR_FBX_VERSION 7500

/* The length of the head of a record without its name, and of the zeros that end a list. */
#define THR_FBX_RECORD_HEAD 25

typedef enum {
    THR_FBX_MODEL,
    THR_FBX_ATTRIBUTE,
    THR_FBX_GEOMETRY,
    THR_FBX_DEFORMER,
    THR_FBX_POSE,
    THR_FBX_MATERIAL,
    THR_FBX_TEXTURE,
    THR_FBX_VIDEO,
    THR_FBX_STACK,
    THR_FBX_LAYER,
    THR_FBX_CURVE_NODE,
    THR_FBX_CURVE,
    THR_FBX_KIND_COUNT,
} ThrFbxKind;

/* The name of the records of a kind of object. */
const char *thr_fbx_kind_name(ThrFbxKind kind);

typedef struct {
    gint64 child, parent;
    const char *property; /* of the parent: a string constant, or NULL for the parent itself */
} ThrFbxLink;

typedef struct {
    GString *bytes;
    GArray *starts; /* of gsize: where each record is */
    GArray *links;  /* of ThrFbxLink */
    guint objects[THR_FBX_KIND_COUNT];
    gsize open[8]; /* the starts of the records that are not yet ended */
    guint depth;
    struct libdeflate_compressor *compressor;
} ThrFbxBuffer;

ThrFbxBuffer *thr_fbx_buffer_new(void);
void thr_fbx_buffer_free(ThrFbxBuffer *out);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ThrFbxBuffer, thr_fbx_buffer_free)

void thr_fbx_buffer_clear(ThrFbxBuffer *out);
/* Copies the records of `other` to the end of `out`. */
void thr_fbx_buffer_append(ThrFbxBuffer *out, const ThrFbxBuffer *other);
/* Writes the records at the end of `output`, and clears the buffer. */
void thr_fbx_buffer_drain(ThrFbxBuffer *out, ThrOutput *output);

/* Begins a record. Each letter of `types` stands for one value:
 *   C, I  int        L  gint64      D  double      S  text
 *   N     a name and its class: two texts          R  bytes: a pointer and a gsize
 *   i, l, f, d       an array of gint32, gint64, float or double: a pointer and a guint count */
void thr_fbx_begin(ThrFbxBuffer *out, const char *name, const char *types, ...);
void thr_fbx_end(ThrFbxBuffer *out);
/* A whole record that holds no others. */
void thr_fbx_leaf(ThrFbxBuffer *out, const char *name, const char *types, ...);

/* Begins the record of an object. */
void thr_fbx_begin_object(ThrFbxBuffer *out, ThrFbxKind kind, gint64 id, const char *name,
                          const char *subclass);
void thr_fbx_link(ThrFbxBuffer *out, gint64 child, gint64 parent, const char *property);

typedef enum {
    THR_FBX_INTEGER,     /* int */
    THR_FBX_ENUM,        /* int */
    THR_FBX_BOOL,        /* int */
    THR_FBX_TIME,        /* gint64 */
    THR_FBX_DOUBLE,      /* double */
    THR_FBX_NUMBER,      /* double; it can be animated */
    THR_FBX_TEXT,        /* text */
    THR_FBX_PATH,        /* text */
    THR_FBX_COLOUR,      /* three doubles */
    THR_FBX_USER_VECTOR, /* three doubles, under a name of our own */
    THR_FBX_TRANSFORM,   /* three doubles: "Lcl Translation" and the like */
} ThrFbxProperty;

/* One entry of a "Properties70" record. */
void thr_fbx_property(ThrFbxBuffer *out, const char *name, ThrFbxProperty type, ...);
