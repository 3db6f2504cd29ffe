#include "homology/ranking/tally.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

typedef struct record {
    int64_t rank;
    uint64_t position; /* in the stream */
    uint32_t simplices[];
} record;

static size_t record_bytes(const gfe_ranking *ranking) {
    return sizeof(record) + gfe_round_up(ranking->order, 2) * sizeof(uint32_t);
}

static record *record_at(const gfe_ranking *ranking, size_t index) {
    return (record *)(ranking->records + index * record_bytes(ranking));
}

static int best_first(const void *left, const void *right) {
    const record *a = left;
    const record *b = right;
    if (a->rank != b->rank)
        return a->rank > b->rank ? -1 : 1;
    return (a->position > b->position) - (a->position < b->position);
}

static void cut_top(gfe_ranking *ranking) {
    if (!ranking->kept)
        return;
    qsort(ranking->records, ranking->kept, record_bytes(ranking), best_first);
    ranking->kept = gfe_min(ranking->kept, ranking->wanted);
    ranking->threshold = record_at(ranking, ranking->kept - 1)->rank;
}

gfe_status gfe_tally_start(gfe_context *ctx, gfe_ranking *ranking) {
    ranking->threshold = ranking->wanted ? INT64_MIN : INT64_MAX;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, ranking->counts, 2 * (size_t)ranking->bound + 1));
    ranking->records = gfe_alloc(ctx, 2 * ranking->wanted, record_bytes(ranking));
    return ranking->records ? GFE_OK : GFE_ERROR_LIMIT;
}

void gfe_tally_run(gfe_ranking *ranking, const gfe_set_run *run) {
    uint64_t *counts = ranking->counts + ranking->bound;
    for (uint32_t i = 0; i < run->end - run->first; i++) {
        const int32_t rank = run->ranks[i];
        counts[rank]++;
        if (rank <= ranking->threshold)
            continue;
        record *next = record_at(ranking, ranking->kept++);
        next->rank = rank;
        next->position = ranking->sets + i;
        memcpy(next->simplices, run->prefix, run->prefix_size * sizeof *run->prefix);
        next->simplices[run->prefix_size] = run->first + i;
        if (ranking->kept == 2 * ranking->wanted)
            cut_top(ranking);
    }
    ranking->sets += run->end - run->first;
}

void gfe_tally_finish(gfe_ranking *ranking) {
    cut_top(ranking);
    if (!ranking->sets)
        return;
    const uint64_t *counts = ranking->counts + ranking->bound;
    for (ranking->least = -ranking->bound; !counts[ranking->least];)
        ranking->least++;
    for (ranking->most = ranking->bound; !counts[ranking->most];)
        ranking->most--;
}

void gfe_ranking_free(gfe_ranking *ranking) {
    if (!ranking)
        return;
    gfe_free(ranking->simplices);
    gfe_free(ranking->counts);
    gfe_free(ranking->records);
    gfe_free(ranking);
}

uint64_t gfe_ranking_sets(const gfe_ranking *ranking) {
    return ranking->sets;
}

int64_t gfe_ranking_min(const gfe_ranking *ranking) {
    return ranking->least;
}

int64_t gfe_ranking_max(const gfe_ranking *ranking) {
    return ranking->most;
}

uint64_t gfe_ranking_count(const gfe_ranking *ranking, int64_t rank) {
    return rank < ranking->least || rank > ranking->most ? 0
                                                         : ranking->counts[ranking->bound + rank];
}

size_t gfe_ranking_top_count(const gfe_ranking *ranking) {
    return ranking->kept;
}

int64_t gfe_ranking_top_rank(const gfe_ranking *ranking, size_t index) {
    return index < ranking->kept ? record_at(ranking, index)->rank : 0;
}

const uint32_t *gfe_ranking_top_simplex(const gfe_ranking *ranking, size_t index, size_t member) {
    if (index >= ranking->kept || member >= ranking->order)
        return NULL;
    return ranking->simplices + record_at(ranking, index)->simplices[member] * ranking->width;
}
