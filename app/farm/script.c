/* Writes a farm's settings as shell variables and functions, ahead of launch.sh and task.sh. */
#include "app/farm/farm.h"

#include "app/farm/farm-resources.h"
#include "app/shot/shards.h"

/* Whoever comes second waits, and then sees what the first has started. Some shared file systems
 * have no locks. */
static const char take_lock[] =
    "mkdir -p \"$folder\"\n"
    "cd \"$folder\"\n"
    "exec 9>>lock\n"
    "if ! flock --nonblock 9; then\n"
    "    echo 'Waiting for another run of this farm.' >&2\n"
    "    flock 9 || echo 'This folder cannot be locked, so do not start two runs at once.' >&2\n"
    "fi\n\n";

const char *thr_farm_stage_name(ThrFarmStage stage)
{
    static const char *const names[THR_FARM_STAGE_COUNT] = {"simulate", "shard", "sheet"};
    return names[stage];
}

guint thr_farm_shard_count(const ThrFarm *farm)
{
    guint count = 0;
    for (guint i = 0; i < farm->version_count; i++)
        count += farm->versions[i].shard_count;
    return count;
}

/* Without its first line, which is for the linter. */
static void append_file(GString *script, const char *name)
{
    g_autofree char *path = g_strconcat("/throng/farm/", name, NULL);
    g_autoptr(GBytes) text = g_resource_lookup_data(thr_farm_get_resource(), path, 0, NULL);
    g_string_append(script, strchr(g_bytes_get_data(text, NULL), '\n'));
}

static void append_word(GString *script, const char *word)
{
    gboolean plain = *word != '\0';
    for (const char *at = word; *at; at++)
        plain = plain && (g_ascii_isalnum(*at) || strchr("-_./=,:", *at));
    g_autofree char *quoted = plain ? g_strdup(word) : g_shell_quote(word);
    g_string_append(script, quoted);
}

static void append_words(GString *script, const char *const *words)
{
    for (; words && *words; words++)
        append_word(g_string_append_c(script, ' '), *words);
}

/* `value` may be NULL. */
static void append_setting(GString *script, const char *name, const char *value)
{
    g_string_append_printf(script, "%s=", name);
    append_word(script, value ? value : "");
    g_string_append_c(script, '\n');
}

/* Nothing if `words` is NULL. */
static void append_function(GString *script, const char *name, const char *const *words,
                            const char *ending)
{
    if (!words)
        return;
    g_string_append_printf(script, "%s() {", name);
    append_words(script, words);
    g_string_append_printf(script, "%s; }\n", ending);
}

/* The function `numbers`, which lists the results of a shard. */
static void append_numbers(GString *script, const ThrFarmVersion *version)
{
    const GArray *frames = version->frames;
    if (!frames) {
        g_string_append(script, "    numbers() { echo \"$1\"; }\n");
        return;
    }
    g_string_append(script, "    numbers() {\n        case $1 in\n");
    for (guint shard = 0, i = 0; shard < version->shard_count; shard++) {
        g_string_append_printf(script, "        %u) echo", shard);
        for (; i < thr_shard_start(frames->len, shard + 1, version->shard_count); i++)
            g_string_append_printf(script, " %u", g_array_index(frames, guint, i));
        g_string_append(script, " ;;\n");
    }
    g_string_append(script, "        esac\n    }\n");
}

static void append_version(GString *script, const ThrFarmVersion *version, guint first_shard)
{
    g_string_append_printf(script, "    first_shard=%u shards=%u digits=%u\n", first_shard,
                           version->shard_count, version->digits);
    append_setting(script, "    tracks", version->tracks);
    append_setting(script, "    prefix", version->prefix);
    append_setting(script, "    suffix", version->suffix);
    append_setting(script, "    last_ending", version->last_ending);
    append_setting(script, "    simulate_stamp", version->simulate_stamp);
    append_setting(script, "    shard_stamp", version->shard_stamp);
    g_autofree char *hashes = g_strnfill(version->digits, '#');
    g_autofree char *output = version->frames ? g_strdup_printf("\"${prefix}%s${suffix}\"", hashes)
                                              : g_strdup("\"$(result \"$1\")\"");
    g_autofree char *ending = g_strconcat(" --shard \"$1/$shards\" -o ", output, NULL);
    append_function(script, "    simulate", version->simulate, "");
    append_function(script, "    work", version->shard, ending);
    append_function(script, "    preview", version->preview, "");
    append_numbers(script, version);
}

static void append_common(GString *script, const ThrFarm *farm)
{
    g_string_append_printf(script, "set -eu\nversions=%u\nscheduler=%s\n", farm->version_count,
                           farm->scheduler == THR_SCHEDULER_SLURM ? "slurm" : "parallel");
    append_setting(script, "folder", farm->folder);
}

static void append_task(GString *script, const ThrFarm *farm)
{
    append_common(g_string_append(script, "#!/bin/sh\n"), farm);
    g_string_append_printf(script, "simulations=%u\nall_shards=%u\n",
                           farm->versions->simulate ? farm->version_count : 0,
                           thr_farm_shard_count(farm));
    append_setting(script, "sheet", farm->sheet);
    append_setting(script, "sheet_stamp", farm->sheet_stamp);
    append_function(script, "join_previews", farm->join_previews, "");
    g_string_append(script, "\nchoose_version() { case $1 in\n");
    for (guint i = 0, first_shard = 0; i < farm->version_count; i++) {
        g_string_append_printf(script, "%u)\n", i);
        append_version(script, &farm->versions[i], first_shard);
        g_string_append(script, "    ;;\n");
        first_shard += farm->versions[i].shard_count;
    }
    g_string_append(script, "esac }\n");
    append_file(script, "task.sh");
}

/* The user's words come after our figures, and so count for more. */
static void append_submitter(GString *script, const ThrFarm *farm, ThrFarmStage stage)
{
    const ThrTaskNeeds *needs = &farm->needs[stage];
    const char *const *words = farm->scheduler_words;
    g_string_append_printf(script,
                           "submit_%s() { sbatch --cpus-per-task=\"$(smaller %u \"$node_cpus\")\"",
                           thr_farm_stage_name(stage), needs->processors);
    if (!thr_sbatch_asks_for_memory(words, needs->uses_gpu))
        g_string_append_printf(script, " --mem=\"$(smaller %u \"$node_memory\")M\"",
                               needs->megabytes);
    if (needs->uses_gpu && !thr_sbatch_asks_for_gpu(words))
        g_string_append(script, " --gres=gpu:1");
    while (words && *words) {
        guint dropped = needs->uses_gpu ? 0 : thr_sbatch_gpu_option(words);
        if (dropped == 0)
            append_word(g_string_append_c(script, ' '), *words);
        words += MAX(dropped, 1);
    }
    g_string_append(script, " \"$@\"; }\n");
}

/* Two runs with the same identity would make the same files. */
static void append_identity(GString *script, const ThrFarm *farm)
{
    g_autoptr(GString) stamps = g_string_new(farm->sheet_stamp);
    for (guint i = 0; i < farm->version_count; i++)
        g_string_append_printf(stamps, " %s %s", farm->versions[i].simulate_stamp,
                               farm->versions[i].shard_stamp);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, stamps->str, -1);
    append_setting(script, "identity", digest);
}

char *thr_farm_script(const ThrFarm *farm)
{
    GString *script = g_string_new("#!/bin/sh\n# Made by `throng farm`. Running it again does only "
                                   "what is neither finished nor under way.\n");
    append_common(script, farm);
    append_identity(script, farm);
    if (farm->scheduler == THR_SCHEDULER_SLURM) {
        for (ThrFarmStage stage = 0; stage < THR_FARM_STAGE_COUNT; stage++) {
            if (farm->needs[stage].processors > 0)
                append_submitter(script, farm, stage);
        }
    } else {
        g_string_append(script, "run_parallel() { parallel --jobs 2");
        append_words(script, farm->scheduler_words);
        g_string_append(script, " \"$@\"; }\n");
    }
    /* The here-document's delimiter holds its digest, so no path in it can end it early. */
    g_autoptr(GString) task = g_string_new(NULL);
    append_task(task, farm);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, task->str, -1);
    g_string_append_printf(script, "%scat >task.new <<'END_%s'\n%sEND_%s\n", take_lock, digest,
                           task->str, digest);
    append_file(script, "launch.sh");
    return g_string_free(script, FALSE);
}
