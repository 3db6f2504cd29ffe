#include "f4/rational/cluster.h"

#include "host/cluster.h"
#include "host/memory.h"
#include "host/state/image.h"

enum {
    TAG = 0x7072696d /* any number that other exchanges do not use */
};

typedef enum outcome {
    NO_IMAGE,
    IMAGE,
    REFUSED
} outcome;

typedef struct parcel {
    char *bytes; /* NULL to measure alone */
    size_t size;
} parcel;

/* A gfe_sink. */
static bool append(void *user, const char *bytes, size_t size) {
    parcel *to = user;
    if (to->bytes)
        memcpy(to->bytes + to->size, bytes, size);
    to->size += size;
    return true;
}

static void pack(gfe_writer *writer, const void *user) {
    const gfe_batch *batch = user;
    gfe_pack_number(writer, batch->count);
    for (const gfe_sample *s = batch->samples; s < batch->samples + batch->count; s++) {
        gfe_pack_number(writer, s->refused ? REFUSED : s->image ? IMAGE : NO_IMAGE);
        if (s->image)
            gfe_pack_image(writer, s->image);
    }
}

static gfe_status unpack(gfe_unpacker *from, gfe_sample **samples, size_t *count) {
    for (size_t left = gfe_unpack_count(from); left; left--) {
        GFE_CHECK(GFE_RESERVE(from->ctx, *samples, *count + 1));
        gfe_sample *sample = &(*samples)[(*count)++];
        const uint64_t found = gfe_unpack_number(from);
        *sample = (gfe_sample){.refused = found == REFUSED};
        if (found == IMAGE) {
            GFE_CHECK(gfe_unpack_image(from, &sample->image));
            sample->prime = sample->image->field.p;
        }
    }
    return from->status;
}

gfe_status gfe_samples_pool(gfe_context *ctx, gfe_sample **samples, size_t *count) {
    gfe_status status = GFE_OK;
    const gfe_batch own = {.samples = *samples, .count = *count};
    parcel measured = {0};
    char *all = NULL;
    if (!gfe_is_shared(ctx))
        return GFE_OK;
    GFE_CHECK(gfe_pack(ctx, append, &measured, pack, &own));
    uint64_t complement = ~(uint64_t)measured.size;
    GFE_CHECK(gfe_peers_least(ctx, TAG, &complement, 1, GFE_OK));
    const size_t largest = ~complement;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, all, gfe_ranks(ctx) * largest));
    GFE_TRY(
        gfe_pack(ctx, append, &(parcel){.bytes = all + gfe_own_rank(ctx) * largest}, pack, &own));
    while (*count)
        gfe_ideal_free((*samples)[--*count].image);
    GFE_TRY(gfe_peers_gather(ctx, TAG, all, largest, GFE_OK));
    for (size_t r = 0; r < gfe_ranks(ctx); r++) {
        const unsigned char *at = (const unsigned char *)all + r * largest;
        gfe_unpacker from = {.ctx = ctx, .name = "a message", .at = at, .end = at + largest};
        GFE_TRY(unpack(&from, samples, count));
    }
done:
    gfe_free(all);
    return status;
}
