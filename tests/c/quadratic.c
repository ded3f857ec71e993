/* A quadratic objective in lowdim_program. */

#include <stddef.h>

#include "check.h"

/* Minimise (0.3a + 0.7b - 2.3)^2 less its constant, over whole a, b <= 5. */
static const double upper[] = {5, 5}, cost[] = {-2 * 2.3 * 0.3, -2 * 2.3 * 0.7};
static const double hessian[] = {2 * 0.3 * 0.3, 2 * 0.3 * 0.7, 2 * 0.7 * 0.7};
static const int whole[] = {1, 1}, start[] = {0, 2}, rows[] = {0, 1, 1};
static const lowdim_program fit = {
    .size = sizeof fit, .columns = 2, .cost = cost, .upper = upper, .integrality = whole,
    .hessian_entries = 3, .hessian_start = start, .hessian_index = rows, .hessian_value = hessian,
};

static void either_triangle_gives_the_fit(lowdim_problem *p) {
    const int upper_start[] = {0, 1}, upper_rows[] = {0, 0, 1};
    lowdim_analysis analysis = {.size = sizeof analysis};
    lowdim_program program = fit;
    double x[2];
    for (int turn = 0; turn < 2; turn++) {
        OK(p, lowdim_set_milp(p, &program));
        OK(p, lowdim_analyze(p, &analysis, 0, NULL));
        CHECK(analysis.rows == 1 && solves_to(p, "-529/100"));
        OK(p, lowdim_get_values(p, 2, x));
        CHECK(x[0] == 3 && x[1] == 2);
        program.hessian_start = upper_start;
        program.hessian_index = upper_rows;
    }
    /* A caller built before these fields existed has none of them. */
    program.size = offsetof(lowdim_program, hessian_entries);
    OK(p, lowdim_set_milp(p, &program));
    CHECK(solves_to(p, "-23"));
}

static void bad_matrices_are_refused_by_name(lowdim_problem *p) {
    const int past[] = {0, 2, 1}, both[] = {0, 1, 0};
    lowdim_program program = fit;
    program.hessian_index = past;
    FAILS(p, lowdim_set_milp(p, &program), INVALID, "hessian_index[1] is 2");
    program.hessian_index = both;
    FAILS(p, lowdim_set_milp(p, &program), INVALID, "hessian_index[2] is 0, not in the triangle");
    program = fit;
    program.hessian_value = NULL;
    FAILS(p, lowdim_set_milp(p, &program), INVALID, "hessian_value is a null pointer");

    program = fit;
    program.upper = NULL;
    OK(p, lowdim_set_milp(p, &program));
    OK(p, lowdim_set_sense(p, LOWDIM_MAXIMIZE));
    FAILS(p, lowdim_solve(p), NOT_CONVEX, "rank 1");

    program.integrality = NULL;
    OK(p, lowdim_set_matrix(p, 0, 1, NULL));
    FAILS(p, lowdim_add_continuous(p, 0, &program, NULL), UNSUPPORTED, "quadratic");
}

int main(void) {
    lowdim_problem *p = lowdim_new();
    either_triangle_gives_the_fit(p);
    bad_matrices_are_refused_by_name(p);
    lowdim_free(p);
    return 0;
}
