/* Reads the name of a device. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "device/cpu/cpu.h"
#include "device/select/devices.h"

enum {
    LEAST_CARD_MEMORY = 8 << 10
};

static bool skip(const char **text, const char *word) {
    if (strncmp(*text, word, strlen(word)) != 0)
        return false;
    *text += strlen(word);
    return true;
}

static bool read_number(const char **text, size_t *number, size_t most) {
    if (!isdigit((unsigned char)**text))
        return false;
    char *end = NULL;
    *number = strtoull(*text, &end, 10);
    *text = end;
    return *number <= most;
}

static bool read_cards(const char **text, gfe_device_choice *choice) {
    choice->card_count = 0;
    choice->names_cards = true;
    do {
        size_t card = 0;
        if (choice->card_count == GFE_MAX_GPUS || !read_number(text, &card, INT32_MAX))
            return false;
        for (size_t i = 0; i < choice->card_count; i++)
            if (choice->cards[i] == (int)card)
                return false;
        choice->cards[choice->card_count++] = (int)card;
    } while (skip(text, ","));
    return true;
}

static bool read_size(const char **text, size_t *bytes) {
    static const char units[] = "KMG";
    if (!read_number(text, bytes, SIZE_MAX >> 1))
        return false;
    const char *unit = **text ? strchr(units, toupper((unsigned char)**text)) : NULL;
    if (!unit)
        return true;
    ++*text;
    return !__builtin_mul_overflow(*bytes, (size_t)1 << (10 * (unit - units + 1)), bytes);
}

static gfe_status read_tier(gfe_context *ctx, gfe_device_choice *choice, const char *tier) {
    gfe_backend *cpu = NULL;
    GFE_CHECK(gfe_cpu_open(ctx, &cpu, tier));
    choice->tier = gfe_cpu_tier(cpu);
    gfe_cpu_close(cpu);
    return GFE_OK;
}

gfe_status gfe_device_choice_parse(gfe_context *ctx, gfe_device_choice *choice, const char *text) {
    *choice = (gfe_device_choice){.card_count = 1, .card_memory = SIZE_MAX};
    const char *rest = text;
    bool valid = true;
    if (skip(&rest, "cpu")) {
        choice->kind = GFE_DEVICE_CPU;
        if (skip(&rest, ":"))
            return read_tier(ctx, choice, rest);
    } else if (skip(&rest, "model")) {
        choice->kind = GFE_DEVICE_MODEL;
    } else {
        choice->kind = skip(&rest, "cuda") ? GFE_DEVICE_CUDA : GFE_DEVICE_AUTO;
        valid = choice->kind == GFE_DEVICE_CUDA || skip(&rest, "auto");
        valid = valid && (!skip(&rest, ":") || read_cards(&rest, choice));
        valid = valid && (!skip(&rest, "@") || read_size(&rest, &choice->card_memory));
    }
    if (!valid || *rest)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "'%.60s' is not a device: give auto, cpu, cpu:TIER, cuda, up to %d "
                        "different cards as in cuda:0,1, or a cap on their memory as in cuda:0@4G",
                        text, GFE_MAX_GPUS);
    if (choice->card_memory < LEAST_CARD_MEMORY)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "'%.60s': a card needs at least %dK", text,
                        LEAST_CARD_MEMORY >> 10);
    return GFE_OK;
}
