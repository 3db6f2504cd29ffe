#include "host/memory.h"
#include "tests/support/context.hpp"

TEST(Memory, GrowsKeepingContentsAndCountsEveryByte) {
    Context ctx;
    uint32_t *items = nullptr;
    const uint32_t count = 3 << 20;
    for (uint32_t i = 0; i < count; i += 1000) {
        ASSERT_OK(ctx, GFE_RESERVE(ctx, items, i + 1));
        items[i] = i;
    }
    for (uint32_t i = 0; i < count; i += 1000)
        ASSERT_EQ(items[i], i);
    gfe_free(items);
    EXPECT_EQ(ctx->memory_used, 0U);
}

TEST(Memory, RefusesPastTheLimitAndOnOverflow) {
    Context ctx;
    gfe_context_set_memory(ctx, 1000);
    char *bytes = nullptr;
    ASSERT_OK(ctx, GFE_NEW(ctx, bytes, 1000));
    EXPECT_EQ(gfe_alloc(ctx, 1, 1), nullptr);
    EXPECT_EQ(GFE_RESERVE(ctx, bytes, 1001), GFE_ERROR_LIMIT);
    gfe_free(bytes);
    EXPECT_EQ(gfe_alloc(ctx, SIZE_MAX / 2 + 1, 2), nullptr);
    EXPECT_EQ(ctx->memory_used, 0U);
}

TEST(Options, AcceptOlderAndNewerLayouts) {
    Context ctx;
    size_t given[3] = {sizeof(size_t), 7, 0};
    size_t options[2] = {1, 1};
    ASSERT_OK(ctx, gfe_copy_options(ctx, options, sizeof options, given));
    EXPECT_EQ(options[1], 0U);
    given[0] = sizeof given;
    ASSERT_OK(ctx, gfe_copy_options(ctx, options, sizeof options, given));
    EXPECT_EQ(options[1], 7U);
    given[2] = 1;
    EXPECT_EQ(gfe_copy_options(ctx, options, sizeof options, given), GFE_ERROR_INPUT);
}
