/* Simplicial complexes, one facet a line, with vertices from 1. */
#include "host/generate/families.h"

enum {
    LARGEST_SIDE = 1024
};

static void write_facet(gfe_member *member, const uint32_t *vertices, size_t size) {
    for (size_t i = 0; i < size; i++) {
        gfe_write_number(&member->out, (uint64_t)vertices[i] + 1);
        gfe_write_char(&member->out, i + 1 < size ? ' ' : '\n');
    }
}

typedef struct search {
    gfe_member *member;
    uint32_t rows, size; /* of the board, or of the complete graph */
    bool taken[LARGEST_SIDE];
    uint32_t facet[LARGEST_SIDE];
} search;

static void place_rooks(search *board, uint32_t row) {
    if (row == board->rows) {
        write_facet(board->member, board->facet, row);
        return;
    }
    for (uint32_t col = 0; col < board->size && gfe_is_writing(board->member); col++) {
        if (board->taken[col])
            continue;
        board->taken[col] = true;
        board->facet[row] = row * board->size + col;
        place_rooks(board, row + 1);
        board->taken[col] = false;
    }
}

/* The faces are the sets of squares on which no two rooks attack each other. */
gfe_status gfe_write_chessboard(gfe_member *member) {
    search board = {.member = member,
                    .rows = (uint32_t)gfe_min(member->numbers[0], member->numbers[1]),
                    .size = (uint32_t)gfe_max(member->numbers[0], member->numbers[1])};
    place_rooks(&board, 0);
    return GFE_OK;
}

/* Matches the free points from `point` on. In a graph of odd size, one of them is left out. */
static void match_points(search *graph, uint32_t point, uint32_t edges, bool may_skip) {
    const uint32_t n = graph->size;
    if (edges == n / 2) {
        write_facet(graph->member, graph->facet, edges);
        return;
    }
    while (graph->taken[point])
        point++;
    if (may_skip)
        match_points(graph, point + 1, edges, false);
    for (uint32_t mate = point + 1; mate < n && gfe_is_writing(graph->member); mate++) {
        if (graph->taken[mate])
            continue;
        graph->taken[mate] = true;
        graph->facet[edges] = point * (2 * n - point - 1) / 2 + mate - point - 1;
        match_points(graph, point + 1, edges + 1, may_skip);
        graph->taken[mate] = false;
    }
}

/* The faces are the matchings of the complete graph, whose edges are numbered in order. */
gfe_status gfe_write_matching(gfe_member *member) {
    search graph = {.member = member, .size = (uint32_t)member->numbers[0]};
    match_points(&graph, 0, 0, graph.size % 2);
    return GFE_OK;
}

gfe_status gfe_write_polygon(gfe_member *member) {
    const uint32_t n = (uint32_t)member->numbers[0];
    for (uint32_t i = 0; i < n && gfe_is_writing(member); i++)
        write_facet(member, (const uint32_t[]){i, (i + 1) % n}, 2);
    return GFE_OK;
}

/* A sparse connected graph like a power grid, with about 1.3 lines for each bus. Each bus hangs on
 * one of the few before it, and some have a second line that reaches further back. */
gfe_status gfe_write_grid(gfe_member *member) {
    enum {
        NEAR = 8,
        FAR = 64
    };
    for (uint32_t bus = 1; bus < member->numbers[0] && gfe_is_writing(member); bus++) {
        const uint64_t word = gfe_random_word(member->numbers[1], bus);
        const uint32_t near = bus - 1 - (uint32_t)((word & 0xffff) % gfe_min(bus, NEAR));
        const uint32_t far = bus - 1 - (uint32_t)((word >> 16 & 0xffff) % gfe_min(bus, FAR));
        write_facet(member, (const uint32_t[]){near, bus}, 2);
        if ((word >> 32) % 10 < 3 && far != near)
            write_facet(member, (const uint32_t[]){far, bus}, 2);
    }
    return GFE_OK;
}

/* Kuhn's triangulation: a cube has one tetrahedron for each order of the three unit steps. */
gfe_status gfe_write_torus(gfe_member *member) {
    static const unsigned char orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                               {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const uint32_t n = (uint32_t)member->numbers[0];
    const uint32_t strides[3] = {n * n, n, 1};
    for (uint32_t cube = 0; cube < n * n * n && gfe_is_writing(member); cube++) {
        for (size_t order = 0; order < GFE_COUNT(orders); order++) {
            uint32_t facet[4] = {cube};
            for (size_t step = 0; step < 3; step++) {
                const uint32_t stride = strides[orders[order][step]];
                const bool wraps = cube / stride % n == n - 1;
                facet[step + 1] = facet[step] + stride - (wraps ? n * stride : 0);
            }
            write_facet(member, facet, 4);
        }
    }
    return GFE_OK;
}
