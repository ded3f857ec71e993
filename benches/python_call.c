/* The C side of python_call.py: new profits, a solve and its result, over and over. */

#include <stdlib.h>

#include <lowdim.h>

/* The sum of the optima for each of `count` rows of `profits`, or -1 after an error. */
int64_t solve_all(int items, const int64_t *weights, int bound, int count, const int64_t *profits) {
    const size_t n = (size_t)items;
    const int64_t capacity = bound;
    int64_t total = 0, *x = malloc(n * sizeof *x);
    double best = 0;
    lowdim_problem *p = lowdim_new();
    int failed = lowdim_set_matrix(p, 1, n, weights) || lowdim_set_sense(p, LOWDIM_MAXIMIZE) ||
                 lowdim_set_uniform_bounds(p, 0, 1) || lowdim_add_range(p, 1, NULL, &capacity);
    for (int k = 0; k < count && !failed; k++, profits += n) {
        failed = lowdim_set_costs(p, n, profits) || lowdim_solve(p) ||
                 lowdim_get_objective(p, &best) || lowdim_get_x(p, n, x);
        total += (int64_t)best;
    }
    lowdim_free(p);
    free(x);
    return failed ? -1 : total;
}
