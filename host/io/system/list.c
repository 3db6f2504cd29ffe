/* Writes a list of polynomials. A long one is formatted in pieces by all threads, while the calling
 * one passes the pieces of the round before to the sink. */
#include <string.h>

#include "host/io/system/printer.h"
#include "host/memory.h"
#include "host/threads.h"

enum {
    PIECES = 32, /* in a round */
    LEAST_TERMS = 1 << 16,
    LONGEST_TERM = 1 << 10, /* bytes */
    /* What is left of a piece's buffer for the room that a term asks for beyond its text. */
    PIECE_BYTES = GFE_WRITER_BUFFER - LONGEST_TERM
};

typedef struct position {
    size_t polynomial, term;
} position;

typedef struct listing {
    gfe_writer *writer;
    const gfe_printer *printer;
    const char *separator;
    position starts[PIECES + 1];
    char *fresh, *finished; /* PIECES buffers each */
    size_t *fresh_sizes, *finished_sizes;
    size_t *unsent; /* how many finished pieces */
} listing;

static void print_between(gfe_writer *writer, const listing *list, position at, position end) {
    const size_t *offsets = list->printer->ideal->term_offsets;
    for (; at.polynomial < end.polynomial || at.term < end.term; at.polynomial++) {
        const size_t last = gfe_min(offsets[at.polynomial + 1], end.term);
        if (at.polynomial && at.term == offsets[at.polynomial])
            gfe_write(writer, list->separator);
        gfe_print_terms(writer, list->printer, at.polynomial, at.term, last);
        at.term = last;
    }
}

/* Past at most `budget` terms and polynomials together. */
static position advance(const gfe_ideal *ideal, position at, size_t budget) {
    while (at.polynomial < ideal->size && budget > 1) {
        const size_t rest = ideal->term_offsets[at.polynomial + 1] - at.term;
        if (rest >= budget)
            return (position){at.polynomial, at.term + budget - 1};
        budget -= rest + 1;
        at = (position){at.polynomial + 1, at.term + rest};
    }
    return at;
}

static void send_finished(const listing *list) {
    for (size_t i = 0; i < *list->unsent; i++)
        gfe_writer_send(list->writer, list->finished + i * GFE_WRITER_BUFFER,
                        list->finished_sizes[i]);
    *list->unsent = 0;
}

static void format_piece(const void *argument, size_t task, size_t thread) {
    const listing *list = argument;
    if (thread == 0)
        send_finished(list);
    gfe_writer piece = {.buffer = list->fresh + task * GFE_WRITER_BUFFER};
    print_between(&piece, list, list->starts[task], list->starts[task + 1]);
    list->fresh_sizes[task] = piece.used;
}

static void print_in_pieces(listing list, char *buffers, size_t budget) {
    gfe_context *ctx = list.writer->ctx;
    const gfe_ideal *ideal = list.printer->ideal;
    size_t sizes[2][PIECES];
    size_t unsent = 0;
    list.unsent = &unsent;
    gfe_writer_flush(list.writer);
    for (size_t side = 0; list.writer->status == GFE_OK; side ^= 1) {
        size_t count = 0;
        for (; count < PIECES && list.starts[count].polynomial < ideal->size; count++)
            list.starts[count + 1] = advance(ideal, list.starts[count], budget);
        list.fresh = buffers + side * PIECES * GFE_WRITER_BUFFER;
        list.fresh_sizes = sizes[side];
        gfe_run_tasks(ctx, format_piece, &list, count,
                      gfe_threads_for(ctx, (double)count * GFE_WRITER_BUFFER));
        send_finished(&list);
        if (!count)
            break;
        list.finished = list.fresh;
        list.finished_sizes = list.fresh_sizes;
        list.starts[0] = list.starts[count];
        unsent = count;
    }
}

/* A bound on the bytes of a term with a separator, in a prime field. */
static size_t longest_term(const gfe_printer *printer, const char *separator) {
    size_t longest = 0;
    for (size_t m = 0; m < printer->ideal->monomial_count; m++)
        longest = gfe_max(longest, printer->offsets[m + 1] - printer->offsets[m]);
    return longest + GFE_NUMBER_ROOM + strlen(separator);
}

void gfe_print_list(gfe_writer *writer, const gfe_printer *printer, const char *separator) {
    const gfe_ideal *ideal = printer->ideal;
    const size_t longest = longest_term(printer, separator);
    const size_t bytes = (size_t)2 * PIECES * GFE_WRITER_BUFFER;
    if (writer->ctx->threads == 1 || ideal->term_offsets[ideal->size] < LEAST_TERMS ||
        gfe_is_rational(&ideal->field) || ideal->field.degree > 1 || longest > LONGEST_TERM ||
        gfe_memory_left(writer->ctx) < bytes) {
        for (size_t i = 0; i < ideal->size; i++) {
            gfe_write(writer, i ? separator : "");
            gfe_print_polynomial(writer, printer, i);
        }
        return;
    }
    char *buffers = NULL;
    if (GFE_NEW(writer->ctx, buffers, bytes) == GFE_OK)
        print_in_pieces((listing){.writer = writer, .printer = printer, .separator = separator},
                        buffers, PIECE_BYTES / longest);
    else
        writer->status = GFE_ERROR_LIMIT;
    gfe_free(buffers);
}
