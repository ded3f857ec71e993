/*
 * SCIP alone and with the lowdim presolver, in processor seconds of SCIPsolve.
 * Usage: scip SECONDS FILE...
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <scip/scipdefplugins.h>

#include "../c_examples/scip/presol_lowdim.h"

typedef struct {
    double seconds, objective;
    SCIP_Longint nodes;
    SCIP_Bool is_proved;
} run;

static SCIP_RETCODE solve(const char *file, double limit, SCIP_Bool has_lowdim, run *found) {
    SCIP *scip;
    SCIP_CALL(SCIPcreate(&scip));
    SCIP_CALL(SCIPincludeDefaultPlugins(scip));
    if (has_lowdim) {
        SCIP_CALL(SCIPincludePresolLowdim(scip));
    }
    SCIPsetMessagehdlrQuiet(scip, TRUE);
    SCIP_CALL(SCIPsetIntParam(scip, "timing/clocktype", SCIP_CLOCKTYPE_CPU));
    SCIP_CALL(SCIPsetRealParam(scip, "limits/time", limit));
    SCIP_CALL(SCIPreadProb(scip, file, NULL));
    const clock_t start = clock();
    SCIP_CALL(SCIPsolve(scip));
    *found = (run){(double)(clock() - start) / CLOCKS_PER_SEC, SCIPgetPrimalbound(scip),
                   SCIPgetNTotalNodes(scip), SCIPgetStatus(scip) != SCIP_STATUS_TIMELIMIT};
    return SCIPfree(&scip);
}

int main(int argc, char **argv) {
    const double limit = argc > 2 ? atof(argv[1]) : 0;
    if (!(limit > 0)) {
        fprintf(stderr, "usage: %s SECONDS FILE...\n", argv[0]);
        return 2;
    }
    double log_sum = 0;
    printf("%10s %10s %9s %7s %7s %18s  (* is the limit)\n", "alone", "lowdim", "speed-up",
           "nodes", "nodes", "objective");
    for (int k = 2; k < argc; k++) {
        run alone, joint;
        if (solve(argv[k], limit, FALSE, &alone) != SCIP_OKAY ||
            solve(argv[k], limit, TRUE, &joint) != SCIP_OKAY) {
            return 1;
        }
        const double slack = 1e-6 + 1e-9 * fabs(alone.objective);
        const SCIP_Bool differs =
            alone.is_proved && joint.is_proved && fabs(alone.objective - joint.objective) > slack;
        log_sum += log(alone.seconds / joint.seconds);
        printf("%9.4f%c %9.4f%c %9.2f %7lld %7lld %18.12g  %s%s\n", alone.seconds,
               alone.is_proved ? ' ' : '*', joint.seconds, joint.is_proved ? ' ' : '*',
               alone.seconds / joint.seconds, alone.nodes, joint.nodes, joint.objective, argv[k],
               differs ? "  SCIP alone has another optimum" : "");
        fflush(stdout);
    }
    printf("geometric mean of the speed-up: %.2f\n", exp(log_sum / (argc - 2)));
    return 0;
}
