/* The kinds of value that the fields of a scene hold. */
#pragma once

#include "base/maths.h"

#include <glib.h>

/* Every list in a scene has this layout, so that the table of fields can fill any of them. */
#define THR_LIST(Type) \
    struct { \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */ \
        guint count; \
    }

/* Metres on the ground plan, from the scene's origin. Repeated and closing points are gone, but
 * an outline may wind either way and cross itself. */
typedef struct {
    vec2s *items;
    guint count;
    float *heights; /* NULL unless some point gives one; then NAN for those that do not */
} ThrPoints;

typedef THR_LIST(char *) ThrNames;

/* Names another part of the scene. When it is not given, `name` is NULL and `index` is -1.
 * The built-in character "mannequin" has its name and the index -1. */
typedef struct {
    char *name;
    int index;
} ThrReference;

typedef THR_LIST(ThrReference) ThrReferences;

typedef enum {
    THR_TARGET_POINT,
    THR_TARGET_AREA,
    THR_TARGET_BUILDING,
} ThrTargetKind;

/* Somewhere to go. */
typedef struct {
    ThrTargetKind kind;
    char *name;  /* NULL for a point */
    guint index; /* in the scene's areas or buildings */
    vec3s point; /* z is NAN when not given */
} ThrTarget;

typedef THR_LIST(ThrTarget) ThrTargets;

typedef struct {
    char *name;
    float weight;
} ThrWeight;

typedef THR_LIST(ThrWeight) ThrWeights;

/* A normal distribution. Where it may be absent, the mean is then NAN. */
typedef struct {
    float mean;
    float spread;
} ThrAmount;

/* In metres a second. A mean of 0 says that it was not given. */
typedef ThrAmount ThrSpeed;

/* So many seconds, or until the cue if one is named. */
typedef struct {
    ThrAmount time;
    ThrReference cue;
} ThrWait;

typedef enum {
    THR_SUBJECT_NONE,
    THR_SUBJECT_POINT,
    THR_SUBJECT_AREA,
    THR_SUBJECT_BUILDING,
    THR_SUBJECT_GROUP,
    THR_SUBJECT_MOVER,
    THR_SUBJECT_CAMERA,
} ThrSubjectKind;

/* Something to face, to chase or to be near. */
typedef struct {
    char *name; /* NULL for a point */
    ThrSubjectKind kind;
    guint index; /* in the scene's list of that kind */
    vec3s point; /* of a point, with z NAN when not given, or of a camera */
} ThrSubject;

/* Seconds; `to` is not before `from`. */
typedef struct {
    float from, to;
} ThrTimeSpan;

typedef THR_LIST(ThrTimeSpan) ThrTimeSpans;
