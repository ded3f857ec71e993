/*
 * Branch and price for bin packing in SCIP, with lowdim as the pricer.
 *
 * The master problem covers the items with the fewest packings of one bin. A packing improves it
 * if the dual prices of its items add up to more than 1, which is a knapsack. lowdim lists the best
 * of them, so a round adds several columns. The list also lets SCIP branch on the columns
 * themselves: those that a branch has bounded, and which still price well, are passed over.
 */

#include <math.h>
#include <stdio.h>

#include <lowdim.h>
#include <scip/scip.h>
#include <scip/scipdefplugins.h>

enum { BINS = 12, ITEMS = 4 * BINS, COLUMNS_A_ROUND = 10, MAX_COLUMNS = 100000 };

static const int64_t capacity = 1000;
static const double least_gain = 1e-6; /* above SCIP's tolerance for reduced costs */

/* Bit i says whether item i is in the bin. */
typedef uint64_t packing;

struct SCIP_PricerData {
    lowdim_problem *knapsack;
    SCIP_CONS *cover[ITEMS];
    packing columns[MAX_COLUMNS];
    int count, rounds;
};

static SCIP_RETCODE failed(const lowdim_problem *knapsack) {
    SCIPerrorMessage("lowdim: %s\n", lowdim_error_message(knapsack));
    return SCIP_ERROR;
}

static SCIP_RETCODE add_if_new(SCIP *scip, SCIP_PRICERDATA *data, const int64_t *x) {
    packing bin = 0;
    for (int i = 0; i < ITEMS; i++) {
        bin |= (packing)x[i] << i;
    }
    for (int k = 0; k < data->count; k++) {
        if (data->columns[k] == bin) {
            return SCIP_OKAY;
        }
    }
    if (data->count == MAX_COLUMNS) {
        return SCIP_NOMEMORY;
    }
    data->columns[data->count++] = bin;
    SCIP_VAR *uses;
    SCIP_CALL(SCIPcreateVarBasic(scip, &uses, NULL, 0, SCIPinfinity(scip), 1, SCIP_VARTYPE_INTEGER));
    SCIP_CALL(SCIPaddPricedVar(scip, uses, 1));
    for (int i = 0; i < ITEMS; i++) {
        if (x[i]) {
            SCIP_CONS *cover;
            SCIP_CALL(SCIPgetTransformedCons(scip, data->cover[i], &cover));
            SCIP_CALL(SCIPaddCoefLinear(scip, cover, uses, 1));
        }
    }
    return SCIPreleaseVar(scip, &uses);
}

/* Adds the best new packings whose items are worth more than `cost` at the prices of `dual`. */
static SCIP_RETCODE price(SCIP *scip, SCIP_PRICERDATA *data, SCIP_Real dual(SCIP *, SCIP_CONS *),
                          double cost, SCIP_RESULT *result) {
    double prices[ITEMS];
    for (int i = 0; i < ITEMS; i++) {
        SCIP_CONS *cover;
        SCIP_CALL(SCIPgetTransformedCons(scip, data->cover[i], &cover));
        prices[i] = dual(scip, cover);
    }
    int wanted = COLUMNS_A_ROUND;
    for (int k = 0; k < data->count; k++) {
        double worth = 0;
        for (int i = 0; i < ITEMS; i++) {
            worth += data->columns[k] >> i & 1 ? prices[i] : 0;
        }
        wanted += worth > cost + least_gain / 2;
    }

    lowdim_problem *knapsack = data->knapsack;
    size_t found;
    bool is_complete;
    if (lowdim_set_costs_double(knapsack, ITEMS, prices) ||
        lowdim_set_option_number(knapsack, "cutoff", cost + least_gain) ||
        lowdim_set_option_number(knapsack, "solutions", wanted) ||
        lowdim_solve(knapsack) ||
        lowdim_get_solution_count(knapsack, &found, &is_complete)) {
        return failed(knapsack);
    }
    for (size_t k = 0; k < found; k++) {
        int64_t x[ITEMS];
        if (lowdim_get_solution_x(knapsack, k, ITEMS, x)) {
            return failed(knapsack);
        }
        SCIP_CALL(add_if_new(scip, data, x));
    }
    data->rounds++;
    /* Only a proved list shows that no column is missing. */
    *result = is_complete ? SCIP_SUCCESS : SCIP_DIDNOTRUN;
    return SCIP_OKAY;
}

static SCIP_DECL_PRICERREDCOST(improve) {
    return price(scip, SCIPpricerGetData(pricer), SCIPgetDualsolLinear, 1, result);
}

static SCIP_DECL_PRICERFARKAS(make_feasible) {
    return price(scip, SCIPpricerGetData(pricer), SCIPgetDualfarkasLinear, 0, result);
}

static SCIP_RETCODE pack(SCIP_PRICERDATA *data, const int64_t *sizes, double *bins) {
    if (lowdim_set_matrix(data->knapsack, 1, ITEMS, sizes) ||
        lowdim_set_sense(data->knapsack, LOWDIM_MAXIMIZE) ||
        lowdim_set_uniform_bounds(data->knapsack, 0, 1) ||
        lowdim_add_range(data->knapsack, 1, NULL, &capacity)) {
        return failed(data->knapsack);
    }

    SCIP *scip;
    SCIP_PRICER *pricer;
    SCIP_CALL(SCIPcreate(&scip));
    SCIP_CALL(SCIPincludeDefaultPlugins(scip));
    SCIP_CALL(SCIPincludePricerBasic(scip, &pricer, "lowdim", "the best packings of one bin", 0,
                                     TRUE, improve, make_feasible, data));
    SCIPsetMessagehdlrQuiet(scip, TRUE);
    /* The pricer knows no dual prices for cuts. */
    SCIP_CALL(SCIPsetSeparating(scip, SCIP_PARAMSETTING_OFF, TRUE));
    SCIP_CALL(SCIPcreateProbBasic(scip, "bin packing"));
    SCIP_CALL(SCIPsetObjIntegral(scip));
    SCIP_CALL(SCIPactivatePricer(scip, pricer));
    for (int i = 0; i < ITEMS; i++) {
        SCIP_CALL(SCIPcreateConsBasicLinear(scip, &data->cover[i], "cover", 0, NULL, NULL, 1,
                                            SCIPinfinity(scip)));
        SCIP_CALL(SCIPsetConsModifiable(scip, data->cover[i], TRUE));
        SCIP_CALL(SCIPaddCons(scip, data->cover[i]));
    }

    SCIP_CALL(SCIPsolve(scip));
    *bins = SCIPgetStatus(scip) == SCIP_STATUS_OPTIMAL ? SCIPgetPrimalbound(scip) : 0;
    printf("%g bins, from %d columns in %d rounds and %lld nodes\n", *bins, data->count,
           data->rounds, SCIPgetNTotalNodes(scip));
    for (int i = 0; i < ITEMS; i++) {
        SCIP_CALL(SCIPreleaseCons(scip, &data->cover[i]));
    }
    return SCIPfree(&scip);
}

int main(void) {
    /* Each of BINS bins is filled to 97% by four items, so no fewer bins will do. */
    int64_t sizes[ITEMS];
    for (int bin = 0; bin < BINS; bin++) {
        int64_t *four = sizes + 4 * bin;
        four[0] = 300 + bin * 37 % 150;
        four[1] = 180 + bin * 53 % 110;
        four[2] = 90 + bin * 29 % 80;
        four[3] = 970 - four[0] - four[1] - four[2];
    }

    static SCIP_PRICERDATA data;
    double bins = 0;
    data.knapsack = lowdim_new();
    const SCIP_RETCODE code = pack(&data, sizes, &bins);
    lowdim_free(data.knapsack);
    return code == SCIP_OKAY && fabs(bins - BINS) < 1e-6 && data.count > data.rounds ? 0 : 1;
}
