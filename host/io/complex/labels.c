/* Any text is a label, so a slip makes a new vertex. The likely slips get a warning. */
#include <strings.h>

#include "host/io/complex/reader.h"
#include "host/memory.h"

enum {
    LONGEST_LABEL = 128,
    SHORTEST_NAME = 3 /* a and A, or Ab and aB, are meant to differ */
};

static const char *label_of(const gfe_complex *complex, size_t vertex) {
    return complex->labels + complex->label_offsets[vertex];
}

static bool is_missing_value(const char *label) {
    static const char *const words[] = {"nan",  "n/a",  "na",  "<na>",
                                        "null", "none", "inf", "infinity"};
    for (size_t i = 0; !gfe_is_digit(*label) && i < GFE_COUNT(words); i++)
        if (strcasecmp(label, words[i]) == 0)
            return true;
    return false;
}

/* The label without leading zeros if it is a number. Otherwise without case, a final full stop or
 * the accents of Latin-1, be they composed or not. */
static size_t fold(char folded[LONGEST_LABEL], const char *label) {
    static const char unaccented[] = "aaaaaaaceeeeiiiidnooooo*ouuuuyty";
    while (label[0] == '0' && gfe_is_digit(label[1]))
        label++;
    const bool is_name = !gfe_is_digit(*label) && strlen(label) >= SHORTEST_NAME;
    size_t length = 0;
    for (; *label; label++) {
        const unsigned char byte = (unsigned char)*label;
        if (is_name && byte == 0xcc)
            label++;
        else if (is_name && byte == 0xc3)
            folded[length++] = unaccented[(unsigned char)*++label % 32];
        else if (!is_name || byte != '.' || label[1])
            folded[length++] = (char)(is_name && gfe_is_letter(*label) ? byte | 0x20 : byte);
    }
    return length;
}

static bool are_plain_numbers(const gfe_complex *complex) {
    for (size_t vertex = 0; vertex < complex->vertex_count; vertex++) {
        const char *label = label_of(complex, vertex);
        uint64_t value = 0;
        if (*gfe_scan_digits(&value, label) || (label[0] == '0' && label[1]))
            return false;
    }
    return true;
}

gfe_status gfe_warn_of_labels(const gfe_text *text, const gfe_complex *complex) {
    if (are_plain_numbers(complex))
        return GFE_OK;
    gfe_status status = GFE_OK;
    gfe_interner seen = {0};
    uint32_t *owners = NULL;
    GFE_TRY(GFE_NEW(text->ctx, owners, complex->vertex_count));
    for (uint32_t vertex = 0; vertex < complex->vertex_count; vertex++) {
        const char *label = label_of(complex, vertex);
        if (is_missing_value(label))
            gfe_warn(text->ctx, "%s: '%s' is read as a vertex", text->name, label);
        if (strlen(label) > LONGEST_LABEL)
            continue;
        char folded[LONGEST_LABEL];
        const size_t known = seen.count;
        uint32_t number = 0;
        GFE_TRY(gfe_intern(text->ctx, &seen, &number, folded, fold(folded, label)));
        if (number < known) {
            gfe_warn(text->ctx, "%s: the labels '%s' and '%s' are different vertices", text->name,
                     label_of(complex, owners[number]), label);
            break;
        }
        owners[number] = vertex;
    }
done:
    gfe_free(owners);
    gfe_interner_clear(&seen);
    return status;
}
