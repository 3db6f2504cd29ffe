/* The reader of checkpoints. Random bytes would fail the checksum and get no further, so a sample
 * is a list of changes to the file of a real job, whose checksum is then put right. */
#include <endian.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

#include "tests/fuzz/fuzz.h"

enum {
    WORD = 8,
    ROOM = 1 << 14
};

typedef struct file {
    char bytes[ROOM];
    size_t size;
} file;

static const char *const jobs[] = {
    "x,y,z\n101\nx^2+y^2-2, x*y-z, z^2-x", "x,y,z\n2\nx^2+y^2+z, x*y+z, z^2+x",
    "x,y\n0\nx^2-3^60*y, x*y-1/7", "1 2 3\n1 3 4\n1 2 4\n2 3 4\n4 5\n5 1"};

static gfe_status run(gfe_context *ctx, const char *text, const char *path) {
    gfe_status status = GFE_OK;
    gfe_ideal *ideal = NULL;
    gfe_ideal *basis = NULL;
    gfe_complex *complex = NULL;
    gfe_field *field = NULL;
    gfe_homology *homology = NULL;
    GFE_TRY(gfe_context_set_device(ctx, "cpu"));
    GFE_TRY(gfe_context_set_checkpoint(ctx, path, 0));
    if (*text == 'x') {
        GFE_TRY(gfe_ideal_parse(ctx, &ideal, "f", text, strlen(text), NULL));
        GFE_TRY(gfe_gb(ctx, &basis, ideal, NULL));
    } else {
        GFE_TRY(gfe_field_new(ctx, &field, 3));
        GFE_TRY(gfe_complex_parse(ctx, &complex, "f", text, strlen(text)));
        GFE_TRY(gfe_betti(ctx, &homology, complex, field, NULL));
    }
done:
    gfe_homology_free(homology);
    gfe_field_free(field);
    gfe_complex_free(complex);
    gfe_ideal_free(basis);
    gfe_ideal_free(ideal);
    return status;
}

typedef struct watch {
    gfe_context *ctx;
    const char *round;
    size_t count;
} watch;

static void interrupt_after(void *user, const gfe_event *event) {
    watch *wait = user;
    if (event->kind == GFE_EVENT_ROUND && strcmp(event->text, wait->round) == 0 && !--wait->count)
        gfe_context_interrupt(wait->ctx);
}

/* The file of the job, stopped halfway. */
static const file *saved_file(sample input, size_t job) {
    static file files[GFE_COUNT(jobs)];
    if (files[job].size)
        return &files[job];
    watch wait = {gfe_context_new(), "saved", 2};
    const char *path = store((sample){input.ctx, "", 0});
    gfe_context_set_seed(wait.ctx, 1);
    gfe_context_set_threads(wait.ctx, 1);
    gfe_context_set_observer(wait.ctx, interrupt_after, &wait);
    const gfe_status status = run(wait.ctx, jobs[job], path);
    gfe_context_free(wait.ctx);
    FILE *saved = fopen(path, "rb");
    REQUIRE(input, saved && (status == GFE_OK || status == GFE_INTERRUPTED));
    files[job].size = fread(files[job].bytes, 1, ROOM, saved);
    REQUIRE(input, fclose(saved) == 0 && files[job].size > WORD && files[job].size < ROOM);
    return &files[job];
}

/* The first byte chooses the job. Each three after it change its file: two give a place, and the
 * third the new byte there. What is left over cuts the file short, or leaves the checksum wrong. */
void fuzz_checkpoint(sample input) {
    const size_t job = choose(&input, GFE_COUNT(jobs));
    file changed = *saved_file(input, job);
    const unsigned char *edit = (const unsigned char *)input.bytes;
    for (size_t i = 0; i + 3 <= input.size; i += 3)
        changed.bytes[(edit[i] + (size_t)256 * edit[i + 1]) % changed.size] = (char)edit[i + 2];
    if (input.size % 3 == 2)
        changed.size = gfe_max(changed.size * edit[input.size - 1] / 256, WORD);
    const size_t end = changed.size - WORD;
    const uint64_t checksum = htole64(crc32(0, (const Bytef *)changed.bytes, (uInt)end));
    if (input.size % 3 != 1)
        memcpy(changed.bytes + end, &checksum, WORD);

    watch wait = {input.ctx, "resumed", 1};
    gfe_context_set_observer(input.ctx, interrupt_after, &wait);
    const gfe_status status =
        run(input.ctx, jobs[job], store((sample){input.ctx, changed.bytes, changed.size}));
    gfe_context_set_observer(input.ctx, NULL, NULL);
    REQUIRE(input, input.size || wait.count != 1);
    if (status != GFE_INTERRUPTED)
        accepted(input, status);
}
