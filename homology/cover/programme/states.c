/* The states of the programme. The part of an edge that lies in a subtree is a prefix of its nodes.
 * Edges with the same prefix are one slot of the state, which holds the greatest of their needs. */
#include "homology/cover/programme/programme.h"
#include "host/io/intern.h"

/* Whatever satisfies a need satisfies those before it. */
enum {
    MET,
    NEEDS_ANY, /* it has one spare vertex, which must not stay alone */
    UNMET
};

enum {
    SLOTS_PER_STATE = 32, /* so many slots cost as much as the state itself */
    BYTES_PER_STATE = 128
};

static uint8_t need_after(uint8_t need, size_t choice) {
    if (choice == GFE_LEFT_OUT)
        return need;
    return choice == GFE_SPARE && need == UNMET ? NEEDS_ANY : MET;
}

typedef struct prefix {
    uint32_t top; /* the highest node that follows it in an edge, or 0 */
    bool is_edge;
} prefix;

/* Where a slot finds its need in the parent's state. GFE_NONE is nowhere. */
typedef struct slot {
    uint32_t prefix;
    uint32_t same;   /* the slot of the same prefix */
    uint32_t longer; /* the slot of the prefix followed by the parent */
    bool starts;     /* that longer prefix is a whole edge */
} slot;

typedef struct border {
    size_t count;
    slot *slots;
    slot empty;          /* the empty prefix, whose need the node's own choice must leave met */
    gfe_interner states; /* until the node's moves are known */
} border;

typedef struct builder {
    gfe_context *ctx;
    const gfe_cover_tree *tree;
    gfe_interner trie; /* numbers each prefix by the shorter one and its last node */
    prefix *prefixes;
    border *borders;
    uint8_t *needs;
    size_t budget; /* in slots; 0 once the hypergraph has proved too wide */
} builder;

static bool spend(builder *b, size_t slots) {
    b->budget -= gfe_min(b->budget, slots);
    return b->budget > 0;
}

static gfe_status find_prefixes(builder *b) {
    const gfe_sets *edges = &b->tree->edges;
    GFE_CHECK(GFE_NEW_ZEROED(b->ctx, b->prefixes, gfe_sets_total(edges)));
    for (size_t e = 0; e < edges->count; e++) {
        uint32_t number = GFE_NONE;
        for (size_t at = edges->offsets[e]; at < edges->offsets[e + 1]; at++) {
            const uint32_t key[] = {number, edges->items[at]};
            if (number != GFE_NONE && b->prefixes[number].top < key[1])
                b->prefixes[number].top = key[1];
            GFE_CHECK(gfe_intern(b->ctx, &b->trie, &number, key, sizeof key));
        }
        b->prefixes[number].is_edge = true;
    }
    return GFE_OK;
}

/* Gives the prefix a slot at the node if one of its edges comes from higher up. */
static uint32_t open_slot(const builder *b, uint32_t node, uint32_t number) {
    border *own = b->borders + node;
    if (number == GFE_NONE || b->prefixes[number].top <= node)
        return GFE_NONE;
    own->slots[own->count].prefix = number;
    return (uint32_t)own->count++;
}

static void link_slot(const builder *b, slot *below, uint32_t node) {
    const uint32_t key[] = {below->prefix, node};
    const uint32_t longer = gfe_interner_find(&b->trie, key, sizeof key);
    below->same = open_slot(b, node, below->prefix);
    below->longer = open_slot(b, node, longer);
    below->starts = longer != GFE_NONE && b->prefixes[longer].is_edge;
}

static gfe_status find_slots(builder *b) {
    for (uint32_t node = 0; node <= b->tree->size; node++) {
        const gfe_set children = gfe_set_at(&b->tree->children, node);
        border *own = b->borders + node;
        size_t room = 1;
        for (size_t i = 0; i < children.size; i++)
            room += 2 * b->borders[children.items[i]].count;
        if (!spend(b, room * sizeof(slot) / 4))
            return GFE_OK;
        GFE_CHECK(GFE_NEW(b->ctx, own->slots, room));
        GFE_CHECK(GFE_RESERVE(b->ctx, b->needs, room));
        own->empty.prefix = GFE_NONE;
        link_slot(b, &own->empty, node);
        for (size_t i = 0; i < children.size; i++) {
            const border *child = b->borders + children.items[i];
            for (size_t j = 0; j < child->count; j++)
                link_slot(b, child->slots + j, node);
        }
    }
    return GFE_OK;
}

static uint8_t need_of(const slot *below, const uint8_t *state, size_t choice) {
    const uint8_t longer = below->longer == GFE_NONE ? MET : state[below->longer];
    const uint8_t need = need_after(below->starts ? UNMET : longer, choice);
    return below->same != GFE_NONE && state[below->same] > need ? state[below->same] : need;
}

static const uint8_t *state_of(const border *own, size_t number) {
    size_t size = 0;
    return gfe_interned(&own->states, &size, (uint32_t)number);
}

static gfe_status enter_child(builder *b, const gfe_programme *programme, size_t node,
                              size_t child) {
    const gfe_stage *stage = programme->stages + node;
    const size_t choices = programme->choices;
    border *below = b->borders + child;
    if (!spend(b, stage->states * choices * (below->count + SLOTS_PER_STATE) / 2))
        return GFE_OK;
    GFE_CHECK(GFE_NEW(b->ctx, programme->stages[child].entry, stage->states * choices));
    for (size_t number = 0; number < stage->states; number++) {
        const uint8_t *state = state_of(b->borders + node, number);
        GFE_CHECK(gfe_poll(b->ctx));
        for (size_t choice = 0; choice < choices; choice++) {
            const size_t move = number * choices + choice;
            if (!stage->allowed[move])
                continue;
            for (size_t i = 0; i < below->count; i++)
                b->needs[i] = need_of(below->slots + i, state, choice);
            b->needs[below->count] = MET; /* so that no state is empty */
            GFE_CHECK(gfe_intern(b->ctx, &below->states, programme->stages[child].entry + move,
                                 b->needs, below->count + 1));
        }
    }
    return GFE_OK;
}

static gfe_status find_moves(builder *b, const gfe_programme *programme, size_t node) {
    const gfe_set children = gfe_set_at(&b->tree->children, node);
    const size_t choices = programme->choices;
    gfe_stage *stage = programme->stages + node;
    border *own = b->borders + node;
    stage->states = own->states.count;
    GFE_CHECK(GFE_NEW_ZEROED(b->ctx, stage->allowed, stage->states * choices));
    for (size_t number = 0; number < stage->states; number++)
        for (size_t choice = 0; choice < (node == b->tree->size ? 1 : choices); choice++)
            stage->allowed[number * choices + choice] =
                need_of(&own->empty, state_of(own, number), choice) == MET;
    for (size_t i = 0; i < children.size; i++)
        GFE_CHECK(enter_child(b, programme, node, children.items[i]));
    gfe_interner_clear(&own->states);
    return GFE_OK;
}

gfe_status gfe_programme_init(gfe_context *ctx, gfe_programme *programme,
                              const gfe_cover_tree *tree, size_t choices, size_t most_states) {
    gfe_status status = GFE_OK;
    builder b = {.ctx = ctx, .tree = tree};
    const uint8_t nothing = MET;
    uint32_t first = 0;
    *programme = (gfe_programme){.tree = tree, .choices = choices};
    GFE_TRY(GFE_NEW_ZEROED(ctx, programme->stages, tree->size + 1));
    GFE_TRY(GFE_NEW_ZEROED(ctx, b.borders, tree->size + 1));
    GFE_TRY(find_prefixes(&b));
    b.budget = gfe_min(most_states, gfe_memory_left(ctx) / BYTES_PER_STATE) * SLOTS_PER_STATE;
    GFE_TRY(find_slots(&b));
    GFE_TRY(gfe_intern(ctx, &b.borders[tree->size].states, &first, &nothing, 1));
    for (size_t node = tree->size + 1; b.budget && node-- > 0;)
        GFE_TRY(find_moves(&b, programme, node));
    if (!b.budget)
        gfe_programme_clear(programme);
done:
    for (size_t node = 0; b.borders && node <= tree->size; node++) {
        gfe_free(b.borders[node].slots);
        gfe_interner_clear(&b.borders[node].states);
    }
    gfe_free(b.borders);
    gfe_free(b.prefixes);
    gfe_free(b.needs);
    gfe_interner_clear(&b.trie);
    return status;
}

void gfe_programme_clear(gfe_programme *programme) {
    for (size_t node = 0; programme->stages && node <= programme->tree->size; node++) {
        gfe_free(programme->stages[node].allowed);
        gfe_free(programme->stages[node].entry);
    }
    gfe_free(programme->stages);
    programme->stages = NULL;
}
