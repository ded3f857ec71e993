/* A multiple-choice knapsack: one bit width for each layer of a network, so that the weights fit
 * in 300 kB and the least accuracy is lost. */

#include <stdio.h>

#include <lowdim.h>

enum { LAYERS = 4, OPTIONS = 3 * LAYERS };

static const int bits[OPTIONS] = {2, 4, 8, 2, 4, 8, 2, 4, 8, 2, 4, 8};
static const int64_t layer[OPTIONS] = {0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3};
static const int64_t kilobytes[OPTIONS] = {9, 18, 36, 37, 74, 148, 74, 148, 296, 16, 32, 64};
static const int64_t loss[OPTIONS] = {310, 42, 3, 150, 21, 2, 64, 11, 1, 270, 55, 4};
static const int64_t one[LAYERS] = {1, 1, 1, 1}, budget = 300;

int main(void) {
    int64_t chosen[OPTIONS];
    double total;

    lowdim_problem *problem = lowdim_new();
    if (lowdim_set_matrix(problem, 1, OPTIONS, kilobytes) ||
        lowdim_set_costs(problem, OPTIONS, loss) ||
        lowdim_set_groups(problem, OPTIONS, layer, LAYERS, one, one) ||
        lowdim_add_range(problem, 1, NULL, &budget) ||
        lowdim_solve(problem) ||
        lowdim_get_objective(problem, &total) ||
        lowdim_get_x(problem, OPTIONS, chosen)) {
        fprintf(stderr, "%s\n", lowdim_error_message(problem));
        lowdim_free(problem);
        return 1;
    }
    lowdim_status status = lowdim_get_status(problem);
    lowdim_free(problem);

    printf("%s: loss %g\n", lowdim_status_name(status), total);
    for (int option = 0; option < OPTIONS; option++) {
        if (chosen[option]) {
            printf("  layer %d: %d bits\n", (int)layer[option], bits[option]);
        }
    }
    return status == LOWDIM_STATUS_OPTIMAL && total == 90 ? 0 : 1;
}
