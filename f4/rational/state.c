/* The format is in docs/checkpoint-format.md. */
#include "f4/rational/state.h"

#include "host/memory.h"
#include "host/state/image.h"

/* Well below 2^31 - 1, which inputs are apt to mention. */
static const uint64_t primes_below = 2000000000;

uint64_t gfe_journal_prime(gfe_journal *journal) {
    if (journal->is_open || !gfe_checkpoint_is_in_use(journal->ctx))
        return 0;
    uint64_t p = (journal->prime ? journal->prime : primes_below) - 1;
    while (!gfe_is_prime(p))
        p--;
    return journal->prime = p;
}

typedef struct entry {
    const gfe_journal *journal;
    const gfe_ideal *image;
    gfe_ideal **unpacked;
} entry;

/* At the point (2, 3, 4, ...). */
static gfe_status describe_values(gfe_writer *writer, const gfe_ideal *image) {
    const gfe_field *field = &image->field;
    uint64_t *values = NULL;
    GFE_CHECK(GFE_NEW(writer->ctx, values, image->monomial_count));
    for (uint32_t m = 0; m < image->monomial_count; m++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(image, &count, m);
        values[m] = 1;
        for (size_t i = 0; i < count; i++)
            values[m] = gfe_mul(field, values[m],
                                gfe_pow(field, powers[i].variable + 2U, powers[i].exponent));
    }
    for (size_t i = 0; i < image->size; i++) {
        uint64_t sum = 0;
        for (size_t t = image->term_offsets[i]; t < image->term_offsets[i + 1]; t++)
            sum = gfe_add(field, sum,
                          gfe_mul(field, image->coefficients[t], values[image->monomials[t]]));
        gfe_pack_number(writer, sum);
    }
    gfe_free(values);
    return writer->status;
}

static void describe_lift(gfe_writer *writer, const void *user) {
    const entry *first = user;
    const gfe_lifting *lifting = first->journal->lifting;
    gfe_pack_string(writer, "lift");
    gfe_pack_number(writer, writer->ctx->exact);
    gfe_pack_number(writer, lifting->input_count);
    for (size_t i = 0; i < lifting->input_count; i++)
        gfe_describe_ideal(writer, lifting->inputs[i]);
    gfe_pack_number(writer, first->image->field.p);
    gfe_pack_number(writer, first->image->order.kind);
    writer->status = describe_values(writer, first->image);
}

gfe_status gfe_journal_open(gfe_journal *journal, const gfe_ideal *image) {
    journal->is_open = true;
    journal->count = 0;
    return gfe_digest(journal->ctx, &journal->key, describe_lift, &(entry){journal, image, NULL});
}

static void describe(gfe_writer *writer, const void *user) {
    const gfe_journal *journal = ((const entry *)user)->journal;
    gfe_pack_string(writer, "image");
    gfe_write_bytes(writer, (const char *)&journal->key, sizeof journal->key);
    gfe_pack_number(writer, journal->count);
}

static void pack(gfe_writer *writer, const void *user) {
    gfe_pack_image(writer, ((const entry *)user)->image);
}

static gfe_status unpack(gfe_unpacker *from, void *user) {
    return gfe_unpack_image(from, ((entry *)user)->unpacked);
}

gfe_status gfe_journal_read(gfe_journal *journal, gfe_ideal **image) {
    gfe_record record = {
        .describe = describe, .unpack = unpack, .user = &(entry){journal, NULL, image}};
    *image = NULL;
    GFE_CHECK(gfe_ideal_deliver(image, gfe_record_open(journal->ctx, &record)));
    journal->count += *image != NULL;
    return GFE_OK;
}

gfe_status gfe_journal_add(gfe_journal *journal, const gfe_ideal *image) {
    gfe_record record = {
        .describe = describe, .pack = pack, .user = &(entry){journal, image, NULL}};
    if (!journal->is_open)
        return GFE_OK;
    GFE_CHECK(gfe_record_put(journal->ctx, &record));
    journal->count++;
    return GFE_OK;
}
