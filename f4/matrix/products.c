/* Hashes the products of the pending multiples. Threads insert into the one table at once, so the
 * numbers of the monomials vary from run to run; their slots, which come from sorting, do not. */
#include "f4/matrix/builder.h"
#include "f4/monomial/shared.h"
#include "host/memory.h"

enum {
    BATCH = 16,          /* look-ups whose buckets are fetched together */
    SHORT_WORDS = 8,     /* longer monomials go one at a time */
    WORD_CYCLES = 8,     /* for each product */
    TASKS = 32,          /* for each thread */
    POLL_WORDS = 1 << 23 /* of products, between two looks at the interrupt flag */
};

typedef struct hashing {
    gfe_builder *b;
    const uint32_t *pending;
    size_t count, per_task;
    size_t threads;
    uint64_t *scratch; /* a long monomial for each thread */
} hashing;

/* Works from a multiple's last column that is not hashed towards its first, until the table is
 * full. `products` has room for `batch` monomials. */
static inline __attribute__((always_inline)) bool
hash_multiple(const hashing *job, uint32_t number, uint64_t *products, size_t batch, size_t words) {
    gfe_builder *b = job->b;
    gfe_multiple *multiple = &b->multiples[number];
    const gfe_shared_table table = gfe_table_share(&b->matrix->monomials, job->threads);
    const uint64_t *keys = b->basis->ring.table.keys;
    const uint64_t *multiplier = gfe_table_key(&b->keys, number);
    const uint32_t *support = multiple->family->support;
    uint32_t *found = b->matrix->columns + multiple->columns;
    const size_t first = multiple->first;
    uint64_t all = 0;
    size_t end = multiple->hashed;
    for (size_t size = 0; end > first; end -= size) {
        size = gfe_min(batch, end - first);
        const size_t at = end - size;
        uint32_t hashes[BATCH];
        for (size_t j = 0; j < size; j++) {
            uint64_t *product = products + j * words;
            for (size_t w = 0; w < words; w++)
                all |= product[w] = multiplier[w] + keys[support[at + j] * words + w];
            hashes[j] = gfe_table_hash(product, words);
            __builtin_prefetch(&table.buckets[hashes[j] & table.mask]);
        }
        size_t j = 0;
        while (j < size &&
               gfe_shared_add(&table, &found[at + j], products + j * words, hashes[j], words))
            j++;
        if (j < size)
            break;
    }
    multiple->hashed = (uint32_t)end;
    if (all & b->basis->ring.layout.guards)
        __atomic_store_n(&b->overflow, true, __ATOMIC_RELAXED);
    return end == first;
}

static void hash_multiples(const void *argument, size_t task, size_t thread) {
    const hashing *job = argument;
    const size_t words = job->b->basis->ring.layout.words;
    const size_t end = gfe_min((task + 1) * job->per_task, job->count);
    uint64_t products[BATCH * SHORT_WORDS];
    bool room = true;
    for (size_t i = task * job->per_task; room && i < end; i++) {
        const uint32_t number = job->pending[i];
        if (words == 1)
            room = hash_multiple(job, number, products, BATCH, 1);
        else if (words == 2)
            room = hash_multiple(job, number, products, BATCH, 2);
        else if (words == 3)
            room = hash_multiple(job, number, products, BATCH, 3);
        else if (words <= SHORT_WORDS)
            room = hash_multiple(job, number, products, BATCH, words);
        else
            room = hash_multiple(job, number, job->scratch + thread * words, 1, words);
    }
}

static size_t columns_left(const gfe_builder *b, size_t place) {
    const gfe_multiple *multiple = &b->multiples[b->pending[place]];
    return multiple->hashed - multiple->first;
}

gfe_status gfe_builder_hash(gfe_builder *b) {
    gfe_context *ctx = b->ctx;
    gfe_table *table = &b->matrix->monomials;
    GFE_CHECK(GFE_RESERVE(ctx, b->matrix->columns, b->column_count));
    if (table->words > SHORT_WORDS)
        GFE_CHECK(GFE_RESERVE(ctx, b->scratch, ctx->threads * table->words));
    /* Growing is one thread's work, so go straight to about the last matrix's size. */
    GFE_CHECK(gfe_table_reserve(ctx, table, gfe_min(b->basis->last_columns, b->column_count / 4)));
    for (size_t first = 0; first < b->pending_count && !b->overflow;) {
        hashing job = {.b = b, .pending = b->pending + first, .scratch = b->scratch};
        size_t words = 0;
        while (first + job.count < b->pending_count && words < POLL_WORDS)
            words += columns_left(b, first + job.count++) * table->words;
        job.threads = gfe_threads_for(ctx, (double)words * WORD_CYCLES);
        job.per_task = gfe_ceil_div(job.count, job.threads * TASKS);
        GFE_CHECK(gfe_table_reserve(ctx, table, table->count + job.threads));
        gfe_run_tasks(ctx, hash_multiples, &job, gfe_ceil_div(job.count, job.per_task),
                      job.threads);
        while (first < b->pending_count && !columns_left(b, first))
            first++;
        GFE_CHECK(gfe_poll(ctx));
    }
    b->pending_count = 0;
    return GFE_OK;
}
