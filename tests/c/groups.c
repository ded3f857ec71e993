/* Groups: one at a time, all at once, and what is refused. */

#include "check.h"

static size_t group_count(lowdim_problem *p) {
    size_t count;
    OK(p, lowdim_get_group_count(p, &count));
    return count;
}

int main(void) {
    lowdim_problem *p = small_knapsack();
    OK(p, lowdim_add_group(p, 2, (const size_t[]){3, 1}, LOWDIM_NO_LOWER, 0));
    CHECK(solves_to(p, "8"));

    FAILS(p, lowdim_add_group(p, 2, (const size_t[]){0, 1}, 1, 1), INVALID,
          "group 1: column 1 is in group 0 already");
    FAILS(p, lowdim_add_group(p, 2, (const size_t[]){0, 4}, 1, 1), INVALID,
          "group 1: there is no column 4");
    FAILS(p, lowdim_add_group(p, 2, NULL, 1, 1), INVALID, "columns is a null pointer");
    OK(p, lowdim_add_group(p, 2, (const size_t[]){0, 2}, 1, 1));
    CHECK(solves_to(p, "5"));

    const int64_t one[] = {1, 1};
    FAILS(p, lowdim_set_groups(p, 4, (const int64_t[]){0, 1, 2, 0}, 2, one, one), INVALID,
          "group[2] is 2, but there are 2 groups");
    FAILS(p, lowdim_set_groups(p, 3, (const int64_t[]){0, 0, 0}, 1, one, one), INVALID, "n is 3");
    CHECK(group_count(p) == 2 && solves_to(p, "5"));
    OK(p, lowdim_set_groups(p, 4, (const int64_t[]){0, LOWDIM_NO_GROUP, 0, 0}, 1, NULL, one));
    CHECK(group_count(p) == 1 && solves_to(p, "13"));

    OK(p, lowdim_clear_groups(p));
    CHECK(group_count(p) == 0 && solves_to(p, "19"));
    lowdim_free(p);
    return 0;
}
