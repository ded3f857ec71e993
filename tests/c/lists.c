/* Lists of points, the gap, and g by its values. */

#include "check.h"

typedef struct {
    size_t count, most;
    double objectives[16];
} Received;

static int receive(void *user, const lowdim_solution *point) {
    Received *received = user;
    const int64_t *x = point->x;
    CHECK(point->x_count == 4 && point->value_count == 4 && point->values[3] == (double)x[3]);
    CHECK(point->objective == (double)(5 * x[0] + 8 * x[1] + 3 * x[2] + 11 * x[3]));
    CHECK(atof(point->objective_text) == point->objective);
    received->objectives[received->count++] = point->objective;
    return received->count == received->most;
}

static void a_list_is_read_or_streamed(void) {
    lowdim_problem *p = small_knapsack();
    size_t count;
    bool complete;
    OK(p, lowdim_solve(p));
    FAILS(p, lowdim_get_solution_count(p, &count, NULL), OUT_OF_ORDER, "`solutions`");

    Received received = {0, 16, {0}};
    OK(p, lowdim_set_solution_callback(p, receive, &received));
    OK(p, lowdim_set_option(p, "within", "3"));
    CHECK(solves_to(p, "19"));
    OK(p, lowdim_get_solution_count(p, &count, &complete));
    CHECK(count == 3 && complete && received.count == 3);
    for (size_t k = 0; k < count; k++) {
        int64_t x[4];
        double objective, values[4];
        const char *exact, *last;
        OK(p, lowdim_get_solution_objective(p, k, &objective));
        OK(p, lowdim_get_solution_objective_text(p, k, &exact));
        OK(p, lowdim_get_solution_x(p, k, 4, x));
        OK(p, lowdim_get_solution_values(p, k, 4, values));
        OK(p, lowdim_get_solution_value_text(p, k, 3, &last));
        CHECK(objective == (k ? 16 : 19) && objective == received.objectives[k]);
        CHECK(atof(exact) == objective && atoi(last) == x[3] && values[1] == (double)x[1]);
    }
    int64_t x[4];
    const char *text;
    FAILS(p, lowdim_get_solution_x(p, 3, 4, x), INVALID, "the list has 3");
    FAILS(p, lowdim_get_solution_x(p, 0, 3, x), INVALID, "n is 3");
    FAILS(p, lowdim_get_solution_value_text(p, 0, 4, &text), INVALID, "no variable 4");

    received = (Received){0, 2, {0}};
    OK(p, lowdim_solve(p));
    OK(p, lowdim_get_solution_count(p, &count, &complete));
    CHECK(lowdim_get_status(p) == LOWDIM_STATUS_INTERRUPTED && count == 2 && !complete);
    lowdim_free(p);
}

static void a_gap_ends_a_hopeless_solve(void) {
    lowdim_problem *p = hopeless_model();
    OK(p, lowdim_set_constant(p, 1e9));
    OK(p, lowdim_set_option_number(p, "gap", 1e-4));
    OK(p, lowdim_solve(p));
    CHECK(strcmp(lowdim_status_name(lowdim_get_status(p)), "gap_limit") == 0);
    lowdim_free(p);
}

/* A fee of 6 for each crate of 5 that is begun. A load of 13 is not allowed. */
static int64_t fee(int64_t load) { return 6 * ((load + 4) / 5); }

static int evaluate(void *user, size_t m, const int64_t *b, double *value) {
    *value = b[0] == 13 ? INFINITY : (double)fee(b[0]);
    return m != 1 || *(int *)user;
}

static int bound(void *user, size_t m, const int64_t *lower, const int64_t *upper, double *least) {
    (void)user;
    *least = (double)fee(lower[0]);
    return m != 1 || lower[0] > upper[0];
}

static void mark(void *user) { *(int *)user = -1; }

static void a_function_by_its_values(void) {
    lowdim_problem *p = small_knapsack();
    int code = 0;
    lowdim_function function = {sizeof function, NULL, &code, mark, bound};
    FAILS(p, lowdim_add_function(p, &function), INVALID, "evaluate");
    function.evaluate = evaluate;
    OK(p, lowdim_add_function(p, &function));
    CHECK(solves_to(p, "1"));
    code = 7;
    FAILS(p, lowdim_solve(p), CALLBACK, "returned 1");
    lowdim_free(p);
    CHECK(code == -1);
}

static lowdim_outcome value(void *state, size_t rows, const int64_t *b, lowdim_call *call) {
    *(size_t *)state += rows;
    call->host->set_value(call, 4 * fee(b[0]), 3);
    return b[0] == 0 ? LOWDIM_ORACLE_INFEASIBLE : LOWDIM_ORACLE_OK;
}

static lowdim_outcome least(void *state, const lowdim_query *query, lowdim_call *call) {
    (void)state;
    call->host->set_value(call, 40 * fee(query->lower[0]), 30);
    return LOWDIM_ORACLE_OK;
}

static void an_oracle_by_its_values(void) {
    size_t calls[2] = {0, 0};
    for (int is_bounded = 0; is_bounded < 2; is_bounded++) {
        lowdim_problem *p = small_knapsack();
        lowdim_oracle table = {.size = sizeof table, .abi_version = LOWDIM_PLUGIN_ABI_VERSION};
        table.value = value;
        table.minimise = is_bounded ? least : NULL;
        table.flags = is_bounded ? LOWDIM_ORACLE_BOUNDS_ONLY : 0;
        OK(p, lowdim_add_oracle(p, &table, NULL, &calls[is_bounded]));
        CHECK(solves_to(p, "-3"));
        lowdim_free(p);
    }
    CHECK(calls[0] == 9 && calls[1] < 9);
}

int main(void) {
    a_list_is_read_or_streamed();
    a_gap_ends_a_hopeless_solve();
    a_function_by_its_values();
    an_oracle_by_its_values();
    return 0;
}
