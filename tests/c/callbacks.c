/* The convex, log and progress callbacks: what they are told, and what their failures do. */

#include "check.h"

typedef enum { WORKS, REFUSES, GIVES_NAN, CALLS_BACK_IN, FREES_THE_HANDLE } behaviour;

typedef struct {
    behaviour does;
    lowdim_problem *problem;
    int releases;
} script;

/* (b - 10)^2 where b <= 12, and infinite beyond. */
static int bowl(void *user, size_t m, const double *b, double *value, double *subgradient) {
    script *play = user;
    CHECK(m == 1 && subgradient[0] == 0);
    if (play->does == CALLS_BACK_IN) {
        FAILS(play->problem, lowdim_clear_terms(play->problem), BUSY, "another call");
        FAILS(play->problem, lowdim_solve(play->problem), BUSY, "another call");
        lowdim_problem *other = small_knapsack();
        CHECK(solves_to(other, "19"));
        lowdim_free(other);
    } else if (play->does == FREES_THE_HANDLE) {
        lowdim_free(play->problem);
        CHECK(play->releases == 0);
        play->does = WORKS;
    }
    *value = play->does == GIVES_NAN ? NAN : b[0] > 12 ? INFINITY : (b[0] - 10) * (b[0] - 10);
    subgradient[0] = b[0] > 12 ? 1 : 2 * (b[0] - 10);
    return play->does == REFUSES ? 42 : 0;
}

static void count_release(void *user) { ((script *)user)->releases++; }

static void a_convex_function(void) {
    lowdim_problem *p = lowdim_new();
    script play = {.does = WORKS};
    lowdim_convex function = {
        .size = sizeof function, .evaluate = bowl, .user = &play, .release = count_release};
    lowdim_result result = {.size = sizeof result};
    FAILS(p, lowdim_add_convex(p, &function), OUT_OF_ORDER, "no model");
    CHECK(play.releases == 0);
    lowdim_free(p);

    play.problem = p = small_knapsack();
    OK(p, lowdim_add_convex(p, &function));
    CHECK(solves_to(p, "13"));
    OK(p, lowdim_get_result(p, &result));
    CHECK(!result.exact);

    play.does = REFUSES;
    FAILS(p, lowdim_solve(p), CALLBACK, "returned 42");
    CHECK(lowdim_get_status(p) == LOWDIM_STATUS_FAILED);
    play.does = GIVES_NAN;
    FAILS(p, lowdim_solve(p), CALLBACK, "NaN");
    play.does = CALLS_BACK_IN;
    CHECK(solves_to(p, "13"));

    OK(p, lowdim_remove_term(p, 1));
    CHECK(play.releases == 1);

    play = (script){.does = FREES_THE_HANDLE, .problem = p};
    OK(p, lowdim_add_convex(p, &function));
    CHECK(lowdim_solve(p) == LOWDIM_ERROR_FREED && play.releases == 1);
}

static void count_line(void *lines, const char *line) { *(int *)lines += *line != '\0'; }

static void a_log(void) {
    const int64_t too_heavy[] = {1, 1, 1, 1};
    int lines = 0;
    lowdim_problem *p = small_knapsack();
    OK(p, lowdim_set_start(p, 4, too_heavy));
    OK(p, lowdim_set_log_callback(p, count_line, &lines));
    CHECK(solves_to(p, "19") && lines > 0);
    lines = 0;
    OK(p, lowdim_set_log_callback(p, NULL, NULL));
    CHECK(solves_to(p, "19") && lines == 0);
    lowdim_free(p);
}

static int stop_at_a_point(void *last, const lowdim_progress *progress) {
    *(lowdim_progress *)last = *progress;
    return !isnan(progress->incumbent);
}

static void progress_that_stops_the_solve(void) {
    lowdim_progress last = {0};
    lowdim_result result = {.size = sizeof result};
    lowdim_problem *p = hopeless_model();
    OK(p, lowdim_set_progress_callback(p, stop_at_a_point, &last));
    OK(p, lowdim_solve(p));
    OK(p, lowdim_get_result(p, &result));
    CHECK(result.status == LOWDIM_STATUS_INTERRUPTED && result.has_point);
    CHECK(last.size == sizeof last && result.objective <= last.incumbent);
    lowdim_free(p);
}

static void a_cancel_before_the_solve(void) {
    lowdim_problem *p = small_knapsack();
    lowdim_analysis analysis = {.size = sizeof analysis};
    lowdim_cancel(p);
    /* An analysis leaves the request for the solve. */
    OK(p, lowdim_analyze(p, &analysis, 0, NULL));
    OK(p, lowdim_solve(p));
    CHECK(lowdim_get_status(p) == LOWDIM_STATUS_INTERRUPTED);
    CHECK(solves_to(p, "19"));
    lowdim_cancel(p);
    OK(p, lowdim_clear_cancel(p));
    CHECK(solves_to(p, "19"));
    lowdim_free(p);
}

int main(void) {
    a_convex_function();
    a_log();
    progress_that_stops_the_solve();
    a_cancel_before_the_solve();
    return 0;
}
