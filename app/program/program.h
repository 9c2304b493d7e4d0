/* What both programs do at their start, and where they find their files. Everything is found from
 * the executable's path, so an installation can be moved and a build folder runs as it is. */
#pragma once

/* Takes the user's language, but leaves numbers in the C locale: libraries that we call, OpenCL
 * compilers among them, would otherwise read decimal commas. GTK must not set the locale again. */
void thr_program_start(void);

/* The installed share/throng/NAME, or data/NAME beside the build folder. NULL if there is none. */
char *thr_program_data(const char *name);
