/* What the programme's states are worth: least weights, and the covers that have them. Taking a
 * vertex is always allowed, so every state has a cover. */
#include "homology/cover/programme/programme.h"

/* A weight is below 2^32, as is the number of vertices, so no sum overflows. */
static void optimise_node(const gfe_programme *programme, uint64_t *const *least, size_t node,
                          uint64_t weight) {
    const gfe_set children = gfe_set_at(&programme->tree->children, node);
    const gfe_stage *stage = programme->stages + node;
    for (size_t state = 0; state < stage->states; state++) {
        uint8_t *allowed = stage->allowed + 2 * state;
        uint64_t sums[] = {allowed[GFE_LEFT_OUT] ? 0 : UINT64_MAX,
                           allowed[GFE_TAKEN] ? weight : UINT64_MAX};
        for (size_t choice = 0; choice < 2; choice++)
            for (size_t i = 0; allowed[choice] && i < children.size; i++) {
                const uint32_t child = children.items[i];
                sums[choice] += least[child][programme->stages[child].entry[2 * state + choice]];
            }
        least[node][state] = gfe_min(sums[0], sums[1]);
        allowed[0] = sums[0] <= sums[1];
        allowed[1] = sums[1] <= sums[0];
    }
}

gfe_status gfe_programme_optimise(gfe_context *ctx, gfe_programme *programme,
                                  const uint32_t *weights) {
    gfe_status status = GFE_OK;
    const gfe_cover_tree *tree = programme->tree;
    uint64_t **least = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, least, tree->size));
    for (size_t node = 0; node < tree->size; node++) {
        GFE_TRY(GFE_NEW(ctx, least[node], programme->stages[node].states));
        optimise_node(programme, least, node, weights ? weights[tree->vertex[node]] : 1);
    }
done:
    for (size_t node = 0; node < tree->size; node++)
        gfe_free(least[node]);
    gfe_free((void *)least);
    return status;
}

/* An odometer whose digits are the nodes' moves; the root's is the slowest. */
gfe_status gfe_programme_list(gfe_context *ctx, gfe_sets *covers, const gfe_programme *programme,
                              size_t most) {
    gfe_status status = GFE_OK;
    const gfe_cover_tree *tree = programme->tree;
    size_t *moves = NULL;
    uint32_t *cover = NULL;
    GFE_TRY(GFE_NEW_ZEROED(ctx, moves, tree->size + 1));
    GFE_TRY(GFE_NEW(ctx, cover, tree->size));
    for (size_t turned = tree->size; most-- > 0; moves[turned]++) {
        for (size_t node = turned; node-- > 0;) {
            const gfe_stage *stage = programme->stages + node;
            moves[node] = 2 * (size_t)stage->entry[moves[tree->parent[node]]];
            moves[node] += !stage->allowed[moves[node]];
        }
        for (size_t node = 0; node < tree->size; node++)
            cover[tree->vertex[node]] = moves[node] % 2 ? tree->vertex[node] : GFE_NONE;
        GFE_TRY(gfe_poll(ctx));
        GFE_TRY(gfe_sets_add(ctx, covers, (gfe_set){cover, tree->size}));
        for (turned = 0; turned < tree->size; turned++)
            if (moves[turned] % 2 == 0 && programme->stages[turned].allowed[moves[turned] + 1])
                break;
        if (turned == tree->size)
            break;
    }
done:
    gfe_free(moves);
    gfe_free(cover);
    return status;
}

gfe_status gfe_programme_support(gfe_context *ctx, bool *used, const gfe_programme *programme) {
    gfe_status status = GFE_OK;
    const gfe_cover_tree *tree = programme->tree;
    bool **made = NULL; /* for each node, the moves that some cover makes */
    GFE_CHECK(GFE_NEW_ZEROED(ctx, made, tree->size + 1));
    GFE_TRY(GFE_NEW_ZEROED(ctx, made[tree->size], 2));
    made[tree->size][GFE_LEFT_OUT] = true;
    for (size_t node = tree->size; node-- > 0;) {
        const gfe_stage *stage = programme->stages + node;
        const uint32_t parent = tree->parent[node];
        GFE_TRY(GFE_NEW_ZEROED(ctx, made[node], 2 * stage->states));
        for (size_t move = 0; move < 2 * programme->stages[parent].states; move++) {
            if (!made[parent][move])
                continue;
            const size_t first = 2 * (size_t)stage->entry[move];
            made[node][first] = stage->allowed[first];
            made[node][first + 1] = stage->allowed[first + 1];
            used[tree->vertex[node]] |= made[node][first + 1];
        }
    }
done:
    for (size_t node = 0; node <= tree->size; node++)
        gfe_free(made[node]);
    gfe_free((void *)made);
    return status;
}
