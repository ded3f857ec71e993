/* The SCIP presolver: the same answers as SCIP alone, and nothing touched that is not its own. */

#include <scip/scipdefplugins.h>

#include "../../c_examples/scip/presol_lowdim.h"
#include "../c/check.h"

#define DO(call) CHECK((call) == SCIP_OKAY)

enum { SIZE = 8, ROWS = 2 };

/* What else constrains a part. SCIP's matrix holds neither kind. */
typedef enum { NOTHING, SOS, PARITY } extra;

typedef struct {
    SCIP_STATUS status;
    double objective;
    SCIP_Longint nodes;
    int fixed_by_lowdim;
} report;

static void add(SCIP *scip, SCIP_CONS *constraint) {
    DO(SCIPaddCons(scip, constraint));
    DO(SCIPreleaseCons(scip, &constraint));
}

/* Three binaries, integers and one continuous variable under rows of tenths, and one in no row. */
static void add_part(SCIP *scip, uint64_t *seed, extra kind) {
    SCIP_VAR *x[SIZE + 1];
    SCIP_CONS *constraint;
    for (int j = 0; j <= SIZE; j++) {
        const SCIP_VARTYPE type = j < 3    ? SCIP_VARTYPE_BINARY
                                  : j == 3 ? SCIP_VARTYPE_CONTINUOUS
                                           : SCIP_VARTYPE_INTEGER;
        const double cost = (double)random_in(seed, -9, 30) / 4;
        DO(SCIPcreateVarBasic(scip, &x[j], NULL, 0, j < 4 ? 1 : 3, cost, type));
        DO(SCIPaddVar(scip, x[j]));
    }
    for (int i = 0; i < ROWS; i++) {
        double row[SIZE];
        for (int j = 0; j < SIZE; j++) {
            row[j] = (double)random_in(seed, -5, 30) / 10;
        }
        const int64_t most = random_in(seed, 40, 140), least = most - (i ? 90 : 1);
        DO(SCIPcreateConsBasicLinear(scip, &constraint, "row", SIZE, x, row, (double)least / 10,
                                     (double)most / 10));
        add(scip, constraint);
    }
    if (kind != NOTHING) {
        DO(kind == SOS ? SCIPcreateConsBasicSOS1(scip, &constraint, "set", 4, x + 4, NULL)
                       : SCIPcreateConsBasicXor(scip, &constraint, "odd", TRUE, 3, x));
        add(scip, constraint);
    }
    for (int j = 0; j <= SIZE; j++) {
        DO(SCIPreleaseVar(scip, &x[j]));
    }
}

/* Solves two parts, of which the second has `kind`. */
static report solve(uint64_t seed, extra kind, double budget) {
    SCIP *scip;
    DO(SCIPcreate(&scip));
    DO(SCIPincludeDefaultPlugins(scip));
    DO(SCIPincludePresolLowdim(scip));
    DO(SCIPsetIntParam(scip, "display/verblevel", 0));
    DO(SCIPsetHeuristics(scip, SCIP_PARAMSETTING_OFF, TRUE));
    DO(SCIPsetRealParam(scip, "presolving/lowdim/timelimit", budget));
    DO(SCIPcreateProbBasic(scip, "parts"));
    DO(SCIPsetObjsense(scip, seed % 2 ? SCIP_OBJSENSE_MAXIMIZE : SCIP_OBJSENSE_MINIMIZE));
    DO(SCIPaddOrigObjoffset(scip, 7));
    add_part(scip, &seed, NOTHING);
    add_part(scip, &seed, kind);
    DO(SCIPsolve(scip));

    SCIP_Bool is_feasible = TRUE;
    if (SCIPgetBestSol(scip)) {
        DO(SCIPcheckSolOrig(scip, SCIPgetBestSol(scip), &is_feasible, TRUE, TRUE));
    }
    CHECK(is_feasible);
    const report found = {SCIPgetStatus(scip), SCIPgetPrimalbound(scip), SCIPgetNTotalNodes(scip),
                          SCIPpresolGetNFixedVars(SCIPfindPresol(scip, "lowdim"))};
    DO(SCIPfree(&scip));
    return found;
}

int main(void) {
    int optimal = 0, infeasible = 0;
    for (uint64_t seed = 1; seed <= 90; seed++) {
        const extra kind = (extra)(seed % 3);
        const report alone = solve(seed, kind, 0), joint = solve(seed, kind, 60);
        CHECK(joint.status == alone.status && fabs(joint.objective - alone.objective) < 1e-4);
        CHECK(alone.fixed_by_lowdim == 0);
        if (kind == NOTHING) {
            CHECK(joint.nodes == 0);
        } else if (joint.status == SCIP_STATUS_OPTIMAL) {
            CHECK(joint.fixed_by_lowdim >= SIZE);
        }
        optimal += alone.status == SCIP_STATUS_OPTIMAL;
        infeasible += alone.status == SCIP_STATUS_INFEASIBLE;
    }
    printf("%d optimal and %d infeasible, as SCIP alone finds\n", optimal, infeasible);
    CHECK(optimal > 0 && infeasible > 0);
    return 0;
}
