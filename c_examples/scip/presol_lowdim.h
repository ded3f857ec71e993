/* lowdim inside SCIP 9 or later. Compile presol_lowdim.c with your program, link -llowdim, and add
 *
 *     SCIP_CALL(SCIPincludePresolLowdim(scip));
 *
 * after SCIPincludeDefaultPlugins. Its parameters are under presolving/lowdim. */

#ifndef PRESOL_LOWDIM_H
#define PRESOL_LOWDIM_H

#include <scip/scip.h>

#ifdef __cplusplus
extern "C" {
#endif

SCIP_RETCODE SCIPincludePresolLowdim(SCIP *scip);

#ifdef __cplusplus
}
#endif

#endif
