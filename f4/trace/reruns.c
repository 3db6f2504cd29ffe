#include "f4/trace/reruns.h"

#include "f4/ideals/verify.h"
#include "host/memory.h"

typedef struct gfe_lesson {
    gfe_f4_settings settings; /* its pointers are not read */
    size_t variables, size;
    bool abandoned;
    gfe_trace *trace; /* or NULL */
} gfe_lesson;

void gfe_lessons_clear(gfe_lessons *lessons) {
    for (size_t i = 0; i < lessons->count; i++)
        gfe_trace_free(lessons->runs[i].trace);
    gfe_free(lessons->runs);
    *lessons = (gfe_lessons){0};
}

static gfe_status learn(gfe_context *ctx, gfe_lessons *lessons, gfe_ideal **basis,
                        const gfe_ideal *ideal, gfe_f4_settings settings) {
    gfe_trace *trace = NULL;
    GFE_CHECK(GFE_RESERVE(ctx, lessons->runs, lessons->count + 1));
    GFE_CHECK(gfe_trace_learn(ctx, basis, &trace, ideal, settings, true));
    lessons->runs[lessons->count++] =
        (gfe_lesson){settings, ideal->variable_count, ideal->size, !*basis, trace};
    lessons->traces += trace != NULL;
    return GFE_OK;
}

static bool is_same_run(const gfe_lesson *lesson, const gfe_ideal *ideal, gfe_f4_settings now) {
    const gfe_f4_settings then = lesson->settings;
    return lesson->variables == ideal->variable_count && lesson->size == ideal->size &&
           then.order.kind == now.order.kind && then.order.block == now.order.block &&
           then.max_degree == now.max_degree && then.leading == now.leading &&
           !then.most_columns == !now.most_columns;
}

/* In other orders the criterion can take far longer than the run. */
static bool can_be_verified(gfe_f4_settings settings) {
    return gfe_order_is_graded(settings.order) && !settings.order.positions.digits &&
           !settings.max_degree && !settings.leading && !settings.guide;
}

/* Whatever the trace, a replay gives members of the ideal. If they pass, they are its basis. */
static gfe_status replay(gfe_context *ctx, const gfe_rerun *rerun, gfe_ideal **basis,
                         gfe_trace *trace, const gfe_ideal *ideal) {
    GFE_CHECK(gfe_trace_replay(ctx, basis, trace, ideal, rerun->kind));
    if (!*basis || !rerun->certain)
        return GFE_OK;
    const gfe_status status = gfe_ideal_deliver(basis, gfe_verify_groebner(ctx, *basis, ideal));
    return status == GFE_ERROR_DEVICE ? GFE_OK : status;
}

static gfe_status repeat(gfe_context *ctx, gfe_rerun *rerun, gfe_ideal **basis,
                         const gfe_ideal *ideal, gfe_f4_settings settings) {
    const gfe_lessons *lessons = rerun->lessons;
    rerun->strayed = rerun->strayed || rerun->next == lessons->count ||
                     !is_same_run(&lessons->runs[rerun->next], ideal, settings);
    if (!rerun->strayed) {
        const gfe_lesson *lesson = &lessons->runs[rerun->next++];
        const bool replays = lesson->trace && (!rerun->certain || can_be_verified(settings));
        if (replays)
            GFE_CHECK(replay(ctx, rerun, basis, lesson->trace, ideal));
        if (lesson->abandoned || *basis)
            return GFE_OK;
        rerun->strayed = replays;
    }
    return gfe_f4_basis(ctx, basis, ideal, settings);
}

gfe_status gfe_rerun_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                           gfe_f4_settings settings) {
    gfe_rerun *rerun = ctx->rerun;
    *basis = NULL;
    ctx->rerun = NULL;
    const gfe_status status = rerun->learning ? learn(ctx, rerun->lessons, basis, ideal, settings)
                                              : repeat(ctx, rerun, basis, ideal, settings);
    ctx->rerun = rerun;
    return status;
}
