#include "app/farm/farm.h"

#include "app/shot/shards.h"

/* One task of the farm. Slurm keeps a copy of this, so it needs nothing but its settings. */
static const char task_body[] =
    "result() { printf \"%s%0${digits}d%s\" \"$prefix\" \"$1\" \"$suffix\"; }\n"
    "is_stamped() { [ \"$(cat \"$folder/$1.done\" 2>/dev/null)\" = \"$2\" ]; }\n"
    "is_simulated() {\n"
    "    [ -z \"$simulate_stamp\" ] ||\n"
    "        { is_stamped simulate \"$simulate_stamp\" && [ -e \"$tracks\" ]; }\n"
    "}\n"
    "is_finished() {\n"
    "    is_stamped \"shard-$1\" \"$shard_stamp\" || return 1\n"
    "    for number in $(numbers \"$1\"); do\n"
    "        [ -e \"$(result \"$number\")$last_ending\" ] || return 1\n"
    "    done\n"
    "}\n"
    "\n"
    "case $1 in\n"
    "is-simulated)\n"
    "    is_simulated\n"
    "    ;;\n"
    "unfinished)\n"
    "    for shard in $(seq 0 $((shards - 1))); do is_finished \"$shard\" || echo \"$shard\"; "
    "done\n"
    "    ;;\n"
    "simulate)\n"
    "    rm -f \"$folder\"/*.done\n"
    "    simulate\n"
    "    echo \"$simulate_stamp\" >\"$folder/simulate.done\"\n"
    "    ;;\n"
    "shard)\n"
    "    shard=${2:-$SLURM_ARRAY_TASK_ID}\n"
    "    rm -f \"$folder/shard-$shard.done\"\n"
    "    work \"$shard\"\n"
    "    echo \"$shard_stamp\" >\"$folder/shard-$shard.done\"\n"
    "    ;;\n"
    "esac\n";

/* It prints a line for each thing that it starts, which thr_farm_launch() reads. Shards of other
 * tracks would not fit together, so a new simulation is followed by all of them. */
static const char choose_work[] = "todo=$(sh task.sh unfinished)\n"
                                  "[ -n \"$todo\" ] || exit 0\n"
                                  "simulates=\n"
                                  "if ! sh task.sh is-simulated; then\n"
                                  "    simulates=yes\n"
                                  "    todo=$(seq 0 %u)\n"
                                  "    echo simulate\n"
                                  "fi\n"
                                  "echo \"$todo\" | sed 's/^/shard /'\n"
                                  "\n";

static const char with_parallel[] =
    "[ -z \"$simulates\" ] || sh task.sh simulate >&2\n"
    "echo \"$todo\" | parallel --jobs 2%s sh task.sh shard {} >&2\n";

static const char with_slurm[] =
    "submit() { sbatch --parsable%s \"$@\"; }\n"
    "set --\n"
    "if [ -n \"$simulates\" ]; then\n"
    "    job=$(submit --job-name=throng-simulate --output=simulate.log task.sh simulate)\n"
    "    echo \"simulation-job ${job%%%%;*}\"\n"
    "    set -- --dependency=\"afterok:${job%%%%;*}\" --kill-on-invalid-dep=yes\n"
    "fi\n"
    "array=$(echo \"$todo\" | paste -s -d , -)\n"
    "job=$(submit \"$@\" --array=\"$array\" --job-name=throng-shard --output=shard-%%a.log \\\n"
    "    task.sh shard)\n"
    "echo \"shards-job ${job%%%%;*}\"\n";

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

static void append_setting(GString *script, const char *name, const char *value)
{
    g_string_append_printf(script, "%s=", name);
    append_word(script, value);
    g_string_append_c(script, '\n');
}

/* The function `numbers`, which lists the results of a shard. */
static void append_numbers(GString *script, const ThrFarm *farm)
{
    const GArray *frames = farm->frames;
    if (!frames) {
        g_string_append(script, "numbers() { echo \"$1\"; }\n");
        return;
    }
    g_string_append(script, "numbers() {\n    case $1 in\n");
    for (guint shard = 0, i = 0; shard < farm->shard_count; shard++) {
        g_string_append_printf(script, "    %u) echo", shard);
        for (; i < thr_shard_start(frames->len, shard + 1, farm->shard_count); i++)
            g_string_append_printf(script, " %u", g_array_index(frames, guint, i));
        g_string_append(script, " ;;\n");
    }
    g_string_append(script, "    esac\n}\n");
}

static void append_task(GString *script, const ThrFarm *farm)
{
    g_string_append_printf(script, "#!/bin/sh\nset -eu\nshards=%u\ndigits=%u\n", farm->shard_count,
                           farm->digits);
    append_setting(script, "folder", farm->folder);
    append_setting(script, "tracks", farm->tracks);
    append_setting(script, "prefix", farm->prefix);
    append_setting(script, "suffix", farm->suffix);
    append_setting(script, "last_ending", farm->last_ending);
    append_setting(script, "simulate_stamp", farm->simulate ? farm->simulate_stamp : "");
    append_setting(script, "shard_stamp", farm->shard_stamp);

    g_string_append(script, "\nsimulate() {");
    append_words(script, farm->simulate ? farm->simulate : (const char *[]){"true", NULL});
    g_string_append(script, "; }\nwork() {");
    append_words(script, farm->shard);
    g_string_append(script, " --shard \"$1/$shards\" -o ");
    if (farm->frames) {
        g_autofree char *hashes = g_strnfill(farm->digits, '#');
        g_string_append_printf(script, "\"${prefix}%s${suffix}\"; }\n\n", hashes);
    } else {
        g_string_append(script, "\"$(result \"$1\")\"; }\n\n");
    }
    append_numbers(script, farm);
    g_string_append(script, task_body);
}

char *thr_farm_script(const ThrFarm *farm)
{
    GString *script = g_string_new(
        "#!/bin/sh\n# Made by `throng farm`. Running it again does only what is unfinished.\n"
        "set -eu\n");
    append_setting(script, "folder", farm->folder);
    /* The here-document's delimiter holds its digest, so no path in it can end it early. */
    g_autoptr(GString) task = g_string_new(NULL);
    append_task(task, farm);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, task->str, -1);
    g_string_append_printf(script,
                           "mkdir -p \"$folder\"\ncd \"$folder\"\n\n"
                           "cat >task.sh <<'END_%s'\n%sEND_%s\n\n",
                           digest, task->str, digest);
    g_string_append_printf(script, choose_work, farm->shard_count - 1);
    g_autoptr(GString) words = g_string_new(NULL);
    append_words(words, farm->scheduler_words);
    g_string_append_printf(
        script, farm->scheduler == THR_SCHEDULER_SLURM ? with_slurm : with_parallel, words->str);
    return g_string_free(script, FALSE);
}
