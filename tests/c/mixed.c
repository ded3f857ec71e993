/* General programs, continuous blocks and the analysis. */

#include "check.h"

/* Maximise x + y + z over x, y whole and z <= 0.25, with 0.1 x + 0.2 y + z <= 0.3 and x <= 1. */
static const double cost[] = {1, 1, 1}, upper[] = {1, 1e30, 0.25}, row_upper[] = {0.3};
static const double value[] = {0.1, 0.2, 1};
static const int start[] = {0, 1, 2}, rows_of[] = {0, 0, 0}, integrality[] = {1, 1, 0};
static const lowdim_program decimals = {
    .size = sizeof decimals, .rows = 1, .columns = 3, .entries = 3, .cost = cost, .upper = upper,
    .integrality = integrality, .row_upper = row_upper, .start = start, .index = rows_of,
    .value = value,
};

static void doubles_are_decimals_unless_flagged(void) {
    lowdim_problem *p = lowdim_new();
    OK(p, lowdim_set_milp(p, &decimals));
    OK(p, lowdim_set_sense(p, LOWDIM_MAXIMIZE));
    CHECK(solves_to(p, "2"));
    double values[3];
    OK(p, lowdim_get_values(p, 3, values));
    CHECK(values[0] == 1 && values[1] == 1 && values[2] == 0);

    /* In binary, 0.1 + 0.2 is more than 0.3. */
    const int from_one[] = {1, 1, 1};
    lowdim_program binary = decimals;
    binary.index = from_one;
    binary.flags = LOWDIM_PROGRAM_BINARY_VALUES | LOWDIM_PROGRAM_ROWS_FROM_ONE;
    OK(p, lowdim_set_milp(p, &binary));
    OK(p, lowdim_set_sense(p, LOWDIM_MAXIMIZE));
    OK(p, lowdim_solve(p));
    OK(p, lowdim_get_values(p, 3, values));
    CHECK(values[0] == 1 && values[1] == 0 && values[2] == 0.3 - 0.1);
    lowdim_free(p);
}

static void computed_doubles_are_what_they_stand_for_unless_switched_off(void) {
    const double computed[] = {1 - 0.9, 0.1 + 0.2 - 0.1, 1}, third[] = {1.0 / 3, 1, 1};
    lowdim_program program = decimals;
    program.value = computed;
    program.cost = third;
    lowdim_problem *p = lowdim_new();
    OK(p, lowdim_set_milp(p, &program));
    OK(p, lowdim_set_sense(p, LOWDIM_MAXIMIZE));
    CHECK(solves_to(p, "4/3"));
    OK(p, lowdim_set_exact_digits(p, true));
    OK(p, lowdim_set_milp(p, &program));
    OK(p, lowdim_set_sense(p, LOWDIM_MAXIMIZE));
    CHECK(solves_to(p, "27499999999999999/25000000000000000"));
    lowdim_free(p);
}

static void the_analysis_reads_and_changes_nothing(void) {
    lowdim_problem *p = lowdim_new();
    lowdim_analysis found = {.size = sizeof found};
    FAILS(p, lowdim_analyze(p, &found, 0, NULL), OUT_OF_ORDER, "no model");
    OK(p, lowdim_set_milp(p, &decimals));
    OK(p, lowdim_solve(p));
    OK(p, lowdim_analyze(p, &found, 0, NULL));
    CHECK(found.rows == 1 && found.columns == 2 && found.delta == 2 && found.slack_columns == 1);
    CHECK(found.fit == LOWDIM_FIT_GOOD && strcmp(found.terms, "range") == 0);
    CHECK(lowdim_get_status(p) == LOWDIM_STATUS_OPTIMAL);
    FAILS(p, lowdim_analyze(p, NULL, 0, NULL), INVALID, "analysis is a null pointer");
    FAILS(p, lowdim_analyze(p, &found, 1, NULL), INVALID, "complex_columns");

    size_t chosen[] = {1, 0}, listed[] = {9, 9};
    OK(p, lowdim_set_complex_columns(p, 2, chosen));
    OK(p, lowdim_analyze(p, &found, 1, listed));
    CHECK(found.complex_columns == 2 && listed[0] == 0 && listed[1] == 9);
    CHECK(strcmp(found.engine, "complex") == 0);
    lowdim_free(p);

    p = hopeless_model();
    OK(p, lowdim_analyze(p, &found, 0, NULL));
    CHECK(found.fit == LOWDIM_FIT_POOR && strstr(found.reason, "12 rows"));
    lowdim_free(p);
}

#define REFUSED(field, spoilt, code, words)                      \
    do {                                                         \
        lowdim_program program = decimals;                       \
        program.field = (spoilt);                                \
        FAILS(p, lowdim_set_milp(p, &program), code, (words));   \
    } while (0)

static void bad_programs_are_refused_by_name(void) {
    const int late[] = {1, 1, 2}, falling[] = {0, 2, 1}, past[] = {0, 1, 4};
    const int negative[] = {0, -1, 0};
    const double not_a_number[] = {0, NAN, 0}, infinite[] = {0, 0, INFINITY};
    lowdim_problem *p = small_knapsack();
    FAILS(p, lowdim_set_milp(p, NULL), INVALID, "program is a null pointer");
    REFUSED(size, 0, INVALID, "program->size");
    REFUSED(flags, 4, INVALID, "unknown bit");
    REFUSED(rows, (size_t)-1, TOO_LARGE, "limit");
    REFUSED(columns, 0, INVALID, "in no column");
    REFUSED(start, NULL, INVALID, "program->start is a null pointer");
    REFUSED(start, late, INVALID, "begin with 0");
    REFUSED(start, falling, INVALID, "start[2] is 1");
    REFUSED(start, past, INVALID, "start[2] is 4");
    REFUSED(start, negative, INVALID, "start[1] is -1");
    REFUSED(index, start, INVALID, "index[1] is 1");
    REFUSED(index, negative, INVALID, "index[1] is -1");
    REFUSED(value, NULL, INVALID, "program->value is a null pointer");
    REFUSED(value, infinite, INVALID, "value[2]");
    REFUSED(cost, not_a_number, INVALID, "cost[1]");
    REFUSED(upper, not_a_number, INVALID, "upper[1]");
    REFUSED(lower, infinite, INVALID, "lower[2]");
    REFUSED(integrality, negative, INVALID, "integrality[1] is -1");
    CHECK(solves_to(p, "19"));
    lowdim_free(p);
}

typedef struct {
    int code, released;
} Ceiling;

static int below_ceiling(void *user, size_t h, const double *y, double *normal, double *limit) {
    CHECK(h == 1);
    if (y[0] > 4.5) {
        normal[0] = 1;
        *limit = 4.5;
    }
    return ((Ceiling *)user)->code;
}

static void count_release(void *user) { ((Ceiling *)user)->released++; }

/* The small knapsack, but with a capacity of 11 + y, and y at 0.25 a unit. */
static const double rent[] = {0.25}, minus_one[] = {-1}, own_capacity[] = {11};
static const lowdim_program rented = {
    .size = sizeof rented, .rows = 1, .columns = 1, .entries = 1, .cost = rent,
    .row_upper = own_capacity, .start = start, .index = rows_of, .value = minus_one,
};

static void a_block_is_given_by_rows_or_by_a_callback(void) {
    lowdim_result result = {.size = sizeof result};
    double values[5];
    lowdim_problem *p = small_knapsack();
    OK(p, lowdim_clear_terms(p));
    OK(p, lowdim_add_continuous(p, 1, &rented, NULL));
    CHECK(solves_to(p, "97/4"));
    OK(p, lowdim_get_result(p, &result));
    OK(p, lowdim_get_values(p, 5, values));
    CHECK(result.exact && values[4] == 11);

    Ceiling ceiling = {0, 0};
    lowdim_separator separator = {sizeof separator, below_ceiling, &ceiling, count_release};
    OK(p, lowdim_clear_terms(p));
    FAILS(p, lowdim_add_continuous(p, 2, &rented, &separator), INVALID, "m is 2");
    FAILS(p, lowdim_add_continuous(p, 1, &decimals, &separator), INVALID, "y is continuous");
    OK(p, lowdim_add_continuous(p, 1, &rented, &separator));
    CHECK(solves_to(p, "18"));
    OK(p, lowdim_get_result(p, &result));
    OK(p, lowdim_get_values(p, 5, values));
    CHECK(!result.exact && values[4] == 4);

    ceiling.code = 7;
    FAILS(p, lowdim_solve(p), CALLBACK, "returned 7");
    separator.separate = NULL;
    FAILS(p, lowdim_add_continuous(p, 1, &rented, &separator), INVALID, "separator->separate");
    CHECK(ceiling.released == 0);
    lowdim_free(p);
    CHECK(ceiling.released == 1);
}

static void the_plugin_takes_a_separator_and_returns_y(void) {
    const char *config = "{\"type\": \"continuous\", \"d\": [0.25],"
                         " \"links\": [{\"coefficients\": [-1], \"upper\": 11}]}";
    lowdim_result result = {.size = sizeof result};
    double values[5];
    lowdim_problem *p = small_knapsack();
    OK(p, lowdim_clear_terms(p));
    FAILS(p, lowdim_add_plugin(p, "continuous", "[]", NULL), PLUGIN, "one term of type");
    OK(p, lowdim_add_plugin(p, "continuous", config, NULL));
    CHECK(solves_to(p, "97/4"));
    OK(p, lowdim_get_result(p, &result));
    OK(p, lowdim_get_values(p, 5, values));
    CHECK(result.exact && values[4] == 11);

    Ceiling ceiling = {0, 0};
    lowdim_separator separator = {sizeof separator, below_ceiling, &ceiling, count_release};
    OK(p, lowdim_clear_terms(p));
    OK(p, lowdim_add_plugin(p, "continuous", config, &separator));
    CHECK(solves_to(p, "18"));
    OK(p, lowdim_get_result(p, &result));
    OK(p, lowdim_get_values(p, 5, values));
    CHECK(!result.exact && values[4] == 4);
    lowdim_free(p);
    CHECK(ceiling.released == 1);
}

int main(void) {
    doubles_are_decimals_unless_flagged();
    computed_doubles_are_what_they_stand_for_unless_switched_off();
    the_analysis_reads_and_changes_nothing();
    bad_programs_are_refused_by_name();
    a_block_is_given_by_rows_or_by_a_callback();
    the_plugin_takes_a_separator_and_returns_y();
    return 0;
}
