/*
 * A SCIP presolver that hands lowdim each independent part of the problem that suits it.
 *
 * A part is a connected set of variables and linear rows that no other constraint touches. The
 * problem's optimum is the sum of those of its parts, so a part that lowdim solves exactly can be
 * fixed at that point, as SCIP's own `components` does after a sub-SCIP.
 *
 * The presolver runs twice: first of all, since lowdim is often done before SCIP's presolving would
 * be, and last of all, on the presolved problem, which may have fallen into parts or lost the
 * constraints that lowdim does not know.
 */

#include "presol_lowdim.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include <lowdim.h>

enum { PRIORITY = 100000000, NONE = -1 };

struct SCIP_PresolData {
    SCIP_Real budget;
    SCIP_Real fair_share;
    int max_rows;
    SCIP_Real spent;
    SCIP_Bool has_run_first;
};

typedef enum { LEFT, HAS_POINT, SOLVED, INFEASIBLE } outcome;

/* SCIP's linear rows, sorted into parts, with room to state any one part as a `lowdim_program`. */
typedef struct {
    SCIP *scip;
    SCIP_MATRIX *matrix;
    int *columns;      /* those of the current part */
    int *rows;         /* those of the current part */
    int *place_of_row; /* within its part, or NONE until a part has reached it */
    SCIP_Bool *is_reached;
    double *cost, *lower, *upper, *row_lower, *row_upper, *value, *point;
    int *integrality, *start, *index;
    lowdim_program program;
    SCIP_Bool has_warned;
} parts;

/* Carves the arrays of `all` out of one block, and returns its size. `block` may be NULL. */
static size_t lay_out(parts *all, char *block) {
    const size_t n = (size_t)SCIPmatrixGetNColumns(all->matrix);
    const size_t m = (size_t)SCIPmatrixGetNRows(all->matrix);
    const size_t entries = (size_t)SCIPmatrixGetNNonzs(all->matrix);
    size_t used = 0;
#define CARVE(array, count) \
    (all->array = block ? (void *)(block + used) : NULL, used += (count) * sizeof *all->array)
    CARVE(cost, n), CARVE(lower, n), CARVE(upper, n), CARVE(point, n), CARVE(value, entries);
    CARVE(row_lower, m), CARVE(row_upper, m), CARVE(rows, m), CARVE(place_of_row, m);
    CARVE(columns, n), CARVE(is_reached, n), CARVE(integrality, n), CARVE(start, n);
    CARVE(index, entries);
#undef CARVE
    return used;
}

static double bound(SCIP *scip, SCIP_Real value) {
    return SCIPisInfinity(scip, fabs(value)) ? copysign(INFINITY, value) : value;
}

/* Collects the part of column `seed`, and says whether its rows are all that constrain it. A
 * constraint of another type shows as a lock that the rows do not account for. */
static SCIP_Bool collect(parts *all, int seed) {
    SCIP_MATRIX *matrix = all->matrix;
    SCIP_Bool is_linear = TRUE;
    size_t m = 0, n = 0;
    all->columns[n++] = seed;
    all->is_reached[seed] = TRUE;
    for (size_t next = 0; next < n; next++) {
        const int column = all->columns[next], *rows = SCIPmatrixGetColIdxPtr(matrix, column);
        if (SCIPmatrixUplockConflict(matrix, column) || SCIPmatrixDownlockConflict(matrix, column)) {
            is_linear = FALSE;
        }
        for (int k = 0; k < SCIPmatrixGetColNNonzs(matrix, column); k++) {
            if (all->place_of_row[rows[k]] != NONE) {
                continue;
            }
            all->place_of_row[rows[k]] = (int)m;
            all->rows[m++] = rows[k];
            const int *members = SCIPmatrixGetRowIdxPtr(matrix, rows[k]);
            for (int i = 0; i < SCIPmatrixGetRowNNonzs(matrix, rows[k]); i++) {
                if (!all->is_reached[members[i]]) {
                    all->is_reached[members[i]] = TRUE;
                    all->columns[n++] = members[i];
                }
            }
        }
    }
    all->program.rows = m;
    all->program.columns = n;
    return is_linear;
}

/* States the collected part in `all->program`. */
static void state(parts *all) {
    SCIP_MATRIX *matrix = all->matrix;
    const size_t m = all->program.rows, n = all->program.columns;
    int entries = 0;
    for (size_t i = 0; i < m; i++) {
        all->row_lower[i] = bound(all->scip, SCIPmatrixGetRowLhs(matrix, all->rows[i]));
        all->row_upper[i] = bound(all->scip, SCIPmatrixGetRowRhs(matrix, all->rows[i]));
    }
    for (size_t j = 0; j < n; j++) {
        const int column = all->columns[j];
        SCIP_VAR *variable = SCIPmatrixGetVar(matrix, column);
        all->cost[j] = SCIPvarGetObj(variable);
        all->lower[j] = bound(all->scip, SCIPvarGetLbGlobal(variable));
        all->upper[j] = bound(all->scip, SCIPvarGetUbGlobal(variable));
        all->integrality[j] = SCIPvarIsIntegral(variable) ? 1 : 0;
        all->start[j] = entries;
        for (int k = 0; k < SCIPmatrixGetColNNonzs(matrix, column); k++) {
            all->index[entries] = all->place_of_row[SCIPmatrixGetColIdxPtr(matrix, column)[k]];
            all->value[entries++] = SCIPmatrixGetColValPtr(matrix, column)[k];
        }
    }
    all->program = (lowdim_program){
        .size = sizeof all->program, .rows = m, .columns = n, .entries = (size_t)entries,
        .cost = all->cost, .lower = all->lower, .upper = all->upper,
        .integrality = all->integrality, .row_lower = all->row_lower, .row_upper = all->row_upper,
        .start = all->start, .index = all->index, .value = all->value};
}

static int stop_with_scip(void *scip, const lowdim_progress *progress) {
    (void)progress;
    return SCIPisStopped(scip) ? 1 : 0;
}

static void note_warning(void *has_warned, const char *line) {
    *(SCIP_Bool *)has_warned |= strncmp(line, "warning:", 8) == 0;
}

/* The seconds that a part of this fit may take. SCIP keeps at least half of its own time. */
static double allowance(SCIP *scip, const SCIP_PRESOLDATA *data, int fit) {
    SCIP_Real limit = 0;
    (void)SCIPgetRealParam(scip, "limits/time", &limit);
    const double budget = fmin(data->budget, limit / 2);
    const double share = fit == LOWDIM_FIT_GOOD ? 1 : fit == LOWDIM_FIT_FAIR ? data->fair_share : 0;
    return budget * share - data->spent;
}

/* Runs lowdim on the stated part, if it suits. A point is left in `all->point`. */
static outcome attempt(parts *all, SCIP_PRESOLDATA *data, lowdim_problem *problem) {
    lowdim_analysis analysis = {.size = sizeof analysis};
    lowdim_result result = {.size = sizeof result};
    const double most = allowance(all->scip, data, LOWDIM_FIT_GOOD);
    if (lowdim_set_option_number(problem, "time_limit", most) ||
        lowdim_set_milp(problem, &all->program) || lowdim_analyze(problem, &analysis, 0, NULL)) {
        return LEFT;
    }
    /* A part with many rows can suit lowdim by being small, but then SCIP is quick too. */
    if (analysis.rows > (size_t)data->max_rows) {
        return LEFT;
    }
    const double seconds = allowance(all->scip, data, analysis.fit);
    if (seconds <= 0 || lowdim_set_option_number(problem, "time_limit", seconds)) {
        return LEFT;
    }
    /* A solve warns where its answer may hang on digits that SCIP's tolerances would pass over. */
    all->has_warned = FALSE;
    const lowdim_error error = lowdim_solve(problem);
    if (lowdim_get_result(problem, &result)) {
        return LEFT;
    }
    data->spent += result.seconds;
    SCIPverbMessage(all->scip, SCIP_VERBLEVEL_HIGH, NULL,
                    "lowdim: %zu rows by %zu columns: %s after %.3f s\n", all->program.rows,
                    all->program.columns, lowdim_status_name(result.status), result.seconds);
    const SCIP_Bool is_trusted = !error && result.exact && !all->has_warned;
    if (lowdim_get_values(problem, all->program.columns, all->point)) {
        return is_trusted && result.status == LOWDIM_STATUS_INFEASIBLE ? INFEASIBLE : LEFT;
    }
    return is_trusted && result.status == LOWDIM_STATUS_OPTIMAL ? SOLVED : HAS_POINT;
}

/* A column that is in no row goes to its best bound. */
static outcome settle_alone(parts *all) {
    const double cost = all->cost[0], lower = all->lower[0], upper = all->upper[0];
    all->point[0] = cost > 0 ? lower : cost < 0 ? upper : fmin(fmax(lower, 0), upper);
    return isfinite(all->point[0]) ? SOLVED : LEFT;
}

/* Copies the part's point to `solution`, and takes back the outcome unless SCIP accepts it. */
static SCIP_RETCODE check_point(parts *all, SCIP_SOL *solution, outcome *found) {
    for (size_t j = 0; j < all->program.columns; j++) {
        SCIP_VAR *variable = SCIPmatrixGetVar(all->matrix, all->columns[j]);
        if (SCIPisInfinity(all->scip, fabs(all->point[j]))) {
            *found = LEFT;
            return SCIP_OKAY;
        }
        SCIP_CALL(SCIPsetSolVal(all->scip, solution, variable, all->point[j]));
    }
    for (size_t i = 0; i < all->program.rows && *found != LEFT; i++) {
        SCIP_CONS *row = SCIPmatrixGetCons(all->matrix, all->rows[i]);
        SCIP_RESULT verdict;
        SCIP_CALL(SCIPcheckCons(all->scip, row, solution, FALSE, TRUE, FALSE, &verdict));
        *found = verdict == SCIP_FEASIBLE ? *found : LEFT;
    }
    return SCIP_OKAY;
}

/* Solves the parts into `solution`, and lists in `solved` the variables of those that are proved.
 * `whole` is the worst outcome of any part, or INFEASIBLE. */
static SCIP_RETCODE solve_parts(parts *all, SCIP_PRESOLDATA *data, lowdim_problem *problem,
                                SCIP_SOL *solution, SCIP_VAR **solved, int *count, outcome *whole) {
    *whole = SOLVED;
    for (int seed = 0; seed < SCIPmatrixGetNColumns(all->matrix) && *whole != INFEASIBLE; seed++) {
        if (all->is_reached[seed]) {
            continue;
        }
        outcome found = LEFT;
        if (collect(all, seed) && allowance(all->scip, data, LOWDIM_FIT_GOOD) > 0) {
            state(all);
            found = all->program.rows == 0 ? settle_alone(all) : attempt(all, data, problem);
        }
        if (found == HAS_POINT || found == SOLVED) {
            SCIP_CALL(check_point(all, solution, &found));
        }
        for (size_t j = 0; found == SOLVED && all->program.rows && j < all->program.columns; j++) {
            solved[(*count)++] = SCIPmatrixGetVar(all->matrix, all->columns[j]);
        }
        *whole = found == INFEASIBLE || found < *whole ? found : *whole;
    }
    return SCIP_OKAY;
}

/* Gives SCIP what the parts have shown. */
static SCIP_RETCODE give_back(SCIP *scip, SCIP_SOL *solution, SCIP_VAR **solved, int count,
                              outcome whole, int *fixed_count, SCIP_RESULT *result) {
    SCIP_Bool is_feasible = FALSE, is_stored, is_infeasible = FALSE, is_fixed;
    if (whole == HAS_POINT || whole == SOLVED) {
        SCIP_CALL(SCIPcheckSol(scip, solution, FALSE, FALSE, TRUE, TRUE, TRUE, &is_feasible));
    }
    if (is_feasible) {
        SCIP_CALL(SCIPaddSol(scip, solution, &is_stored));
    }
    /* With an optimum stored, a cutoff says that nothing better is left. */
    if (whole == INFEASIBLE || (whole == SOLVED && is_feasible)) {
        *result = SCIP_CUTOFF;
        return SCIP_OKAY;
    }
    for (int k = 0; k < count && !is_infeasible; k++) {
        const SCIP_Real value = SCIPgetSolVal(scip, solution, solved[k]);
        SCIP_CALL(SCIPfixVar(scip, solved[k], value, &is_infeasible, &is_fixed));
        *fixed_count += is_fixed ? 1 : 0;
        *result = is_infeasible ? SCIP_CUTOFF : SCIP_SUCCESS;
    }
    return SCIP_OKAY;
}

static SCIP_RETCODE presolve(SCIP *scip, SCIP_PRESOLDATA *data, SCIP_MATRIX *matrix,
                             int *fixed_count, SCIP_RESULT *result) {
    parts all = {.scip = scip, .matrix = matrix};
    char *block;
    SCIP_VAR **solved;
    SCIP_SOL *solution;
    SCIP_CALL(SCIPallocClearBufferArray(scip, &block, lay_out(&all, NULL)));
    SCIP_CALL(SCIPallocBufferArray(scip, &solved, SCIPmatrixGetNColumns(matrix)));
    SCIP_CALL(SCIPcreateSol(scip, &solution, NULL));
    lay_out(&all, block);
    for (int row = 0; row < SCIPmatrixGetNRows(matrix); row++) {
        all.place_of_row[row] = NONE;
    }

    lowdim_problem *problem = lowdim_new();
    lowdim_set_log_callback(problem, note_warning, &all.has_warned);
    lowdim_set_progress_callback(problem, stop_with_scip, scip);
    int count = 0;
    outcome whole;
    const SCIP_RETCODE code = solve_parts(&all, data, problem, solution, solved, &count, &whole);
    lowdim_free(problem);
    SCIP_CALL(code);

    SCIP_CALL(give_back(scip, solution, solved, count, whole, fixed_count, result));
    SCIP_CALL(SCIPfreeSol(scip, &solution));
    SCIPfreeBufferArray(scip, &solved);
    SCIPfreeBufferArray(scip, &block);
    return SCIP_OKAY;
}

/* Whether the problem is all there, each constraint shows in locks, and one optimum is enough. */
static SCIP_Bool may_fix_parts(SCIP *scip) {
    for (int k = 0; k < SCIPgetNConss(scip); k++) {
        SCIP_CONS *constraint = SCIPgetConss(scip)[k];
        if (!SCIPconsIsChecked(constraint) || SCIPconsIsModifiable(constraint)) {
            return FALSE;
        }
    }
    return SCIPallowStrongDualReds(scip) && SCIPallowWeakDualReds(scip) &&
           SCIPgetNActivePricers(scip) == 0 && SCIPgetNActiveBenders(scip) == 0;
}

static SCIP_DECL_PRESOLEXEC(execute) {
    SCIP_PRESOLDATA *data = SCIPpresolGetData(presol);
    const SCIP_Bool is_due = !data->has_run_first || presoltiming & SCIP_PRESOLTIMING_FINAL;
    data->has_run_first = TRUE;
    *result = SCIP_DIDNOTRUN;
    if (!is_due || SCIPisStopped(scip) || allowance(scip, data, LOWDIM_FIT_GOOD) <= 0 ||
        !may_fix_parts(scip)) {
        return SCIP_OKAY;
    }
    SCIP_MATRIX *matrix = NULL;
    SCIP_Bool is_made, is_complete, is_infeasible;
    SCIP_CALL(SCIPmatrixCreate(scip, &matrix, FALSE, &is_made, &is_complete, &is_infeasible,
                               naddconss, ndelconss, nchgcoefs, nchgbds, nfixedvars));
    *result = is_infeasible ? SCIP_CUTOFF : SCIP_DIDNOTFIND;
    if (is_made) {
        if (!is_infeasible) {
            SCIP_CALL(presolve(scip, data, matrix, nfixedvars, result));
        }
        SCIPmatrixFree(scip, &matrix);
    }
    return SCIP_OKAY;
}

static SCIP_DECL_PRESOLINIT(begin) {
    SCIP_PRESOLDATA *data = SCIPpresolGetData(presol);
    data->spent = 0;
    data->has_run_first = FALSE;
    return SCIP_OKAY;
}

static SCIP_DECL_PRESOLFREE(release) {
    SCIP_PRESOLDATA *data = SCIPpresolGetData(presol);
    SCIPfreeBlockMemory(scip, &data);
    return SCIP_OKAY;
}

SCIP_RETCODE SCIPincludePresolLowdim(SCIP *scip) {
    SCIP_PRESOLDATA *data;
    SCIP_PRESOL *presol;
    SCIP_CALL(SCIPallocClearBlockMemory(scip, &data));
    SCIP_CALL(SCIPincludePresolBasic(scip, &presol, "lowdim",
                                     "solves the independent parts that have few linking rows",
                                     PRIORITY, -1, SCIP_PRESOLTIMING_FAST | SCIP_PRESOLTIMING_FINAL,
                                     execute, data));
    SCIP_CALL(SCIPsetPresolInit(scip, presol, begin));
    SCIP_CALL(SCIPsetPresolFree(scip, presol, release));
    SCIP_CALL(SCIPaddRealParam(scip, "presolving/lowdim/timelimit",
                               "seconds that lowdim may take in all", &data->budget, FALSE, 10, 0,
                               SCIP_REAL_MAX, NULL, NULL));
    SCIP_CALL(SCIPaddIntParam(scip, "presolving/lowdim/maxrows",
                              "the most linking rows of a part that lowdim tries", &data->max_rows,
                              FALSE, 10, 0, INT_MAX, NULL, NULL));
    return SCIPaddRealParam(scip, "presolving/lowdim/fairshare",
                            "the share of that time after which parts of only fair fit are left",
                            &data->fair_share, FALSE, 0.1, 0, 1, NULL, NULL);
}
