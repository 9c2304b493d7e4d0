/* libFuzzer's way in. $THRONG_FUZZ names the reader, and $THRONG_FUZZ_FOLDER a scratch folder. */
#include "tests/fuzz/readers.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size);

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size)
{
    const FuzzReader *reader = fuzz_readers;
    while (reader->name && g_strcmp0(reader->name, g_getenv("THRONG_FUZZ")) != 0)
        reader++;
    g_assert(reader->name);
    g_autofree char *path =
        g_strconcat(g_getenv("THRONG_FUZZ_FOLDER"), "/input", reader->extension, NULL);
    FILE *file = fopen(path, "wb");
    g_assert(file);
    fwrite(bytes, 1, size, file);
    fclose(file);

    g_autoptr(GError) error = NULL;
    gboolean accepted = reader->read(path, &error);
    g_assert(accepted == !error);
    return 0;
}
