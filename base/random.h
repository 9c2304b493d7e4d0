/* Stateless random numbers: each is a hash of a key, so no draw depends on any other. */
#pragma once

#include <glib.h>

/* A new key from a key and a number, or from a key and a text such as a purpose. */
guint32 thr_hash(guint32 key, guint32 value);
guint32 thr_hash_text(guint32 key, const char *text);

/* The key of one agent. Editing one group leaves the keys of every other unchanged. */
guint32 thr_agent_key(guint32 seed, const char *group, guint32 index);

/* Uniform in [0, 1). */
float thr_random_unit(guint32 key);
/* Normal with mean 0 and deviation 1, cut off at 2.5 deviations. */
float thr_random_normal(guint32 key);
