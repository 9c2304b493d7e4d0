/* The kinds of text that hold tracks. Each reader fills `table`, and cuts `text` up as it goes.
 * Private to sim/tracks/. */
#pragma once

#include "sim/tracks/table.h"

gboolean thr_is_edinburgh(const char *text);
gboolean thr_read_edinburgh(ThrTable *table, char *text, GError **error);

gboolean thr_is_trajnet(const char *text);
gboolean thr_read_trajnet(ThrTable *table, char *text, GError **error);

/* Any other text. */
gboolean thr_read_delimited(ThrTable *table, char *text, GError **error);
