/* With M the product of the primes, the value is the sum of y_i M / p_i, where y_i is the residue
 * over M / p_i modulo p_i. A leaf adds up a few primes from a table, and a tree joins the leaves.
 */
#include "host/rational/crt.h"

#include <string.h>

#include "host/memory.h"

enum {
    LEAF = 32 /* primes */
};

typedef struct node {
    mpz_t product, sum;
} node;

struct gfe_crt_tree {
    size_t leaves;
    node *nodes;        /* a heap: node i joins 2i and 2i + 1, and the leaves come last */
    uint64_t *inverses; /* of M / p_i */
    uint64_t *weights;  /* those times the factor */
    uint64_t *shoup;    /* floor(2^64 weight / p) */
    mp_limb_t *table;   /* LEAF limbs for each prime: the product of the others in its leaf */
    mpz_t half;
};

uint64_t gfe_random_prime(gfe_context *ctx, unsigned bits) {
    const uint64_t seed = gfe_next_seed(ctx);
    for (uint64_t i = 0;; i++) {
        const uint64_t n = (gfe_random_word(seed, i) | UINT64_C(1) << 63) >> (64 - bits) | 1;
        if (gfe_is_prime(n))
            return n;
    }
}

static void drop_tree(gfe_crt *crt) {
    struct gfe_crt_tree *tree = crt->tree;
    if (!tree)
        return;
    for (size_t i = 1; i < 2 * tree->leaves; i++)
        mpz_clears(tree->nodes[i].product, tree->nodes[i].sum, NULL);
    mpz_clear(tree->half);
    gfe_free(tree->nodes);
    gfe_free(tree->inverses);
    gfe_free(tree->weights);
    gfe_free(tree->shoup);
    gfe_free(tree->table);
    gfe_free(tree);
    crt->tree = NULL;
}

void gfe_crt_clear(gfe_crt *crt) {
    drop_tree(crt);
    gfe_free(crt->primes);
    *crt = (gfe_crt){0};
}

bool gfe_crt_has(const gfe_crt *crt, uint64_t p) {
    for (size_t i = 0; i < crt->count; i++)
        if (crt->primes[i] == p)
            return true;
    return false;
}

gfe_status gfe_crt_add(gfe_context *ctx, gfe_crt *crt, uint64_t p) {
    GFE_CHECK(GFE_RESERVE(ctx, crt->primes, crt->count + 1));
    drop_tree(crt);
    crt->primes[crt->count++] = p;
    return GFE_OK;
}

static void fill_leaf(const gfe_crt *crt, size_t leaf) {
    struct gfe_crt_tree *tree = crt->tree;
    mpz_ptr product = tree->nodes[tree->leaves + leaf].product;
    const size_t end = gfe_min(crt->count, (leaf + 1) * LEAF);
    mpz_set_ui(product, 1);
    for (size_t i = leaf * LEAF; i < end; i++)
        mpz_mul_ui(product, product, crt->primes[i]);
    for (size_t i = leaf * LEAF; i < end; i++)
        mpn_divexact_1(tree->table + i * LEAF, mpz_limbs_read(product),
                       (mp_size_t)mpz_size(product), crt->primes[i]);
}

/* Down the tree, each node's `sum` is the product of the primes outside it, modulo its own. */
static void find_inverses(const gfe_crt *crt) {
    const struct gfe_crt_tree *tree = crt->tree;
    node *nodes = tree->nodes;
    mpz_set_ui(nodes[1].sum, 1);
    for (size_t i = 2; i < 2 * tree->leaves; i++) {
        mpz_mul(nodes[i].sum, nodes[i / 2].sum, nodes[i ^ 1].product);
        mpz_mod(nodes[i].sum, nodes[i].sum, nodes[i].product);
    }
    for (size_t i = 0; i < crt->count; i++) {
        const gfe_field field = gfe_prime_field(crt->primes[i]);
        const node *leaf = nodes + tree->leaves + i / LEAF;
        const uint64_t within =
            mpn_mod_1(tree->table + i * LEAF, (mp_size_t)mpz_size(leaf->product), field.p);
        tree->inverses[i] =
            gfe_inv(&field, gfe_mul(&field, within, mpz_fdiv_ui(leaf->sum, field.p)));
    }
}

static void set_weight(const gfe_crt *crt, size_t i, uint64_t weight) {
    crt->tree->weights[i] = weight;
    crt->tree->shoup[i] = (uint64_t)(((gfe_u128)weight << 64) / crt->primes[i]);
}

void gfe_crt_scale(gfe_crt *crt, mpz_srcptr factor) {
    const struct gfe_crt_tree *tree = crt->tree;
    node *nodes = tree->nodes;
    for (size_t i = 1; i < 2 * tree->leaves; i++)
        mpz_mod(nodes[i].sum, i > 1 ? nodes[i / 2].sum : factor, nodes[i].product);
    for (size_t i = 0; i < crt->count; i++) {
        const gfe_field field = gfe_prime_field(crt->primes[i]);
        const uint64_t residue = mpz_fdiv_ui(nodes[tree->leaves + i / LEAF].sum, field.p);
        set_weight(crt, i, gfe_mul(&field, tree->inverses[i], residue));
    }
}

gfe_status gfe_crt_prepare(gfe_context *ctx, gfe_crt *crt) {
    if (crt->tree)
        return GFE_OK;
    gfe_status status = GFE_OK;
    const size_t leaves = gfe_ceil_div(crt->count, LEAF);
    GFE_CHECK(GFE_NEW_ZEROED(ctx, crt->tree, 1));
    struct gfe_crt_tree *tree = crt->tree;
    mpz_init(tree->half);
    GFE_TRY(GFE_NEW(ctx, tree->nodes, 2 * leaves));
    GFE_TRY(GFE_NEW(ctx, tree->inverses, crt->count));
    GFE_TRY(GFE_NEW(ctx, tree->weights, crt->count));
    GFE_TRY(GFE_NEW(ctx, tree->shoup, crt->count));
    GFE_TRY(GFE_NEW(ctx, tree->table, crt->count * LEAF));
    GFE_TRY(gfe_require_limbs(ctx, 4 * crt->count));
    tree->leaves = leaves;
    for (size_t i = 2 * leaves - 1; i > 0; i--) {
        node *at = tree->nodes + i;
        mpz_inits(at->product, at->sum, NULL);
        if (i >= leaves)
            fill_leaf(crt, i - leaves);
        else
            mpz_mul(at->product, tree->nodes[2 * i].product, tree->nodes[2 * i + 1].product);
    }
    mpz_fdiv_q_2exp(tree->half, tree->nodes[1].product, 1);
    find_inverses(crt);
    for (size_t i = 0; i < crt->count; i++)
        set_weight(crt, i, tree->inverses[i]);
done:
    if (status != GFE_OK)
        drop_tree(crt);
    return status;
}

mpz_srcptr gfe_crt_modulus(const gfe_crt *crt) {
    return crt->tree->nodes[1].product;
}

static void sum_leaf(const gfe_crt *crt, size_t leaf, const uint64_t *residues, size_t stride) {
    const struct gfe_crt_tree *tree = crt->tree;
    node *at = tree->nodes + tree->leaves + leaf;
    const mp_size_t size = (mp_size_t)mpz_size(at->product);
    mp_limb_t *sum = mpz_limbs_write(at->sum, size + 1);
    memset(sum, 0, (size_t)(size + 1) * sizeof *sum);
    for (size_t i = leaf * LEAF; i < gfe_min(crt->count, (leaf + 1) * LEAF); i++) {
        /* Shoup's product is below 2p, which is as good here. */
        const uint64_t r = residues[i * stride];
        const uint64_t y =
            r * tree->weights[i] - (uint64_t)((gfe_u128)r * tree->shoup[i] >> 64) * crt->primes[i];
        sum[size] += mpn_addmul_1(sum, tree->table + i * LEAF, size, y);
    }
    mpz_limbs_finish(at->sum, size + 1);
}

void gfe_crt_combine(gfe_crt *crt, mpz_ptr value, const uint64_t *residues, size_t stride) {
    node *nodes = crt->tree->nodes;
    for (size_t leaf = 0; leaf < crt->tree->leaves; leaf++)
        sum_leaf(crt, leaf, residues, stride);
    for (size_t i = crt->tree->leaves - 1; i > 0; i--) {
        mpz_mul(nodes[i].sum, nodes[2 * i].sum, nodes[2 * i + 1].product);
        mpz_addmul(nodes[i].sum, nodes[2 * i + 1].sum, nodes[2 * i].product);
    }
    mpz_tdiv_r(value, nodes[1].sum, nodes[1].product);
    if (mpz_cmp(value, crt->tree->half) > 0)
        mpz_sub(value, value, nodes[1].product);
}
