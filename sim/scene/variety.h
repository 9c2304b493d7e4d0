/* How the agents of one character differ: in colours, in optional meshes and in props. */
#pragma once

#include "sim/scene/values.h"

/* A range is x to y, and x is NAN when it is not given. */
typedef struct {
    ThrNames materials; /* names or patterns */
    ThrNames colours;   /* each is "#rrggbb"; none keeps the materials' own */
    vec2s hue;          /* degrees that are added */
    vec2s saturation;   /* factors */
    vec2s brightness;
} ThrVariation;

typedef THR_LIST(ThrVariation) ThrVariations;

typedef struct {
    ThrNames meshes; /* names or patterns; one of the meshes is worn */
    float chance;
} ThrOptionalPart;

/* Those after THR_PROP_MODEL are built in, and number thr_prop_names. */
typedef enum {
    THR_PROP_MODEL = -1,
    THR_PROP_BAG,
    THR_PROP_BACKPACK,
    THR_PROP_TROLLEY_CASE,
    THR_PROP_PHONE,
    THR_PROP_CUP,
    THR_PROP_UMBRELLA,
    THR_PROP_FLAG,
    THR_PROP_PLACARD,
    THR_PROP_CAP,
    THR_PROP_BEANIE,
    THR_PROP_SUN_HAT,
    THR_PROP_FEDORA,
    THR_PROP_HARD_HAT,
    THR_PROP_HAT, /* any of the everyday ones */
    THR_PROP_COUNT,
} ThrPropKind;

extern const char *const thr_prop_names[]; /* ended by NULL */

/* The built-in prop of that name, or THR_PROP_MODEL. */
ThrPropKind thr_prop_kind(const char *name);

/* How an arm holds a prop. */
typedef enum {
    THR_HOLD_NONE,    /* in a scene: as suits the prop */
    THR_HOLD_HANG,    /* at the side, as a bag */
    THR_HOLD_CARRY,   /* upright before the waist, as a cup */
    THR_HOLD_SHELTER, /* over the head, as an umbrella */
    THR_HOLD_RAISE,   /* high, as a placard */
    THR_HOLD_WAVE,    /* at the shoulder, and waved in a cheer */
    THR_HOLD_PULL,    /* on wheels behind */
    THR_HOLD_READ,    /* before the chest, as a phone */
    THR_HOLD_COUNT,
} ThrHold;

typedef struct {
    char *prop; /* a built-in's name, or a file */
    float chance;
    char *joint; /* NULL: the prop's usual place */
    ThrNames colours;
    ThrHold hold;
    float scale;
    vec3s offset; /* metres: to the wearer's left, ahead and up */
    vec3s turn;   /* degrees about those axes, in that order */
} ThrSceneProp;

/* Reads "#rrggbb" as sRGB from 0 to 1. */
gboolean thr_colour_parse(const char *text, vec3s *colour);
