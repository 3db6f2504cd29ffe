/* Batches of random primes give images, which vote on the shape. The leading shape's fractions are
 * reconstructed, and then checked at a fresh prime by a run that trusts none of the others. */
#include "f4/rational/lift.h"

#include "f4/rational/cluster.h"
#include "f4/rational/state.h"
#include "f4/rational/tally.h"
#include "host/cluster.h"
#include "host/memory.h"

enum {
    PRIME_BITS = 31,
    CHECK_BITS = 63,
    PRUNING_BITS = 16, /* pruning reduces nearly every row, and any prime that fits will do */
    MOST_SHAPES = 4,
    REPLAYS_BEFORE_PRUNING = 1, /* a small result is found without */
    FAILURES_WITH_TRACES = 2,
    CAUTION_PER_FAILURE = 16 /* bits */
};

typedef struct lift {
    gfe_context *ctx;
    const gfe_lifting *lifting;
    bool verify;
    gfe_tally *tallies[MOST_SHAPES]; /* by decreasing votes */
    gfe_sample *samples;
    size_t primes;       /* drawn so far */
    size_t given;        /* of those, from `first_primes` */
    size_t next_attempt; /* at reconstruction, in votes */
    size_t failures;     /* of checks */
    bool doubted;        /* the job has refused since it last gave an image in full */
    gfe_journal journal;

    /* In a cluster, these are each rank's own. */
    gfe_lessons lessons;
    bool learnt, pruned;
    bool tried_small;       /* a prime of PRUNING_BITS */
    size_t replays, strays; /* since the learning */
} lift;

static bool is_used(const lift *l, uint64_t p, size_t in_batch) {
    for (size_t i = 0; i < in_batch; i++)
        if (l->samples[i].prime == p)
            return true;
    for (size_t i = 0; i < MOST_SHAPES && l->tallies[i]; i++)
        if (gfe_crt_has(&l->tallies[i]->crt, p))
            return true;
    return false;
}

static gfe_status draw_primes(lift *l, size_t count, unsigned bits) {
    GFE_CHECK(GFE_RESERVE(l->ctx, l->samples, count));
    for (size_t i = 0; i < count; l->primes++) {
        const bool is_given = bits != CHECK_BITS && l->given < l->lifting->first_prime_count;
        l->samples[i] = (gfe_sample){.prime = is_given ? l->lifting->first_primes[l->given++]
                                                       : gfe_random_prime(l->ctx, bits)};
        i += !is_used(l, l->samples[i].prime, i);
    }
    return GFE_OK;
}

static void forget_traces(lift *l) {
    gfe_lessons_clear(&l->lessons);
    l->learnt = l->pruned = false;
    l->replays = l->strays = 0;
}

/* A new shape takes the place of the last. */
static gfe_status vote(lift *l, const gfe_ideal *image) {
    size_t at = 0;
    bool added = false;
    for (; at < MOST_SHAPES && l->tallies[at] && !added; at++)
        GFE_CHECK(gfe_tally_add(l->tallies[at], &added, image));
    at -= added || at == MOST_SHAPES;
    if (!added) {
        gfe_tally_free(l->tallies[at]);
        GFE_CHECK(gfe_tally_new(l->ctx, &l->tallies[at], image));
        l->tallies[at]->crt.caution = (unsigned)l->failures * CAUTION_PER_FAILURE;
        GFE_CHECK(gfe_tally_add(l->tallies[at], &added, image));
    }
    for (; at && l->tallies[at]->crt.count > l->tallies[at - 1]->crt.count; at--) {
        gfe_tally *passed = l->tallies[at - 1];
        l->tallies[at - 1] = l->tallies[at];
        l->tallies[at] = passed;
    }
    return GFE_OK;
}

/* An attempt that fails takes time quadratic in the primes, and a prime at least that of its terms.
 * Attempts are spaced to take the lesser part. */
static gfe_status reconstruct(lift *l) {
    enum {
        SQUARES_PER_TERM = 16,
        TERMS_PER_RUN = 500
    };
    gfe_tally *tally = l->tallies[0];
    if (!tally || tally->crt.count < l->next_attempt)
        return GFE_OK;
    const size_t votes = tally->crt.count;
    const size_t wait = votes * votes / SQUARES_PER_TERM / (tally->terms + TERMS_PER_RUN);
    l->next_attempt = votes + gfe_min(wait, votes / 3);
    return gfe_tally_reconstruct(tally);
}

/* Batches grow with the primes so far, so that a small result wastes few. */
static size_t batch_size(const lift *l) {
    const gfe_context *root = GFE_ROOT(l->ctx);
    if (!l->lifting->reentrant)
        return 1;
    const size_t peak = __atomic_load_n(&root->memory_peak, __ATOMIC_RELAXED);
    const size_t room = gfe_memory_left(root) / (2 * peak + 1);
    return gfe_max(gfe_min(gfe_min(l->ctx->threads, l->primes), room), 1);
}

static gfe_batch plan_batch(lift *l) {
    gfe_batch batch = {.lifting = l->lifting, .count = 1};
    if (l->failures >= FAILURES_WITH_TRACES)
        return batch;
    batch.rerun = (gfe_rerun){&l->lessons, .learning = !l->learnt, .kind = GFE_REPLAY_TRUSTING};
    if (l->learnt && !l->pruned && l->replays >= REPLAYS_BEFORE_PRUNING)
        batch.rerun.kind = GFE_REPLAY_PRUNING;
    else if (l->learnt)
        batch.count = batch_size(l);
    return batch;
}

/* Traces that most primes stray from were learnt at an unlucky one. */
static void judge_traces(lift *l, const gfe_batch *batch) {
    for (const gfe_sample *s = batch->samples; s < batch->samples + batch->count; s++) {
        l->doubted |= s->refused;
        l->replays += s->image && l->learnt && !s->strayed;
        l->strays += s->strayed;
        l->learnt |= s->image != NULL;
        l->pruned |= s->image && batch->rerun.kind == GFE_REPLAY_PRUNING && !s->strayed;
    }
    if (l->strays > l->replays || l->doubted)
        forget_traces(l);
}

static bool is_finished(const gfe_tally *tally) {
    return tally && tally->finished == tally->size;
}

/* Takes up the images that an earlier run of the same job has saved. */
static gfe_status resume(lift *l, const gfe_ideal *first) {
    GFE_CHECK(gfe_journal_open(&l->journal, first));
    for (; !is_finished(l->tallies[0]); l->primes++) {
        gfe_ideal *image = NULL;
        GFE_CHECK(gfe_journal_read(&l->journal, &image));
        if (!image)
            break;
        const gfe_status status = is_used(l, image->field.p, 0) ? GFE_OK : vote(l, image);
        gfe_ideal_free(image);
        GFE_CHECK(status);
        GFE_CHECK(reconstruct(l));
    }
    return GFE_OK;
}

/* This rank's part of a batch. Rank 0 starts with the `fixed` prime, unless that is 0. */
static gfe_status run_batch(lift *l, size_t *count, uint64_t fixed) {
    gfe_status status = GFE_OK;
    gfe_batch batch = plan_batch(l);
    const bool alone = l->ctx->alone;
    const bool is_first = gfe_own_rank(l->ctx) == 0;
    const bool small =
        batch.rerun.kind == GFE_REPLAY_PRUNING && l->lessons.traces && !l->tried_small;
    l->tried_small |= small;
    gfe_context_set_alone(l->ctx, true);
    GFE_TRY(draw_primes(l, batch.count, small ? PRUNING_BITS : PRIME_BITS));
    *count = batch.count;
    batch.samples = l->samples;
    if (fixed && is_first)
        batch.samples->prime = fixed;
    GFE_TRY(gfe_batch_run(l->ctx, &batch));
    judge_traces(l, &batch);
done:
    gfe_context_set_alone(l->ctx, alone);
    return status;
}

static gfe_status gather(lift *l) {
    gfe_status status = GFE_OK;
    const uint64_t fixed = gfe_journal_prime(&l->journal);
    size_t count = 0;
    GFE_TRY(run_batch(l, &count, fixed));
    l->primes -= count;
    GFE_TRY(gfe_samples_pool(l->ctx, &l->samples, &count));
    l->primes += count;
    for (const gfe_sample *s = l->samples; s < l->samples + count; s++) {
        l->doubted |= s->refused;
        if (!s->image || is_used(l, s->prime, 0))
            continue;
        GFE_TRY(vote(l, s->image));
        GFE_TRY(s->prime == fixed ? resume(l, s->image) : gfe_journal_add(&l->journal, s->image));
    }
done:
    for (size_t i = 0; i < count; i++)
        gfe_ideal_free(l->samples[i].image);
    return status;
}

/* The fractions were guessed too early, or all their primes followed an unlucky one. */
static void start_again(lift *l) {
    for (size_t i = 0; i < MOST_SHAPES; i++) {
        gfe_tally_free(l->tallies[i]);
        l->tallies[i] = NULL;
    }
    forget_traces(l);
    l->next_attempt = 0;
    l->failures++;
    l->journal.is_open = false;
}

/* A pruned replay and its verification take less than a full run, unless a cluster shares that. */
static gfe_batch plan_check(lift *l) {
    gfe_batch batch = {.lifting = l->lifting, .samples = l->samples, .count = 1};
    if (l->pruned && !l->ctx->verify && !gfe_is_shared(l->ctx))
        batch.rerun = (gfe_rerun){&l->lessons, .kind = GFE_REPLAY_TRUSTING, .certain = true};
    return batch;
}

/* A run at a large prime settles a refusal, and a result that is finished. */
static gfe_status check(lift *l, gfe_ideal **result) {
    gfe_status status = GFE_OK;
    bool confirmed = false;
    GFE_CHECK(draw_primes(l, 1, CHECK_BITS));
    gfe_sample *sample = l->samples;
    size_t size = sizeof sample->prime;
    GFE_CHECK(gfe_peers_broadcast(l->ctx, &sample->prime, &size, size, GFE_OK));
    GFE_CHECK(gfe_checkpoint_settle(l->ctx, GFE_OK));
    l->ctx->verify = l->verify && !l->lifting->proved;
    gfe_batch batch = plan_check(l);
    status = gfe_batch_run(l->ctx, &batch);
    l->ctx->verify = false;
    if (status == GFE_OK && sample->refused && l->doubted)
        status = GFE_ERROR_INPUT;
    l->doubted = sample->refused || (l->doubted && !sample->image);
    if (status != GFE_OK || !sample->image)
        goto done;
    if (is_finished(l->tallies[0])) {
        GFE_TRY(gfe_tally_confirm(l->tallies[0], &confirmed, sample->image));
        if (!confirmed)
            start_again(l);
    }
    GFE_TRY(confirmed ? gfe_tally_deliver(l->tallies[0], result) : vote(l, sample->image));
done:
    gfe_ideal_free(sample->image);
    return status;
}

static gfe_status find_result(lift *l, gfe_ideal **result) {
    double seconds[3] = {0}; /* for images, reconstruction and checks */
    while (!*result) {
        const bool checking = l->doubted || is_finished(l->tallies[0]);
        const double start = gfe_now();
        GFE_CHECK(checking ? check(l, result) : gather(l));
        const double middle = gfe_now();
        if (!*result)
            GFE_CHECK(reconstruct(l));
        seconds[checking ? 2 : 0] += middle - start;
        seconds[1] += gfe_now() - middle;
        if (l->tallies[0])
            GFE_PROGRESS(l->ctx, "lifting", {"primes", (double)l->primes},
                         {"polynomials", (double)l->tallies[0]->finished},
                         {"of", (double)l->tallies[0]->size});
    }
    const gfe_figure figures[] = {{"primes", (double)l->primes},
                                  {"used", (double)l->tallies[0]->crt.count},
                                  {"replayed", l->lessons.traces ? (double)l->replays : 0},
                                  {"restarts", (double)l->failures},
                                  {"images_s", seconds[0]},
                                  {"fractions_s", seconds[1]},
                                  {"check_s", seconds[2]}};
    gfe_report_round(l->ctx, "lift", figures, GFE_COUNT(figures));
    return GFE_OK;
}

gfe_status gfe_lift(gfe_context *ctx, gfe_ideal **result, const gfe_lifting *lifting) {
    lift l = {.ctx = ctx, .lifting = lifting, .verify = ctx->verify, .journal = {ctx, lifting}};
    *result = NULL;
    GFE_CHECK(gfe_checkpoint_claim_ideals(ctx, lifting->inputs, lifting->input_count));
    const bool exact = ctx->exact;
    ctx->verify = false;
    ctx->exact = exact && !lifting->proved; /* a proof does not ask how its subject was found */
    const gfe_status status =
        gfe_ideal_deliver(result, gfe_checkpoint_settle(ctx, find_result(&l, result)));
    ctx->verify = l.verify;
    ctx->exact = exact;
    start_again(&l);
    gfe_free(l.samples);
    if (status == GFE_OK && (ctx->exact || ctx->verify) && !lifting->proved)
        gfe_warn(ctx, "over the rationals this result is checked at a random 63-bit prime, not "
                      "proved");
    return status;
}
