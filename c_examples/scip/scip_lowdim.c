/* SCIP's own command, with lowdim inside: `scip_lowdim -f model.mps`, or alone its shell. */

#include <scip/scipdefplugins.h>
#include <scip/scipshell.h>

#include "presol_lowdim.h"

static SCIP_RETCODE run(int argc, char **argv) {
    SCIP *scip;
    SCIP_CALL(SCIPcreate(&scip));
    SCIP_CALL(SCIPincludeDefaultPlugins(scip));
    SCIP_CALL(SCIPincludePresolLowdim(scip));
    SCIP_CALL(SCIPprocessShellArguments(scip, argc, argv, "scip.set"));
    return SCIPfree(&scip);
}

int main(int argc, char **argv) { return run(argc, argv) == SCIP_OKAY ? 0 : 1; }
