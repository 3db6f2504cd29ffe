#include "host/io/text/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "host/memory.h"

enum {
    CHUNK = 1 << 16,
    LONGEST_QUOTE = 40
};

static uint64_t count_lines(const char *at, const char *end) {
    uint64_t count = 0;
    for (; at < end && (at = memchr(at, '\n', (size_t)(end - at))); at++)
        count++;
    return count;
}

gfe_status gfe_text_open(gfe_context *ctx, gfe_text *text, const gfe_input *input) {
    *text = (gfe_text){.ctx = ctx, .first_line = 1};
    GFE_CHECK(gfe_stream_open(ctx, &text->stream, input));
    text->name = gfe_input_name(input);
    GFE_CHECK(GFE_NEW_ZEROED(ctx, text->begin, GFE_TEXT_PADDING + 1));
    return GFE_NEW(ctx, text->raw, CHUNK);
}

void gfe_text_close(gfe_text *text) {
    gfe_stream_close(text->stream);
    gfe_free(text->begin);
    gfe_free(text->raw);
    *text = (gfe_text){0};
}

/* Text that is copied from a page comes between Markdown's fences. They become comments. */
static void hide_fences(const gfe_text *text, char *at, const char *end) {
    for (; (at = memchr(at, '`', (size_t)(end - at))); at++)
        if ((at == text->begin || at[-1] == '\n') && strncmp(at, "```", 3) == 0)
            *at = '#';
}

/* These would pass for comments, and silently take a row or a column with them. */
static gfe_status refuse_spreadsheet_errors(const gfe_text *text, const char *at, const char *end) {
    static const char *const errors[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                         "#NAME?", "#NUM!",   "#NULL!"};
    for (; (at = memchr(at, '#', (size_t)(end - at))); at++)
        for (size_t i = 0; at[1] > '#' && i < GFE_COUNT(errors); i++)
            if (strncmp(at, errors[i], strlen(errors[i])) == 0)
                return GFE_REFUSE(text, at, "%s is a spreadsheet's error, not a value", errors[i]);
    return GFE_OK;
}

static gfe_status require_window(const gfe_text *text, uint64_t size) {
    if (size > GFE_MAX_WINDOW)
        return GFE_FAIL(text->ctx, GFE_ERROR_LIMIT,
                        "%s: a system, a complex or one line of a matrix has a limit of 4 GiB",
                        text->name);
    return GFE_OK;
}

/* Decodes one more chunk, and extends the window over the lines that it completes. */
static gfe_status decode_chunk(gfe_text *text) {
    size_t got = 0;
    GFE_CHECK(
        gfe_stream_read(text->stream, text->raw + text->raw_size, &got, CHUNK - text->raw_size));
    text->raw_size += got;
    text->ended = text->raw_size < CHUNK;
    GFE_CHECK(require_window(text, text->decoded));
    GFE_CHECK(
        GFE_RESERVE(text->ctx, text->begin,
                    text->decoded + GFE_DECODE_GROWTH * text->raw_size + GFE_TEXT_PADDING + 2));

    char *const start = text->begin + text->decoded;
    char *end = start;
    const size_t used = gfe_decode(&text->decoder, &end, text->raw, text->raw_size, text->ended);
    if (text->decoder.failed)
        return GFE_REFUSE(text, end, "this is not text: it has a control character or binary data");
    text->raw_size -= used;
    memmove(text->raw, text->raw + used, text->raw_size);
    if (text->ended && end > text->begin && end[-1] != '\n')
        *end++ = '\n';
    memset(end, 0, GFE_TEXT_PADDING + 1);
    text->decoded = (size_t)(end - text->begin);
    const char *line_end = memrchr(start, '\n', (size_t)(end - start));
    if (!line_end)
        return GFE_OK;
    char *const lines = text->begin + text->size;
    text->size = (size_t)(line_end + 1 - text->begin);
    hide_fences(text, lines, line_end);
    return refuse_spreadsheet_errors(text, lines, line_end);
}

gfe_status gfe_text_load(gfe_text *text) {
    GFE_CHECK(require_window(text, gfe_stream_known_size(text->stream)));
    while (!text->ended)
        GFE_CHECK(decode_chunk(text));
    return GFE_OK;
}

static gfe_status next_window(gfe_text *text) {
    text->first_line += count_lines(text->begin, text->begin + text->size);
    text->begin[text->size] = text->covered;
    text->decoded -= text->size;
    memmove(text->begin, text->begin + text->size, text->decoded);
    text->size = text->cursor = 0;
    while (!text->size && !text->ended)
        GFE_CHECK(decode_chunk(text));
    text->covered = text->begin[text->size];
    text->begin[text->size] = '\0';
    return GFE_OK;
}

gfe_status gfe_text_line(gfe_text *text, const char **line) {
    *line = NULL;
    if (text->cursor == text->size && !text->ended)
        GFE_CHECK(next_window(text));
    if (text->cursor < text->size) {
        *line = text->begin + text->cursor;
        text->cursor = (size_t)(strchrnul(*line, '\n') + 1 - text->begin);
    }
    return GFE_OK;
}

typedef struct place {
    uint64_t line, column;
} place;

static place place_of(const gfe_text *text, const char *at) {
    if (!at || (at == text->begin + text->size && text->ended && !text->decoder.failed))
        at = text->begin + text->size - (text->size > 0);
    place found = {text->first_line + count_lines(text->begin, at), 1};
    for (; at > text->begin && at[-1] != '\n'; at--)
        found.column += !gfe_continues_character(at[-1]);
    return found;
}

void gfe_text_locate(const gfe_text *text, const char *at) {
    const place where = place_of(text, at);
    gfe_set_error(text->ctx, "%s:%" PRIu64 ":%" PRIu64 ": %s", text->name, where.line, where.column,
                  gfe_context_error(text->ctx));
}

void gfe_text_expected(const gfe_text *text, const char *at, const char *what) {
    if (!at || !*at)
        gfe_set_error(text->ctx, "expected %s, but the input ends", what);
    else if (*at == '\n')
        gfe_set_error(text->ctx, "expected %s, but the line ends", what);
    else
        gfe_set_error(text->ctx, "expected %s, but found '%.*s'", what,
                      gfe_quoted_length(at, at + 1 + strcspn(at + 1, " \t\n,;")), at);
    gfe_text_locate(text, at);
}

void gfe_text_warn(const gfe_text *text, const char *at, const char *format, ...) {
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    gfe_warn(text->ctx, "%s:%" PRIu64 ": %s", text->name, place_of(text, at).line, cause);
}

int gfe_quoted_length(const char *begin, const char *end) {
    if (end - begin <= LONGEST_QUOTE)
        return (int)(end - begin);
    int length = LONGEST_QUOTE;
    while (length > 0 && gfe_continues_character(begin[length]))
        length--;
    return length;
}
