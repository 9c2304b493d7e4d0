/* Names that USD allows: ASCII letters, digits and underscores, and no digit first. */
#pragma once

#include <glib.h>

/* With an underscore for each other character. Free with g_free(). */
char *thr_usd_legal_name(const char *name);

/* The names that siblings have been given. */
GHashTable *thr_usd_names_new(void);
/* A legal name that none of them has, which `taken` then owns. A number is added if need be. */
const char *thr_usd_distinct_name(GHashTable *taken, const char *name);

/* For an agent, whose name ends in its index. It needs no list of the others, and so is the same in
 * every shard: a name that had to change ends in "_id" and the agent's number. */
char *thr_usd_agent_name(const char *name, guint number);
