/* Prints CalcHEP's |M|^2 for each line of input: a process, a bar, GG, and four momenta. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "VandP.h"
#include "dynamic_cs.h"

int main(int argc, char **argv) {
  char process[200], previous[200] = "", library[20];
  int count = 0;
  double strong, x;
  numout *code = NULL;
  if (setModel("models", atoi(argv[1])) || calcMainFunc()) return 1;
  for (int k = 2; k + 1 < argc; k += 2)
    if (assignVal(argv[k], atof(argv[k + 1]))) return 2;
  if (calcMainFunc()) return 1;
  while (scanf(" %199[^|]|%lf", process, &strong) == 2) {
    REAL momenta[16];
    int error = 0;
    for (int k = 0; k < 16; k++) momenta[k] = scanf("%lf", &x) == 1 ? x : 0;
    if (strcmp(process, previous)) {
      sprintf(library, "process%d", ++count);
      code = getMEcode(0, 0, process, NULL, "", library);
      strcpy(previous, process);
    }
    if (!code || passParameters(code)) return 3;
    /* CalcHEP may have sorted the particles. */
    printf("RESULT %.15e", code->interface->sqme(1, strong, momenta, NULL, &error));
    for (int k = 1; k <= 4; k++) printf(" %s", code->interface->pinf(1, k, NULL, NULL));
    printf("\n");
  }
  return 0;
}
