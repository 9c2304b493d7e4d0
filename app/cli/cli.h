/* What the commands of `throng` share: the common options, the scene, progress and the summary. A
 * command is a file that defines one ThrCommand, and a row in main.c. */
#pragma once

#include "app/shot/shot.h"
#include "base/error.h"
#include "base/json.h"

typedef struct ThrCli ThrCli;

typedef struct {
    const char *name;
    const char *operands; /* such as "[SCENE] -o OUT" */
    const char *purpose;  /* untranslated */
    /* Begins with thr_cli_parse(). An error in G_OPTION_ERROR is bad usage, with exit status 2. */
    gboolean (*run)(ThrCli *cli, GError **error);
} ThrCommand;

struct ThrCli {
    const ThrCommand *command;
    char **words; /* of the command line, from the command's name on */

    char *operand; /* the file named without an option, or NULL */
    char **settings;
    char *device;
    gboolean json, quiet;
    char *tracks, *tracks_fps, *tracks_unit, *tracks_columns;

    ThrReport *report;
    guint shown; /* entries of the report that have been looked at */
    ThrProgress progress;
    gint64 progress_time;
    gboolean progress_open; /* a line on the terminal that is still being rewritten */
    cJSON *summary;         /* printed with --json */
    GString *text;          /* printed without */
};

typedef enum {
    THR_CLI_NO_OPERAND = 0,
    THR_CLI_OPERAND = 1 << 0, /* needs one file */
    THR_CLI_TRACKS = 1 << 1,  /* takes --tracks and its hints, and with them needs no scene */
} ThrCliFlags;

/* Reads the command line. Give text options the kind G_OPTION_ARG_FILENAME, which unlike
 * G_OPTION_ARG_STRING passes any script through in any locale. `options` may be NULL. */
gboolean thr_cli_parse(ThrCli *cli, const GOptionEntry *options, ThrCliFlags flags, GError **error);
/* Sets a usage error and returns FALSE. */
gboolean thr_cli_usage_error(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The shot of the operand with --set applied, or of an empty scene, and with --tracks loaded. */
ThrShot *thr_cli_open_shot(ThrCli *cli, GError **error);

/* summary.c */
void thr_cli_begin(ThrCli *cli);
/* Prints the summary or the error, frees the members, and returns the exit status. */
int thr_cli_end(ThrCli *cli, const GError *error);
/* Adds a line to the text summary. */
void thr_cli_add_line(ThrCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Add to both summaries: the scene, the device and the simulation; and a file that was written. */
void thr_cli_summarise_shot(ThrCli *cli, const ThrShot *shot);
void thr_cli_summarise_output(ThrCli *cli, const char *path, guint64 bytes);
cJSON *thr_cli_device_json(const ThrDeviceInfo *device);

/* progress.c */
void thr_cli_progress_begin(ThrCli *cli);
/* Clears the progress line and prints the warnings that have come since the last call. */
void thr_cli_show_warnings(ThrCli *cli);
void thr_cli_progress_end(ThrCli *cli);
/* If a signal cancelled the work, raises it again, as a shell or a farm expects. */
void thr_cli_resend_signal(void);

extern const ThrCommand thr_bake_command;
extern const ThrCommand thr_check_command;
extern const ThrCommand thr_devices_command;
extern const ThrCommand thr_farm_command;
extern const ThrCommand thr_inspect_command;
extern const ThrCommand thr_import_command;
extern const ThrCommand thr_render_command;
extern const ThrCommand thr_schema_command;
extern const ThrCommand thr_sheet_command;
extern const ThrCommand thr_simulate_command;
